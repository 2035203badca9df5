use crate::support::{assert_holds, on_code, on_rules, run};

#[test]
fn the_seed_decides_the_sentences() {
    let sentences =
        |seed| run(&["generate", "calc.rs", "--count", "30", "--seed", seed], "").fine();
    assert_eq!(sentences("1").lines().count(), 30);
    assert_eq!(sentences("1"), sentences("1"));
    assert_ne!(sentences("1"), sentences("2"));
}

#[test]
fn every_alternative_is_used() {
    let output = run(&["generate", "calc.rs", "--size", "0"], "");
    assert_eq!(output.err, "");
    assert_holds(&output.fine(), &[" < ", " + ", " * ", "( "]);
    let forms = on_rules("generate", r#"pub rule s { "a" ("b" | "c" "d"?) }"#, &[]).fine();
    assert_eq!(
        forms.lines().collect::<std::collections::BTreeSet<_>>(),
        ["a b", "a c", "a c d"].into()
    );
}

#[test]
fn what_is_left_out_is_pointed_at() {
    run(&["generate", "script.rs"], "")
        .says(0, &["leave out 1 alternative\n", "Name \"(\" error \")\"", "they need `error`"]);
    let shadowed = r#"pub rule s { x "b", "a" "b" "c" } rule x { #[prefer(shift)] "a", "d" }"#;
    on_rules("generate", shadowed, &[])
        .says(0, &["leave out 1 alternative\n", "refused every sentence"]);
}

#[test]
fn tokens_without_a_pattern_get_a_name_or_a_given_text() {
    let names = run(&["generate", "desk.rs", "--json"], "").json();
    for sentence in names.as_array().unwrap() {
        run(&["parse", "desk.rs"], sentence.as_str().unwrap()).fine();
    }
    assert_holds(&names.to_string(), &["let Id =", "Number"]);

    let code = r#"#[lexer] #[skip(" ")] enum Token { #[token("a", |_| ())] A, #[external] Made }
        grammar! { parser P for Token; pub rule s { A Made } }"#;
    on_code("generate", code, &[]).says(1, &["`--sample Made=TEXT`", "found no sentence"]);
    assert_eq!(on_code("generate", code, &["--sample", "Made=<x>"]).fine(), "a <x>\n");
    on_code("generate", code, &["--sample", "Other=x"]).says(2, &["names no token"]);
}

#[test]
fn a_shortest_text_that_is_huge_is_given_up_on() {
    let rules: String =
        (0..40).map(|level| format!("rule r{level} {{ r{0} r{0} }}", level + 1)).collect();
    on_rules("generate", &format!("pub rule s {{ r0 }} {rules} rule r40 {{ A }}"), &[])
        .says(1, &["found no sentence"]);
}

#[test]
fn json_changes_no_byte_of_a_sentence() {
    let code = r#"#[lexer(bytes)] enum Token { #[token(b"\xff")] High }
        grammar! { parser P for Token; pub rule s { High } }"#;
    assert_eq!(on_code("generate", code, &["--json"]).says(2, &["JSON cannot hold"]).out, "");
}
