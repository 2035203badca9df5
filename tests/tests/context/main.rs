//! `relex`, `insert`, `same_line`, `adjacent`, `!x` and flags, through the public API.

#![forbid(unsafe_code)]

mod gaps;
mod script;
mod support;
