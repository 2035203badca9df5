//! An LR automaton before lookaheads: item sets and the transitions between them.

use super::automaton::position;
use super::items::{ItemId, Items};
use super::{Question, StateId};
use crate::grammar::{NonterminalId, Symbol, TerminalId};

#[derive(Clone, Debug, Default)]
pub(crate) struct ItemSet {
    /// Sorted.
    pub kernel: Vec<ItemId>,
    /// Sorted by terminal.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Sorted by nonterminal.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// The items with the dot at the end, sorted. Those that accept are left out.
    pub complete: Vec<ItemId>,
    pub question: Option<Question>,
}

impl ItemSet {
    /// The position of the goto on a nonterminal that stands after a dot here.
    pub fn goto_position(&self, nonterminal: NonterminalId) -> usize {
        position(&self.gotos, nonterminal.index(), NonterminalId::index).expect("a predicted rule")
    }

    /// The position of an item that the kernel holds.
    pub fn kernel_position(&self, item: ItemId) -> usize {
        self.kernel.partition_point(|&other| other < item)
    }

    /// The state after a symbol that stands after a dot here.
    pub fn after(&self, symbol: Symbol) -> StateId {
        match symbol {
            Symbol::Terminal(terminal) => {
                let at = position(&self.shifts, terminal.index(), TerminalId::index);
                self.shifts[at.expect("a terminal after a dot")].1
            }
            Symbol::Nonterminal(id) => self.gotos[self.goto_position(id)].1,
        }
    }

    pub fn successors(&self) -> impl Iterator<Item = StateId> {
        self.shifts.iter().map(|shift| shift.1).chain(self.gotos.iter().map(|goto| goto.1))
    }

    pub fn successors_mut(&mut self) -> impl Iterator<Item = &mut StateId> {
        let shifts = self.shifts.iter_mut().map(|shift| &mut shift.1);
        shifts.chain(self.gotos.iter_mut().map(|goto| &mut goto.1))
    }

    /// The kernel, then the items that it predicts.
    pub fn closure<'a>(&'a self, items: &'a Items) -> impl Iterator<Item = ItemId> {
        let predicted = self.gotos.iter().flat_map(|goto| &items.initial[goto.0.index()]);
        self.kernel.iter().chain(predicted).copied()
    }
}

/// The first states are those of the grammar's starts, in order.
#[derive(Clone, Debug)]
pub(crate) struct Skeleton {
    pub states: Vec<ItemSet>,
}

impl Skeleton {
    /// For each state, those with a transition to it.
    pub fn predecessors(&self) -> Vec<Vec<StateId>> {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for (index, state) in self.states.iter().enumerate() {
            for successor in state.successors() {
                predecessors[successor.index()].push(StateId::new(index));
            }
        }
        predecessors
    }
}

impl std::ops::Index<StateId> for Skeleton {
    type Output = ItemSet;

    #[inline(always)]
    fn index(&self, state: StateId) -> &ItemSet {
        &self.states[state.index()]
    }
}

/// Numbers states anew, in the order in which a walk from the starts meets them.
pub(crate) struct Renumbering {
    new_ids: Box<[Option<StateId>]>,
    /// The old ID of each state met so far.
    pub old_ids: Vec<StateId>,
}

impl Renumbering {
    pub fn new(state_count: usize, start_count: usize) -> Self {
        let mut numbers = Self { new_ids: vec![None; state_count].into(), old_ids: Vec::new() };
        for start in 0..start_count {
            numbers.meet(StateId::new(start));
        }
        numbers
    }

    /// The new ID of a state.
    pub fn meet(&mut self, old: StateId) -> StateId {
        if let Some(new) = self.new_ids[old.index()] {
            return new;
        }
        let new = StateId::new(self.old_ids.len());
        self.new_ids[old.index()] = Some(new);
        self.old_ids.push(old);
        new
    }
}
