//! Trees with every sort of view, and labels that lints might take for other methods.

#![no_implicit_prelude]

#[allow(
    unused_imports,
    clippy::wildcard_imports,
    clippy::allow_attributes,
    reason = "in the way"
)]
use super::shadows::*;
use super::tokens::{Outline, Token};
use crate::runtime;

runtime::grammar! {
    /// Keeps all of its text.
    #[tree(Sort)]
    pub parser Lossless<'s> for Token<'s>;

    precedence { left "+" "-"; }

    /// A whole text.
    pub rule file { File = items:item* }

    /// What a text is made of.
    rule item as Item {
        /// Gives a [`Term`] a name.
        Binding = "let" type:Name ("=" new:term)? ";",
        Awkward = "if" next:Name len:Name clone:Name from_str:Name is_empty:Name to_string:Name into_iter:Name* ";",
        Bad = error ";",
    }

    rule term as Term {
        /// A sum or a difference.
        Sum = add:term not:("+" | "-") sub:term,
        Target = Number,
        wrapped<term>,
    }

    rule wrapped<X> as Wrapper { Wrapped = "(" deref:X ")" }
}

/// The nodes and tokens of a private parser's tree, none of whose views is used.
#[must_use]
pub fn count_nodes(outline: &[u8]) -> ::core::primitive::usize {
    runtime::grammar! {
        #[tree(Sort)]
        parser Lines for Outline;
        pub rule lines { All = lines:line* }
        rule line as Line { Words = words:Word+ Eol, Nested = Indent first:line Dedent }
    }
    Lines::lines().tree(outline).len()
}
