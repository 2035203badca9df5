use tablature::{ErrorKind, LexError, Span, grammar};

use crate::support::{Token, expected};

grammar! {
    pub parser Calc<'s> for Token<'s>;

    precedence {
        nonassoc "=";
        left "+" "-";
        left "*";
        level NEG;
    }

    pub rule expr -> i64 {
        l:expr "=" r:expr => i64::from(l == r),
        l:expr "+" r:expr => l + r,
        l:expr "-" r:expr => l - r,
        l:expr "*" r:expr => l * r,
        #[prec(NEG)] "-" e:expr => -e,
        "(" expr ")",
        Number,
        name:Name => if name == "ten" { 10 } else { 0 }
    }

    pub rule type -> String {
        #[prefer(shift)] "if" body:type => format!("(if {body})"),
        "if" body:type "else" other:type => format!("(if {body} {other})"),
        name:Name => { name.to_owned() }
        "!" => match 1 { 1 => "!".into(), _ => unreachable!() }
    }
}

#[test]
fn precedence_and_associativity_shape_the_value() {
    for (text, value) in
        [("2 * (3 + 4)", 14), ("9 - 3 - 2", 4), ("-2 * 3 + ten", 4), ("1 + 1 = 2", 1)]
    {
        assert_eq!(Calc::expr().parse(text), Ok(value), "{text}");
    }
}

#[test]
fn a_second_entry_point_may_be_a_keyword() {
    assert_eq!(Calc::r#type().parse("if if a else !").unwrap(), "(if (if a !))");
}

#[test]
fn a_syntax_error_has_its_token_and_the_exact_alternatives() {
    let error = Calc::expr().parse("1 = 2 = 3").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, Span::new(6, 7)));
    assert_eq!(expected(&error), "`+` `-` `*` end of input");
    assert_eq!(
        error.expected().map(|token| token.literal()).collect::<Vec<_>>(),
        [Some("+"), Some("-"), Some("*"), None]
    );
    assert!(!error.is_incomplete());
}

#[test]
fn an_early_end_is_incomplete() {
    let error = Calc::expr().parse("(1 + 2 ").unwrap_err();
    assert_eq!((error.span(), error.is_incomplete()), (Span::new(7, 7), true));
    assert_eq!(error.to_string(), "expected `+`, `-`, `*`, `)` or `=`, found end of input");
}

#[test]
fn a_lexical_error_is_passed_on() {
    let error = Calc::expr().parse("1 + 99999999999999999999").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Lexical, Span::new(4, 24)));
    assert_eq!(error.lex_error().unwrap().span(), error.span());
    assert_eq!(expected(&error), "`-` `(` Number Name");
}

#[test]
fn render_shows_the_place() {
    let source = "1 +\n  * 2";
    let rendered = Calc::expr().parse(source).unwrap_err().render("sum.calc", source).to_string();
    assert_eq!(
        rendered,
        "error: expected `-`, `(`, Number or Name, found `*`\n --> sum.calc:2:3\n  |\n2 |   * 2\n  |   ^ unexpected `*`"
    );
}

#[test]
fn tokens_may_come_from_elsewhere() {
    assert_eq!(Calc::expr().parse_tokens("1 + 2", Token::lexer("1 + 2").spanned()), Ok(3));
    let wild = Span::new(usize::MAX, 7);
    let tokens = [Token::Name("ten"), Token::Star, Token::Number(4)];
    assert_eq!(Calc::expr().parse_tokens("", tokens.map(|token| (Ok(token), wild))), Ok(40));
    let error =
        Calc::expr().parse_tokens("?", [(Err(LexError::new(0..1)), Span::new(0, 1))]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Lexical);
}

#[test]
fn errors_are_ordinary_errors() {
    fn boxed(text: &str) -> Result<i64, Box<dyn std::error::Error + Send + Sync>> {
        Ok(Calc::expr().parse(text)?)
    }
    assert_eq!(boxed("+").unwrap_err().to_string(), "expected `-`, `(`, Number or Name, found `+`");
    // Clippy objects to functions that return a larger error.
    assert!(size_of::<tablature::ParseError<Calc>>() < 128);
}
