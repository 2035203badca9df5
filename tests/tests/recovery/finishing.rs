//! Recovery gives a value where a search, or an `error` alternative, finds no way on.

use tablature::{grammar, lexer};

#[lexer]
#[skip(r"\s+")]
#[rustfmt::skip]
pub enum Token {
    #[token(";")] Semicolon,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[regex("[0-9]+")] #[placeholder(0)] Number(u8),
}

grammar! {
    pub parser Sums for Token;

    pub rule sum -> i32 { l:sum "+" r:term => l + r, l:sum "-" r:term => l - r, term }
    rule term -> i32 { n:Number => n.into(), "-" n:term => -n, "(" sum ")", "[" sum "]" }
}

grammar! {
    pub parser Plain for Token;

    pub rule all -> Vec<u8> { (Number ";")* }
}

grammar! {
    pub parser Resuming<'s> for Token;

    pub rule all -> Vec<Result<u8, &'s str>> { item* }
    rule item -> Result<u8, &'s str> { n:Number ";" => Ok(n), bad:error ";" => Err(text!(bad)) }
}

/// The value under `recover`, and the number of errors, on which `errors` must agree.
macro_rules! recovered {
    ($parse:expr, $text:expr) => {{
        let mut count = 0;
        let value = $parse.recover(|_| count += 1).parse($text).ok();
        assert_eq!($parse.errors($text).len(), count, "{}", $text);
        (value, count)
    }};
}

#[test]
fn any_number_of_brackets_is_closed_at_the_end() {
    for depth in [2, 30, 1000] {
        for opening in ["(", "[(", "--("] {
            let text = opening.repeat(depth) + "7";
            assert_eq!(recovered!(Sums::sum(), &text), (Some(7), 1), "{text}");
        }
    }
}

#[test]
fn repair_takes_over_where_no_error_alternative_can_resume() {
    assert_eq!(recovered!(Plain::all(), "1; 2"), (Some(vec![1, 2]), 1));
    assert_eq!(recovered!(Resuming::all(), "1; 2"), (Some(vec![Ok(1), Ok(2)]), 1));
}

#[test]
fn an_error_alternative_that_can_resume_goes_first() {
    let values = vec![Ok(1), Err("2 +"), Ok(3)];
    assert_eq!(recovered!(Resuming::all(), "1; 2 +; 3;"), (Some(values), 1));
}

#[test]
fn a_malformed_token_is_reported_once() {
    let text = "1; 999; 2;";
    assert_eq!(recovered!(Plain::all(), text), (Some(vec![1, 0, 2]), 1));
    // Either it stands as its token, or `error` spans it.
    let found = recovered!(Resuming::all(), text);
    let is_right = matches!(found.0.as_deref(), Some([Ok(1), Ok(0) | Err("999"), Ok(2)]));
    assert!(is_right && found.1 == 1, "{found:?}");
}
