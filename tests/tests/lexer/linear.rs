//! Lexing takes linear time and constant stack, counted in steps.

use crate::support::Interpreted;

/// Asserts that ten times the input takes about ten times the steps, and few for each byte.
#[track_caller]
fn assert_linear(declaration: &str, piece: &str, steps_per_byte: usize) {
    let lexer = Interpreted::new(declaration);
    let steps = |copies: usize| {
        let input = piece.repeat(copies);
        let mut tokens = lexer.interpreter.tokens(input.as_bytes()).unwrap();
        tokens.by_ref().for_each(drop);
        assert!(
            (input.len()..=steps_per_byte * input.len()).contains(&tokens.steps()),
            "{}",
            tokens.steps()
        );
        tokens.steps()
    };
    let (small, large) = (steps(1000), steps(10_000));
    assert!(large < 11 * small, "{small} steps, then {large}");
}

#[test]
fn unclosed_comments() {
    for comment in [r"/\*(?s:.)*?\*/", r"/\*[^*]*\*+([^/*][^*]*\*+)*/"] {
        let declaration = format!(
            r#"#[skip(" ")] #[skip({comment:?})]
            enum T {{ #[token("/")] Slash, #[token("*")] Star, #[regex(r"\p{{L}}+")] Word }}"#
        );
        assert_linear(&declaration, "/* ", 10);
        assert_linear(&declaration, "/* é ", 10);
    }
}

#[test]
fn loops_that_fail_out_of_step() {
    assert_linear(r#"enum T { #[token("x")] X, #[regex("(xx)+y")] Y }"#, "x", 20);
    assert_linear(r#"enum T { #[token("x")] X, #[regex("(xx)+y|(xxx)+z")] Y }"#, "x", 60);
}

#[test]
fn bounded_contexts_and_anchors() {
    assert_linear(r#"enum T { #[token("1")] A, #[regex("1+", followed_by = "%%")] B }"#, "1", 20);
    assert_linear(r#"enum T { #[token("1")] A, #[regex("1+$\n")] B }"#, "1", 20);
    assert_linear(r#"enum T { #[regex("a+b?", except = "aa+")] A }"#, "a", 20);
}

#[test]
fn failures_in_several_modes() {
    let declaration = r#"#[mode(Other)] enum T {
        #[token("x", switch = Other)] #[regex("x+y")] A,
        #[token("x", mode = Other, switch = Main)] #[regex("x+z", mode = Other)] B,
    }"#;
    assert_linear(declaration, "x", 20);
}

#[test]
fn errors() {
    assert_linear(r#"enum T { #[regex("x+y")] A }"#, "x", 3);
    assert_linear(r#"enum T { #[regex("(xz)+y")] A, #[token("z")] B }"#, "xzxx", 6);
}

#[test]
fn long_tokens_and_many_skips_need_no_stack() {
    #[tablature::lexer]
    #[skip(" ")]
    #[skip("-", |_| ())]
    #[derive(Debug, PartialEq)]
    enum Token {
        #[regex(r#""([^"\\]|\\.)*""#, |lex| lex.slice().len())]
        Text(usize),
    }

    let input =
        format!("{}\"{}\"{}", " ".repeat(1 << 20), "a\\\"é".repeat(1 << 18), "-".repeat(1 << 20));
    assert_eq!(Token::lexer(&input).collect::<Vec<_>>(), [Ok(Token::Text((5 << 18) + 2))]);
}
