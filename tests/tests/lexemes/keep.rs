use std::panic::{AssertUnwindSafe, catch_unwind};

use tablature::lexer;

use crate::shown;

#[lexer]
#[mode(Inner, extends = Main)]
#[skip(" +")]
#[derive(Clone, Debug, PartialEq)]
#[rustfmt::skip]
enum Token<'s> {
    #[regex(r"[0-9]+\.\.", |lex| { lex.keep(lex.slice().len() - 2); lex.slice() })]
    #[regex(r"[0-9]+\.?")]
    Number(&'s str),
    #[token("..")] Range,
    #[regex("<+", |lex| lex.keep(1), push = Inner)] Open,
    #[token(">", pop)] Close,
    // Both back up a long way, so the lexer remembers what failed.
    #[regex("x[ab]*;", |lex| lex.keep(1))] #[regex("x[ab]*;a*!")] Head,
    #[regex("a")] A,
    #[regex("b[ab]*;")] Tail,
    #[regex("é+")] Wide,
}

tablature::grammar! {
    parser Ranges<'s> for Token<'s>;
    pub rule all -> Vec<&'s str> { range* }
    rule range -> &'s str { first:Number ".." Number => first }
}

#[test]
fn the_rest_is_lexed_again() {
    assert_eq!(shown(Token::lexer("1..2 3.")), r#"Number("1") Range Number("2") Number("3.")"#);
    let mut lex = Token::lexer("12..3");
    lex.peek();
    assert_eq!((lex.next(), lex.span()), (Some(Ok(Token::Number("12"))), (0..2).into()));
    lex.peek();
    lex.keep(1);
    assert_eq!(shown(lex), r#"Number("2") Range Number("3")"#);
}

#[test]
fn an_open_mode_points_at_what_was_kept() {
    let error = Token::lexer("<<<>").find_map(Result::err).unwrap();
    assert_eq!(error.span(), (0..1).into());
}

#[test]
fn failures_beyond_the_token_are_forgotten() {
    let source = format!("xab;{}", "a".repeat(50));
    assert_eq!(shown(Token::lexer(&source)), format!("Head A Tail{}", " A".repeat(50)));
}

#[test]
fn recovery_reads_the_same_tokens() {
    let source = "1..2 .. 3..4 5..6";
    assert_eq!(Ranges::all().errors(source).len(), 1);
    let mut errors = 0;
    let ranges = Ranges::all().recover(|_| errors += 1).parse(source).unwrap();
    assert_eq!((ranges, errors), (vec!["1", "3", "5"], 1));
}

#[test]
fn a_bad_length_panics_and_changes_nothing() {
    let mut lex = Token::lexer("éé");
    lex.next();
    for bytes in [0, 1, 5, usize::MAX] {
        assert!(catch_unwind(AssertUnwindSafe(|| lex.keep(bytes))).is_err());
        assert_eq!(lex.slice(), "éé");
    }
}
