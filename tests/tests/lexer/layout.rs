//! Significant indentation.

use tablature::{Action, lexer};
use tablature_tests::random::Random;

#[lexer]
#[mode(Text)]
#[skip(r"[ \t\f]+|#[^\r\n]*|\\\r?\n")]
#[layout(newline = Eol, indent = Indent, dedent = Dedent, open = [Open], close = [")"])]
#[derive(Clone, Debug, PartialEq)]
enum Token<'s> {
    #[regex(r"\r?\n")]
    Eol,
    #[external]
    Indent(&'s str),
    #[external]
    Dedent,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[a-z]+")]
    #[regex("[^']+", mode = Text)]
    Word(&'s str),
    #[regex("[0-9]+")]
    Number(u8),
    #[token("'", push = Text)]
    #[token("'", mode = Text, pop)]
    #[token("%", |_| Action::Skip)]
    Quote,
}

/// Newline, indent, dedent and error as `;`, `>`, `<` and `!`, and any other token as its text.
fn outline(source: &str) -> String {
    let show = |(item, span): (Result<Token<'_>, _>, tablature::Span)| match item {
        Ok(Token::Eol) => ";",
        Ok(Token::Indent(_)) => ">",
        Ok(Token::Dedent) => "<",
        Ok(_) => &source[span],
        Err(_) => "!",
    };
    Token::lexer(source).spanned().map(show).collect()
}

#[test]
fn lines_become_blocks() {
    let cases = [
        ("", ""),
        ("\n  \n# c\n", ""),
        ("a", "a;"),
        ("a\n b\n  1\nd\n", "a;>b;>1;<<d;"),
        ("a\n b\n  c", "a;>b;>c;<<"),
        (" a\n", ">a;<"),
        ("a\n  b\n\n # c\n     \n %\n  d\n ", "a;>b;d;<"),
        ("a(\nb\n     c)\n d", "a(bc);>d;<"),
        ("a)\nb(\n", "a);b(;"),
        ("a \\\n     b\nc", "ab;c;"),
        ("a\n \\\n     b\n c", "a;>b;c;<"),
        ("a # \\\n b", "a;>b;<"),
        ("a\n\tb\n        c\n   \td\n", "a;>b;c;d;<"),
        ("a\n  b\n  \x0Cc", "a;>b;<c;"),
        ("\u{feff}a\n b", "a;>b;<"),
        ("a\n ?\n 999\nb", "a;>!;!;<b;"),
        ("a\n    b\n      c\n  d\n  e\nf", "a;>b;>c;!<d;e;<f;"),
        ("a\n 'x", "a;>'x!;<"),
    ];
    for (source, expected) in cases {
        assert_eq!(outline(source), expected, "{source:?}");
        assert_eq!(outline(&source.replace('\n', "\r\n")), expected, "{source:?} with CRLF");
    }
}

#[test]
fn spans_are_python_s() {
    let spans: Vec<_> =
        Token::lexer("a\n  b\nc\n d").spanned().map(|(_, span)| span.start..span.end).collect();
    assert_eq!(
        spans,
        [0..1, 1..2, 2..4, 4..5, 5..6, 6..6, 6..7, 7..8, 8..9, 9..10, 10..10, 10..10]
    );
    assert_eq!(Token::lexer("\t a").next(), Some(Ok(Token::Indent("\t "))));
}

#[test]
fn errors_point_at_the_indentation() {
    let errors = |source: &str| {
        let errors = Token::lexer(source).filter_map(Result::err);
        errors.map(|error| format!("{} {error}", error.span().len())).collect::<Vec<_>>()
    };
    assert_eq!(errors("a\n   b\n  c"), ["2 this indentation matches no outer level"]);
    let stairs = |levels| (0..=levels).map(|level| " ".repeat(level) + "a\n").collect::<String>();
    assert!(errors(&stairs(100)).is_empty());
    assert_eq!(errors(&stairs(101)), ["101 too much indentation: the limit is 100 levels"]);
}

#[test]
fn peeking_is_invisible_and_blocks_always_balance() {
    let pieces = ["a", "1", " ", " ", "  ", "\n", "\n", "\n ", "(", ")", "'", "?", "%", "#", "é"];
    let mut random = Random::new(1);
    for _ in 0..2000 {
        let source: String = (0..random.below(24)).map(|_| *random.pick(&pieces)).collect();
        let (mut plain, mut peeking) = (Token::lexer(&source), Token::lexer(&source));
        let mut depth = 0u32;
        loop {
            let peeked = random.one_in(2).then(|| peeking.peek().cloned());
            assert_eq!(
                (plain.span(), plain.mode()),
                (peeking.span(), peeking.mode()),
                "{source:?}"
            );
            if random.one_in(2) {
                peeking.bump(0);
            }
            let item = plain.next();
            assert_eq!(peeking.next(), item, "{source:?}");
            assert!(peeked.is_none_or(|peeked| peeked == item), "{source:?}");
            match item {
                Some(Ok(Token::Indent(_))) => depth += 1,
                Some(Ok(Token::Dedent)) => depth = depth.checked_sub(1).unwrap(),
                Some(_) => {}
                None => break,
            }
        }
        assert_eq!(depth, 0, "{source:?}");
    }
}
