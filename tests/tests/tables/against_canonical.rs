//! On random grammars, the split tables do all that canonical LR(1) tables do.

use std::collections::BTreeSet;

use tablature_automata::grammar::{NonterminalId, TerminalId};
use tablature_automata::lr::{self, Conflict, Method, Move, Tables};
use tablature_tests::bnf::canonical::{self, Canonical};
use tablature_tests::bnf::generate::{self, Declarations};
use tablature_tests::bnf::{Bnf, interpret};
use tablature_tests::random::Random;

/// Walks both automata together, which covers every input. Ours may reduce before an error.
fn assert_same_moves(bnf: &Bnf, tables: &Tables, canonical: &Canonical) {
    let (ours, reference) = (&tables.automaton, &canonical.automaton);
    let mut pending: Vec<_> = ours.starts.iter().copied().zip(reference.starts.clone()).collect();
    let mut seen = BTreeSet::new();
    while let Some(pair) = pending.pop() {
        if !seen.insert(pair) {
            continue;
        }
        let (our, their) = (&ours.states[pair.0.index()], &reference.states[pair.1.index()]);
        for terminal in (0..bnf.terminals.len()).map(TerminalId::new) {
            if canonical.conflicts.contains(&(pair.1, terminal)) {
                let is_here = |it: &Conflict| (it.state, it.terminal) == (pair.0, terminal);
                assert!(
                    tables.conflicts.iter().any(is_here),
                    "a conflict is lost in\n{}",
                    bnf.source
                );
            }
            match (our.action_or_default(terminal), their.action(terminal)) {
                (Some(Move::Shift(a)), Some(Move::Shift(b))) => pending.push((a, b)),
                (Some(Move::Reduce(_)), None) if !their.barred.contains(&terminal) => {}
                (our, their) => assert_eq!(our, their, "on {terminal:?} in\n{}", bnf.source),
            }
        }
        pending.extend(their.gotos.iter().map(|&(symbol, to)| (our.goto(symbol).unwrap(), to)));
    }
}

/// Returns how many of the grammars had states split.
fn check(seed: u64, declarations: Declarations) -> usize {
    let mut random = Random::new(seed);
    let mut split = 0;
    for _ in 0..1000 {
        let mut bnf = generate::grammar(&mut random, declarations);
        if random.one_in(4) {
            bnf.grammar.starts.push(NonterminalId::new(random.below(bnf.nonterminals.len())));
        }
        let tables = lr::build(&bnf.grammar, Method::Ielr).unwrap();
        let reference = canonical::build(&bnf.grammar);
        assert_same_moves(&bnf, &tables, &reference);
        assert!(tables.conflicts.is_empty() || !reference.conflicts.is_empty(), "{}", bnf.source);
        split += usize::from(tables.is_split);
        for _ in 0..if tables.endless.is_none() { 4 } else { 0 } {
            let input = generate::input(&mut random, &bnf);
            let outcome = interpret::parse(&bnf, &tables.automaton, &input);
            let expected = interpret::parse(&bnf, &reference.automaton, &input);
            assert_ne!(outcome, interpret::Outcome::Endless, "{}", bnf.source);
            assert_eq!(outcome, expected, "`{}` in\n{}", bnf.text(&input), bnf.source);
        }
    }
    split
}

#[test]
fn without_declarations() {
    assert!(check(1, Declarations::None) > 20);
}

#[test]
fn with_precedence() {
    assert!(check(2, Declarations::Precedence) > 20);
}

#[test]
fn with_precedence_and_preferences() {
    assert!(check(3, Declarations::PrecedenceAndPreferences) > 20);
}
