//! What a plan needs of a parser: its states, its input, and the steps that it can take.

use super::reading::Token;
use crate::Span;
use crate::parser::automaton::{States, Terminal};
use crate::parser::error::advice::Advice;

/// A piece of the input that is still to be read.
#[derive(Clone, Copy)]
pub enum Item {
    /// With what its guards make of it, if they were asked. The end of input is a token too.
    Token(Token, Option<Terminal>),
    /// A lexical error. If it is malformed it was meant to be a token, which will then be missed.
    Flaw { span: Span, is_malformed: bool },
}

/// How much inserting a token invents. It breaks ties among repairs.
#[derive(Clone, Copy)]
pub enum Invention {
    /// It has no payload.
    Nothing = 0,
    Placeholder = 2,
    /// It has no placeholder either, so no further action could run.
    Impossible = 64,
}

impl Invention {
    pub fn of(has_payload: bool, has_placeholder: bool) -> Self {
        match (has_payload, has_placeholder) {
            (false, _) => Self::Nothing,
            (true, true) => Self::Placeholder,
            (true, false) => Self::Impossible,
        }
    }
}

pub trait Input {
    /// Counted from the next item. `None` lies past the end of input, or has yet to be fed.
    fn item(&mut self, index: usize) -> Option<Item>;

    /// Whether this many items can be had now, or all that there will be.
    fn reaches(&self, count: usize) -> bool;

    fn invention(&self, terminal: Terminal) -> Invention;
}

/// The parse is over: it was accepted, or cannot go on. The follower knows which.
pub struct Ended;

/// What became of a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Consumed {
    Taken,
    /// It is still the next item. The follower holds the syntax error until it is told to report it.
    Refused,
    /// Its text is no payload for what it must be read as. The next item is now that flaw.
    Flawed,
}

/// A parser that takes the steps which a plan decides on.
pub trait Follower {
    fn inspect(&mut self, inspect: &mut dyn FnMut(States<'_>, &mut dyn Input));

    /// Whether it would read valid input from here without a plan.
    fn goes_on_alone(&self) -> bool;

    /// Reads the next token as `fitting`. Without one, it makes the reductions that need no
    /// lookahead, and refuses the token.
    fn consume(&mut self, fitting: Option<Terminal>) -> Result<Consumed, Ended>;

    /// Reads a token that the input lacks, which fits. Only a guard can refuse it.
    fn insert(&mut self, terminal: Terminal) -> Result<Consumed, Ended>;

    /// Replaces the next token by its parts.
    fn split(&mut self);

    /// Drops the next item, and reports it if it is a flaw.
    fn skip(&mut self);

    /// Makes the `error` on top of the stack cover this span too, if it keeps spans.
    fn cover(&mut self, _span: Span) {}

    /// Reports the error of the token that was last refused.
    fn report(&mut self, advice: Advice);

    /// Makes the reductions that `error` causes, pops down to `depth` and shifts `error`.
    fn shift_error(&mut self, depth: usize) -> Result<(), Ended>;

    /// Has the guards of the next `count` items asked, for [`Item::Token`], if it can ask guards.
    fn ask_guards(&mut self, _count: usize) -> Result<(), Ended> {
        Ok(())
    }
}

/// [`Follower::inspect`], with a result.
pub(super) fn look<R>(
    follower: &mut dyn Follower,
    mut look: impl FnMut(States<'_>, &mut dyn Input) -> R,
) -> R {
    let mut result = None;
    follower.inspect(&mut |states, input| result = Some(look(states, input)));
    result.expect("a follower shows its states")
}
