//! A deterministic LR automaton, with every conflict settled.

use crate::bit_set::BitSet;
use crate::grammar::{NonterminalId, ProductionId, TerminalId};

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
}

#[derive(Clone, Debug)]
pub struct Automaton {
    /// Only those that can be reached once conflicts are settled.
    pub states: Vec<State>,
    /// The first state for each of the grammar's starts.
    pub starts: Vec<StateId>,
}
