//! The finished tables, with what was learnt in building them.

use super::items::Items;
use super::lookaheads::Lookaheads;
use super::machine::Machine;
use super::{Automaton, Conflict, Endless, StateId, Usage};
use crate::bit_set::BitSet;
use crate::grammar::{NonterminalId, ProductionId, Symbol};

#[derive(Clone, Debug)]
pub struct Tables {
    /// The conflicts are settled as yacc does: by the shift, or else the earliest production.
    pub automaton: Automaton,
    /// What the declarations left open, by state and then by terminal.
    pub conflicts: Vec<Conflict>,
    pub usage: Usage,
    /// A way in which the automaton reduces for ever.
    pub endless: Option<Endless>,
    /// Whether any LALR(1) state was split.
    pub is_split: bool,
    pub(super) items: Items,
    /// The states as they were before any conflict was settled.
    pub(super) machine: Machine,
    pub(super) lookaheads: Lookaheads,
    /// For each state of the automaton, its ID in the machine.
    pub(super) origins: Vec<StateId>,
}

/// The size of the tables and their conflicts, as Bison counts them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counts {
    /// The state after the end of input is one of them.
    pub states: usize,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

/// What an [`Item`] is a position in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemRule {
    /// This entry point, followed by the end of input.
    Start(NonterminalId),
    Production(ProductionId),
}

/// A position in a production that a state may be at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Item<'a> {
    pub rule: ItemRule,
    pub symbols: &'a [Symbol],
    /// How many of the symbols have been read.
    pub dot: usize,
    /// Whether the state has it by a transition, and not only by prediction.
    pub is_kernel: bool,
    /// With the dot at the end: the terminals that can follow, before conflicts are settled.
    pub lookaheads: Option<&'a BitSet>,
}

impl Tables {
    pub fn counts(&self) -> Counts {
        Counts {
            states: self.automaton.states.len(),
            shift_reduce: self.conflicts.iter().filter(|conflict| conflict.shift).count(),
            reduce_reduce: self.conflicts.iter().map(|it| it.reductions.len() - 1).sum(),
        }
    }

    /// The productions that no state reduces, because they lose every conflict or are cut off.
    pub fn never_reduced(&self) -> Vec<ProductionId> {
        let mut is_reduced = vec![false; self.items.user_production_count()];
        for (production, _) in self.automaton.states.iter().flat_map(|state| &state.reductions) {
            is_reduced[production.index()] = true;
        }
        (0..is_reduced.len()).filter(|&at| !is_reduced[at]).map(ProductionId::new).collect()
    }

    /// The items of a state of the automaton, the kernel first.
    pub fn items(&self, state: StateId) -> impl Iterator<Item = Item<'_>> {
        let origin = self.origins[state.index()];
        let set = &self.machine[origin];
        set.closure(&self.items).enumerate().map(move |(position, id)| {
            let info = &self.items[id];
            let symbols = self.items.grammar.production(info.production).rhs.as_slice();
            let rule = match symbols {
                &[Symbol::Nonterminal(start), _] if self.items.is_augmenting(info.production) => {
                    ItemRule::Start(start)
                }
                _ => ItemRule::Production(info.production),
            };
            let complete = set.complete.binary_search(&id).ok();
            let lookaheads = complete.map(|at| &self.lookaheads.reductions[origin.index()][at]);
            let is_kernel = position < set.kernel.len();
            Item { rule, symbols, dot: info.dot, is_kernel, lookaheads }
        })
    }
}
