//! The steps of a parse that may or may not have been taken.

use core::ops::ControlFlow;

use crate::parser::error::ParseError;
use crate::parser::error::grammar::Grammar;

/// A step of [`Parse`](crate::Parse) that was not taken.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Off;

/// A step of [`Parse`](crate::Parse) that was taken, with its argument.
#[derive(Clone, Copy, Debug)]
pub struct On<T>(pub(super) T);

/// The closure of `.recover(..)`, or its absence.
#[doc(hidden)]
pub trait Handler<G: Grammar> {
    const IS_ON: bool;

    fn handle(&mut self, error: ParseError<G>) -> ControlFlow<()>;
}

impl<G: Grammar> Handler<G> for Off {
    const IS_ON: bool = false;

    fn handle(&mut self, _: ParseError<G>) -> ControlFlow<()> {
        ControlFlow::Break(())
    }
}

impl<G: Grammar, F: FnMut(ParseError<G>)> Handler<G> for On<F> {
    const IS_ON: bool = true;

    fn handle(&mut self, error: ParseError<G>) -> ControlFlow<()> {
        (self.0)(error);
        ControlFlow::Continue(())
    }
}

/// The closure of `.try_recover(..)`.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Trying<F>(pub(super) F);

impl<G: Grammar, F: FnMut(ParseError<G>) -> ControlFlow<()>> Handler<G> for On<Trying<F>> {
    const IS_ON: bool = true;

    fn handle(&mut self, error: ParseError<G>) -> ControlFlow<()> {
        (self.0.0)(error)
    }
}

/// The argument of `.extras(..)`, or its absence.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "the lexer's extras, `{E}`, have no default",
    note = "give them with `.extras(..)` before `.parse(..)`"
)]
pub trait Extras<E> {
    fn supply(self) -> E;
}

#[diagnostic::do_not_recommend]
impl<E: Default> Extras<E> for Off {
    #[inline(always)]
    fn supply(self) -> E {
        E::default()
    }
}

#[diagnostic::do_not_recommend]
impl<E> Extras<E> for On<E> {
    #[inline(always)]
    fn supply(self) -> E {
        self.0
    }
}
