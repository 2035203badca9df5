use std::cell::Cell;

use tablature::{ErrorKind, grammar, lexer};
use tablature_tests::random::Random;

#[lexer]
#[skip(r"\s+")]
pub enum Token<'s> {
    #[token("+")]
    Plus,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    #[token("let")]
    Let,
    #[regex("[0-9]+")]
    #[name("a number")]
    #[placeholder(0)]
    Number(u32),
    #[regex("[a-z]+")]
    #[name("a name")]
    Name(&'s str),
}

grammar! {
    pub parser Lets<'s>(actions: &Cell<usize>) for Token<'s>;

    pub rule program -> String { statements:statement* => statements.join(" ") }
    rule statement -> String {
        "let" name:Name "=" value:sum ";" => { actions.set(actions.get() + 1); format!("{name}={value}") }
    }
    rule sum -> u32 { l:sum "+" r:atom => l.wrapping_add(r), atom }
    rule atom -> u32 { Number, "(" sum ")" }
}

/// The result, and each error's offset and help.
fn recover(text: &str) -> (Result<String, usize>, Vec<(usize, String)>) {
    let mut errors = Vec::new();
    let result = Lets::program(&Cell::new(0))
        .recover(|error| {
            errors.push((
                error.span().start,
                error.help().map(|help| help.to_string()).unwrap_or_default(),
            ))
        })
        .parse(text);
    (result.map_err(|error| error.span().start), errors)
}

#[track_caller]
fn check(text: &str, result: Result<&str, usize>, errors: &[(usize, &str)]) {
    let errors = errors.iter().map(|&(at, help)| (at, help.to_owned())).collect();
    assert_eq!(recover(text), (result.map(String::from), errors));
}

#[test]
fn each_slip_is_one_error_with_its_repair() {
    check("let a = (1 + 2; let b = 3;", Ok("a=3 b=3"), &[(14, "insert `)`")]);
    check("let a = 1 + + 2; let b 3;", Ok("a=3 b=3"), &[(12, "delete `+`"), (23, "insert `=`")]);
    check("let a = 1 2;", Ok("a=3"), &[(10, "insert `+`")]);
    check("let a = ((1", Ok("a=1"), &[(11, "insert `)` `)` `;`")]);
}

#[test]
fn the_repair_that_gets_furthest_wins() {
    check("let a = 1 (2 + 3 + 4);", Ok("a=10"), &[(10, "insert `+`")]);
    check("let a = (1 + 2 2 + 3 + 4);", Ok("a=12"), &[(15, "insert `+`")]);
    check("let a = 1 + ) 2 + 3 + 4;", Ok("a=10"), &[(12, "delete `)`")]);
}

#[test]
fn a_placeholder_stands_in_for_a_payload() {
    check("let a = ; let b = 1;", Ok("a=0 b=1"), &[(8, "insert a number")]);
}

#[test]
fn without_a_placeholder_the_rest_is_only_checked() {
    let text = "let a = 1; let = 2; let c = 3; let d 4;";
    check(text, Err(15), &[(15, "insert a name"), (37, "insert `=`")]);
    let actions = Cell::new(0);
    assert!(Lets::program(&actions).recover(drop).parse(text).is_err());
    assert_eq!(actions.get(), 1);
}

#[test]
fn lexical_errors_are_passed_over_in_order() {
    check("let a = ? 1 2 # + 3; $", Ok("a=6"), &[(8, ""), (12, ""), (14, ""), (21, "")]);
}

#[test]
fn a_malformed_token_is_not_also_reported_as_missing() {
    check("let a = 99999999999 + 1;", Ok("a=1"), &[(8, "")]);
    check("let a = ? + 1;", Ok("a=1"), &[(8, "")]);
}

#[test]
fn a_repair_that_is_only_a_guess_is_made_and_not_shown() {
    check("let a + 1;", Ok("a=1"), &[(6, "")]);
    check("let a = 1 ) ) ) );", Ok("a=1"), &[(10, "")]);
    check("let a = 1 ) =;", Ok("a=1"), &[(10, "")]);
}

#[test]
fn render_offers_the_repair() {
    let (text, mut rendered) = ("let a = (1;", String::new());
    Lets::program(&Cell::new(0))
        .recover(|error| rendered = error.render("a.lets", text).to_string())
        .parse(text)
        .unwrap();
    let expected = "\
error: expected `+` or `)`, found `;`
 --> a.lets:1:11
  |
1 | let a = (1;
  |           ^ unexpected `;`
  |
  = help: insert `)`";
    assert_eq!(rendered, expected);
}

#[test]
fn where_no_repair_is_near_tokens_are_dropped() {
    let text = format!("let a = 1; {} let b = 2;", ") = ".repeat(3_000));
    check(&text, Ok("a=1 b=2"), &[(11, "")]);
}

#[test]
fn too_deep_ends_the_parse_and_is_not_handed_over() {
    let mut handled = 0;
    let text = format!("let = {}", "(".repeat(20_000));
    let error = Lets::program(&Cell::new(0)).recover(|_| handled += 1).parse(&text).unwrap_err();
    assert_eq!((error.kind(), handled), (ErrorKind::TooDeep, 1));
}

#[test]
fn garbage_ends_with_errors_in_order() {
    let mut random = Random::new(3);
    let pieces = ["+", "(", ")", ";", "=", " let ", " 1 ", " x ", "?"];
    let text: String = (0..20_000).map(|_| *random.pick(&pieces)).collect();
    let (_, errors) = recover(&text);
    assert!(errors.len() > 1_000 && errors.is_sorted_by(|left, right| left.0 < right.0));
}

#[test]
#[allow(unreachable_code, clippy::diverging_sub_expression)]
fn a_placeholder_of_another_kind_is_never_used() {
    #[lexer]
    enum Item {
        #[token("+")]
        Plus,
        #[regex("[a-z]+")]
        #[placeholder(return Some(Item::Plus))]
        Word(String),
    }
    grammar! {
        parser Signed for Item;
        pub rule word -> String { "+" Word }
    }
    assert_eq!(Signed::word().recover(drop).parse("+").unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_trace_changes_no_repair_at_the_edge_of_the_budget() {
    use crate::languages::layers::Layers;

    // So many errors spend the budget, and each is then repaired with what its tokens have earned.
    let mut random = Random::new(4);
    let text: String = (0..3_000).map(|_| *random.pick(&["(", ")", "x", "+", ";", "x;"])).collect();
    let (mut plain, mut traced) = (Vec::new(), Vec::new());
    let value = Layers::program().recover(|error| plain.push(error.span())).parse(&text);
    let watched = Layers::program().trace(drop).recover(|error| traced.push(error.span()));
    assert_eq!((watched.parse(&text), traced), (value, plain.clone()));
    assert!(plain.len() > 200, "{}", plain.len());
}

#[test]
fn a_missing_closer_is_advised_though_another_slip_follows_at_once() {
    let helps = recover("let a = 1 + (2 + 3;\nlet b 4;").1;
    assert_eq!(helps[0], (18, "insert `)`".to_owned()));
}
