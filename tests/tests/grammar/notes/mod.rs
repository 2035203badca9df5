//! `#[note]` is shown where every token that could come next would lie in it.

mod reference;

use miette::Diagnostic;
use tablature::{ParseError, Span, grammar};
use tablature_tests::allocations::count;

use crate::support::{Token, feed_all};

grammar! {
    parser Noted<'s> for Token<'s>;

    pub rule file { statement* }
    rule statement {
        #[note("let")] "let" Name (":" ty)? "=" sum ";",
        #[note("if")] "if" condition block,
        #[note("if")] "if" condition block "else" block,
        #[note("flags")] "!" "+"? "-"? "*"? ","? ":"? { } "="? Number? "let"? ";",
        #[note("one")] "*" Name ";",
        #[note("two\n\"lines\" \u{1b}[0m {}")] "*" Name "," Name ";",
        "=" error ";",
        ":" chain ";",
    }
    rule block { "{" statement* "}" }
    #[inline]
    #[note("condition")]
    rule condition { "(" Name ")", #[note("negated")] "!" Name }

    // It only passes a value on, so the fast tables make no such reduction.
    #[note("type")]
    rule ty { plain }
    rule plain { Name, "(" list1<plain, ","> ")" }

    rule sum { sum "+" atom, atom }
    rule atom { Number, Name, Name wrapped<list0<sum, ",">> }
    #[note("wrapped")]
    rule wrapped<X> { "(" X ")" }

    rule chain { "-" chain, #[note("end")] "+" "+" }
}

/// The note of the first error, which is the same in each way of running.
#[track_caller]
fn note(text: &str) -> Option<&'static str> {
    let parsed = Noted::file().parse(text).unwrap_err();
    let mut errors = Vec::new();
    _ = Noted::file().recover(|error| errors.push(error)).parse(text);
    errors.truncate(1);
    errors.push(Noted::file().trace(drop).parse(text).unwrap_err());
    if parsed.lex_error().is_none() {
        errors.push(feed_all!(Noted::file().push(text), Token, text).unwrap_err());
    }
    errors.iter().for_each(|error| assert_eq!(error.note(), parsed.note(), "{text}"));
    parsed.note()
}

#[test]
fn the_innermost_note_that_is_sure_is_shown() {
    for (text, wanted) in [
        (")", None),
        ("let a = 1; )", None),
        ("let = 1;", Some("let")),
        ("let a = 1 2", Some("let")),
        ("let a = $", Some("let")),
        ("let a = f(1,", Some("wrapped")),
        ("let a = f(1) 2", Some("let")),
        ("let a = f 2", Some("let")),
        ("let a: = 1;", Some("type")),
        ("let a: (b, (c d", Some("type")),
        ("let a: b c", Some("let")),
        ("if a", Some("condition")),
        ("if (a b", Some("condition")),
        ("if ! 1", Some("negated")),
        ("if (a) b", Some("if")),
        ("if (a) { let", Some("let")),
        ("if (a) { )", Some("if")),
        ("if (a) {} )", None),
        ("! + : 1 1", Some("flags")),
        ("! - +", Some("flags")),
        ("* a b", None),
        ("= )", None),
    ] {
        assert_eq!(note(text), wanted, "{text}");
    }
}

#[test]
fn a_note_is_rendered_as_text() {
    let error = Noted::file().parse("* a, ;").unwrap_err();
    let rendered = error.render("file", "* a, ;").to_string();
    assert!(
        rendered.ends_with("  |\n  = note: two\n          \"lines\" \\u{1b}[0m {}"),
        "{rendered}"
    );
}

#[test]
fn miette_has_it_after_the_help() {
    let help = |error: &ParseError<Noted>| Diagnostic::help(error).unwrap().to_string();
    assert_eq!(help(&Noted::file().parse("let a 1;").unwrap_err()), "let");
    let mut helps = Vec::new();
    _ = Noted::file().recover(|error| helps.push(help(&error))).parse("let a 1;");
    assert_eq!(helps, ["insert `=`\nlet"]);
}

#[test]
fn finding_it_allocates_nothing() {
    assert_eq!(count(|| Noted::file().parse("if ! 1").unwrap_err().note()), (Some("negated"), 0));
}

#[test]
fn only_the_top_of_a_deep_stack_is_searched() {
    let deep = |depth: usize| format!("let a: {}=", "(".repeat(depth));
    assert_eq!((note(&deep(256)), note(&deep(257))), (Some("type"), None));

    let mut parser = Noted::file().max_depth(usize::MAX).push("");
    let tokens = [Token::Colon].into_iter().chain(vec![Token::Minus; 200_000]).chain([Token::Plus]);
    tokens.for_each(|token| parser.feed(token, Span::default()).unwrap());
    for _ in 0..1_000 {
        assert_eq!(parser.feed(Token::Let, Span::default()).unwrap_err().note(), Some("end"));
    }
}
