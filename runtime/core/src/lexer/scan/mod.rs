//! Finds the longest match at a position.
//!
//! `fast` handles almost every token, and gives up wherever it would need to remember or look ahead.
//! `careful` is the textbook algorithm and handles anything. It alone reports errors, and with
//! `failures` it keeps lexing linear. `resumable` is that algorithm for a stream.

pub(super) mod careful;
pub(super) mod failures;
pub(super) mod fast;
mod keywords;
#[cfg(feature = "alloc")]
pub(super) mod resumable;
mod runs;

/// Marks a path that is taken only in the last bytes of the input, so that it is laid out of the way.
#[cold]
#[inline(always)]
fn near_the_end() {}
