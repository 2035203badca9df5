//! `Chunks` and `parse_reader`.

#![forbid(unsafe_code)]

mod chunks;
mod cutting;
mod languages;
mod memory;
mod reader;
#[allow(dead_code)]
#[path = "../lexer/reference/mod.rs"]
mod reference;
