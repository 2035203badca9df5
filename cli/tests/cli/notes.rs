//! The notes of `check`: each example is read as the note says, and each cure ends the note.

use crate::support::{Output, on_code};

fn on(command: &str, rules: &str, options: &[&str]) -> Output {
    let lexer = r#"#[lexer] #[skip(" +")] pub enum Token {
        #[token("get")] Get, #[token("set")] Set, #[token(":")] Colon, #[token("-")] Minus,
        #[token("*")] Star, #[token("^")] Power, #[regex("[a-z]+")] Name }"#;
    on_code(command, &format!("{lexer} grammar! {{ pub parser P for Token; {rules} }}"), options)
}

#[track_caller]
fn assert_quiet(rules: &str) {
    assert_eq!(on("check", rules, &[]).says(0, &[]).err, "");
}

#[test]
fn a_keyword_that_fits_as_itself_loses_a_text() {
    let rules =
        r#"fallback "get" "set" => Name; pub rule s { Name ":" Name, ("get" | "set") Name }"#;
    on("check", rules, &[]).says(
        0,
        &["note: this `fallback` loses", "example:  get : a", "goes for `set`", "put #[fork]"],
    );
    assert_eq!(on("check", rules, &["--json"]).json()["diagnostics"][0]["severity"], "note");
    let refusal = on("parse", rules, &["--text", "get : a"]).says(1, &["error: expected"]);
    assert!(!refusal.err.contains("loses a text"), "{}", refusal.err);
    assert_quiet(&format!("#[fork] {rules}"));
    on("parse", &format!("#[fork] {rules}"), &["--text", "get : a"]).fine();
}

#[test]
fn a_fallback_that_loses_nothing_gets_no_note() {
    assert_quiet(r#"fallback "get" => Name; pub rule s { "get" Name }"#);
    assert_quiet(r#"fallback "get" => Name; pub rule s { Name, "get" Name? }"#);
}

#[test]
fn a_prefix_operator_takes_the_level_of_its_infix_twin() {
    let rules = |levels: &str, attribute: &str| {
        format!(
            r#"precedence {{ left "-"; {levels} }} pub rule e {{ e "-" e, e "*" e, {attribute} "-" e, "get", Name }}"#
        )
    };
    on("check", &rules(r#"left "*";"#, ""), &[])
        .says(0, &["note: prefix `-`", "read as:  - [ a * a ]", "after the line of `*`"]);
    assert_quiet(&rules(r#"left "*"; level PREFIX;"#, "#[prec(PREFIX)]"));
    assert_quiet(&rules(r#"left "*";"#, r#"#[prec("-")]"#));
    assert_quiet(
        r#"precedence { left "-"; right "^"; } pub rule e { e "-" e, e "^" e, "-" e, Name }"#,
    );
}
