//! Compiled parsers, with all their fast paths, do what a canonical LR(1) parser does.

mod corpus;
mod forks;
mod harness;
mod naming;
mod recovery;
mod trees;

use tablature_automata::grammar::TerminalId;
use tablature_automata::lr::Automaton;
use tablature_tests::bnf::interpret::{self, Outcome};
use tablature_tests::bnf::{Bnf, canonical, cases, generate};
use tablature_tests::random::Random;

use harness::{Compiled, all_parsers};

#[test]
fn the_cases_give_their_trees_and_errors() {
    let cases = cases::all().into_iter().filter(|case| !case.runs.is_empty());
    for (case, parser) in cases.zip(all_parsers()) {
        for (input, outcome) in &case.runs {
            assert_eq!(&(parser.parse)(input), outcome, "{}: {input}", case.id);
        }
    }
}

/// The tree without the nodes whose only child is a node.
fn without_passes(tree: &str) -> String {
    let mut open: Vec<Vec<String>> = vec![Vec::new()];
    for word in tree.replace(')', " )").split(' ') {
        let child = match word {
            ")" => match &open.pop().unwrap()[..] {
                [_, only] if only.starts_with('(') => only.clone(),
                parts => parts.join(" ") + ")",
            },
            _ => word.to_owned(),
        };
        if word.starts_with('(') {
            open.push(Vec::new());
        }
        open.last_mut().unwrap().push(child);
    }
    open[0].concat()
}

/// Whether to put in, drop or replace one token at `at` makes the input valid.
fn has_one_slip(bnf: &Bnf, reference: &Automaton, input: &[TerminalId], at: usize) -> bool {
    let tokens = (1..bnf.terminals.len()).map(|token| vec![TerminalId::new(token)]);
    tokens.chain([Vec::new()]).any(|made| {
        (at..=input.len().min(at + 1)).any(|rest| {
            let edited = [&input[..at], &made, &input[rest..]].concat();
            matches!(interpret::parse(bnf, reference, &edited), Outcome::Tree(_))
        })
    })
}

fn check_recovery(parser: &Compiled, text: &str, outcome: &Outcome, has_one_slip: bool) {
    let (tree, errors) = (parser.recover)(text);
    match outcome {
        Outcome::Tree(expected) => {
            assert_eq!((tree.as_ref(), errors.len()), (Some(expected), 0), "{text}")
        }
        _ => assert_eq!(&errors[0], outcome, "{text}"),
    }
    let position =
        |error: &Outcome| if let Outcome::Error { at, .. } = error { *at } else { unreachable!() };
    assert!(errors.is_sorted_by(|left, right| position(left) < position(right)), "{text}");
    assert!(!has_one_slip || (errors.len() == 1 && tree.is_some()), "{text}: {errors:?}");
}

#[test]
fn every_way_to_run_agrees_with_canonical_tables() {
    let mut random = Random::new(6);
    let (mut valid, mut repaired) = (0, 0);
    for (sample, parser) in corpus::all().iter().zip(all_parsers()) {
        let bnf = &sample.bnf;
        let reference = canonical::build(&bnf.grammar).automaton;
        for _ in 0..60 {
            let input = generate::input(&mut random, bnf);
            let text = bnf.text(&input);
            let (outcome, reductions, is_slip) = match interpret::parse(bnf, &reference, &input) {
                Outcome::Tree(tree) if sample.passes_values_on => {
                    (Outcome::Tree(without_passes(&tree)), Some(tree.matches('(').count()), false)
                }
                Outcome::Error { at, expected } => (
                    Outcome::Error { at, expected },
                    None,
                    has_one_slip(bnf, &reference, &input, at),
                ),
                other => (other, None, false),
            };
            assert_eq!((parser.parse)(&text), outcome, "`{text}` in\n{}", bnf.source);
            assert_eq!((parser.push)(&text), outcome, "`{text}` in\n{}", bnf.source);
            let (traced, traced_reductions) = (parser.trace)(&text);
            assert_eq!(
                (traced, reductions.map(|_| traced_reductions)),
                (outcome.clone(), reductions),
                "`{text}` in\n{}",
                bnf.source
            );
            check_recovery(&parser, &text, &outcome, is_slip);
            valid += usize::from(reductions.is_some());
            repaired += usize::from(is_slip);
        }
    }
    assert!(valid > 500 && repaired > 500, "{valid} {repaired}");
}
