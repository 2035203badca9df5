//! Grammars to LR automata.

mod automaton;

pub use automaton::{Automaton, State, StateId};
