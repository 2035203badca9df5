//! The runtime of Tablature's lexers and parsers. Depend on `tablature`, which re-exports it.
//!
//! It needs nothing of the macros, so that Cargo builds the two side by side.

#![no_std]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod describe;
mod details;
mod lexer;
mod parser;
mod render;
mod source;
mod span;

pub use crate::lexer::callback::Action;
pub use crate::lexer::error::LexError;
#[cfg(feature = "alloc")]
pub use crate::lexer::stream::chunks::{Chunks, Tokens};
pub use crate::lexer::token::{Lex, Streamable};
pub use crate::lexer::{Lexer, Spanned};
pub use parser::Actions;
pub use parser::api::parse::Parse;
pub use parser::api::push::{Push, PushParser};
pub use parser::api::switch::{Off, On};
pub use parser::api::trace::Step;
pub use parser::error::advice::Edit;
pub use parser::error::expected::{Expected, ExpectedToken};
pub use parser::error::grammar::Grammar;
pub use parser::error::{ErrorKind, ParseError};
#[cfg(feature = "tree")]
pub use parser::tree;
#[cfg(feature = "alloc")]
pub use render::Lines;
pub use render::{Position, Rendered, Report};
pub use source::Source;
pub use span::Span;

/// What generated code needs. None of it is public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::describe::{ByDebug, ByDisplay, ByNothing, Describe, Describer};
    pub use crate::details::{Details, Inspect};
    pub use crate::lexer::token::{Lex, Payload};

    pub use crate::parser::generated as parser;

    /// What `cargo tablature` needs to parse as generated code does.
    #[cfg(feature = "alloc")]
    pub mod command {
        pub use crate::lexer::error::lexical_report;
        pub use crate::lexer::rematch::Match;
        pub use crate::lexer::replay::Replay;
        pub use crate::parser::automaton::*;
        pub use crate::parser::error::advice::{Advice, Opener};
        pub use crate::parser::error::message::{Mismatch, Tie, TooForked, Unclosed, Unexpected};
        pub use crate::parser::input::*;
        pub use crate::parser::plan::*;
        #[cfg(feature = "tree")]
        pub use crate::parser::shape::*;
        pub use crate::source::Window;
    }

    /// Only a `#[tree]` grammar that was refused for lack of the feature implements it.
    #[diagnostic::on_unimplemented(
        message = "the parser `{Self}` builds no trees",
        note = "turn on the `tree` feature of tablature, and add `#[tree(Kind)]` to the header"
    )]
    pub trait Treeless {
        type Tree;
    }

    /// What the views of a `#[tree]` grammar need.
    #[cfg(feature = "tree")]
    pub mod tree {
        pub use crate::__tablature_view as view;
        pub use crate::parser::shape::{Blueprint, Drawn, Specialized};
        pub use crate::parser::tree::view::{many, one, optional};
    }

    /// What the code that `#[lexer]` generates needs.
    pub mod lexer {
        pub use crate::Span;
        pub use crate::describe::Describe;
        pub use crate::details::{Details, Inspect};
        pub use crate::lexer::advance::{push, switch};
        pub use crate::lexer::callback::{call, settle};
        pub use crate::lexer::capture::{Edge, Groups, Search, Symbols, enter, group, leave};
        pub use crate::lexer::cursor::Arrays;
        pub use crate::lexer::error::Abilities;
        pub use crate::lexer::foreign::{Cloning, Kept, NotClone, adapt};
        pub use crate::lexer::payload::{FromText, converted};
        pub use crate::lexer::tables::{
            Candidate, Change, Effect, Keywords, Layout, Run, Tables, entries, if_optimised,
        };
        pub use crate::lexer::token::is_lexer;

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
