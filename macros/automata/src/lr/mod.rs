//! Grammars to LR automata. [`build`] shows the order of the passes.

mod automaton;
mod class;
mod contest;
mod endless;
pub mod explain;
mod fork;
mod items;
mod lookaheads;
mod lr0;
mod narrow;
mod settle;
mod skeleton;
mod sources;
mod split;
mod tables;

pub use automaton::{Automaton, Move, Question, State, StateId};
pub use class::{Class, Classification, classify};
pub use endless::Endless;
pub use fork::{Choices, Standing};
pub use narrow::narrow;
pub use settle::{Conflict, Usage};
pub use tables::{Counts, Item, ItemRule, Tables};

use crate::grammar::Grammar;
use items::Items;
use lookaheads::Lookaheads;
use settle::Settled;
use skeleton::ItemSet;

/// The most states that an automaton may have. PostgreSQL's grammar needs a fifth of this.
pub const MAX_STATES: usize = 30_000;

/// The most steps that the tables may take. PostgreSQL's grammar needs a fourteenth of this.
pub const MAX_STEPS: usize = 36_000_000;

/// The most steps that splitting may take if the LALR(1) tables have conflicts. It is long only
/// for wildly ambiguous grammars, whose authors should hear of that quickly.
pub const MAX_CURING_STEPS: usize = 8_000_000;

/// A goto takes these, and one more for each eight terminals.
const STEPS_PER_GOTO: usize = 2;
/// How much longer a step of splitting takes than any other.
const SPLITTING_SLOWNESS: usize = 4;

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
    /// [`MAX_CURING_STEPS`].
    CuringSteps,
}

impl std::fmt::Display for TooLarge {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::States => {
                write!(f, "the grammar needs more than the limit of {MAX_STATES} states")
            }
            Self::Steps => write!(f, "the tables take more than the limit of {MAX_STEPS} steps"),
            Self::CuringSteps => write!(
                f,
                "splitting states to cure conflicts takes more than the limit of {MAX_CURING_STEPS} steps"
            ),
        }
    }
}

/// Builds the tables of a grammar, whatever conflicts it has.
pub fn build(grammar: &Grammar, method: Method) -> Result<Tables, TooLarge> {
    let items = Items::new(grammar);
    let mut budget = Budget::new(MAX_STEPS);
    let mut skeleton = lr0::build(&items, &mut budget)?;
    let mut lookaheads = Lookaheads::new(&items, &skeleton);
    let mut settled = settle::settle(&items, &skeleton, &lookaheads, &mut budget)?;
    let mut is_split = false;
    let mut abandoned = None;
    if method == Method::Ielr {
        let has_conflicts = !settled.conflicts.is_empty();
        let share = (MAX_STEPS - budget.spent) / SPLITTING_SLOWNESS;
        budget.limit =
            budget.spent + if has_conflicts { share.min(MAX_CURING_STEPS) } else { share };
        let split = split::split(&items, &skeleton, &lookaheads, &mut budget);
        // What is left to do must not fail for want of the steps that splitting was given.
        budget.limit = MAX_STEPS;
        match split {
            Ok(Some(split)) => {
                lookaheads = Lookaheads::new(&items, &split);
                settled = settle::settle(&items, &split, &lookaheads, &mut budget)?;
                (skeleton, is_split) = (split, true);
            }
            Ok(None) => {}
            Err(TooLarge::Steps) if has_conflicts => abandoned = Some(TooLarge::CuringSteps),
            Err(limit) if has_conflicts => abandoned = Some(limit),
            Err(limit) => return Err(limit),
        }
    }
    let Settled { mut automaton, origins, conflicts, usage } = settled;
    let endless = endless::choose_defaults(&items, &mut automaton, &mut budget)?;
    let steps = budget.spent;
    Ok(Tables {
        automaton,
        conflicts,
        usage,
        endless,
        is_split,
        abandoned,
        steps,
        items,
        skeleton,
        lookaheads,
        origins,
    })
}

struct Budget {
    spent: usize,
    limit: usize,
}

impl Budget {
    fn new(limit: usize) -> Self {
        Self { spent: 0, limit }
    }

    /// Pays ahead for the lookaheads and the packing of a state, before their memory is taken.
    fn reserve(&mut self, state: &ItemSet, items: &Items) -> Result<(), TooLarge> {
        let bytes = items.grammar.terminal_count() / 8;
        let predicted: usize =
            state.gotos.iter().map(|goto| items.initial[goto.0.index()].len()).sum();
        self.spend(state.gotos.len() * (STEPS_PER_GOTO + bytes) + predicted * (1 + bytes / 64))
    }

    fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        self.spent += steps;
        if self.spent > self.limit { Err(TooLarge::Steps) } else { Ok(()) }
    }
}
