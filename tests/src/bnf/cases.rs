//! The grammars of `cases/grammar.json`, with what Bison makes of them.

use serde_json::Value;
use tablature_automata::lr::Counts;

use super::Bnf;
use super::interpret::Outcome;

#[derive(Clone, Debug)]
pub struct Case {
    pub id: String,
    pub bnf: Bnf,
    pub lalr: Counts,
    pub ielr: Counts,
    /// For a grammar with conflicts left: whether some text has two derivations.
    pub is_ambiguous: Option<bool>,
    /// Such a text.
    pub witness: Option<String>,
    /// For the others: inputs, and what comes of them.
    pub runs: Vec<(String, Outcome)>,
}

pub fn all() -> Vec<Case> {
    let cases: Value = serde_json::from_str(include_str!("../../cases/grammar.json")).unwrap();
    list(&cases).iter().map(case).collect()
}

fn case(case: &Value) -> Case {
    let levels = list(&case["precedence"]).iter().map(|it| format!("%{}\n", texts(it).join(" ")));
    let rules = case["rules"].as_object().unwrap().iter();
    let rules = rules.map(|(name, rule)| format!("{name} -> {}\n", texts(rule).join(" | ")));
    Case {
        id: text(&case["id"]),
        bnf: Bnf::new(&levels.chain(rules).collect::<String>()),
        lalr: counts(&case["lalr"]),
        ielr: counts(&case["ielr"]),
        is_ambiguous: case["ambiguous"].as_bool(),
        witness: case.get("witness").map(text),
        runs: list(&case["runs"]).iter().map(|run| (text(&run["input"]), outcome(run))).collect(),
    }
}

fn counts(counts: &Value) -> Counts {
    Counts {
        states: number(&counts["states"]),
        shift_reduce: number(&counts["shift_reduce"]),
        reduce_reduce: number(&counts["reduce_reduce"]),
    }
}

fn outcome(run: &Value) -> Outcome {
    match run.get("tree") {
        Some(tree) => Outcome::Tree(text(tree)),
        None => Outcome::Error {
            at: number(&run["error_at"]),
            expected: texts(&run["expected"]).into_iter().collect(),
        },
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> String {
    value.as_str().unwrap().into()
}

fn texts(value: &Value) -> Vec<String> {
    list(value).iter().map(text).collect()
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}
