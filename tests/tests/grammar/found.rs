//! What an error says of the token that came, and of those that could have.

use tablature::{ExpectedToken, grammar, lexer};

use crate::support::each_way;

#[lexer]
#[skip(" +")]
#[allow(non_camel_case_types)]
#[rustfmt::skip]
pub enum Token {
    #[token("+")] Plus,
    #[token("type")] r#type,
    #[regex("[0-9]+")] #[name("a number")] Decimal,
    #[regex("#[0-9]+")] #[name("a number")] Hex,
}

grammar! {
    #[error(&'static str)]
    parser Sums for Token;

    pub rule sum { (Decimal | Hex) ("+" Decimal)*, "type" "type" => return Err("no") }
}

fn all(token: ExpectedToken) -> (&'static str, Option<&'static str>, Option<&'static str>, bool) {
    (token.name(), token.literal(), token.variant(), token.is_end())
}

#[test]
fn a_syntax_error_has_the_token_that_was_found() {
    for (text, found) in [
        ("+", Some(("`+`", Some("+"), Some("Plus"), false))),
        ("1 type", Some(("`type`", Some("type"), Some("type"), false))),
        ("1 + #2", Some(("a number", None, Some("Hex"), false))),
        ("1 +", Some(("end of input", None, None, true))),
        ("1 $", None),
        ("type type", None),
    ] {
        assert_eq!(Sums::sum().parse(text).unwrap_err().found().map(all), found);
    }
    let [parsed, _, pushed] = each_way!(Sums::sum(), Token, "1 1", drop);
    assert_eq!(parsed.unwrap_err().found(), pushed.unwrap_err().found());
}

#[test]
fn variants_tell_apart_what_shares_a_name() {
    let expected = |text| Sums::sum().parse(text).unwrap_err().expected().collect::<Vec<_>>();
    let variants = |text| expected(text).iter().map(ExpectedToken::variant).collect::<Vec<_>>();
    assert_eq!(variants(""), [Some("type"), Some("Decimal"), Some("Hex")]);
    assert_eq!(variants("1 1"), [Some("Plus"), None]);
    assert_eq!(expected("")[1], expected("")[2]);
}
