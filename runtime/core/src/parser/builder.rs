//! What an entry point returns: the choices for one parse, and the ways to start it.

use core::fmt::{self, Debug, Formatter};
use core::marker::PhantomData;

use super::direct::{self, Given, Input};
use super::error::ParseError;
use super::grammar::Actions;
use super::push::PushParser;
use super::recovery::Handler;
use super::session::Session;
use super::trace::{Step, Tracer};
use super::values::Marker;
use crate::{Lex, LexError, Lexer, Span};

const DEFAULT_MAX_DEPTH: usize = 10_000;

type SourceOf<'s, A> = <<A as Actions<'s>>::Token as Lex<'s>>::Source;
type ExtrasOf<'s, A> = <<A as Actions<'s>>::Token as Lex<'s>>::Extras;
type Parsed<'s, A, O> = Result<O, ParseError<<A as Actions<'s>>::Grammar>>;

/// A step of [`Parse`] that was not taken.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Off;

/// A step of [`Parse`] that was taken, with its argument.
#[derive(Clone, Copy, Debug)]
pub struct On<T>(pub(super) T);

/// Invariant: the value of the entry point's rule, under these actions, is an `O`.
pub(super) struct Setup<A, O, W> {
    pub actions: A,
    pub entry_point: usize,
    pub max_depth: usize,
    pub tracer: W,
    pub output: Marker<O>,
}

/// A parse that is yet to run, of a source that lives for `'s`, to a value of type `O`.
///
/// The function of a `pub rule` returns one. Take any of the steps [`extras`](Self::extras),
/// [`max_depth`](Self::max_depth), [`trace`](Self::trace) and [`recover`](Self::recover), then run it with
/// [`parse`](Self::parse), [`parse_tokens`](Self::parse_tokens) or [`push`](Self::push).
#[must_use = "nothing is parsed until `parse`, `parse_tokens` or `push` is called"]
pub struct Parse<'s, A, O, X = Off, R = Off, W = Off> {
    setup: Setup<A, O, W>,
    extras: X,
    handler: R,
    source: PhantomData<&'s ()>,
}

impl<'s, A: Actions<'s>, O> Parse<'s, A, O> {
    /// # Safety
    /// The actions must give the entry point's rule the type that `output` stands for.
    #[doc(hidden)]
    #[inline(always)]
    pub unsafe fn __new(actions: A, entry_point: usize, output: Marker<O>) -> Self {
        let setup =
            Setup { actions, entry_point, max_depth: DEFAULT_MAX_DEPTH, tracer: Off, output };
        Self { setup, extras: Off, handler: Off, source: PhantomData }
    }
}

impl<'s, A: Actions<'s>, O, R, W> Parse<'s, A, O, Off, R, W> {
    /// Gives the lexer of [`parse`](Self::parse) its extras. Without this step they are the default.
    #[inline]
    pub fn extras(self, extras: ExtrasOf<'s, A>) -> Parse<'s, A, O, On<ExtrasOf<'s, A>>, R, W> {
        Parse { setup: self.setup, extras: On(extras), handler: self.handler, source: PhantomData }
    }
}

impl<'s, A: Actions<'s>, O, X, W> Parse<'s, A, O, X, Off, W> {
    /// Hands each lexical and syntax error to `handler`, once and in order, and goes on after it.
    ///
    /// The parse then gives `Ok` if it could build a value, and else its first error. A failed
    /// action or a stack that is too deep still ends it, and is returned instead of handed over.
    #[inline]
    pub fn recover<F: FnMut(ParseError<A::Grammar>)>(
        self,
        handler: F,
    ) -> Parse<'s, A, O, X, On<F>, W> {
        Parse { setup: self.setup, extras: self.extras, handler: On(handler), source: PhantomData }
    }
}

impl<'s, A: Actions<'s>, O, X, R> Parse<'s, A, O, X, R, Off> {
    /// Shows `tracer` each shift and reduction, just before it is made.
    #[inline]
    pub fn trace<F: FnMut(Step<'s>)>(self, tracer: F) -> Parse<'s, A, O, X, R, On<F>> {
        let Setup { actions, entry_point, max_depth, output, .. } = self.setup;
        let setup = Setup { actions, entry_point, max_depth, tracer: On(tracer), output };
        Parse { setup, extras: self.extras, handler: self.handler, source: PhantomData }
    }
}

impl<'s, A: Actions<'s>, O, X, R: Handler<A::Grammar>, W: Tracer<'s>> Parse<'s, A, O, X, R, W> {
    /// Sets the most symbols that the stack may hold, which is 10,000 by default.
    /// Without the `alloc` feature, the inline stack is a limit too.
    #[inline]
    pub fn max_depth(mut self, symbols: usize) -> Self {
        self.setup.max_depth = symbols;
        self
    }

    /// Lexes and parses `source`.
    ///
    /// # Errors
    /// The first error, unless [`recover`](Self::recover) gets past it.
    #[inline]
    pub fn parse(self, source: &'s SourceOf<'s, A>) -> Parsed<'s, A, O>
    where
        X: Extras<ExtrasOf<'s, A>>,
    {
        let extras = self.extras;
        run(self.setup, self.handler, move || {
            Lexer::<A::Token>::with_extras(source, extras.supply())
        })
    }

    /// Parses tokens from elsewhere, such as [`Lexer::spanned`]. `source` serves `text!` and the
    /// span of the end of input. A span that is no valid range of it has an empty text.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse).
    #[inline]
    pub fn parse_tokens<I>(self, source: &'s SourceOf<'s, A>, tokens: I) -> Parsed<'s, A, O>
    where
        I: IntoIterator<Item = (Result<A::Token, LexError<<A::Token as Lex<'s>>::Error>>, Span)>,
    {
        run(self.setup, self.handler, move || Given { source, tokens: tokens.into_iter() })
    }

    /// Starts a parser that is fed one token at a time. `source` serves as in
    /// [`parse_tokens`](Self::parse_tokens).
    pub fn push(self, source: &'s SourceOf<'s, A>) -> PushParser<'s, A, O, R, W> {
        PushParser::new(Session::new(self.setup, self.handler, source))
    }
}

#[inline]
fn run<'s, A: Actions<'s>, O, R: Handler<A::Grammar>, W: Tracer<'s>, I: Input<'s, A::Token>>(
    setup: Setup<A, O, W>,
    handler: R,
    input: impl FnOnce() -> I,
) -> Parsed<'s, A, O> {
    if const { R::IS_ON } {
        let input = input();
        Session::new(setup, handler, input.source()).parse(input)
    } else {
        direct::parse(setup, input)
    }
}

impl<A, O, X, R, W> Debug for Parse<'_, A, O, X, R, W> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parse").field("max_depth", &self.setup.max_depth).finish_non_exhaustive()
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
