//! A deterministic LR automaton, with every conflict settled.

use super::Choices;
use crate::bit_set::BitSet;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};

crate::id!(
    /// A state of an [`Automaton`].
    pub StateId
);

/// A terminal is in at most one of `shifts`, `reductions` and `barred`.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// Sorted by terminal. Shifting the end of input accepts.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Sorted by nonterminal.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// Each with its lookaheads, of which it has at least one.
    pub reductions: Vec<(ProductionId, BitSet)>,
    /// Terminals that `nonassoc` makes an error, which a default reduction must not take.
    pub barred: Vec<TerminalId>,
    /// A reduction that may also be made on every terminal that has no action and is not barred.
    /// Making it only delays the error, and never reduces for ever.
    pub default_reduction: Option<ProductionId>,
    /// Sorted by terminal. They take the place of its actions.
    pub forks: Vec<Choices>,
    /// Only after [`narrow`](super::narrow).
    pub question: Option<Question>,
}

/// Before one of the `asked` terminals, a test chooses a twin, which then acts in the state's place.
#[derive(Clone, Debug)]
pub struct Question {
    pub test: usize,
    pub asked: BitSet,
    /// For when the test does not match, and for when it does.
    pub twins: [StateId; 2],
}

/// What a state does on a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift(StateId),
    Reduce(ProductionId),
}

impl State {
    /// Whether it asks a question or forks before `terminal`.
    pub fn hesitates(&self, terminal: TerminalId) -> bool {
        self.question.as_ref().is_some_and(|it| it.asked.contains(terminal.index()))
            || self.forks.iter().any(|fork| fork.0 == terminal)
    }

    /// All that it reduces, some perhaps twice.
    pub fn reduced(&self) -> impl Iterator<Item = ProductionId> {
        let choices = self.forks.iter().flat_map(|fork| &fork.1);
        let forked =
            choices.filter_map(|it| if let Move::Reduce(id) = it.0 { Some(id) } else { None });
        self.reductions.iter().map(|it| it.0).chain(forked)
    }

    /// The action on `terminal`, leaving the default reduction aside.
    pub fn action(&self, terminal: TerminalId) -> Option<Move> {
        if let Some(target) = self.after(Symbol::Terminal(terminal)) {
            return Some(Move::Shift(target));
        }
        let reduction = self.reductions.iter().find(|it| it.1.contains(terminal.index()));
        reduction.map(|reduction| Move::Reduce(reduction.0))
    }

    /// The action on `terminal`, or else the default reduction if it may be made.
    pub fn action_or_default(&self, terminal: TerminalId) -> Option<Move> {
        let default = self.default_reduction.filter(|_| !self.barred.contains(&terminal));
        self.action(terminal).or(default.map(Move::Reduce))
    }

    /// The state after `symbol`.
    pub fn after(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(terminal) => target(&self.shifts, terminal.index(), TerminalId::index),
            Symbol::Nonterminal(nonterminal) => self.goto(nonterminal),
        }
    }

    /// The state after `nonterminal`.
    pub fn goto(&self, nonterminal: NonterminalId) -> Option<StateId> {
        target(&self.gotos, nonterminal.index(), NonterminalId::index)
    }
}

fn target<K: Copy>(list: &[(K, StateId)], key: usize, index: fn(K) -> usize) -> Option<StateId> {
    position(list, key, index).map(|at| list[at].1)
}

/// Finds a transition. Unoptimised, this is several times as fast as the library's binary search.
pub(super) fn position<K: Copy>(
    transitions: &[(K, StateId)],
    key: usize,
    index: impl Fn(K) -> usize,
) -> Option<usize> {
    let (mut low, mut high) = (0, transitions.len());
    while low < high {
        let middle = (low + high) / 2;
        let found = index(transitions[middle].0);
        if found == key {
            return Some(middle);
        } else if found < key {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    None
}

#[derive(Clone, Debug)]
pub struct Automaton {
    /// Only those that can be reached once conflicts are settled.
    pub states: Vec<State>,
    /// The first state for each of the grammar's starts.
    pub starts: Vec<StateId>,
}
