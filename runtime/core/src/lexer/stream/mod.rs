//! Lexing text that comes in pieces.
//!
//! The ordinary lexer runs on a window of the stream, which `buffer` keeps, and its spans count from
//! that window's start. `edge` stops it wherever a later byte could matter, and moves the window.

pub(crate) mod buffer;
pub(crate) mod chunks;
pub(crate) mod edge;
#[cfg(feature = "std")]
pub(crate) mod inlet;

/// The most bytes that a token may have, unless `max_token` says otherwise.
pub const DEFAULT_MAX_TOKEN: usize = 256 << 20;
