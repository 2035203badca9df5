//! What is left to read in each state, from which the runtime finds the shortest way to finish a text.

use super::notes::{self, ItemNotes, Notes};
use super::words;
use crate::grammar::Grammar;
use crate::lr::{ItemRule, StateId, Tables};
use crate::shortest::Shortest;

/// Stands for the nonterminal of the item that accepts.
const ACCEPTING: usize = u16::MAX as usize;

/// The runtime's `kernel_starts`, `kernels` and `kernel_notes`, for packed states with these members.
pub fn kernels(
    members: &[Vec<StateId>],
    grammar: &Grammar,
    tables: &Tables,
    notes: Option<&Notes<'_>>,
) -> [Vec<u8>; 3] {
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
    let mut item_notes = Vec::<Option<ItemNotes>>::new();
    for members in members {
        let first = items.len();
        let kernel = |&member| {
            tables.items(member).take_while(|it| it.is_kernel).map(move |item| (member, item))
        };
        for (member, item) in members.iter().flat_map(kernel) {
            let (nonterminal, rest) = match item.rule {
                ItemRule::Start(rule) if item.dot == 0 => (ACCEPTING, length(rule.into())),
                ItemRule::Start(_) => (ACCEPTING, 0),
                ItemRule::Production(id) => {
                    (grammar.production(id).lhs.index(), rests[id.index()][item.dot])
                }
            };
            // Only the first member is in the plain tables too. Its items lead to the others'.
            let own = notes.filter(|_| member == members[0]).map(|notes| notes.of(&item));
            match (first..items.len()).find(|&at| items[at][..2] == [item.dot, nonterminal]) {
                Some(twin) => {
                    items[twin][2] = items[twin][2].min(rest);
                    if let (Some(twin), Some(own)) = (&mut item_notes[twin], own) {
                        twin.merge(&own);
                    }
                }
                None => {
                    items.push([item.dot, nonterminal, rest]);
                    item_notes.push(own);
                }
            }
        }
        starts.extend([items.len(), items.len() >> 16]);
    }
    let item_notes = if notes.is_some() { notes::pack(&item_notes) } else { Vec::new() };
    [words(starts), words(items.into_flattened()), item_notes]
}
