//! The ways in which the hot loop ends.

use super::actions::Actions;
use super::driver::{LookaheadOf, Stop};
use super::supply::Lexed;
use crate::LexError;
use crate::parser::automaton::Ambiguity;
use crate::parser::error::ParseError;
use crate::parser::error::grammar::Grammar;

/// Why the loop ended.
pub enum Halt<'s, A: Actions<'s>> {
    /// The next token has yet to be fed.
    Starved,
    Flaw(LexError<<A::Grammar as Grammar>::LexerError>),
    Stopped(Stop<A::Grammar>, LookaheadOf<'s, A>),
    /// No reading of a fork takes the item. With what any would have taken.
    Dead(Lexed<'s, A::Token>, <A::Grammar as Grammar>::Set),
    /// The loop can go on, with the better reading.
    Ambiguous(Ambiguity),
}

/// The error for a [`Halt::Dead`].
pub fn dead_end<'s, A: Actions<'s>>(
    item: &Lexed<'s, A::Token>,
    expected: <A::Grammar as Grammar>::Set,
    length: usize,
) -> ParseError<A::Grammar> {
    match item {
        Ok(it) => ParseError::refusal(it.terminal, it.span, length, expected),
        Err(flaw) => ParseError::lexical(flaw.clone(), expected),
    }
}
