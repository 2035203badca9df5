//! Payloads, callbacks, extras and users' errors.

use std::borrow::Cow;
use std::num::ParseIntError;
use std::sync::Arc;

use tablature::{Action, Lexer, Span, lexer};

use crate::support::shown;

#[test]
fn payloads_come_from_the_text() {
    type Alias<'a> = &'a str;

    #[lexer]
    #[skip(" ")]
    #[derive(Debug)]
    enum Token<'s> {
        #[regex("[a-z]+")]
        Name(&'s str),
        #[regex("[A-Z]+")]
        Aliased(Alias<'s>),
        #[regex("#[a-z]+")]
        Borrowed(Cow<'s, str>),
        #[regex("@[a-z]+")]
        Owned { text: String },
        #[regex("[0-9]+")]
        #[name("a number")]
        Byte(u8),
        #[token("+")]
        Sign(char),
    }

    assert_eq!(
        shown(Token::lexer("ab CD #e @f 255 256+")),
        r##"Name("ab") Aliased("CD") Borrowed("#e") Owned { text: "@f" } Byte(255) <16..19 this is not valid as a number> Sign('+')"##
    );
    assert!(matches!(Token::lexer("#e").next(), Some(Ok(Token::Borrowed(Cow::Borrowed(_))))));
}

#[test]
fn payloads_come_from_bytes() {
    #[lexer(bytes)]
    #[skip(" ")]
    #[derive(Debug)]
    enum Token<'s> {
        #[regex("<[^>]*>")]
        Raw(&'s [u8]),
        #[regex("'[^']*'")]
        Text(&'s str),
        #[token(b"\xFF\0")]
        Owned(Vec<u8>),
        #[regex(br"[0-9]+")]
        Number(u32),
    }

    assert_eq!(
        shown(Token::lexer(b"<\x80> '\xC3\xA9' '\xC3' \xFF\0 12 \x90")),
        r#"Raw([60, 128, 62]) Text("'é'") <9..12 this is not valid as Text> Owned([255, 0]) Number(12) <19..20 unexpected byte 0x90>"#
    );
}

#[test]
fn either_source_gives_text_and_bytes() {
    macro_rules! check {
        ($source:expr, $($option:ident)?) => {{
            #[lexer($($option)?)]
            #[derive(Debug)]
            enum Token<'s> {
                #[token("a")]
                Slice(&'s [u8]),
                #[token("b")]
                Vector(Vec<u8>),
                #[token("c")]
                Borrowed(Cow<'s, str>),
                #[token("d")]
                Shared(Arc<str>),
            }

            let expected = r#"Slice([97]) Vector([98]) Borrowed("c") Shared("d")"#;
            assert_eq!(shown(Token::lexer($source)), expected);
        }};
    }

    check!("abcd",);
    check!(b"abcd", bytes);
}

#[derive(Clone, Debug, PartialEq)]
enum Problem {
    Number(ParseIntError),
    Forbidden,
}

impl From<ParseIntError> for Problem {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error)
    }
}

#[lexer(error = Problem, extras = usize)]
#[skip(" ")]
#[skip("\n", |lex| lex.extras += 1)]
#[skip(";", |lex| if lex.extras > 0 { Action::Emit(Token::Line(lex.extras)) } else { Action::Skip })]
#[derive(Debug, PartialEq)]
enum Token<'s> {
    #[regex("'[a-z]*'", |lex| &lex.slice()[1..lex.slice().len() - 1])]
    #[regex("\"", quoted)]
    Text(&'s str),
    #[regex("a[0-9]+", |lex| lex.slice()[1..].parse())]
    #[regex("b[0-9]+", |lex| lex.slice()[1..].parse().ok())]
    #[regex("c[0-9]+", |lex| Ok(lex.slice()[1..].parse::<u8>()? / 2))]
    #[regex("d[0-9]+", callback = |lex| lex.slice()[1..].parse().unwrap_or_default())]
    Byte(u8),
    #[regex("e[0-9]?", |lex| lex.slice()[1..].chars().next())]
    Maybe(Option<char>),
    #[regex("f+", |lex| lex.slice().into())]
    Owned(String),
    #[regex("g+", |lex| lex.slice().len() < 3)]
    #[token("!", |_| Action::Fail(Problem::Forbidden))]
    #[token("?", skip)]
    Bare,
    #[external]
    Line(usize),
}

fn quoted<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Option<&'s str> {
    let rest = lex.remainder();
    let length = rest.find('"');
    lex.bump(length.map_or(rest.len(), |length| length + 1));
    Some(&rest[..length?])
}

fn skip<'s>(_: &mut Lexer<'s, Token<'s>>) -> Action<Token<'s>> {
    Action::Skip
}

#[test]
fn callbacks_return_every_form() {
    assert_eq!(
        shown(Token::lexer("'x' \"y z\" a1 b2 c6 d999 e e7 ff gg ? ;\n\n;")),
        r#"Text("x") Text("y z") Byte(1) Byte(2) Byte(3) Byte(0) Maybe(None) Maybe(Some('7')) Owned("ff") Bare Line(2)"#
    );
}

#[test]
fn callbacks_fail() {
    assert_eq!(
        shown(Token::lexer("a256 b256 c256 ggg !")),
        "<0..4 Number(ParseIntError { kind: PosOverflow })> <5..9 this is not valid as Byte> \
         <10..14 Number(ParseIntError { kind: PosOverflow })> <15..18 this is not valid as `!`> \
         <19..20 Forbidden>"
    );
    let error = Token::lexer("!").next().unwrap().unwrap_err();
    assert_eq!(error.user_error(), Some(&Problem::Forbidden));
    assert!(!error.is_incomplete());
    assert_ne!(error, tablature::LexError::new(0..1));
    assert_eq!(error.into_user_error(), Some(Problem::Forbidden));
}

#[test]
fn a_callback_that_fails_at_the_end_wants_more_input() {
    for source in ["a1 \"open", "a1 \""] {
        let error = Token::lexer(source).nth(1).unwrap().unwrap_err();
        assert_eq!((error.span(), error.is_incomplete()), (Span::new(3, source.len()), true));
    }
}

#[test]
fn without_an_error_type_a_callback_s_error_is_dropped() {
    #[lexer]
    #[derive(Debug)]
    enum Token {
        #[regex("[0-9a-f]+", |lex| u8::from_str_radix(lex.slice(), 16))]
        Hex(u8),
    }

    assert_eq!(shown(Token::lexer("ff")), "Hex(255)");
    assert_eq!(shown(Token::lexer("fff")), "<0..3 this is not valid as Hex>");
}

#[test]
fn an_error_type_need_only_be_clone() {
    #[derive(Clone)]
    struct Opaque;

    #[lexer(error = Opaque)]
    #[derive(Debug, PartialEq)]
    enum Token {
        #[token("x", |_| Err(Opaque))]
        X,
    }

    assert_eq!(shown(Token::lexer("x")), "<0..1 invalid token>");
    assert_eq!(Token::lexer("x").next(), Token::lexer("x").next());
}

#[test]
fn extras_may_borrow_and_need_no_default() {
    #[lexer(extras = &'a mut Vec<&'s str>)]
    #[skip(" ")]
    #[derive(Debug)]
    enum Token<'s: 'a, 'a> {
        #[regex("[a-z]+", |lex| { let name = lex.slice(); lex.extras.push(name); lex.extras.len() })]
        Name(usize),
        #[token("&", |_| &"")]
        Both(&'a &'s str),
    }

    let mut names = Vec::new();
    assert_eq!(shown(Token::lexer_with_extras("x y&", &mut names)), r#"Name(1) Name(2) Both("")"#);
    assert_eq!(names, ["x", "y"]);
}

#[test]
fn a_callback_may_swap_the_whole_lexer() {
    #[lexer]
    #[derive(Clone, Debug, PartialEq)]
    enum Token<'s> {
        #[regex("[a-zé]+")]
        Word(&'s str),
        #[token("!", |lex| *lex = Token::lexer("é"))]
        Swap,
    }

    let mut lex = Token::lexer("abc!");
    lex.next();
    assert_eq!(lex.peek(), Some(&Ok(Token::Swap)));
    assert_eq!((lex.slice(), lex.remainder()), ("abc", "!"));
    assert_eq!(shown(lex), r#"Swap Word("é")"#);
}
