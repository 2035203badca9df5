//! What is left to read in each state, from which the runtime finds the shortest way to finish a text.

use super::words;
use crate::grammar::Grammar;
use crate::lr::{ItemRule, StateId, Tables};
use crate::shortest::Shortest;

/// Stands for the nonterminal of the item that accepts.
const ACCEPTING: usize = u16::MAX as usize;

/// The runtime's `kernel_starts` and `kernels`, for packed states with these members.
pub fn kernels(members: &[Vec<StateId>], grammar: &Grammar, tables: &Tables) -> [Vec<u8>; 2] {
    let shortest = Shortest::new(grammar);
    let length = |symbol| shortest.length(symbol).min(u16::MAX.into()) as usize;
    // By production and dot.
    let rests = grammar.productions.iter().map(|production| {
        let mut rests = vec![0; production.rhs.len() + 1];
        for (at, &symbol) in production.rhs.iter().enumerate().rev() {
            rests[at] = (rests[at + 1] + length(symbol)).min(u16::MAX.into());
        }
        rests
    });
    let rests: Vec<Vec<usize>> = rests.collect();
    let (mut starts, mut items) = (vec![0, 0], Vec::<[usize; 3]>::new());
    for members in members {
        let first = items.len();
        for item in members.iter().flat_map(|&it| tables.items(it).take_while(|it| it.is_kernel)) {
            let (nonterminal, rest) = match item.rule {
                ItemRule::Start(rule) if item.dot == 0 => (ACCEPTING, length(rule.into())),
                ItemRule::Start(_) => (ACCEPTING, 0),
                ItemRule::Production(id) => {
                    (grammar.production(id).lhs.index(), rests[id.index()][item.dot])
                }
            };
            match items[first..].iter_mut().find(|it| it[..2] == [item.dot, nonterminal]) {
                Some(twin) => twin[2] = twin[2].min(rest),
                None => items.push([item.dot, nonterminal, rest]),
            }
        }
        starts.extend([items.len(), items.len() >> 16]);
    }
    [words(starts), words(items.into_flattened())]
}
