//! `same_line` and `adjacent`.

use tablature::{Span, grammar, lexer};

use crate::support::{Token, ok, read, refused};

grammar! {
    #[tree(Kind)]
    pub parser Calls<'s> for Token<'s>;

    split ">>" => ">" ">";
    fallback "let" => Name;

    pub rule line -> String {
        Call = name:Name adjacent "(" ")" => format!("{name}()"),
        Shout = name:Name same_line "!" => format!("{name}!"),
        Plain = name:Name ";" => name.into(),
    }
    pub rule joined -> usize { Joined = "+" rest:(adjacent ">")+ => rest }
    pub rule words -> Vec<&'s str> { Words = "+" all:(same_line Name)* => all }
    pub rule ended { Ended = Name same_line }
    pub rule nested -> &'s str { Nested = name:tight "(" => name }
    rule tight -> &'s str { Name adjacent }
    pub rule after_nothing { AfterNothing = Name nothing same_line nothing ";" }
    rule nothing { () }
    pub rule loud { Loud = shout ";" }
    rule shout { Name, Name same_line "!" }
}

#[test]
fn same_line_knows_four_line_breaks() {
    for gap in ["", " ", "\t\u{b}\u{c}\u{85}\u{a0}", "# — #"] {
        assert_eq!(read!(Calls::line(), &format!("a{gap}!")), ok("a!"));
    }
    for gap in ["\n", "\r", " \r\n ", "\u{2028}", "\u{2029}", "#\n#"] {
        assert_eq!(read!(Calls::line(), &format!("a{gap}!")), refused(1 + gap.len(), "`;`"));
    }
}

#[test]
fn adjacent_needs_an_empty_gap() {
    assert_eq!(read!(Calls::line(), "a( )"), ok("a()"));
    assert_eq!(read!(Calls::line(), "let()"), ok("let()"));
    assert_eq!(read!(Calls::line(), "a ()"), refused(2, "`!` `;`"));
    assert_eq!(read!(Calls::line(), "a##()"), refused(3, "`!` `;`"));
}

#[test]
fn an_error_expects_by_the_actual_gap_and_a_push_parser_by_an_empty_one() {
    assert_eq!(read!(Calls::line(), "a+"), refused(1, "`!` `;` `(`"));
    assert_eq!(read!(Calls::line(), "a\n"), refused(2, "`;`"));
    let mut parser = Calls::line().push("a\n+");
    parser.feed(Token::Name("a"), Span::new(0, 1)).unwrap();
    assert!(parser.feed(Token::Plus, Span::new(2, 3)).is_err());
    assert_eq!(format!("{:?}", parser.expected()), r#"["`!`", "`;`", "`(`"]"#);
    assert!(!parser.accepts(&Token::Bang, Span::new(2, 3)));
    assert!(parser.accepts(&Token::Bang, Span::new(1, 2)));
}

#[test]
fn a_token_that_is_refused_for_its_gap_causes_no_reduction() {
    let mut parser = Calls::loud().push("a\n!");
    parser.feed(Token::Name("a"), Span::new(0, 1)).unwrap();
    assert!(parser.feed(Token::Bang, Span::new(2, 3)).is_err());
    assert!(parser.accepts(&Token::Bang, Span::new(1, 2)));
}

#[test]
fn a_gap_that_the_source_does_not_cover_has_no_line_break() {
    let tokens = |last| [(Ok(Token::Name("a")), Span::new(0, 1)), (Ok(last), Span::new(7, 8))];
    assert_eq!(Calls::line().parse_tokens("", tokens(Token::Bang)).unwrap(), "a!");
    assert_eq!(Calls::line().parse_tokens("", tokens(Token::Open)).unwrap_err().span().start, 7);
}

#[test]
fn the_parts_of_a_split_token_touch() {
    assert_eq!(read!(Calls::joined(), "+>>>"), Ok(3));
    assert_eq!(read!(Calls::joined(), "+> >>"), refused(3, "end of input"));
}

#[test]
fn a_list_asks_before_each_item() {
    assert_eq!(read!(Calls::words(), "+ a let c\n"), Ok(vec!["a", "let", "c"]));
    assert_eq!(read!(Calls::words(), "+ a\nb"), refused(4, "end of input"));
}

#[test]
fn at_the_end_of_an_alternative_it_asks_of_what_follows() {
    assert_eq!(read!(Calls::nested(), "a("), Ok("a"));
    assert_eq!(read!(Calls::nested(), "a ("), refused(2, ""));
    assert_eq!(read!(Calls::ended(), "a "), Ok(()));
    assert_eq!(read!(Calls::ended(), "a\n"), refused(2, ""));
}

#[test]
fn an_error_that_expects_nothing_is_still_a_sentence() {
    assert_eq!(Calls::nested().parse("a (").unwrap_err().to_string(), "unexpected `(`");
}

#[test]
fn empty_rules_hide_no_gap() {
    assert_eq!(read!(Calls::after_nothing(), "a ;"), Ok(()));
    assert!(read!(Calls::after_nothing(), "a\n;").is_err());
}

#[test]
fn advice_leaves_no_gap_that_its_token_cannot_have() {
    let cases = [
        (Calls::line().errors("a)"), (Span::new(1, 1), Some("("))),
        (Calls::after_nothing().errors("a\n,"), (Span::new(1, 3), Some(";"))),
    ];
    for (errors, edit) in cases {
        assert_eq!(errors[0].edits().map(|it| (it.span(), it.text())).collect::<Vec<_>>(), [edit]);
    }
}

#[test]
fn a_gap_is_nothing_in_a_tree() {
    assert_eq!(Calls::line().tree("a()").to_string(), r#"(Call name: "a" "(" ")")"#);
}

grammar! {
    pub parser Mixed<'s>(log: &std::cell::Cell<u8>) for Token<'s>;

    pub rule settled -> &'s str {
        Name adjacent "(" ")" => "call",
        operand "(" ")" => "product",
    }
    rule operand { #[prefer(shift)] Name }

    pub rule templated -> String { a:glued<Name, "!"> b:sign => format!("{a}{b}") }
    rule glued<A, B> -> A { a:A adjacent B => a }
    #[inline]
    rule sign -> char { same_line "+" => '+', ";" => ';' }

    pub rule acting -> u8 { Name saved:{ log.replace(0) } same_line "!" => saved }

    pub rule noted { #[note("a call")] Name adjacent "(" ")", #[note("a sum")] Name "+" Name }

    pub rule resuming -> Vec<&'s str> { item* }
    rule item -> &'s str { "+" same_line name:Name ";" => name, "+" error ";" => "?" }
}

#[test]
fn what_loses_a_conflict_wins_where_the_gap_does_not_hold() {
    let log = &1.into();
    assert_eq!(read!(Mixed::settled(log), "a()"), Ok("call"));
    assert_eq!(read!(Mixed::settled(log), "a ()"), Ok("product"));
}

#[test]
fn in_templates_and_inline_rules() {
    let log = &1.into();
    assert_eq!(read!(Mixed::templated(log), "a! +"), ok("a+"));
    assert_eq!(read!(Mixed::templated(log), "a!\n+"), refused(3, "`;`"));
    assert_eq!(read!(Mixed::templated(log), "a ! +"), refused(2, ""));
}

#[test]
fn after_an_action() {
    assert_eq!(Mixed::acting(&7.into()).parse("a !"), Ok(7));
    assert!(read!(Mixed::acting(&7.into()), "a\n!").is_err());
}

#[test]
fn a_note_holds_after_a_gap() {
    let note = |text| Mixed::noted(&0.into()).parse(text).unwrap_err().note();
    assert_eq!([note("a;"), note("a(;")], [None, Some("a call")]);
}

#[test]
fn an_error_alternative_resumes_after_a_wrong_gap() {
    let (log, mut errors) = (&0.into(), 0);
    let parsed = Mixed::resuming(log).recover(|_| errors += 1).parse("+ a; +\nb; + c;");
    assert_eq!((parsed, errors), (Ok(vec!["a", "?", "c"]), 1));
}

#[lexer]
#[skip(" +")]
#[layout(newline = Newline, indent = Indent, dedent = Dedent, open = [Open], close = [Close])]
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Outline {
    #[token("\n")] Newline,
    #[external] Indent,
    #[external] Dedent,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("x")] X,
}

grammar! {
    pub parser Outlines for Outline;

    pub rule lines { line+ }
    rule line { "x" ("(" "x" same_line "x" ")")? Newline (Indent lines Dedent (adjacent "(" ")" Newline)?)? }
}

#[test]
fn the_last_token_is_the_last_with_text() {
    assert_eq!(read!(Outlines::lines(), "x(\nx x\n)\n", Outline), Ok(()));
    assert_eq!(read!(Outlines::lines(), "x(x\nx)\n", Outline), refused(4, ""));
    assert_eq!(read!(Outlines::lines(), "x\n x\n()\n", Outline), Ok(()));
    assert_eq!(read!(Outlines::lines(), "x\n x\n  x\n ()\n", Outline).map_err(|it| it.0), Err(10));
}
