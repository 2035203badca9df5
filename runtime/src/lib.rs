//! Lexers and LR parsers, built at compile time.
//!
//! Put [`#[lexer]`](macro@lexer) on an enum, and write [`grammar!`] beside it. They become a minimal
//! DFA and LR(1) tables, which run without allocating.
//!
//! | To | Use |
//! |---|---|
//! | Lex | `Token::lexer(source)`, a [`Lexer`]; its errors are [`LexError`]s |
//! | Parse | `Parser::rule()`, a [`Parse`]; its errors are [`ParseError`]s |
//! | Feed a parser one token at a time | [`PushParser`], and [`Push`] to keep it in a struct |
//! | Show your own errors in the same style | [`Report`] |
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `std` (default) | `alloc` |
//! | `alloc` | `Vec` values, a stack that can grow, and automatic repair |
//! | `miette` | `miette::Diagnostic` for both error types |
//!
//! With none of them, the crate needs no allocator. The manual is in the repository's `docs/`.

#![no_std]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;

mod describe;
mod lexer;
mod parser;
mod render;
mod source;
mod span;

pub use crate::lexer::callback::Action;
pub use crate::lexer::error::LexError;
pub use crate::lexer::token::Lex;
pub use crate::lexer::{Lexer, Spanned};
pub use parser::builder::{Off, On, Parse};
pub use parser::error::{ErrorKind, ParseError};
pub use parser::expected::{Expected, ExpectedToken};
pub use parser::grammar::{Actions, Grammar};
pub use parser::push::{Push, PushParser};
pub use parser::trace::Step;
pub use render::Report;
pub use source::Source;
pub use span::Span;
pub use tablature_macros::lexer;

/// Declares an LR parser over the tokens of a [`#[lexer]`](macro@lexer).
///
/// ```
/// use tablature::{grammar, lexer};
///
/// #[lexer]
/// #[skip(" +")]
/// pub enum Token {
///     #[token("+")] Plus,
///     #[regex("[0-9]+")] Number(u32),
/// }
///
/// grammar! {
///     pub parser Sums for Token;
///
///     pub rule sum -> u32 {
///         left:sum "+" right:Number => left + right,
///         Number,
///     }
/// }
///
/// assert_eq!(Sums::sum().parse("1 + 2 + 3"), Ok(6));
/// ```
///
/// The header declares a unit struct, with a function for each `pub rule` that returns a [`Parse`].
/// `docs/grammar.md` in the repository is the reference.
#[macro_export]
macro_rules! grammar {
    // A procedural macro could not find this crate if the user has renamed it.
    ($($grammar:tt)*) => { $crate::__private::parser::start! { $crate $($grammar)* } };
}

/// What generated code needs. None of it is public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::describe::{ByDebug, ByDisplay, ByNothing, Describe, Describer};
    pub use crate::lexer::token::{Lex, Payload};
    pub use tablature_macros::Lexer;

    pub use crate::parser::generated as parser;

    /// What the code that `#[lexer]` generates needs.
    pub mod lexer {
        pub use crate::describe::Describe;
        pub use crate::lexer::advance::{push, switch};
        pub use crate::lexer::callback::{call, settle};
        pub use crate::lexer::cursor::Arrays;
        pub use crate::lexer::error::Abilities;
        pub use crate::lexer::payload::{FromText, converted};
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
