//! Grammars that are huge, deep or explosive.

use tablature_automata::lr::explain::Explainer;
use tablature_automata::lr::{self, Method, TooLarge};
use tablature_codegen::diagnostic::Diagnostic;
use tablature_tests::bnf::Bnf;

use crate::support::check;

/// Ukkonen's family, whose LR(0) states are the subsets of its rules.
#[test]
fn an_exponential_automaton_is_refused() {
    let all = |except: usize| (0..16).filter(move |&index| index != except);
    let mut source =
        format!("s -> {}\n", all(16).map(|i| format!("r{i}")).collect::<Vec<_>>().join(" | "));
    for rule in all(16) {
        let others: String = all(rule).map(|other| format!(" | t{other} r{rule}")).collect();
        source += &format!("r{rule} -> end{rule}{others}\n");
    }
    let refusal = lr::build(&Bnf::new(&source).grammar, Method::Ielr).err();
    assert_eq!(refusal, Some(TooLarge::States));
}

#[test]
fn long_alternatives_in_many_states_are_refused() {
    let contexts: Vec<_> = (0..2_000).map(|index| format!("t{index} long")).collect();
    let source = format!("s -> {} \n long -> {}", contexts.join(" | "), "x ".repeat(20_000));
    let refusal = lr::build(&Bnf::new(&source).grammar, Method::Ielr).err();
    assert_eq!(refusal, Some(TooLarge::Steps));
}

#[test]
fn a_deep_chain_of_rules_needs_no_deep_stack() {
    let chain: String = (0..3_000).map(|index| format!("r{index} -> r{}\n", index + 1)).collect();
    let bnf = Bnf::new(&format!("s -> r0 | r0 ! | x \n {chain} r3000 -> x"));
    let explain = move || {
        let tables = lr::build(&bnf.grammar, Method::Ielr).unwrap();
        let fork = tables.conflicts[0].forks().next().unwrap();
        let examples = Explainer::new(&tables).explain(&fork, 100_000).examples.unwrap();
        examples[1].tree(&bnf.grammar).len()
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(explain).unwrap();
    assert_eq!(thread.join().unwrap(), 3_003);
}

#[test]
fn a_conflict_whose_texts_are_all_huge_gets_no_example() {
    for leaf in ["x", ""] {
        let chain: String = (0..80).map(|i| format!("r{i} -> r{0} r{0}\n", i + 1)).collect();
        let bnf = Bnf::new(&format!("s -> r0 y | r0 y \n {chain} r80 -> {leaf}"));
        let tables = lr::build(&bnf.grammar, Method::Ielr).unwrap();
        let fork = tables.conflicts[0].forks().next().unwrap();
        assert!(Explainer::new(&tables).explain(&fork, 100_000).examples.is_none());
    }
}

#[test]
fn splitting_is_given_up_for_a_wildly_ambiguous_grammar() {
    let rule = r#"pub rule s {
        "e",
        s? s? s? "a"? s? s* "b"? s? (s | "c" s?)* s? s? s+ "d"? s?,
        (s? s? "f"? s? s?)+ s? s?,
    }"#;
    let checked = check(rule);
    assert_eq!(checked.tables.abandoned, Some(TooLarge::CuringSteps));
    let is_conflict = |error: &Diagnostic| error.title.contains("/reduce conflict");
    assert!(!checked.diagnostics.is_empty() && checked.diagnostics.iter().all(is_conflict));

    let report =
        check(&format!("#[expect_conflicts(shift_reduce = 1)] parser P for Token; {rule}"))
            .report();
    assert!(report.contains("more than the limit of 8000000 steps"), "{report}");
}

#[test]
fn grammars_whose_later_passes_would_take_long_are_refused() {
    let layer = |i: usize| format!("r{i} -> r{i} t{i} r{0} | r{0}\n", i + 1);
    let layers = (0..2_000).map(layer).collect::<String>() + "r2000 -> x";
    let rule = |i: usize| format!("r{i} -> | t{i} | r{} r{}\n", (i + 1) % 300, (7 * i + 3) % 300);
    for source in [layers, (0..300).map(rule).collect()] {
        let refusal = lr::build(&Bnf::new(&source).grammar, Method::Ielr).err();
        assert_eq!(refusal, Some(TooLarge::Steps));
    }
}

#[test]
fn five_hundred_statements_that_nest_in_one_another_fit() {
    let statement = |i: usize| {
        let head = format!("t{} t{}", i / 32, i % 32);
        format!("s{i} -> {head} x | {head} open top close | s{i} dot x\n")
    };
    let choices: Vec<_> = (0..500).map(|i| format!("s{i}")).collect();
    let source =
        format!("top -> {}\n", choices.join(" | ")) + &(0..500).map(statement).collect::<String>();
    let tables = lr::build(&Bnf::new(&source).grammar, Method::Ielr).unwrap();
    assert!(tables.conflicts.is_empty());
}
