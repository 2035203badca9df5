//! The parser that is fed one token at a time.

use core::fmt::{self, Debug, Formatter};

use super::switch::{Handler, Off};
use crate::Span;
use crate::parser::engine::actions::Actions;
use crate::parser::engine::actions::SourceOf;
use crate::parser::engine::driver::Tracer;
use crate::parser::engine::session::Session;
use crate::parser::engine::setup::Setup;
use crate::parser::error::ParseError;
use crate::parser::error::expected::Expected;
use crate::parser::error::grammar::Grammar;

/// A parser that is fed one token at a time. [`Parse::push`](crate::Parse::push) makes one.
///
/// Its type cannot be written out. To keep it in a struct, use the trait [`Push`].
///
/// It is `Send` if its arguments, its tokens and the values of all rules are:
///
/// ```compile_fail,E0277
/// # #[tablature::lexer]
/// # pub enum Token { #[token("a")] A }
/// tablature::grammar! {
///     pub parser Shared for Token;
///     pub rule start { shared "a" }
///     rule shared -> std::rc::Rc<()> { "a" => Default::default() }
/// }
/// let parser = Shared::start().push("");
/// std::thread::spawn(move || drop(parser));
/// ```
#[must_use = "the value comes from `finish`"]
pub struct PushParser<'s, A: Actions<'s>, O, R = Off, W = Off> {
    session: Session<'s, A, O, W>,
    handler: R,
}

impl<'s, A: Actions<'s>, O, R: Handler<A::Grammar>, W: Tracer<'s>> PushParser<'s, A, O, R, W> {
    #[inline]
    pub(super) fn new(setup: Setup<A, O, W>, handler: R, source: &'s SourceOf<'s, A>) -> Self {
        let session = match const { R::IS_ON } {
            true => Session::new::<true>(setup, source.into()),
            false => Session::new::<false>(setup, source.into()),
        };
        Self { session, handler }
    }

    /// Takes the next token, and runs every action that needs no further one.
    ///
    /// Under `recover`, an error is handed over once enough later tokens have come to repair it.
    ///
    /// # Errors
    /// A token that is refused as a syntax error changes nothing, so another can be tried in its
    /// place. After any other error, and after a panic, every call fails.
    #[inline]
    pub fn feed(&mut self, token: A::Token, span: Span) -> Result<(), ParseError<A::Grammar>> {
        let handler = &mut |error| self.handler.handle(error);
        match const { R::IS_ON } {
            true => self.session.feed::<true>(token, span, handler),
            false => self.session.feed::<false>(token, span, handler),
        }
    }

    /// Whether `feed` would take the token now, as itself or by `fallback`, `split` or `reclassify`.
    /// It builds no error and changes nothing. Once every call fails, it is false.
    ///
    /// No action runs, so it does not foresee that one will fail or change a guard's answer, nor
    /// that the stack will be too deep. Guards are asked, hence `&mut self`, and one that fails
    /// means no. A payload is converted from the text to see that it can be, but its expression is
    /// evaluated only if a guard needs the value. A payload that a `fallback` moves is cloned for
    /// the guards; if it is not `Clone`, the token is accepted where any answer of theirs would fit.
    ///
    /// Under `recover`, where `feed` takes every token, it says whether the token fits without a
    /// repair. Like [`expected`](Self::expected), it speaks of the place before any that are held back.
    #[must_use = "the token is not fed"]
    pub fn accepts(&mut self, token: &A::Token, span: Span) -> bool {
        self.session.accepts(token, span)
    }

    /// Exactly the tokens that `feed` would take now, and the end of input if `finish` would succeed.
    ///
    /// While `recover` holds tokens back for a repair, it speaks of the place before them.
    pub fn expected(&self) -> Expected<A::Grammar> {
        self.session.expected()
    }

    /// Ends the input, and gives the value.
    ///
    /// # Errors
    /// As for [`Parse::parse`](crate::Parse::parse).
    pub fn finish(mut self) -> Result<O, ParseError<A::Grammar>> {
        Push::finish(&mut self)
    }
}

impl<'s, A: Actions<'s>, O, R, W> Debug for PushParser<'s, A, O, R, W> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("PushParser").finish_non_exhaustive()
    }
}

/// A [`PushParser`] of the grammar `G`, from tokens `T` to a value `O`.
///
/// `Box<dyn Push<Script, Token<'s>, Value> + 's>` names one in a struct, and so does a type
/// parameter with this bound.
pub trait Push<G: Grammar, T, O>: Sealed {
    /// As [`PushParser::feed`].
    ///
    /// # Errors
    /// As there.
    fn feed(&mut self, token: T, span: Span) -> Result<(), ParseError<G>>;

    /// As [`PushParser::accepts`].
    #[must_use = "the token is not fed"]
    fn accepts(&mut self, token: &T, span: Span) -> bool;

    /// As [`PushParser::expected`].
    fn expected(&self) -> Expected<G>;

    /// As [`PushParser::finish`]. If that is a syntax error and there is no `recover`, more tokens may follow.
    ///
    /// # Errors
    /// As there.
    fn finish(&mut self) -> Result<O, ParseError<G>>;
}

pub trait Sealed {}

impl<'s, A: Actions<'s>, O, R, W> Sealed for PushParser<'s, A, O, R, W> {}

impl<'s, A: Actions<'s>, O, R: Handler<A::Grammar>, W: Tracer<'s>> Push<A::Grammar, A::Token, O>
    for PushParser<'s, A, O, R, W>
{
    fn feed(&mut self, token: A::Token, span: Span) -> Result<(), ParseError<A::Grammar>> {
        Self::feed(self, token, span)
    }

    fn accepts(&mut self, token: &A::Token, span: Span) -> bool {
        self.session.accepts(token, span)
    }

    fn expected(&self) -> Expected<A::Grammar> {
        self.session.expected()
    }

    fn finish(&mut self) -> Result<O, ParseError<A::Grammar>> {
        let handler = &mut |error| self.handler.handle(error);
        match const { R::IS_ON } {
            true => self.session.finish::<true>(handler),
            false => self.session.finish::<false>(handler),
        }
    }
}
