//! `cases/grammar.json`, at the level of the automaton.

use tablature_automata::lr::{self, Method};
use tablature_tests::bnf::{canonical, cases, interpret};

#[test]
fn counts_are_bisons() {
    for case in cases::all() {
        for (method, expected) in [(Method::Lalr, case.lalr), (Method::Ielr, case.ielr)] {
            let tables = lr::build(&case.bnf.grammar, method).unwrap();
            assert_eq!(tables.counts(), expected, "{} under {method:?}", case.id);
        }
    }
}

#[test]
fn trees_errors_and_expected_sets_are_bisons() {
    for case in cases::all() {
        let ours = lr::build(&case.bnf.grammar, Method::Ielr).unwrap().automaton;
        let reference = canonical::build(&case.bnf.grammar).automaton;
        for (input, expected) in &case.runs {
            for automaton in [&ours, &reference] {
                let outcome = interpret::parse(&case.bnf, automaton, &case.bnf.tokens(input));
                assert_eq!(&outcome, expected, "{} on `{input}`", case.id);
            }
        }
    }
}

#[test]
fn only_the_list_of_empty_items_reduces_for_ever() {
    for case in cases::all() {
        let tables = lr::build(&case.bnf.grammar, Method::Ielr).unwrap();
        assert_eq!(tables.endless.is_some(), case.id == "nullable-list-item", "{}", case.id);
    }
}
