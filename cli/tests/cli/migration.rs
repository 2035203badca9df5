//! A grammar with no enum, tokens of another lexer, and unused rules.

use crate::support::{assert_holds, on_code, on_rules};

const CALC: &str = r#"tablature::grammar! {
    pub parser Calc;
    skip r"\s+";
    token Number(f64) = r"[0-9]+";
    token Plus = "+";
    precedence { left "+"; }
    pub rule sum -> f64 { l:sum "+" r:sum => l + r, "(" sum ")", Number }
}"#;

#[test]
fn every_command_knows_a_grammar_with_no_enum() {
    let run = |command, options: &[&str]| on_code(command, CALC, options);
    assert_holds(&run("check", &[]).fine(), &["CalcToken", "conflicts  none"]);
    assert_holds(&run("lex", &["--text", "(1 + 2"]).fine(), &["Literal1", "Number", "Plus"]);
    assert_holds(&run("parse", &["--text", "1 + (2)"]).fine(), &["sum", "Number"]);
    run("parse", &["--text", "1 + )"]).says(1, &["found `)`"]);
    assert_holds(&run("report", &[]).fine(), &["token-Number", "[0-9]+"]);
    assert_holds(&run("expand", &[]).fine(), &["pub enum CalcToken", "pub struct Calc;"]);
    let sentences = run("generate", &[]).fine();
    run("parse", &["--text", sentences.lines().next().unwrap()]).fine();

    let both = format!("{CALC} grammar! {{ parser Other for CalcToken; pub rule s {{ Plus }} }}");
    on_code("parse", &both, &["--parser", "Other", "--text", "+"]).fine();
}

#[test]
fn each_misuse_of_the_shorthand_is_one_error() {
    for (items, message) in [
        ("pub rule s { A B }", "as in `parser P for Token;`"),
        ("token A = \"a\"; pub rule s { A Other }", "declare it: `token Other = r\"..\";`"),
        ("token A = \"[a-z]+\"; pub rule s { A }", "as a raw string"),
        ("token A = r\"a\"; token A = r\"b\"; pub rule s { A }", "declared twice"),
        ("token a = r\"a\"; pub rule s { a }", "starts with a capital"),
        ("token \"a\"; pub rule s { \"a\" }", "a literal declares itself"),
        ("token A; pub rule s { A }", "`token Number(f64) = r"),
        ("token A(u8, u8) = r\"a\"; pub rule s { A }", "in a tuple"),
        ("token A = 'a'; pub rule s { A }", "a pattern in quotes"),
        ("token A = r\"a\" pub rule s { A }", "expected `;`"),
        ("token A = r\"a\", push = Absent; pub rule s { A }", "`Absent`"),
        ("token A = r\"a\", folowed_by = \"b\"; pub rule s { A }", "`followed_by`"),
        ("token A = r\"(\"; pub rule s { A }", "g.rs:1"),
        ("token A(&'s str) = r\"a\"; pub rule s { A }", "as in `parser P<'s>`"),
        ("#[inline] token A = r\"a\"; pub rule s { A }", "belongs on a rule"),
        ("pub token A = r\"a\"; pub rule s { A }", "only a rule can be `pub`"),
        ("skip r\"a*\"; pub rule s { \"b\" }", "matches the empty string"),
        ("precedence { left \"%\"; } pub rule s { \"a\" }", "only where a rule uses it"),
        ("pub rule s { \"a\" \"\" }", "written `()`"),
        ("pub rule s { () }", "at least one token"),
    ] {
        let code = format!("grammar! {{ pub parser P; {items} }}");
        let output = on_code("check", &code, &["--json"]).says(1, &[message]);
        assert_eq!(output.json()["diagnostics"].as_array().unwrap().len(), 1, "{}", output.err);
    }
    on_code("lex", "grammar! { parser P; token A; }", &["--text", "a"])
        .says(1, &["is declared as"]);
    on_rules("check", "skip \" \"; pub rule s { A }", &[]).says(1, &["write `#[skip(..)]`"]);
}

#[test]
fn a_token_of_another_lexer_is_written_as_its_literal_or_its_name() {
    let code = r#"
        #[lexer(from = Old)]
        enum Token { #[external("+", Old::Plus)] Plus, #[external(Old::Number(n) => n)] Number(u8) }
        grammar! { parser P for Token; pub rule sum { sum "+" Number, Number } }"#;
    on_code("parse", code, &["--text", "Number + Number Plus Number"]).fine();
    let sentences = on_code("generate", code, &[]).fine();
    on_code("parse", code, &["--text", sentences.lines().next().unwrap()]).fine();
}

#[test]
fn an_unused_rule_is_a_warning() {
    let rules = "pub rule s { A } rule t { B t, () }";
    on_rules("check", rules, &[]).says(0, &["warning: rule `t` is never used"]);
    assert_holds(&on_rules("report", rules, &[]).fine(), &["<html"]);
    assert_eq!(on_rules("generate", rules, &[]).fine().lines().next(), Some("a"));
    assert_eq!(on_rules("check", "pub rule s { A } #[allow(dead_code)] rule t { B }", &[]).err, "");
}
