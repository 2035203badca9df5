//! The command on grammars whose tokens depend on context.

use std::collections::BTreeSet;

use crate::support::{Output, assert_holds, on_code, on_rules};

const CODE: &str = r##"
    #[lexer] #[mode(Operand)] #[mode(Hex)]
    enum Token {
        #[regex(r"\s+")] #[trivia] Blank,
        #[token("a")] A, #[token("b")] B, #[token("/")] Slash, #[token("(")] Open, #[token("}")] Close,
        #[token("#")] Hash, #[token("/ $/", mode = Operand)] Regex, #[token("ab", hex, mode = Hex)] Byte(u8),
        #[external] Implied,
    }
    grammar! {
        parser P for Token;
        relex "/" => Operand;
        relex "a" => Hex;
        insert Implied before line_break | "}" | end;
        flags Loud, Kept = true;
        pub rule s { t Implied "b", "(" t[+Loud] Implied "}", "#" !"a" t Implied, "b" Byte, unheard? "}" }
        rule t { "a" adjacent "(", Regex same_line "/", #[when(all(Loud, Kept))] unheard }
        rule unheard { #[when(Loud)] "b" }
    }"##;

fn on(command: &str, options: &[&str]) -> Output {
    on_code(command, CODE, options)
}

fn sentences(output: Output) -> BTreeSet<String> {
    assert_eq!(output.err, "");
    serde_json::from_str(&output.fine()).unwrap()
}

#[test]
fn generate_writes_the_gaps_and_leaves_implied_tokens_out() {
    let found = sentences(on("generate", &["--json", "--count", "100"]));
    for wanted in ["a(\nb", "/ $/ /\nb", "( a( }", "( b }", "# / $/ /", "b ab", "}"] {
        assert!(found.contains(wanted), "no {wanted:?} in {found:?}");
    }
    for sentence in &found {
        assert!(!sentence.contains("Implied"), "{sentence}");
        on("parse", &["--text", sentence]).fine();
    }
}

#[test]
fn generate_finds_what_wins_only_where_a_gap_does_not_hold() {
    let code = r#"#[lexer] #[skip(r"\s+")] enum Token { #[token("a")] A, #[token("b")] B }
        grammar! { parser P for Token; pub rule s { t B, A same_line B B } rule t { #[prefer(shift)] A } }"#;
    let found = sentences(on_code("generate", code, &["--json"]));
    assert_eq!(found, ["a\nb", "a b b"].map(String::from).into());
}

#[test]
fn generate_passes_over_trivia() {
    let code = r#"#[lexer] enum Token { #[token(" ")] #[trivia] Blank, #[regex("a+")] A }
        grammar! { parser P for Token; pub rule s { A A } }"#;
    assert_eq!(on_code("generate", code, &[]).fine().split(' ').count(), 2);
}

#[test]
fn the_payload_of_a_relexed_token_is_left_to_its_callback() {
    assert_holds(&on("parse", &["--text", "b ab"]).fine(), &["\"ab\""]);
}

#[test]
fn check_lists_the_declarations_and_counts_each_rule_once() {
    let insert = r#"Implied before line_break | "}" | end"#;
    assert_holds(
        &on("check", &[]).fine(),
        &[
            "3, with 9 alternatives",
            "flags      Loud, Kept = true\n",
            "relex      \"/\" => Operand\n",
            insert,
        ],
    );
    assert_eq!(
        on("check", &["--json"]).json()["parsers"][0]["context"][3],
        format!("insert {insert}")
    );
}

#[test]
fn the_report_has_one_card_and_one_set_for_a_rule() {
    let page = on("report", &[]).fine();
    assert_eq!((page.matches("id=\"rule-t\"").count(), page.matches("<th>FIRST").count()), (1, 3));
    assert_holds(
        &page,
        &["flags Loud, Kept = true;", "#[when(all(Loud, Kept))]", "[+Loud]", "same_line"],
    );
}

#[test]
fn all_honours_flags_and_exclusions_and_warns_of_the_rest() {
    let rules = "flags F; pub rule s { !A t t[+F] } rule t { A, B, #[when(F)] C }";
    let all = |text| on_rules("parse", rules, &["--all", "--text", text]);
    assert_eq!(["b c", "a c", "c c"].map(|text| all(text).status), [0, 1, 1]);
    assert_eq!(all("b c").err, "");
    on("parse", &["--all", "--text", "}"])
        .says(0, &["`--all` leaves aside `relex`, `insert`, `same_line`, `adjacent`"]);
}
