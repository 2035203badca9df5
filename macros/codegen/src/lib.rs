//! Tokens in, tokens out: reads `#[lexer]` and `grammar!`, checks them, and writes their code.
//!
//! The macros and `cargo tablature` both call this crate. It has no stable interface of its own.

#![forbid(unsafe_code)]

pub mod diagnostic;
mod spelling;
pub mod vocabulary;

pub mod grammar;

mod half_typed;
pub mod lexer;
mod lifetimes;
mod lints;
pub mod nesting;
