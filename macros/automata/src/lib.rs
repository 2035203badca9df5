//! Tablature's algorithms: patterns to minimal DFAs, and grammars to LR tables.
//!
//! This crate knows nothing of Rust syntax or spans. It reports by ID, and its callers map the IDs
//! back to what the user wrote. It has no stable interface of its own.

#![forbid(unsafe_code)]

pub mod analysis;
pub mod bit_set;
mod digraph;
pub mod grammar;
mod id;
pub mod ordered;
pub mod shortest;

pub mod lex;

pub mod lr;
pub mod pack;
