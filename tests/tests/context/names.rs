//! The user's own names win over the new words.

use tablature::{grammar, lexer};

use crate::support::{read, refused};

#[lexer]
#[skip(r"\s+")]
#[allow(non_camel_case_types)]
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Token {
    #[token("a")] A,
    #[token("~")] adjacent,
    #[token("end")] end,
    #[token("|")] line_break,
    #[external] Implied,
}

grammar! {
    pub parser Own for Token;

    insert Implied before end | line_break;

    pub rule words { "a" same_line adjacent flags relex insert }
    rule same_line { "a" "a" }
    rule flags { "a" }
    rule relex { () }
    rule insert { () }

    pub rule listed { "a" Implied (end | line_break | "a")? }
}

#[test]
fn a_rule_or_a_token_is_no_gap() {
    assert_eq!(read!(Own::words(), "a\na a ~ a", Token), Ok(()));
    assert_eq!(read!(Own::words(), "a a aa", Token), refused(5, "`~`"));
}

#[test]
fn insert_lists_a_token_of_that_name() {
    assert_eq!(read!(Own::listed(), "a end", Token), Ok(()));
    assert_eq!(read!(Own::listed(), "a |", Token), Ok(()));
    assert!(read!(Own::listed(), "a", Token).is_err());
    assert!(read!(Own::listed(), "a\na", Token).is_err());
}
