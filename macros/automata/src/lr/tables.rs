//! The finished tables, with what was learnt in building them.

use std::collections::VecDeque;

use super::items::Items;
use super::lookaheads::Lookaheads;
use super::skeleton::{ItemSet, Skeleton};
use super::{Automaton, Conflict, Endless, Move, State, StateId, TooLarge, Usage};
use crate::bit_set::BitSet;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};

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
    /// The limit at which splitting was given up. The tables are then LALR(1), and have conflicts.
    pub abandoned: Option<TooLarge>,
    /// The work that building took, in the unit of [`MAX_STEPS`](super::MAX_STEPS).
    pub steps: usize,
    pub(super) items: Items,
    /// The states as they were before any conflict was settled.
    pub(super) skeleton: Skeleton,
    pub(super) lookaheads: Lookaheads,
    /// For each state of the automaton, its ID in the skeleton.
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
            shift_reduce: self.open_conflicts().filter(|conflict| conflict.shift).count(),
            reduce_reduce: self.open_conflicts().map(|it| it.reductions.len() - 1).sum(),
        }
    }

    /// The productions that no state reduces, because they lose every conflict or are cut off.
    pub fn never_reduced(&self) -> Vec<ProductionId> {
        let mut is_reduced = vec![false; self.items.user_production_count()];
        for production in self.automaton.states.iter().flat_map(State::reduced) {
            is_reduced[production.index()] = true;
        }
        (0..is_reduced.len()).filter(|&at| !is_reduced[at]).map(ProductionId::new).collect()
    }

    /// Whether the entry point at position `start` accepts `text`, if each conflict may go either
    /// way. It gives up, with a no, after a number of steps that only endless reductions need.
    pub fn accepts(&self, start: usize, text: &[TerminalId]) -> bool {
        self.reach(start, text, &mut (1_000 * (text.len() + 10))) > Some(text.len())
    }

    /// How many tokens of `text` some reading shifts, where the end of input is one more. `None` if
    /// the steps of `budget` run out first.
    pub fn reach(&self, start: usize, text: &[TerminalId], budget: &mut usize) -> Option<usize> {
        let (grammar, states) = (&self.items.grammar, &self.automaton.states);
        let mut pending = VecDeque::from([(vec![self.automaton.starts[start]], 0)]);
        let mut furthest = 0;
        while let Some((stack, read)) = pending.pop_front() {
            *budget = budget.checked_sub(1)?;
            furthest = furthest.max(read);
            let (top, next) = (stack[stack.len() - 1], *text.get(read).unwrap_or(&grammar.end));
            let conflict =
                self.conflicts.binary_search_by_key(&(top, next), |it| (it.state, it.terminal));
            let mut reductions =
                conflict.map_or(Vec::new(), |at| self.conflicts[at].reductions.clone());
            match states[top.index()].action(next) {
                Some(Move::Shift(_)) if next == grammar.end => return Some(read + 1),
                Some(Move::Shift(target)) => {
                    pending.push_front(([&stack[..], &[target]].concat(), read + 1))
                }
                Some(Move::Reduce(production)) if conflict.is_err() => reductions.push(production),
                _ => {}
            }
            for production in reductions.into_iter().map(|id| grammar.production(id)) {
                let mut stack = stack[..stack.len() - production.rhs.len()].to_vec();
                stack.extend(states[stack[stack.len() - 1].index()].goto(production.lhs));
                pending.push_back((stack, read));
            }
        }
        Some(furthest)
    }

    /// A state of the automaton as it was before its conflicts were settled.
    pub(super) fn item_set(&self, state: StateId) -> &ItemSet {
        &self.skeleton[self.origins[state.index()]]
    }

    /// The items of a state of the automaton, the kernel first.
    pub fn items(&self, state: StateId) -> impl Iterator<Item = Item<'_>> {
        let origin = self.origins[state.index()];
        let set = &self.skeleton[origin];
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
