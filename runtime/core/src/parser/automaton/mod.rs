//! The tables, and what a token would do to a stack of states.

#![allow(missing_docs)]

mod forks;
mod glance;
pub(super) mod graph;
mod id;
mod names;
mod notes;
mod pile;
mod recent;
pub(super) mod records;
mod shortcuts;
mod states;
mod tables;
pub(super) mod walk;

pub use forks::Forks;
pub use glance::Glance;
pub use graph::MOST_STEPS;
pub use id::{Entry, Nonterminal, State, Terminal};
pub use names::{NamedRule, Names};
pub use pile::{Exhausted, Pile};
pub use recent::{Behind, Recent};
pub use records::{Ambiguity, Script};
pub use shortcuts::{Leap, Shortcuts};
pub use states::{States, innermost_open};
pub(super) use tables::has_bit;
#[cfg(feature = "alloc")]
pub use tables::{Bracket, KernelItem};
pub use tables::{Conversion, Insertion, Pair, Part, Reduction, Rewrite, Tables};
