//! `relex`.

use std::cell::RefCell;

use tablature::{ErrorKind, Span, grammar, lexer};

use crate::support::{lexed, ok, outcome, refused};

thread_local! {
    static CALLS: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

fn hex<'s>(lex: &mut tablature::Lexer<'s, Token<'s>>) -> Option<u8> {
    CALLS.with_borrow_mut(|calls| calls.push(lex.span().start));
    u8::from_str_radix(lex.slice(), 16).ok()
}

#[lexer]
#[mode(Operand)]
#[mode(Template)]
#[mode(Field)]
#[mode(Hex)]
#[mode(Opening)]
#[mode(Raw)]
#[mode(Upper)]
#[skip(" +", mode = [Main, Upper])]
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("/")] Slash,
    #[token("/=")] Divide,
    #[token(".")] Dot,
    #[token("#")] Hash,
    #[token("<")] Less,
    #[token("}")] CloseBrace,
    #[token(";", mode = [Main, Raw])] Semicolon,
    #[regex("[a-z]+")] Name(&'s str),
    #[regex("[0-9]+", mode = [Main, Field])] Integer(u8),
    #[regex(r"[0-9]+\.[0-9]+")] Float(f64),
    #[regex("/[^/]+/", mode = Operand)] Regex(&'s str),
    #[regex(r"`[^`$]*\$\{")] Head(&'s str),
    #[regex(r"\}[^`$]*\$\{", mode = Template)] Middle(&'s str),
    #[regex(r"\}[^`$]*`", mode = Template)] Tail(&'s str),
    #[regex("[0-9a-f]+", hex, mode = Hex)] Byte(u8),
    #[token("<[", mode = Opening, push = Raw)] Push,
    #[token("<^", mode = Opening, switch = Upper)] Switch,
    #[token(";]", mode = Opening, pop)] Pop,
    #[regex("[^;]+", mode = Raw)] Text(&'s str),
    #[regex("[A-Z]+", mode = Upper)] Loud(&'s str),
}

grammar! {
    #[tree(Kind)]
    pub parser Values<'s> for Token<'s>;

    relex "/" "/=" => Operand;
    relex "}" => Template;
    relex Float => Field;
    relex Name Integer => Hex;
    relex "<" ";" => Opening;

    pub rule e -> String { Quotient = l:e "/" r:atom => format!("({l} / {r})"), atom }
    rule atom -> String {
        Word = text:(Name | Regex) => text.into(),
        Real = value:Float => value.to_string(),
        Member = of:atom "." index:Integer => format!("({of} . {index})"),
        Filled = Head first:e rest:(Middle e)* Tail => format!("`{first} {rest:?}`"),
        Code = "#" value:Byte "#" => value.to_string(),
        Verbatim = "<[" a:Text ";" b:Text ";]" => format!("{a}|{b}"),
        Shouted = "<^" words:Loud+ => words.join("|"),
    }
}

#[test]
fn only_a_refused_token_is_lexed_again() {
    assert_eq!(lexed!(Values::e(), "a / b / c"), ok("((a / b) / c)"));
    assert_eq!(lexed!(Values::e(), "/ $ / / /=?/"), ok("(/ $ / / /=?/)"));
}

#[test]
fn the_new_token_may_be_shorter() {
    assert_eq!(lexed!(Values::e(), "t.0.1 / 0.5"), ok("(((t . 0) . 1) / 0.5)"));
}

#[test]
fn template_strings_need_no_mode_stack() {
    let text = "`a${ `b${ x }'` } \" ${ y / z }?`";
    assert_eq!(lexed!(Values::e(), text), ok(r#"``x []` [("} \" ${", "(y / z)")]`"#));
}

#[test]
fn the_first_token_stands_if_no_other_matches_or_fits() {
    for (text, span) in [("/= a", 0..2), ("a . /b/", 4..5), ("a / ;]", 4..5), ("a <^", 2..3)] {
        let error = Values::e().parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, span.into()));
        assert!(lexed!(Values::e(), text).is_err());
    }
}

#[test]
fn the_new_token_changes_mode_but_its_own_does_not_last() {
    assert_eq!(lexed!(Values::e(), "<[a / b;c;] / d"), ok("(a / b|c / d)"));
    assert_eq!(lexed!(Values::e(), "a / <^ B C"), ok("(a / B|C)"));
    assert_eq!(Values::e().parse("<[a").unwrap_err().kind(), ErrorKind::Lexical);
    assert!(lexed!(Values::e(), "<[a").is_err());
}

#[test]
fn a_callback_runs_once_and_only_for_a_token_that_is_kept() {
    let ways: [fn(&str) -> bool; 4] = [
        |text| Values::e().parse(text).is_ok(),
        |text| Values::e().recover(drop).parse(text).is_ok(),
        |text| Values::e().errors(text).is_empty(),
        |text| Values::e().tree(text).errors().is_empty(),
    ];
    for way in ways {
        assert!(way("ab / #ab# / #1f#"));
        assert_eq!(CALLS.take(), [6, 13]);
    }
    for way in &ways[1..] {
        way("#ab# / . #1f#");
        assert_eq!(CALLS.take(), [1, 10]);
    }
    assert_eq!(lexed!(Values::e(), "#1f#"), ok("31"));
}

#[test]
fn a_new_token_without_a_payload_is_a_lexical_error() {
    for (text, span) in [("#abc#", 1..4), ("a.300.1", 2..5)] {
        let error = Values::e().parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Lexical, span.into()));
        assert!(lexed!(Values::e(), text).is_err());
        assert_eq!(Values::e().errors(text).len(), 1);
    }
}

#[test]
fn a_tree_has_the_new_token() {
    let tree = Values::e().tree("/a b/ / t.0.1");
    let member = r#"(Member of: (Member of: (Word text: "t") "." index: "0") "." index: "1")"#;
    assert_eq!(tree.to_string(), format!(r#"(Quotient l: (Word text: "/a b/") "/" r: {member})"#));
}

#[test]
fn it_does_not_apply_to_tokens_that_are_given() {
    let parsed = Values::e().parse_tokens("/a/", Token::lexer("/a/").spanned());
    assert_eq!(outcome(parsed).map_err(|it| it.0), Err(0));
    let mut parser = Values::e().push("/a/");
    assert!(!parser.accepts(&Token::Slash, Span::new(0, 1)));
    assert!(parser.feed(Token::Slash, Span::new(0, 1)).is_err());
    parser.feed(Token::Regex("/a/"), Span::new(0, 3)).unwrap();
    assert_eq!(parser.finish().unwrap(), "/a/");
}

#[lexer(extras = &'s RefCell<Vec<&'s str>>)]
#[mode(Rest)]
#[mode(Bracket)]
#[skip(" +")]
#[layout(newline = Newline, indent = Indent, dedent = Dedent, open = [Open], close = [Close])]
#[rustfmt::skip]
pub enum Setting<'s> {
    #[token("\n")] Newline,
    #[external] Indent,
    #[external] Dedent,
    #[token(":")] Colon,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("(!)", mode = Bracket)] Mark,
    #[regex("[a-z]+")] Word(&'s str),
    #[regex("[^\n]+", |lex| { lex.extras.borrow_mut().push(lex.slice()); lex.slice() }, mode = Rest)] Raw(&'s str),
}

grammar! {
    pub parser Settings<'s> for Setting<'s>;

    relex "(" => Bracket;
    relex Word "(" => Rest;

    pub rule lines -> String { all:line+ => all.join(", ") }
    rule line -> String {
        key:Word ":" value:Raw Newline => format!("{key} = {value}"),
        key:Word ":" "(!)" Newline => format!("{key}!"),
        key:Word "(" ")" Newline Indent inner:lines Dedent => format!("{key} [{inner}]"),
    }
}

#[test]
fn the_parser_steers_a_lexer_with_layout_and_extras() {
    let (text, seen) = ("a (\n)\n  b: hi $there\n  c: (((\nd: (!)\n", &RefCell::default());
    assert_eq!(
        Settings::lines().extras(seen).parse(text).unwrap(),
        "a [b = hi $there, c = (((], d!"
    );
    assert_eq!(seen.take(), ["hi $there", "((("]);
    assert_eq!(Settings::lines().extras(seen).errors(text), []);
    assert_eq!(seen.take(), ["hi $there", "((("]);
    assert_eq!(lexed!(Settings::lines().extras(seen), "a: (b\nc d\n"), refused(8, "`:` `(`"));
}
