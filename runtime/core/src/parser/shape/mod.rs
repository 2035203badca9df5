//! A syntax tree as plain numbers, and how it is built from a parser's moves.
//!
//! Nothing here is generic, so `cargo tablature` builds and prints trees by the same code.

#![allow(missing_docs)]

mod blueprint;
mod builder;
mod direct;
mod flat;
mod mended;
mod print;
mod stored;
mod trivia;

pub use blueprint::{Blueprint, Drawn, Specialized};
pub use direct::Direct;
pub use flat::{Flat, LONGEST_SOURCE};
pub use mended::mended;
pub use print::{Printed, Quoted};
pub use stored::Piece;
pub use trivia::Pieces;
