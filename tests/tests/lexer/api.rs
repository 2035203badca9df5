//! The methods of `Lexer` and `LexError`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use tablature::{Lex, LexError, Span, lexer};
use tablature_tests::allocations;

use crate::support::shown;

#[lexer(extras = usize)]
#[skip(" +", |lex| lex.extras += 1)]
#[skip(r"/\*(?s:.)*?\*/")]
#[derive(Clone, Debug, PartialEq)]
enum Token<'s> {
    #[regex(r"\p{L}+")]
    Word(&'s str),
    #[regex(r#""[^"\n]*""#)]
    #[name("a string")]
    Text(&'s str),
    #[token("<=")]
    AtMost,
    #[regex("[0-9]+", followed_by = " *%")]
    #[placeholder(7)]
    Share(u8),
}

#[test]
fn a_lexer_describes_the_token_just_returned() {
    let mut lex = Token::lexer("né <=");
    assert_eq!((lex.span(), lex.slice(), lex.remainder()), (Span::new(0, 0), "", "né <="));
    assert_eq!(lex.next(), Some(Ok(Token::Word("né"))));
    assert_eq!((lex.span(), lex.slice(), lex.remainder()), (Span::new(0, 3), "né", " <="));
    assert_eq!(shown(lex.clone()), "AtMost");
    assert_eq!([lex.next(), lex.next(), lex.next()], [Some(Ok(Token::AtMost)), None, None]);
    assert_eq!((lex.span(), lex.remainder(), lex.source()), (Span::new(6, 6), "", "né <="));
}

#[test]
fn peeking_changes_nothing_and_runs_callbacks_once() {
    let mut lex = Token::lexer("a b ");
    lex.next();
    assert_eq!(lex.peek(), Some(&Ok(Token::Word("b"))));
    assert_eq!(lex.peek(), Some(&Ok(Token::Word("b"))));
    assert_eq!((lex.slice(), lex.remainder()), ("a", " b "));
    assert_eq!(shown(lex.clone()), r#"Word("b")"#);
    assert_eq!((lex.next(), lex.slice()), (Some(Ok(Token::Word("b"))), "b"));
    assert_eq!(lex.peek(), None);
    assert_eq!((lex.next(), lex.extras), (None, 2));
}

#[test]
fn bumping_extends_the_token_and_undoes_a_peek() {
    let mut lex = Token::lexer("<=abc");
    lex.next();
    lex.peek();
    lex.bump(1);
    assert_eq!(lex.slice(), "<=a");
    assert_eq!(shown(lex), r#"Word("bc")"#);
}

#[test]
fn a_bad_bump_panics_and_changes_nothing() {
    let mut lex = Token::lexer("<=é");
    lex.next();
    for bytes in [1, 3, usize::MAX, usize::MAX - 1] {
        assert!(catch_unwind(AssertUnwindSafe(|| lex.bump(bytes))).is_err());
        assert_eq!((lex.slice(), lex.remainder()), ("<=", "é"));
    }
}

#[test]
fn a_callback_may_peek() {
    #[lexer]
    #[skip(" ")]
    #[derive(Debug)]
    enum Token {
        #[token("f", |lex| matches!(lex.peek(), Some(Ok(Token::Open))))]
        Function(bool),
        #[token("(")]
        Open,
    }

    assert_eq!(
        shown(Token::lexer("f ( f f(")),
        "Function(true) Open Function(false) Function(true) Open"
    );
}

#[test]
fn errors_say_what_went_wrong() {
    let cases = [
        ("?", "unexpected character `?`", false),
        ("\u{1b}", "unexpected character `\\u{1b}`", false),
        ("→", "unexpected character `→`", false),
        ("\"ab", "a string is left unfinished", true),
        ("\"ab\n", "a string is left unfinished", false),
        ("<", "`<=` is left unfinished", true),
        ("/* a", "a comment or other skipped text is left unfinished", true),
        ("12 a", "Share cannot stand before what follows it", false),
        ("12 ", "Share cannot stand before what follows it", true),
        ("999%", "this is not valid as Share", false),
    ];
    for (input, message, is_incomplete) in cases {
        let error = Token::lexer(input).next().unwrap().unwrap_err();
        assert_eq!(
            (error.to_string().as_str(), error.is_incomplete()),
            (message, is_incomplete),
            "{input:?}"
        );
    }
}

#[test]
fn errors_render_like_rustc_s() {
    let source = "a \"bc";
    let error = Token::lexer(source).nth(1).unwrap().unwrap_err();
    let expected = "\
error: a string is left unfinished
 --> main.x:1:3
  |
1 | a \"bc
  |   ^^^ the input ends inside this";
    assert_eq!(error.render("main.x", source).to_string(), expected);

    let own: LexError = LexError::new(0..1);
    assert!(own.render("x", b"\xFF\xFEa\0").to_string().ends_with("UTF-16; save it as UTF-8"));
}

#[test]
fn errors_are_small_and_can_be_boxed() {
    let error: Box<dyn std::error::Error + Send + Sync> =
        Token::lexer("?").next().unwrap().unwrap_err().into();
    assert_eq!(format!("{error:?}"), "LexError { span: 0..1, message: unexpected character `?` }");
    assert!(size_of::<LexError>() <= 40);
}

#[test]
fn only_a_leading_mark_is_dropped_and_only_by_default() {
    #[lexer(keep_bom)]
    #[derive(Debug)]
    enum Kept {
        #[token("\u{feff}")]
        Mark,
    }

    #[lexer]
    #[derive(Debug)]
    enum Dropped {
        #[regex("^a")]
        First,
    }

    assert_eq!(shown(Kept::lexer("\u{feff}")), "Mark");
    assert_eq!(shown(Dropped::lexer("\u{feff}a")), "First");
}

#[test]
fn repair_can_insert_bare_tokens_and_placeholders() {
    let inserted: Vec<_> = (0..5).map(Token::placeholder).collect();
    assert_eq!(inserted, [None, None, Some(Token::AtMost), Some(Token::Share(7)), None]);
    assert_eq!(Token::HAS_PLACEHOLDER, [false, false, true, true]);
}

#[test]
fn lexing_allocates_nothing() {
    let source = format!("é \"a\" 5 % ? {} /* x", "/ ".repeat(40));
    let (items, count) = allocations::count(|| {
        let mut lex = Token::lexer(&source);
        std::iter::from_fn(|| lex.peek().is_some().then(|| lex.next())).count()
    });
    assert_eq!((items, count), (46, 0));
    assert_eq!(allocations::count(|| source.clone()).1, 1);
}
