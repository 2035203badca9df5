use std::fmt::Write;

use tablature::grammar;
use tablature_tests::allocations::count;

use crate::support::Token;

grammar! {
    pub parser Tally<'s> for Token<'s>;

    pub rule total -> usize { "(" list0<total, ","> ")" Name* => 1, bangs:"!"+ Number? => bangs }
}

/// Measures text without keeping it.
struct Length(usize);

impl Write for Length {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.0 += text.len();
        Ok(())
    }
}

#[test]
fn nothing_allocates_but_the_users_values() {
    let text = "((!!1, ()) a b, !) c";
    assert_eq!(count(|| Tally::total().parse(text)), (Ok(1), 0));
    assert_eq!(
        count(|| Tally::total().parse_tokens(text, Token::lexer(text).spanned())),
        (Ok(1), 0)
    );
    assert_eq!(count(|| Tally::total().recover(drop).trace(drop).parse(text)), (Ok(1), 0));
    let pushed = || {
        let mut parser = Tally::total().push(text);
        Token::lexer(text)
            .spanned()
            .try_for_each(|(token, span)| parser.feed(token.unwrap(), span))?;
        parser.finish()
    };
    assert_eq!(count(pushed), (Ok(1), 0));
}

#[test]
fn an_error_is_made_and_rendered_without_allocating() {
    for text in ["(!, ;", "(?"] {
        let mut length = Length(0);
        let (_, allocations) = count(|| {
            write!(length, "{}", Tally::total().parse(text).unwrap_err().render("file", text))
        });
        assert_eq!((allocations, length.0 > 50), (0, true));
    }
}

#[test]
fn only_a_stack_past_its_inline_size_allocates() {
    let nested = |depth| "(".repeat(depth) + &")".repeat(depth);
    let (shallow, deep) = (nested(500), nested(5_000));
    assert_eq!(count(|| Tally::total().parse(&shallow)), (Ok(1), 0));
    assert!(count(|| Tally::total().parse(&deep)).1 > 0);
}
