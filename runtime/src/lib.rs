//! Lexers and LR parsers, built at compile time.

#![no_std]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;

mod describe;
mod lexer;
mod render;
mod source;
mod span;

pub use lexer::callback::Action;
pub use lexer::error::LexError;
pub use lexer::token::Lex;
pub use lexer::{Lexer, Spanned};
pub use render::Report;
pub use source::Source;
pub use span::Span;

/// What generated code needs. None of it is public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::describe::{ByDebug, ByDisplay, ByNothing, Describe, Describer};
    pub use crate::lexer::token::{Lex, Payload};

    /// What the code that `#[lexer]` generates needs.
    pub mod lexer {
        pub use crate::describe::{
            ByDebug, ByDisplay, ByNoEquality, ByNothing, ByPartialEq, Describe,
        };
        pub use crate::lexer::advance::{push, switch};
        pub use crate::lexer::callback::{
            ByIntoError, ByNoError, BySameError, ByWrapper, call, settle,
        };
        pub use crate::lexer::cursor::Arrays;
        pub use crate::lexer::error::Abilities;
        pub use crate::lexer::payload::{ByParsing, ByText, FromText, converted, invalid_payload};
        pub use crate::lexer::tables::{Candidate, Keywords, Layout, Run, Tables, entries};
    }
}
