//! Tokens without their payloads, from a source that can be marked and rewound.

#![allow(missing_docs)]

#[cfg(feature = "alloc")]
mod reel;
#[cfg(feature = "alloc")]
mod sources;
#[cfg(feature = "alloc")]
mod tape;

#[cfg(feature = "alloc")]
pub use {
    reel::{Invention, Item, Nature, Reel, Spot},
    sources::{Queue, Shelved, Store, Stream},
    tape::{Mark, Tape},
};

use super::automaton::Terminal;
use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub terminal: Terminal,
    pub span: Span,
}
