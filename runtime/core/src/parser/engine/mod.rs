//! Slots, values and the hot loop: all of the parser's `unsafe`.
//!
//! `driver` runs one token through the tables and the actions, and `run` loops over that for as long
//! as tokens are simply taken. `session` hands what stops it to `mending`, which asks a plan.

#![allow(missing_docs)]

pub(super) mod accepts;
pub(super) mod actions;
pub(super) mod apart;
#[cfg(feature = "alloc")]
mod asking;
pub(super) mod compiled;
pub(super) mod driver;
pub(super) mod effect;
#[cfg(feature = "alloc")]
pub(super) mod errors;
mod forking;
pub(super) mod halt;
#[cfg(feature = "alloc")]
pub(super) mod lists;
mod lookahead;
pub(super) mod machine;
#[cfg_attr(not(feature = "alloc"), path = "resuming.rs")]
mod mending;
pub(super) mod prefix;
pub(super) mod run;
pub(super) mod session;
pub(super) mod setup;
pub(super) mod slot;
mod stack;
mod step;
#[cfg(feature = "std")]
pub(super) mod stream;
pub(super) mod supply;
#[cfg(feature = "tree")]
pub(super) mod trees;
mod unchecked;
pub(super) mod values;
mod view;
