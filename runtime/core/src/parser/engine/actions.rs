//! The actions that `grammar!` supplies.

use core::marker::PhantomData;

use super::compiled::Compiled;
use super::effect::Performed;
use super::lookahead::Lookahead;
use super::machine::{Machine, Place};
use super::values::{Marker, Values};
use crate::Lex;
use crate::parser::error::ParseError;
use crate::parser::error::grammar::Grammar;
use crate::source::Window;

/// The actions of a grammar, with the arguments of its entry point, over a source that lives for `'s`.
///
/// # Safety
/// Only `grammar!` may implement it. The actions must fit the grammar's tables and the lexer's kinds,
/// and be `Send` only if all the values that they make are.
pub unsafe trait Actions<'s> {
    /// The unit struct that `grammar!` declares.
    type Grammar: Compiled;
    /// The lexer's enum.
    type Token: Lex<'s, Error = <Self::Grammar as Grammar>::LexerError>;

    #[doc(hidden)]
    type Values: Values;

    /// Runs a production's operation, a guard or a conversion.
    ///
    /// # Safety
    /// The tables must call for this operation in the machine's state and on this lookahead.
    #[doc(hidden)]
    unsafe fn perform(
        &mut self,
        operation: usize,
        machine: &mut Machine<'_, Self::Grammar, Self::Values>,
        lookahead: &mut Lookahead<'s, Self::Token>,
    ) -> Performed<Self::Grammar>;

    /// Moves the payload of a token that is being shifted to its slot.
    #[doc(hidden)]
    fn stash(&self, token: Self::Token, place: Place<'_, Self::Values>);

    /// Told of each shift that is not fused with a reduction.
    #[doc(hidden)]
    #[inline(always)]
    fn note_shift(&mut self, _lookahead: &Lookahead<'s, Self::Token>) {}
}

/// [`Actions`] as two closures, which can capture the header's parameters whatever their types.
#[doc(hidden)]
pub struct Closures<'s, G, T, V, P, S> {
    perform: P,
    stash: S,
    #[allow(clippy::type_complexity)]
    types: PhantomData<fn(&'s (), G, T, V) -> (&'s (), G, T, V)>,
    /// Makes this `Send` only if the values are.
    values: PhantomData<V>,
}

impl<'s, G, T, V, P, S> Closures<'s, G, T, V, P, S>
where
    G: Compiled,
    T: Lex<'s>,
    P: FnMut(usize, &mut Machine<'_, G, V>, &mut Lookahead<'s, T>) -> Performed<G>,
    S: Fn(T, Place<'_, V>),
{
    /// Safe only so that users' actions need not stand in an `unsafe` block: see [`Licence`].
    #[inline(always)]
    pub fn new(_: Licence, _: Marker<V>, stash: S, perform: P) -> Self {
        // On the very types that run, whatever aliases and generics lead to them.
        const { Licence::check(G::SHAPES, T::SHAPES) };
        Self { perform, stash, types: PhantomData, values: PhantomData }
    }
}

/// The promise that [`Closures`] meet the contract of [`Actions`].
#[doc(hidden)]
pub struct Licence(());

impl Licence {
    /// Checks at compile time that a grammar was built for the lexer that it is given. Here the
    /// lexer's name means one enum outside the header's generics, and may mean any within them:
    ///
    /// ```compile_fail,E0080
    /// mod small {
    ///     #[tablature::lexer]
    ///     pub enum Token { #[token("a")] A }
    /// }
    /// #[tablature::lexer]
    /// pub enum Large { #[token("a")] A, #[token("b")] B }
    ///
    /// use small::*;
    /// type Token<T> = T;
    /// type T = small::Token;
    /// macro_rules! hidden { () => { T } }
    ///
    /// tablature::grammar! {
    ///     pub parser P<'s, T: tablature::Lex<'s, Error = std::convert::Infallible>> for Token<hidden!()>;
    ///     pub rule start { "a" }
    /// }
    /// let _ = P::start::<Large>().parse("b");
    /// ```
    pub const fn check(expected_shapes: &[u8], shapes: &[u8]) {
        let mut kind = 0;
        while kind < expected_shapes.len()
            && kind < shapes.len()
            && expected_shapes[kind] == shapes[kind]
        {
            kind += 1;
        }
        assert!(
            kind == expected_shapes.len() && kind == shapes.len(),
            "the header's lexer names two different enums"
        );
    }

    /// # Safety
    /// It must be used for closures that meet the contract of [`Actions`].
    #[inline(always)]
    pub unsafe fn new() -> Self {
        Self(())
    }
}

// SAFETY: making the value took a `Licence`.
unsafe impl<'s, G, T, V, P, S> Actions<'s> for Closures<'s, G, T, V, P, S>
where
    G: Compiled,
    T: Lex<'s, Error = G::LexerError>,
    V: Values,
    P: FnMut(usize, &mut Machine<'_, G, V>, &mut Lookahead<'s, T>) -> Performed<G>,
    S: Fn(T, Place<'_, V>),
{
    type Grammar = G;
    type Token = T;
    type Values = V;

    #[inline(always)]
    unsafe fn perform(
        &mut self,
        operation: usize,
        machine: &mut Machine<'_, G, V>,
        lookahead: &mut Lookahead<'s, T>,
    ) -> Performed<G> {
        (self.perform)(operation, machine, lookahead)
    }

    #[inline(always)]
    fn stash(&self, token: T, place: Place<'_, V>) {
        (self.stash)(token, place);
    }
}

pub type SourceOf<'s, A> = <<A as Actions<'s>>::Token as Lex<'s>>::Source;

pub type WindowOf<'s, A> = Window<'s, SourceOf<'s, A>>;

pub type Parsed<'s, A, O> = Result<O, ParseError<<A as Actions<'s>>::Grammar>>;
