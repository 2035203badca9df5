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

pub use crate::lexer::callback::Action;
pub use crate::lexer::error::LexError;
pub use crate::lexer::token::Lex;
pub use crate::lexer::{Lexer, Spanned};
pub use render::Report;
pub use source::Source;
pub use span::Span;
pub use tablature_macros::lexer;

/// What generated code needs. None of it is public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::describe::{ByDebug, ByDisplay, ByNothing, Describe, Describer};
    pub use crate::lexer::token::{Lex, Payload};
    pub use tablature_macros::Lexer;

    /// What the code that `#[lexer]` generates needs.
    pub mod lexer {
        pub use crate::describe::Describe;
        pub use crate::lexer::advance::{push, switch};
        pub use crate::lexer::callback::{call, settle};
        pub use crate::lexer::cursor::Arrays;
        pub use crate::lexer::error::Abilities;
        pub use crate::lexer::payload::{FromText, converted, invalid_payload};
        pub use crate::lexer::tables::{Candidate, Keywords, Layout, Run, Tables, entries};

        /// The traits among which method lookup chooses. They have no names to clash with users'.
        pub mod dispatch {
            pub use crate::describe::{
                ByDebug as _, ByDisplay as _, ByNoEquality as _, ByNothing as _, ByPartialEq as _,
            };
            pub use crate::lexer::callback::{
                ByIntoError as _, ByNoError as _, BySameError as _, ByWrapper as _,
            };
            pub use crate::lexer::payload::{ByParsing as _, ByText as _};
        }
    }
}
