//! Significant indentation.

use tablature::{Action, Lexer, lexer};
use tablature_tests::random::Random;

use crate::support::shown;

#[lexer]
#[mode(Text)]
#[skip(r"[ \t\f]+|#[^\r\n]*|\\\r?\n")]
#[skip("<", push = Text)]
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
    let pieces =
        ["a", "1", " ", " ", "  ", "\n", "\n", "\n ", "(", ")", "'", "?", "%", "#", "é", "<"];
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
            let meddling = random.below(20);
            for lex in [&mut plain, &mut peeking] {
                match meddling {
                    0 => lex.bump(lex.remainder().chars().take(2).map(char::len_utf8).sum()),
                    1 => lex.switch_mode(TokenMode::Text),
                    2 => lex.pop_mode(),
                    _ => {}
                }
            }
            let read = source.len() - plain.remainder().len();
            let item = plain.next();
            assert_eq!(peeking.next(), item, "{source:?}");
            assert!(meddling < 3 || peeked.is_none_or(|peeked| peeked == item), "{source:?}");
            // An open mode points at its opener, and a bump may have taken a line's blanks.
            let may_point_back = matches!(item, Some(Err(_) | Ok(Token::Indent(_))));
            assert!(read <= plain.span().start || may_point_back, "{source:?}");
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

/// A lexer that has just returned the first token that `is_wanted`.
fn after<'s>(source: &'s str, is_wanted: fn(&Token<'_>) -> bool) -> Lexer<'s, Token<'s>> {
    let mut lex = Token::lexer(source);
    lex.find(|item| item.as_ref().is_ok_and(is_wanted));
    lex
}

#[test]
fn the_token_behind_an_indent_has_not_been_read() {
    let is_indent = |token: &Token<'_>| matches!(token, Token::Indent(_));
    let mut lex = after("a\n 'b'", is_indent);
    assert_eq!((lex.mode(), lex.remainder()), (TokenMode::Main, "'b'"));
    assert_eq!((lex.next(), lex.mode()), (Some(Ok(Token::Quote)), TokenMode::Text));

    let mut lex = after("a\n (b 1'\nc", is_indent);
    lex.push_mode(TokenMode::Text);
    assert_eq!(shown(lex), r#"Word("(b 1") Quote Eol Dedent Word("c") Eol"#);

    let mut lex = after("a\n 'b\n c\nd", is_indent);
    lex.peek();
    lex.bump(5);
    assert_eq!(lex.slice(), " 'b\n c");
    assert_eq!(shown(lex), r#"Eol Dedent Word("d") Eol"#);
}

#[test]
fn a_bump_between_dedents_moves_the_rest() {
    let mut lex = after("a\n b\n  c\nde f", |token| *token == Token::Dedent);
    lex.bump(1);
    let spans: Vec<_> = lex.spanned().map(|(_, span)| span.start..span.end).collect();
    assert_eq!(spans, [10..10, 10..11, 12..13, 13..13]);
}

#[test]
fn a_callback_peeks_past_the_layout_and_leaves_it_whole() {
    #[lexer]
    #[skip(" ")]
    #[skip("-", |lex| _ = lex.peek())]
    #[layout(newline = Eol, indent = Indent, dedent = Dedent, open = [Open], close = [Close])]
    #[derive(Debug)]
    enum Token {
        #[token("\n")]
        Eol,
        #[external]
        Indent,
        #[external]
        Dedent,
        #[token("(")]
        Open,
        #[token(")")]
        Close,
        #[token("f", |lex| matches!(lex.peek(), Some(Ok(Token::Open))))]
        Call(bool),
    }

    let source = format!("f-\n f-(\n)\n{}f", "-".repeat(50));
    assert_eq!(
        shown(Token::lexer(&source)),
        "Call(false) Eol Indent Call(true) Open Close Eol Dedent Call(false) Eol"
    );
}
