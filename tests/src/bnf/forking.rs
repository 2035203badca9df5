//! Follows each reading of a text on a stack of its own.

use tablature_automata::grammar::TerminalId;
use tablature_automata::lr::{Automaton, Move, Standing, StateId};

use super::Bnf;
use super::interpret::Outcome;

const MOST_READINGS: usize = 2_000;

#[derive(Clone)]
struct Reading {
    stack: Vec<(StateId, String)>,
    /// At each fork: the position of the choice, and its standing.
    choices: Vec<(usize, Standing)>,
}

/// The best reading's tree or the error, and whether another reading ties with it. `None` if there
/// are too many to follow.
pub fn parse(bnf: &Bnf, automaton: &Automaton, input: &[TerminalId]) -> Option<(Outcome, bool)> {
    let stack = vec![(automaton.starts[0], String::new())];
    let mut readings = vec![Reading { stack, choices: Vec::new() }];
    for (at, &token) in input.iter().chain([&bnf.grammar.end]).enumerate() {
        let next = feed(bnf, automaton, readings.clone(), token);
        if next.is_empty() {
            let fits = |&it: &usize| {
                !feed(bnf, automaton, readings.clone(), TerminalId::new(it)).is_empty()
            };
            let expected =
                (0..bnf.terminals.len()).filter(fits).map(|it| bnf.terminals[it].clone());
            return Some((Outcome::Error { at, expected: expected.collect() }, false));
        }
        readings = (next.len() <= MOST_READINGS).then_some(next)?;
    }
    let best = readings.iter().min_by_key(|reading| &reading.choices)?;
    let ties = readings.iter().any(|other| {
        let parting = best.choices.iter().zip(&other.choices).find(|(own, other)| own != other);
        parting.is_some_and(|(own, other)| own.1 == other.1)
    });
    Some((Outcome::Tree(best.stack[1].1.clone()), ties))
}

fn feed(
    bnf: &Bnf,
    automaton: &Automaton,
    mut pending: Vec<Reading>,
    token: TerminalId,
) -> Vec<Reading> {
    let top =
        |reading: &Reading| &automaton.states[reading.stack[reading.stack.len() - 1].0.index()];
    let mut shifted = Vec::new();
    while let Some(reading) = pending.pop() {
        let fork = top(&reading).forks.iter().find(|fork| fork.0 == token);
        let only = || Vec::from_iter(top(&reading).action(token).map(|it| (it, Standing::Plain)));
        for (position, (choice, standing)) in
            fork.map_or_else(only, |it| it.1.clone()).into_iter().enumerate()
        {
            let mut reading = reading.clone();
            reading.choices.extend(fork.map(|_| (position, standing)));
            match choice {
                Move::Shift(next) => {
                    reading.stack.push((next, bnf.terminals[token.index()].clone()));
                    shifted.push(reading);
                }
                Move::Reduce(id) => {
                    let production = bnf.grammar.production(id);
                    let children =
                        reading.stack.drain(reading.stack.len() - production.rhs.len()..);
                    let children: String = children.map(|(_, tree)| format!(" {tree}")).collect();
                    let tree = format!("({}{children})", bnf.nonterminals[production.lhs.index()]);
                    reading.stack.push((top(&reading).goto(production.lhs).unwrap(), tree));
                    pending.push(reading);
                }
            }
        }
    }
    shifted
}
