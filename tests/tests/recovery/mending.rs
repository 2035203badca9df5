//! A repair mends the lexer's brackets, mode and indentation too, so one slip is one error.

use crate::scripts::{blocks, braces};

/// Asserts one error, under `recover` and `errors`, and gives the value and the line of the error.
macro_rules! one_error {
    ($language:ident, $text:expr) => {{
        let (text, mut reported): (&str, _) = ($text, Vec::new());
        let value = $language::Script::program().recover(|it| reported.push(it)).parse(text);
        assert_eq!(reported.len(), 1, "under `recover`: {reported:?}");
        let errors = $language::Script::program().errors(text);
        assert_eq!(errors.len(), 1, "under `errors`: {errors:?}");
        (value.unwrap(), text[..errors[0].span().start].matches('\n').count() + 1)
    }};
}

#[test]
fn line_breaks_count_again_after_an_unclosed_bracket() {
    assert_eq!(one_error!(blocks, &format!("f(a\n{}", "g(b)\n".repeat(100))), (101, 1));
}

#[test]
fn blocks_are_seen_again_after_an_unclosed_bracket() {
    let text = "while a:\n  f(a\n  let b = 1\nwhile b:\n  g(b)\nlet c = 2\n";
    assert_eq!(one_error!(blocks, text), (3, 2));
}

#[test]
fn a_missing_quote_leaves_the_mode_at_the_end_of_its_line() {
    assert_eq!(one_error!(blocks, "let a = 'one\nlet b = 'two'\nlet c = 3\n"), (3, 1));
}

#[test]
fn a_missing_quote_is_one_error_where_strings_may_span_lines() {
    let (statements, _) = one_error!(braces, "let a = 1;\nlet b = 'two;\nlet c = 3;\n");
    assert!(statements >= 2, "{statements}");
}

#[test]
fn an_unexpected_indent_takes_its_dedent_with_it() {
    let text = "let a = 1\n  let b = 2\n  let c = 3\n  let d = 4\nlet e = 5\n";
    assert_eq!(one_error!(blocks, text), (5, 2));
}

#[test]
fn a_missing_indent_brings_its_dedent_with_it() {
    let text = format!("while a:\nf(a)\n{}", "let b = 2\n".repeat(10));
    let (_, line) = one_error!(blocks, &text);
    assert!(matches!(line, 1 | 2), "{line}");
}
