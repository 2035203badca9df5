//! The textbook LR driver, over any automaton.

use std::collections::BTreeSet;

use tablature_automata::grammar::TerminalId;
use tablature_automata::lr::{Automaton, Move, StateId};

use super::Bnf;

/// More reductions in a row than any test grammar makes, unless it never stops.
const MAX_REDUCTIONS: usize = 2_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Such as `(sum (sum n) + n)`.
    Tree(String),
    /// The index of the offending token, and the names of all that could have been shifted there.
    Error { at: usize, expected: BTreeSet<String> },
    /// The parser went on reducing without reading.
    Endless,
    /// Two readings are valid, and neither wins.
    Ambiguous,
}

type Stack = Vec<(StateId, String)>;

/// Parses `input` from the automaton's first start, with its default reductions.
pub fn parse(bnf: &Bnf, automaton: &Automaton, input: &[TerminalId]) -> Outcome {
    let mut stack = vec![(automaton.starts[0], String::new())];
    for (at, &token) in input.iter().chain([&bnf.grammar.end]).enumerate() {
        stack = match feed(bnf, automaton, stack.clone(), token) {
            Fed::Shifted(stack) => stack,
            Fed::Endless => return Outcome::Endless,
            Fed::Refused => {
                let fits = |&token: &usize| {
                    let fed = feed(bnf, automaton, stack.clone(), TerminalId::new(token));
                    matches!(fed, Fed::Shifted(_))
                };
                let expected = (0..bnf.terminals.len()).filter(fits);
                let expected = expected.map(|token| bnf.terminals[token].clone()).collect();
                return Outcome::Error { at, expected };
            }
        };
    }
    Outcome::Tree(stack.swap_remove(1).1)
}

enum Fed {
    Shifted(Stack),
    Refused,
    Endless,
}

fn feed(bnf: &Bnf, automaton: &Automaton, mut stack: Stack, token: TerminalId) -> Fed {
    let top = |stack: &Stack| &automaton.states[stack[stack.len() - 1].0.index()];
    for _ in 0..MAX_REDUCTIONS {
        match top(&stack).action_or_default(token) {
            None => return Fed::Refused,
            Some(Move::Shift(next)) => {
                stack.push((next, bnf.terminals[token.index()].clone()));
                return Fed::Shifted(stack);
            }
            Some(Move::Reduce(id)) => {
                let production = bnf.grammar.production(id);
                let children = stack.drain(stack.len() - production.rhs.len()..);
                let children: String = children.map(|(_, tree)| format!(" {tree}")).collect();
                let tree = format!("({}{children})", bnf.nonterminals[production.lhs.index()]);
                stack.push((top(&stack).goto(production.lhs).unwrap(), tree));
            }
        }
    }
    Fed::Endless
}
