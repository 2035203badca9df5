//! Going on after an error, and saying what the mistake was.
//!
//! `planner` weighs an `error` alternative, the `slips` that a person may have made, and last a blind
//! `search`. Each slip is tried by a `reader`, and a `race` finds those after which the text parses on.
//! Nothing here knows a language: all comes from the tables, the lexer and the text.

mod check;
mod explore;
mod moves;
mod outline;
mod planner;
mod precedent;
mod race;
mod reader;
mod retyping;
mod search;
mod slips;
mod spelling;
mod stacks;
mod text;
mod trust;
mod way_out;
mod wording;

pub use check::{Checked, Fault, Step, Trouble, check};
pub use explore::{Explored, explore};
pub use moves::{Move, moves};
pub use outline::Opening;
pub use planner::{Blocked, Planner, Remedy};
pub use reader::Setting;
