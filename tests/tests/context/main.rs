//! `relex`, `insert`, `same_line`, `adjacent`, `!x` and flags, through the public API.

#![forbid(unsafe_code)]

mod conflicts;
#[path = "../grammar/declared.rs"]
mod declared;
mod exclusions;
mod flags;
mod gaps;
mod insert;
mod linear;
mod mending;
mod mistakes;
mod names;
mod order;
mod properties;
mod relex;
mod script;
mod sound;
mod support;
