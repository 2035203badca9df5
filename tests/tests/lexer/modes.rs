//! Modes, by declaration and by hand.

use tablature::{Span, lexer};

use crate::support::shown;

#[lexer]
#[mode(Text)]
#[mode(Hex, extends = Main)]
#[skip(" ")]
#[derive(Clone, Debug, PartialEq)]
enum Token<'s> {
    #[regex("[a-z]+")]
    Name(&'s str),
    #[token("(", push = Main)]
    #[token("{", mode = Text, push = Main)]
    #[token("[", |lex| lex.push_mode(TokenMode::Main))]
    Open,
    #[regex(r"[)}\]]", pop)]
    Close,
    #[token("'", push = Text)]
    #[token("'", mode = Text, pop)]
    Quote,
    #[regex("[^'{]+", mode = Text)]
    Chars(&'s str),
    #[token("#", switch = Hex)]
    Hash,
    #[regex("[0-9a-f]+", |lex| u32::from_str_radix(lex.slice(), 16).ok(), mode = Hex)]
    Digits(u32),
}

#[test]
fn rules_change_the_mode() {
    assert_eq!(
        shown(Token::lexer("ff 'a {# ff fg} b' ff)")),
        r#"Name("ff") Quote Chars("a ") Open Hash Digits(255) Name("fg") Close Chars(" b") Quote Name("ff") Close"#
    );
}

#[test]
fn methods_change_the_mode() {
    let mut lex = Token::lexer("a b'c");
    lex.pop_mode();
    lex.switch_mode(TokenMode::Hex);
    lex.push_mode(TokenMode::Text);
    assert_eq!((lex.mode(), lex.next()), (TokenMode::Text, Some(Ok(Token::Chars("a b")))));
    lex.next();
    assert_eq!((lex.mode(), lex.next()), (TokenMode::Hex, Some(Ok(Token::Digits(12)))));
}

#[test]
fn peeking_leaves_the_mode_and_follows_a_change() {
    let mut lex = Token::lexer("'a b'");
    assert_eq!(lex.peek(), Some(&Ok(Token::Quote)));
    assert_eq!(lex.mode(), TokenMode::Main);
    lex.next();
    assert_eq!(lex.peek(), Some(&Ok(Token::Chars("a b"))));
    lex.pop_mode();
    assert_eq!(lex.next(), Some(Ok(Token::Name("a"))));
}

#[test]
fn a_mode_left_open_is_one_last_error() {
    let mut lex = Token::lexer("() 'a{b");
    let error = lex.by_ref().find_map(Result::err).unwrap();
    assert_eq!((error.span(), lex.slice(), lex.remainder()), (Span::new(3, 4), "'", ""));
    assert!(error.is_incomplete());
    assert!(error.render("f", lex.source()).to_string().ends_with("|    ^ opened here"));
    assert_eq!([lex.next(), lex.next()], [None, None]);
}

#[test]
fn the_256th_push_is_an_error() {
    let errors = |opener: &str, depth| {
        let source = opener.repeat(depth) + &")".repeat(depth);
        let errors = Token::lexer(&source).filter_map(Result::err);
        errors.map(|error| (error.span().start, error.to_string())).collect::<Vec<_>>()
    };
    for opener in ["(", "["] {
        assert_eq!(errors(opener, 255), []);
        assert_eq!(
            errors(opener, 256),
            [(255, "nested too deeply: the limit is 255 levels".into())]
        );
    }
}

#[test]
fn a_lexer_with_one_mode_counts_pushes_without_a_stack() {
    #[lexer]
    #[derive(Debug)]
    enum Token {
        #[token("(", push = Main)]
        Open,
        #[token(")", pop)]
        Close,
    }

    assert_eq!(
        shown(Token::lexer("()(()")),
        "Open Close Open Open Close <2..3 this is never closed>"
    );
    assert!(size_of::<tablature::Lexer<'_, Token>>() < 400);
}
