//! What `render` gives for lexical and syntax errors.

use std::fmt::{self, Debug, Display, Formatter};
use std::panic::UnwindSafe;

use tablature::{Lines, ParseError, grammar, lexer};

#[lexer]
#[derive(Debug)]
#[rustfmt::skip]
pub enum Token {
    #[token("a")] A,
    #[token("\n")] Newline,
    #[regex("'[^']*'")] Text,
}

grammar! {
    pub parser Letters for Token;

    pub rule line { "a" "\n" }
}

#[test]
fn both_kinds_of_error_use_an_index() {
    let other = Lines::new("\n\n");
    for source in ["aa", "a@", "a'"] {
        let error = Letters::line().parse(source).unwrap_err();
        let text = error.render("f", source).to_string();
        assert_eq!(error.render("f", source).lines(&Lines::new(source)).to_string(), text);
        assert!(error.render("f", source).lines(&other).to_string().contains("f:2:1"));
        if let Some(error) = error.lex_error() {
            assert_eq!(error.render("f", source).to_string(), text);
            assert!(error.render("f", source).lines(&other).to_string().contains("f:2:1"));
        }
    }
}

/// Without the index this would read 25 GB.
#[test]
fn many_errors_in_one_line_render() {
    let source = ("a".repeat(999) + "@").repeat(5_000);
    let lines = Lines::new(&source);
    let errors = Token::lexer(&source).filter_map(Result::err);
    let texts: Vec<_> = errors.map(|e| e.render("f", &source).lines(&lines).to_string()).collect();
    assert_eq!(texts.len(), 5_000);
    assert!(texts[4_999].contains("f:1:5000000\n"));
}

#[test]
fn a_token_that_is_a_line_break_is_named_on_one_line() {
    let text = Letters::line().parse("\n").unwrap_err().render("f", "\n").to_string();
    assert_eq!(text.lines().count(), 5, "{text}");
}

/// All that callers could do when `render` gave an `impl Display`.
#[test]
fn what_render_gives_is_still_a_plain_display() {
    fn shown(error: &ParseError<Letters>) -> impl Display + Send + Sync + UnwindSafe + '_ {
        error.render(String::from("f"), "aa")
    }

    struct Wrapper(ParseError<Letters>);

    impl Debug for Wrapper {
        fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
            self.0.render("f", "aa").fmt(f)
        }
    }

    let wrapper = Wrapper(Letters::line().parse("aa").unwrap_err());
    assert_eq!(format!("{wrapper:?}"), shown(&wrapper.0).to_string());
}
