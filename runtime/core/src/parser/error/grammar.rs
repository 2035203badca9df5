//! What errors need to know of a grammar.

use crate::describe::Describer;
use crate::details::Details;
use crate::parser::automaton::{Names, Terminal};

/// The unit struct that `grammar!` declares. Name this trait in generic bounds.
///
/// Only `grammar!` implements it.
pub trait Grammar: Sized + 'static {
    /// The type that `#[error(Type)]` names, or [`Infallible`](core::convert::Infallible).
    type ActionError;
    /// What the lexer's callbacks fail with.
    type LexerError: Clone;

    /// A bit for each terminal, then one for each rule with a `#[name]`. If there are notes,
    /// a word for one follows.
    #[doc(hidden)]
    type Set: Array<u8>;

    #[doc(hidden)]
    const NAMES: &'static Names<'static>;
    /// The first literal of each kind.
    #[doc(hidden)]
    const LITERALS: &'static [Option<&'static str>];
    /// The kind that a word has unless it is a keyword.
    #[doc(hidden)]
    const WORD: Option<Terminal>;
    /// The variants' names, between spaces. One string needs no pointer for each.
    #[doc(hidden)]
    const VARIANTS: &'static str;
    /// For traces, a line for each production: its rule, a tab and its symbols. Empty to hide it.
    #[doc(hidden)]
    const PRODUCTIONS: &'static [&'static str];

    #[doc(hidden)]
    fn action_error_describer() -> Describer<Self::ActionError>;
    #[doc(hidden)]
    fn action_error_details() -> Details<Self::ActionError>;
}

/// Gives the types `A` and `L` other names, so that a public parser can have private error types.
#[doc(hidden)]
pub trait Errors<A, L> {
    type Action;
    type Lexer;

    fn describer(describer: Describer<A>) -> Describer<Self::Action>;
    fn details(details: Details<A>) -> Details<Self::Action>;
}

impl<A, L> Errors<A, L> for () {
    type Action = A;
    type Lexer = L;

    fn describer(describer: Describer<A>) -> Describer<A> {
        describer
    }

    fn details(details: Details<A>) -> Details<A> {
        details
    }
}

/// An array of any length.
#[doc(hidden)]
pub trait Array<T>: AsRef<[T]> + AsMut<[T]> + Copy + Send + Sync + 'static {
    const ZEROED: Self;
}

impl<const N: usize> Array<u8> for [u8; N] {
    const ZEROED: Self = [0; N];
}

impl<const N: usize> Array<u16> for [u16; N] {
    const ZEROED: Self = [0; N];
}
