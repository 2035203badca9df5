//! A parser with forks does what following each reading by itself does.

use tablature::ErrorKind;
use tablature_automata::lr::{self, Method};
use tablature_tests::bnf::interpret::Outcome;
use tablature_tests::bnf::{forking, generate};
use tablature_tests::promises::Promises;
use tablature_tests::random::Random;

use crate::harness::{LOG, all_forking};
use crate::{corpus, without_passes};

/// Each node of a tree, after its children.
fn nodes(tree: &str) -> Vec<&str> {
    let (mut open, mut nodes) = (Vec::new(), Vec::new());
    for (at, bracket) in tree.match_indices(['(', ')']) {
        match bracket {
            "(" => open.push(at),
            _ => nodes.push(&tree[open.pop().unwrap()..=at]),
        }
    }
    nodes
}

#[test]
fn only_the_best_reading_runs_its_actions() {
    let (mut random, mut counts) = (Random::new(10), [0; 3]);
    for ((bnf, standings), parser) in corpus::forking().iter().zip(all_forking()) {
        let mut tables = lr::build(&bnf.grammar, Method::Ielr).unwrap();
        tables.fork(|it| Some(it.reductions.iter().map(|id| standings[id.index()]).collect()));
        for _ in 0..100 {
            let input = generate::input(&mut random, bnf);
            let Some((best, ties)) = forking::parse(bnf, &tables.automaton, &input) else {
                continue;
            };
            let (text, tree) = match &best {
                Outcome::Tree(tree) => (bnf.text(&input), Some(without_passes(tree))),
                _ => (bnf.text(&input), None),
            };
            let case = format!("`{text}` with {standings:?} in\n{}", bnf.source);
            LOG.take();
            let (recovered, errors) = (parser.recover)(&text);
            let (log, parsed) = (LOG.take(), (parser.parse)(&text));
            assert_eq!(errors.first().unwrap_or(&parsed), &parsed, "{case}");
            assert_eq!((parser.trace)(&text).0, parsed, "{case}");
            assert_eq!((parser.push)(&text), parsed, "{case}");
            counts[usize::from(tree.is_some()) + usize::from(ties)] += 1;
            let Some(tree) = tree else {
                // An ambiguity that comes first ends a plain parse.
                assert_eq!(
                    errors.iter().find(|it| **it != Outcome::Ambiguous),
                    Some(&best),
                    "{case}"
                );
                continue;
            };
            assert_eq!(log, nodes(&tree), "{case}");
            assert_eq!(recovered.as_ref(), Some(&tree), "{case}");
            assert_eq!(
                parsed,
                if ties { Outcome::Ambiguous } else { Outcome::Tree(tree) },
                "{case}"
            );
            assert_eq!((parser.ways.errors)(&text).len(), errors.len(), "{case}");
        }
    }
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}

#[test]
fn the_promises_of_recovery_hold() {
    let (mut random, mut promises) = (Random::new(11), Promises::default());
    for ((bnf, _), parser) in corpus::forking().iter().zip(all_forking()) {
        promises.grammar.clone_from(&bnf.source);
        for _ in 0..16 {
            let parts = [(); 2].map(|()| bnf.text(&generate::input(&mut random, bnf)));
            let text = parts[..random.between(1, 2)].join(*random.pick(&[" ", " ", " § "]));
            // Rules of four ambiguous symbols meet the limit of work within a few dozen tokens.
            if (parser.ways.errors)(&text).iter().any(|it| it.kind == ErrorKind::TooDeep) {
                continue;
            }
            promises.of_any_text(&parser.ways, &text);
            promises.of_placeholders(&parser.ways, &text);
            let is_ambiguous = |it: &_| (parser.recover)(it).1.contains(&Outcome::Ambiguous);
            if !is_ambiguous(&text) {
                promises.of_advice(&parser.ways, &text);
            }
        }
    }
    promises.assert_kept();
}
