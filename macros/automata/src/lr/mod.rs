//! Grammars to LR automata. [`build`] shows the order of the passes.

mod automaton;
mod class;
mod contest;
mod endless;
pub mod explain;
mod items;
mod lookaheads;
mod lr0;
mod machine;
mod settle;
mod sources;
mod split;
mod tables;

pub use automaton::{Action, Automaton, State, StateId};
pub use class::{Class, Classification, classify};
pub use endless::Endless;
pub use settle::{Conflict, Usage};
pub use tables::{Counts, Item, ItemRule, Tables};

use crate::grammar::Grammar;
use items::Items;
use lookaheads::Lookaheads;
use settle::Settled;

/// The most states that an automaton may have. PostgreSQL's grammar needs a fifth of this.
pub const MAX_STATES: usize = 30_000;

/// The most steps that finding and splitting the states may take.
pub const MAX_STEPS: usize = 30_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Exactly yacc's automaton.
    Lalr,
    /// LALR(1), with states split until the parser behaves as a canonical LR(1) one.
    Ielr,
}

/// The limit that a grammar exceeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooLarge {
    /// [`MAX_STATES`].
    States,
    /// [`MAX_STEPS`].
    Steps,
}

impl std::fmt::Display for TooLarge {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::States => {
                write!(f, "the grammar needs more than the limit of {MAX_STATES} states")
            }
            Self::Steps => write!(f, "the tables take more than the limit of {MAX_STEPS} steps"),
        }
    }
}

/// Builds the tables of a grammar, whatever conflicts it has.
pub fn build(grammar: &Grammar, method: Method) -> Result<Tables, TooLarge> {
    let items = Items::new(grammar);
    let mut budget = Budget(MAX_STEPS);
    let mut machine = lr0::build(&items, &mut budget)?;
    let mut lookaheads = Lookaheads::new(&items, &machine);
    let mut is_split = false;
    if method == Method::Ielr
        && let Some(split) = split::split(&items, &machine, &lookaheads, &mut budget)?
    {
        lookaheads = Lookaheads::new(&items, &split);
        machine = split;
        is_split = true;
    }
    let Settled { mut automaton, origins, conflicts, usage } =
        settle::settle(&items, &machine, &lookaheads);
    let endless = endless::choose_defaults(&items, &mut automaton);
    Ok(Tables {
        automaton,
        conflicts,
        usage,
        endless,
        is_split,
        steps: MAX_STEPS - budget.0,
        items,
        machine,
        lookaheads,
        origins,
    })
}

/// The steps that are left.
struct Budget(usize);

impl Budget {
    fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        self.0 = self.0.checked_sub(steps).ok_or(TooLarge::Steps)?;
        Ok(())
    }
}
