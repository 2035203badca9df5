//! Lexers and LR parsers, built at compile time.

#![no_std]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;

mod describe;
mod render;
mod source;
mod span;

pub use render::Report;
pub use source::Source;
pub use span::Span;

/// What generated code needs. None of it is public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::describe::{ByDebug, ByDisplay, ByNothing, Describe, Describer};
}
