//! The examples and verdicts that explain conflicts, checked against the grammar alone.

use std::collections::BTreeMap;

use tablature_automata::grammar::{Symbol, TerminalId};
use tablature_automata::lr::explain::{
    Choice, Derivation, Explainer, Explanation, Fork, Step, Verdict,
};
use tablature_automata::lr::{self, Method, Tables};
use tablature_tests::bnf::generate::{self, Declarations};
use tablature_tests::bnf::{Bnf, cases};
use tablature_tests::random::Random;

fn explain_all(tables: &Tables, most: usize, budget: usize) -> Vec<(Fork, Explanation)> {
    let mut explainer = Explainer::new(tables);
    let forks = tables.conflicts.iter().flat_map(|conflict| conflict.forks()).take(most);
    forks.map(|fork| (fork, explainer.explain(&fork, budget))).collect()
}

fn assert_derives(bnf: &Bnf, derivation: &Derivation) {
    let mut stack = Vec::new();
    for &step in &derivation.steps {
        if let Step::Reduce(production) = step {
            let rhs = &bnf.grammar.production(production).rhs;
            assert_eq!(&stack.split_off(stack.len() - rhs.len()), rhs, "{}", bnf.source);
        }
        stack.push(step.symbol(&bnf.grammar));
    }
    assert_eq!(stack, [Symbol::Nonterminal(bnf.grammar.starts[0])], "{}", bnf.source);
}

fn assert_sound(bnf: &Bnf, fork: &Fork, verdict: Verdict, examples: &[Derivation; 2]) {
    for (example, choice) in examples.iter().zip(fork.choices) {
        assert_derives(bnf, example);
        let next = example.tokens().get(example.dot()).copied().unwrap_or(bnf.grammar.end);
        assert_eq!(next, fork.terminal, "{}", bnf.source);
        let taken = match example.steps.get(example.fork) {
            Some(&Step::Reduce(production)) => Choice::Reduce(production),
            _ => Choice::Shift,
        };
        assert_eq!(taken, choice, "{}", bnf.source);
    }
    let [left, right] = examples;
    assert_eq!(left.tokens() == right.tokens(), verdict == Verdict::Ambiguous, "{}", bnf.source);
    assert_ne!(left.steps, right.steps);
}

#[test]
fn the_cases_get_their_verdicts_and_witnesses() {
    for case in cases::all() {
        let tables = lr::build(&case.bnf.grammar, Method::Ielr).unwrap();
        for (fork, Explanation { verdict, examples }) in explain_all(&tables, 10, 20_000) {
            let examples = examples.unwrap();
            assert_sound(&case.bnf, &fork, verdict, &examples);
            assert_eq!(Some(verdict == Verdict::Ambiguous), case.is_ambiguous, "{}", case.id);
            if let Some(witness) = &case.witness {
                assert!(
                    examples[0].tokens().len() <= case.bnf.tokens(witness).len(),
                    "{}",
                    case.id
                );
            }
        }
    }
}

#[test]
fn more_lookahead_is_proven_enough_in_any_context_and_at_any_distance() {
    for source in [
        "s -> one sep u | two sep v \n one -> k \n two -> k",
        "s -> e , a | e , b | t , c \n e -> - e | n \n t -> - t | n",
        "s -> one xs u | two xs v \n one -> k \n two -> k \n xs -> x | xs x",
        "e -> n | ( es ) | ( ns ) => e \n es -> e | es , e \n ns -> n | ns , n",
    ] {
        let tables = lr::build(&Bnf::new(source).grammar, Method::Ielr).unwrap();
        assert_eq!(
            explain_all(&tables, 1, 50_000)[0].1.verdict,
            Verdict::NeedsLookahead,
            "{source}"
        );
    }
}

/// The length of a shortest text with two leftmost derivations, among those of a few steps.
fn shortest_ambiguity(bnf: &Bnf) -> Option<usize> {
    let by_lhs = bnf.grammar.productions_by_lhs();
    let mut forms = vec![vec![Symbol::Nonterminal(bnf.grammar.starts[0])]];
    let mut derivations = BTreeMap::<Vec<Symbol>, usize>::new();
    for _ in 0..10 {
        for form in std::mem::take(&mut forms).into_iter().take(300) {
            match form.iter().enumerate().find(|it| matches!(it.1, Symbol::Nonterminal(_))) {
                Some((at, Symbol::Nonterminal(id))) => {
                    let bodies =
                        by_lhs[id.index()].iter().map(|&it| &bnf.grammar.production(it).rhs);
                    forms.extend(bodies.map(|rhs| [&form[..at], rhs, &form[at + 1..]].concat()));
                }
                _ => *derivations.entry(form).or_default() += 1,
            }
        }
    }
    derivations.iter().filter(|(_, count)| **count > 1).map(|(text, _)| text.len()).min()
}

#[test]
fn on_random_grammars_every_example_and_verdict_holds() {
    let mut random = Random::new(6);
    let mut verdicts = [0; 3];
    for round in 0..600 {
        let is_plain = round % 2 == 0;
        let declarations =
            if is_plain { Declarations::None } else { Declarations::PrecedenceAndPreferences };
        let bnf = generate::grammar(&mut random, declarations);
        let tables = lr::build(&bnf.grammar, Method::Ielr).unwrap();
        let explained = explain_all(&tables, 8, 8_000);
        for (fork, Explanation { verdict, examples }) in &explained {
            verdicts[*verdict as usize] += 1;
            examples.iter().for_each(|examples| assert_sound(&bnf, fork, *verdict, examples));
            if is_plain && *fork == explained[0].0 {
                let start = |it: &Derivation| -> Vec<TerminalId> { it.tokens()[..it.dot()].into() };
                let [left, right] = examples.as_ref().expect(&bnf.source);
                assert_eq!(start(left), start(right), "{}", bnf.source);
            }
        }
        let is_decided = explained.iter().all(|it| it.1.verdict != Verdict::Undecided);
        let is_pairwise = tables.conflicts.iter().all(|conflict| conflict.reductions.len() < 3);
        if is_plain
            && is_decided
            && is_pairwise
            && explained.len() < 8
            && let Some(length) = shortest_ambiguity(&bnf)
        {
            let ambiguous = explained.iter().filter(|it| it.1.verdict == Verdict::Ambiguous);
            let lengths = ambiguous.flat_map(|it| &it.1.examples).map(|it| it[0].tokens().len());
            assert!(lengths.min().is_some_and(|found| found <= length), "{}", bnf.source);
        }
    }
    assert!(verdicts.iter().all(|&count| count > 5), "{verdicts:?}");
}
