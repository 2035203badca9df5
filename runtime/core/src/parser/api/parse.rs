//! What an entry point returns: the choices for one parse, and the ways to start it.

use core::fmt::{self, Debug, Formatter};
use core::marker::PhantomData;
use core::ops::ControlFlow;

use super::push::PushParser;
use super::switch::{Extras, Handler, Off, On, Trying};
use super::trace::Step;
use crate::parser::engine::actions::Actions;
use crate::parser::engine::actions::{Parsed, SourceOf};
use crate::parser::engine::driver::Tracer;
use crate::parser::engine::prefix;
use crate::parser::engine::run::{self};
use crate::parser::engine::session;
use crate::parser::engine::setup::Setup;
use crate::parser::engine::supply::{Given, Supply};
use crate::parser::error::ParseError;
use crate::{Lex, LexError, Lexer, Span};

type ExtrasOf<'s, A> = <<A as Actions<'s>>::Token as Lex<'s>>::Extras;

/// A parse that is yet to run, of a source that lives for `'s`, to a value of type `O`.
///
/// The function of a `pub rule` returns one. Take any of the steps [`extras`](Self::extras),
/// [`max_depth`](Self::max_depth), [`trace`](Self::trace) and [`recover`](Self::recover), then run it with
/// [`parse`](Self::parse), `parse_reader`, [`parse_tokens`](Self::parse_tokens) or [`push`](Self::push). After an error,
/// `errors` gives them all.
#[must_use = "nothing is parsed until `parse`, `parse_tokens` or `push` is called"]
pub struct Parse<'s, A, O, X = Off, R = Off, W = Off> {
    pub(super) setup: Setup<A, O, W>,
    pub(super) extras: X,
    pub(super) handler: R,
    pub(super) max_token: Option<usize>,
    source: PhantomData<&'s ()>,
}

impl<'s, A: Actions<'s>, O> Parse<'s, A, O> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn __new(setup: Setup<A, O, ()>) -> Self {
        let setup = setup.with_tracer(Off);
        Self { setup, extras: Off, handler: Off, max_token: None, source: PhantomData }
    }
}

impl<'s, A: Actions<'s>, O, R, W> Parse<'s, A, O, Off, R, W> {
    /// Gives the lexer of [`parse`](Self::parse) its extras. Without this step they are the default.
    #[inline]
    pub fn extras(self, extras: ExtrasOf<'s, A>) -> Parse<'s, A, O, On<ExtrasOf<'s, A>>, R, W> {
        Parse {
            setup: self.setup,
            extras: On(extras),
            handler: self.handler,
            max_token: self.max_token,
            source: PhantomData,
        }
    }
}

impl<'s, A: Actions<'s>, O, X, W> Parse<'s, A, O, X, Off, W> {
    /// Hands each lexical and syntax error to `handler`, once and in order, and goes on after it.
    ///
    /// If every payload has a `#[placeholder]`, the parse then gives `Ok` for any text. If it needs
    /// one that is missing, it gives its first error. A failed action or a stack that is too deep
    /// still ends it, and is returned instead of handed over.
    #[inline]
    pub fn recover<F: FnMut(ParseError<A::Grammar>)>(
        self,
        handler: F,
    ) -> Parse<'s, A, O, X, On<F>, W> {
        Parse {
            setup: self.setup,
            extras: self.extras,
            handler: On(handler),
            max_token: self.max_token,
            source: PhantomData,
        }
    }

    /// As [`recover`](Self::recover), but if `handler` gives `Break(())`, the parse ends with that error.
    #[inline]
    pub fn try_recover<F: FnMut(ParseError<A::Grammar>) -> ControlFlow<()>>(
        self,
        handler: F,
    ) -> Parse<'s, A, O, X, On<Trying<F>>, W> {
        let handler = On(Trying(handler));
        Parse {
            setup: self.setup,
            extras: self.extras,
            handler,
            max_token: self.max_token,
            source: PhantomData,
        }
    }
}

#[cfg(feature = "alloc")]
impl<'s, A: Actions<'s>, O, X> Parse<'s, A, O, X> {
    /// Every error in `source`, in order, each at its cause and with the best advice.
    ///
    /// No action runs, so a repair is free to edit earlier text. If no action would fail, the list
    /// is empty just when [`parse`](Self::parse) gives `Ok`. `TooDeep` ends it.
    ///
    /// A grammar with `reclassify` needs its actions for its guards. They then run once and in order,
    /// and their values are dropped, so give it fresh arguments.
    #[must_use]
    pub fn errors(self, source: &'s SourceOf<'s, A>) -> alloc::vec::Vec<ParseError<A::Grammar>>
    where
        X: Extras<ExtrasOf<'s, A>>,
    {
        crate::parser::engine::errors::errors(
            self.setup,
            Lexer::with_extras(source, self.extras.supply()),
        )
    }
}

#[cfg(feature = "tree")]
impl<'s, A: Actions<'s>, O, X, W: Tracer<'s>> Parse<'s, A, O, X, Off, W> {
    /// The tree of `source`, whatever its errors, for a grammar with `#[tree]`.
    ///
    /// No action runs, unless the grammar has `reclassify`: see [`errors`](Self::errors).
    #[must_use]
    pub fn tree(self, source: &'s SourceOf<'s, A>) -> crate::tree::Tree<A::Grammar>
    where
        A::Grammar: crate::tree::Language<Source = SourceOf<'s, A>>,
        X: Extras<ExtrasOf<'s, A>>,
    {
        let lexer = |source| Lexer::with_extras(source, self.extras.supply());
        let (flat, errors) = crate::parser::engine::trees::tree(self.setup, source, lexer);
        crate::tree::Tree::new(flat, source, errors)
    }
}

#[cfg(not(feature = "tree"))]
impl<'s, A: Actions<'s>, O, X, W> Parse<'s, A, O, X, Off, W> {
    #[doc(hidden)]
    pub fn tree<S>(self, _: S) -> <A::Grammar as crate::__private::Treeless>::Tree
    where
        A::Grammar: crate::__private::Treeless,
    {
        unreachable!("the grammar has a compile error")
    }
}

impl<'s, A: Actions<'s>, O, X, W: Tracer<'s>> Parse<'s, A, O, X, Off, W> {
    /// Parses the start of `source`, and also gives the end of the last token that it took.
    ///
    /// It stops before the first token, or lexical error, that cannot continue the phrase. That one
    /// has been lexed, so its callback has run.
    ///
    /// # Errors
    /// If the phrase is incomplete there, the error that [`parse`](Self::parse) gives. It never
    /// backs up to a shorter phrase.
    #[inline]
    pub fn parse_prefix(self, source: &'s SourceOf<'s, A>) -> Parsed<'s, A, (O, usize)>
    where
        X: Extras<ExtrasOf<'s, A>>,
    {
        prefix::parse_prefix(self.setup, Lexer::with_extras(source, self.extras.supply()))
    }
}

impl<'s, A: Actions<'s>, O, X, R> Parse<'s, A, O, X, R, Off> {
    /// Shows `tracer` each shift and reduction, just before it is made.
    #[inline]
    pub fn trace<F: FnMut(Step<'s>)>(self, tracer: F) -> Parse<'s, A, O, X, R, On<F>> {
        let setup = self.setup.with_tracer(On(tracer));
        Parse {
            setup,
            extras: self.extras,
            handler: self.handler,
            max_token: self.max_token,
            source: PhantomData,
        }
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
        run(self.setup, self.handler, source, lexer::<A::Token, X>(source, self.extras))
    }

    /// Parses tokens from elsewhere, such as [`Lexer::spanned`] or `Token::adapt`.
    ///
    /// `source` serves `text!`, and a span that is no valid range of it has an empty text. The end of
    /// input is at the end of the source or of the last token, whichever is later.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse).
    #[inline]
    pub fn parse_tokens<I>(self, source: &'s SourceOf<'s, A>, tokens: I) -> Parsed<'s, A, O>
    where
        I: IntoIterator<Item = (Result<A::Token, LexError<<A::Token as Lex<'s>>::Error>>, Span)>,
    {
        run(self.setup, self.handler, source, given(source, tokens))
    }

    /// Starts a parser that is fed one token at a time. `source` serves as in
    /// [`parse_tokens`](Self::parse_tokens).
    pub fn push(self, source: &'s SourceOf<'s, A>) -> PushParser<'s, A, O, R, W> {
        PushParser::new(self.setup, self.handler, source)
    }
}

// The supply is made within the loop's own frame. Its closures stand apart from `Parse`, so that
// their types, and with them the loop, do not depend on the handler's.
#[inline]
fn lexer<'s, T: Lex<'s>, X: Extras<T::Extras>>(
    source: &'s T::Source,
    extras: X,
) -> impl FnOnce() -> Lexer<'s, T> {
    move || Lexer::with_extras(source, extras.supply())
}

#[inline]
fn given<'s, S: ?Sized, I: IntoIterator>(
    source: &'s S,
    tokens: I,
) -> impl FnOnce() -> Given<'s, S, I::IntoIter> {
    move || Given { source, tokens: tokens.into_iter(), last_end: 0 }
}

#[inline]
fn run<'s, A: Actions<'s>, O, R: Handler<A::Grammar>, W: Tracer<'s>, S: Supply<'s, A::Token>>(
    setup: Setup<A, O, W>,
    mut handler: R,
    source: &'s SourceOf<'s, A>,
    supply: impl FnOnce() -> S,
) -> Parsed<'s, A, O> {
    if const { R::IS_ON } {
        session::recover(setup, source, supply, &mut |error| handler.handle(error))
    } else {
        run::parse(setup, source, supply)
    }
}

impl<A, O, X, R, W> Debug for Parse<'_, A, O, X, R, W> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parse").field("max_depth", &self.setup.max_depth).finish_non_exhaustive()
    }
}
