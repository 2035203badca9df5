//! `insert`.

use std::cell::Cell;

use tablature::{Span, grammar};

use crate::support::{Token, ok, read, refused};

grammar! {
    #[tree(Kind)]
    pub parser Lines<'s> for Token<'s>;

    insert Implied before line_break | "}" | end;
    fallback "let" => Name;
    split ">>" => ">" ">";

    pub rule program -> String { Program = all:statement* => all.join(" ") }
    rule statement -> String {
        Sum = names:list1<Name, "+"> end:stop => format!("{}{end}", names.join("+")),
        Quote = ">" inner:statement => format!(">{inner}"),
        Block = "{" all:statement* "}" => format!("{{{}}}", all.join(" ")),
        Twice = "!" stop stop => "twice".into(),
    }
    rule stop -> String { ";" => ";".into(), Implied => format!("@{}..{}", span!().start, span!().end) }
}

#[test]
fn it_goes_before_what_is_listed_with_an_empty_span() {
    assert_eq!(read!(Lines::program(), "a \n b; { c } d "), ok("a@1..1 b; {c@10..10} d@14..14"));
    assert_eq!(read!(Lines::program(), "a#\n#b"), ok("a@1..1 b@5..5"));
    assert_eq!(read!(Lines::program(), "a b").map_err(|it| it.0), Err(2));
}

#[test]
fn a_token_that_fits_is_taken_as_it_is() {
    assert_eq!(read!(Lines::program(), "a\n+ b\n;"), ok("a+b;"));
}

#[test]
fn some_reading_of_the_token_must_fit_after_it() {
    assert_eq!(read!(Lines::program(), "a\nlet\n>> b;"), ok("a@1..1 let@5..5 >>b;"));
    assert_eq!(read!(Lines::program(), "a\n)"), refused(2, "`+` `;` end of input"));
    assert_eq!(read!(Lines::program(), "a }"), refused(2, "`+` `;` end of input"));
}

#[test]
fn it_is_put_in_once() {
    assert_eq!(read!(Lines::program(), "! ;"), ok("twice"));
    assert_eq!(read!(Lines::program(), "!\na"), refused(2, "`;`"));
    assert_eq!(read!(Lines::program(), "!"), refused(1, "`;`"));
}

#[test]
fn neither_it_nor_what_it_lets_in_is_expected_but_for_the_end() {
    assert_eq!(read!(Lines::program(), "{ a ("), refused(4, "`+` `;`"));
    let mut parser = Lines::program().push("a\nb");
    parser.feed(Token::Name("a"), Span::new(0, 1)).unwrap();
    assert_eq!(format!("{:?}", parser.expected()), r#"["`+`", "`;`", "end of input"]"#);
    assert!(parser.accepts(&Token::Name("b"), Span::new(2, 3)));
    assert!(!parser.accepts(&Token::Name("b"), Span::new(1, 2)));
}

#[test]
fn a_refused_token_leaves_nothing_inserted() {
    let mut parser = Lines::program().push("a\n) + b");
    parser.feed(Token::Name("a"), Span::new(0, 1)).unwrap();
    assert!(parser.feed(Token::Close, Span::new(2, 3)).is_err());
    parser.feed(Token::Plus, Span::new(4, 5)).unwrap();
    parser.feed(Token::Name("b"), Span::new(6, 7)).unwrap();
    assert_eq!(parser.finish().unwrap(), "a+b@7..7");
}

#[test]
fn a_tree_has_an_empty_leaf_and_a_trace_a_shift() {
    let tree = Lines::program().tree("a\nb;");
    assert_eq!(
        tree.to_string(),
        r#"(Program all: (Sum names: "a" end: "") all: (Sum names: "b" end: ";"))"#
    );
    assert_eq!(tree.errors(), []);
    let mut shifts = Vec::new();
    Lines::program().trace(|step| shifts.extend(step.span())).parse("a\nb;").unwrap();
    assert_eq!(shifts, [0..1, 1..1, 2..3, 3..4].map(Span::from));
}

#[test]
fn advice_leaves_it_out() {
    let errors = Lines::program().errors("{\n  a\n  b\n");
    let edits: Vec<_> =
        errors.iter().flat_map(|it| it.edits()).map(|it| it.text().map(str::trim)).collect();
    assert_eq!(edits, [Some("}")]);
}

grammar! {
    pub parser Several<'s>(kind: &Cell<&'s str>) for Token<'s>;

    insert "," before "+";
    insert Implied before "+" | line_break;
    reclassify name:Name => Type if *name == kind.get();

    pub rule which -> char { "!" ("," "+" | Implied "+" "+") => ',', "(" Implied "+" => 'i' }
    pub rule typed -> Vec<&'s str> { declaration* }
    rule declaration -> &'s str {
        "let" name:Name Implied => { kind.set(name); "let" }
        Type ";",
        "{" error Implied ";" => "error",
    }
}

#[test]
fn the_first_that_fits_is_put_in() {
    let kind = &Cell::new("");
    assert_eq!(read!(Several::which(kind), "! +"), Ok(','));
    assert_eq!(read!(Several::which(kind), "( +"), Ok('i'));
}

#[test]
fn one_that_has_a_pattern_stays_expected() {
    assert_eq!(read!(Several::which(&Cell::new("")), "! !"), refused(2, "`,`"));
}

#[test]
fn a_guard_sees_the_action_that_it_ends() {
    assert_eq!(read!(Several::typed(&Cell::new("")), "let t\nt;"), Ok(vec!["let", "t"]));
}

#[test]
fn it_ends_an_error_alternative() {
    let (kind, mut errors) = (&Cell::new("t"), 0);
    let parsed = Several::typed(kind).recover(|_| errors += 1).parse("{ ) ; )\n; t;");
    assert_eq!((parsed, errors), (Ok(vec!["error", "t"]), 1));
    assert_eq!(Several::typed(kind).errors("{ ) ; )\n; t;").len(), 1);
}
