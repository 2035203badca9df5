//! Every decision that is made on states alone: how to read a token, and how to go on after an error.
//!
//! Nothing here is generic, so it is compiled once. Compiled parsers and `cargo tablature` both run it.

#![allow(missing_docs)]

mod alternative;
pub(super) mod fork;
#[cfg(feature = "alloc")]
mod mend;
pub(super) mod reading;

pub use alternative::error_depth;
#[cfg(feature = "alloc")]
pub use mend::*;
