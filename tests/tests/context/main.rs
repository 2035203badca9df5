//! `relex`, `insert`, `same_line`, `adjacent`, `!x` and flags, through the public API.

#![forbid(unsafe_code)]

mod conflicts;
#[path = "../grammar/declared.rs"]
mod declared;
mod gaps;
mod mistakes;
mod script;
mod support;
