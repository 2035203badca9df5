//! Going on after an error: at an `error` alternative if one is in reach, and else by a repair.

#[cfg(feature = "alloc")]
mod mending;
#[cfg(feature = "alloc")]
pub mod search;
mod shortcuts;
#[cfg(feature = "alloc")]
mod stacks;

use super::builder::{Off, On};
use super::driver::{LookaheadOf, Stop};
use super::error::ParseError;
use super::grammar::{Actions, Grammar};
use super::session::{Item, Outcome, Session};
use super::simulate::{Descent, Fate, States, Trail, run};
use super::stack::Mark;
use super::trace::{Step, Tracer};
use super::values::Marker;
use crate::Span;
pub use shortcuts::Shortcuts;

/// The closure of `.recover(..)`, or its absence.
#[doc(hidden)]
pub trait Handler<G: Grammar> {
    const IS_ON: bool;

    fn handle(&mut self, error: ParseError<G>);
}

impl<G: Grammar> Handler<G> for Off {
    const IS_ON: bool = false;

    fn handle(&mut self, _: ParseError<G>) {}
}

impl<G: Grammar, F: FnMut(ParseError<G>)> Handler<G> for On<F> {
    const IS_ON: bool = true;

    fn handle(&mut self, error: ParseError<G>) {
        (self.0)(error);
    }
}

pub(super) struct Recovery<'s, A: Actions<'s>, R> {
    handler: R,
    first_error: Option<ParseError<A::Grammar>>,
    /// Whether `error` was just shifted, so that tokens are dropped until one fits.
    is_resuming: bool,
    #[cfg(feature = "alloc")]
    mender: mending::Mender<'s, A>,
}

impl<'s, A: Actions<'s>, R: Handler<A::Grammar>> Recovery<'s, A, R> {
    pub fn new(handler: R) -> Self {
        Self {
            handler,
            first_error: None,
            is_resuming: false,
            #[cfg(feature = "alloc")]
            mender: mending::Mender::new(),
        }
    }

    pub fn first_error(&self) -> Option<ParseError<A::Grammar>> {
        self.first_error.as_ref().map(ParseError::duplicate)
    }

    /// Keeps the error that ended a push parser, for its later calls.
    pub fn end_with(&mut self, error: &ParseError<A::Grammar>) {
        self.first_error = Some(error.duplicate());
    }

    /// Whether the stack is not in the middle of a recovery.
    pub fn is_idle(&self) -> bool {
        #[cfg(feature = "alloc")]
        if self.mender.is_waiting() {
            return false;
        }
        !self.is_resuming
    }

    /// Gives the item back, unless it must wait behind others.
    #[inline]
    pub fn admit(&mut self, item: Item<'s, A::Token>) -> Option<Item<'s, A::Token>> {
        #[cfg(feature = "alloc")]
        if R::IS_ON && self.mender.is_waiting() {
            self.mender.enqueue(item);
            return None;
        }
        Some(item)
    }

    #[inline]
    pub fn note_progress(&mut self) {
        self.is_resuming = false;
        #[cfg(feature = "alloc")]
        self.mender.note_progress();
    }

    fn report(&mut self, error: ParseError<A::Grammar>) {
        self.first_error.get_or_insert_with(|| error.duplicate());
        self.handler.handle(error);
    }
}

impl<'s, A: Actions<'s>, O, R: Handler<A::Grammar>, W: Tracer<'s>> Session<'s, A, O, R, W> {
    /// Reports a lexical error.
    pub(super) fn pass_over(&mut self, error: ParseError<A::Grammar>) -> Outcome<'s, A> {
        if !R::IS_ON {
            return Err(error);
        }
        self.shortcuts.turn_on();
        self.cover(error.span());
        #[cfg(feature = "alloc")]
        {
            self.recovery.mender.follows_malformed_token |=
                error.lex_error().is_some_and(crate::lexer::error::is_malformed_token);
        }
        self.recovery.report(error);
        Ok(())
    }

    /// Deals with a token that, read as `found`, does not fit the states as of `mark`.
    #[cold]
    pub(super) fn refuse(
        &mut self,
        lookahead: LookaheadOf<'s, A>,
        found: usize,
        mark: Mark,
    ) -> Outcome<'s, A> {
        if self.recovery.is_resuming {
            self.cover(lookahead.span);
            return Ok(());
        }
        let error = self.error(Stop::Refused(found), lookahead.span, mark);
        if !R::IS_ON {
            return Err(error);
        }
        self.shortcuts.turn_on();
        let scratch = self.scratch.as_mut();
        if A::Grammar::USES_ERROR
            && let Some(depth) =
                self.stack.inspect(self.stack.now(), self.shortcuts.get(), |states| {
                    error_depth(states, scratch)
                })
        {
            self.recovery.report(error.duplicate());
            self.shift_error(depth, error)?;
            return self.read(lookahead);
        }
        #[cfg(feature = "alloc")]
        {
            self.await_repair(lookahead, error);
            Ok(())
        }
        #[cfg(not(feature = "alloc"))]
        {
            self.recovery.report(error.duplicate());
            Err(self.recovery.first_error().unwrap_or(error))
        }
    }

    /// The next item that a repair has held back, if it may be read now.
    #[cfg(not(feature = "alloc"))]
    pub(super) fn next_waiting(
        &mut self,
    ) -> Result<Option<Item<'s, A::Token>>, ParseError<A::Grammar>> {
        Ok(None)
    }

    /// Adds dropped text to the `error` that was just shifted, if one was.
    fn cover(&mut self, span: Span) {
        if self.recovery.is_resuming {
            // SAFETY: the session is usable.
            unsafe { self.stack.machine(Self::TABLES) }.stretch(span);
        }
    }

    /// Finishes what `error` as the lookahead finishes, pops down to `depth` and shifts `error`.
    fn shift_error(&mut self, depth: usize, error: ParseError<A::Grammar>) -> Outcome<'s, A> {
        let (span, terminal) = (error.span(), Self::TABLES.error_terminal());
        self.reduce_while(span, |_| true)?;
        self.driver.tracer.trace(Step::shift::<A::Grammar>(terminal, span, &[]));
        let holds_values = self.stack.holds_values();
        // SAFETY: the session is usable. The state at `depth` shifts `error`, and gets its value.
        let has_room = unsafe {
            let mut machine = self.stack.machine(Self::TABLES);
            let extent = machine.discard(depth, holds_values);
            let state = Self::TABLES.action(machine.state, terminal);
            assert!(state >= Self::TABLES.first_state);
            if A::Grammar::HOLDS_ERROR && holds_values {
                machine.place().put(Marker::NEW, error);
            }
            machine.shift(state, extent);
            machine.reserve()
        };
        self.shortcuts.keep_to(depth);
        self.recovery.is_resuming = true;
        if has_room { Ok(()) } else { Err(self.fatal(Stop::TooDeep, span)) }
    }
}

/// As in yacc: reduces with `error` as the lookahead, then pops until a state shifts it.
/// Gives the number of symbols that are then left, if there is such a state.
#[doc(hidden)]
pub fn error_depth(states: States<'_>, scratch: &mut [u16]) -> Option<usize> {
    let (tables, terminal) = (states.tables, states.tables.error_terminal());
    let mut overlay = states.overlay(scratch);
    if run(tables, &mut overlay, states.state, terminal, |_| {}) != Fate::Refused {
        return Some(overlay.depth() - 1);
    }
    let mut descent = Descent::default();
    while overlay.depth() > 0 {
        let state = overlay.last();
        overlay.pop(1);
        if tables.action(state, terminal) >= tables.first_state {
            return Some(overlay.depth());
        }
        // Popping depends on no state, so its spots have a number that no state has.
        descent.hasten(&mut overlay, 0, terminal);
    }
    None
}
