//! Slots, values and the hot loop: all of the parser's `unsafe`.
//!
//! `driver` runs one token through the tables and the actions, and `run` loops over that for as long
//! as tokens are simply taken. `session` hands what stops it to a plan, whose steps `follow` takes.

#![allow(missing_docs)]

pub(super) mod actions;
mod backlog;
pub(super) mod compiled;
pub(super) mod driver;
mod follow;
mod lookahead;
pub(super) mod machine;
pub(super) mod run;
pub(super) mod session;
pub(super) mod setup;
pub(super) mod slot;
mod stack;
pub(super) mod supply;
mod unchecked;
pub(super) mod values;
mod view;
