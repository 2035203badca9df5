//! What callbacks may return, and how generated code tells those types apart.
//!
//! Method lookup does the telling, because unlike trait selection it takes the first candidate that
//! fits. So a result whose type is still open, as of `.into()` or `Ok(x)`, needs no annotation.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::error::{Cause, LexError};
use super::{Lex, Lexer};

/// What a callback may return in place of its variant's payload.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action<T, E = Infallible> {
    /// Yield this token, of any variant.
    Emit(T),
    /// Drop the match and go on.
    Skip,
    /// Yield a lexical error that carries this value.
    Fail(E),
}

/// A callback's result, in one form. `P` is the payload of the rule's own variant.
#[doc(hidden)]
pub enum Verdict<T, P, E> {
    Payload(P),
    Action(Action<T, E>),
    Refused,
}

/// Calls a callback, which thereby learns the type of its argument.
#[doc(hidden)]
#[inline(always)]
pub fn call<'s, T: Lex<'s>, P, R>(
    lexer: &mut Lexer<'s, T>,
    callback: impl FnOnce(&mut Lexer<'s, T>) -> R,
) -> Returned<T, P, R> {
    Returned(callback(lexer), PhantomData)
}

#[doc(hidden)]
pub struct Returned<T, P, R>(R, PhantomData<(T, P)>);

impl<T, P> Returned<T, P, P> {
    #[inline(always)]
    pub fn __verdict(self) -> Verdict<T, P, Infallible> {
        Verdict::Payload(self.0)
    }
}

/// The second choice, for a result that is not the payload itself.
#[doc(hidden)]
pub trait ByWrapper<T, P, R> {
    fn __verdict(self) -> Verdict<T, P, R::Error>
    where
        R: CallbackResult<T, P>;
}

impl<T, P, R> ByWrapper<T, P, R> for Returned<T, P, R> {
    #[inline(always)]
    fn __verdict(self) -> Verdict<T, P, R::Error>
    where
        R: CallbackResult<T, P>,
    {
        self.0.into_verdict()
    }
}

#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but the payload is `{P}`",
    label = "returns `{Self}`",
    note = "a callback returns the payload, an `Option` or `Result` of it, or a `tablature::Action`"
)]
pub trait CallbackResult<T, P> {
    type Error;

    fn into_verdict(self) -> Verdict<T, P, Self::Error>;
}

#[diagnostic::do_not_recommend]
impl<T, P> CallbackResult<T, P> for Option<P> {
    type Error = Infallible;

    #[inline(always)]
    fn into_verdict(self) -> Verdict<T, P, Infallible> {
        self.map_or(Verdict::Refused, Verdict::Payload)
    }
}

#[diagnostic::do_not_recommend]
impl<T> CallbackResult<T, ()> for bool {
    type Error = Infallible;

    #[inline(always)]
    fn into_verdict(self) -> Verdict<T, (), Infallible> {
        if self { Verdict::Payload(()) } else { Verdict::Refused }
    }
}

#[diagnostic::do_not_recommend]
impl<T, P, E> CallbackResult<T, P> for Result<P, E> {
    type Error = E;

    #[inline(always)]
    fn into_verdict(self) -> Verdict<T, P, E> {
        self.map_or_else(|error| Verdict::Action(Action::Fail(error)), Verdict::Payload)
    }
}

#[diagnostic::do_not_recommend]
impl<T, P, E> CallbackResult<T, P> for Action<T, E> {
    type Error = E;

    #[inline(always)]
    fn into_verdict(self) -> Verdict<T, P, E> {
        Verdict::Action(self)
    }
}

/// Finds how a callback's error `E` becomes the lexer's error `U`, as `(&&&&pair).__converter()`.
#[doc(hidden)]
pub struct Errors<E, U>(PhantomData<fn(E) -> U>);

impl<T, P, E> Verdict<T, P, E> {
    #[inline(always)]
    pub fn errors<U>(&self) -> Errors<E, U> {
        Errors(PhantomData)
    }
}

/// The callback fails with the lexer's own error type, or has left its type open.
#[doc(hidden)]
pub trait BySameError<U>: Sized {
    #[inline(always)]
    fn __converter(self) -> fn(U) -> Option<U> {
        Some
    }
}

impl<U> BySameError<U> for &&&&Errors<U, U> {}

/// The callback cannot fail, or the lexer has no error type to keep the value in.
#[doc(hidden)]
pub trait ByNoError<E, U>: Sized {
    #[inline(always)]
    fn __converter(self) -> fn(E) -> Option<U> {
        |_| None
    }
}

impl<U> ByNoError<Infallible, U> for &&&Errors<Infallible, U> {}
impl<E> ByNoError<E, Infallible> for &&Errors<E, Infallible> {}

#[doc(hidden)]
pub trait ByIntoError<E, U>: Sized {
    #[inline(always)]
    fn __converter(self) -> fn(E) -> Option<U>
    where
        E: Into<U>,
    {
        |error: E| Some(error.into())
    }
}

impl<E, U> ByIntoError<E, U> for &Errors<E, U> {}

/// Turns the verdict on a match into the result of `Lex::act`.
/// `kind` is that of the rule's variant, and `wrap` makes it. A skip has neither.
#[doc(hidden)]
#[inline(always)]
pub fn settle<'s, T: Lex<'s>, P, E>(
    lexer: &Lexer<'s, T>,
    kind: Option<usize>,
    wrap: impl FnOnce(P) -> Option<T>,
    convert: fn(E) -> Option<T::Error>,
    verdict: Verdict<T, P, E>,
) -> Result<Option<T>, LexError<T::Error>> {
    let error = match verdict {
        Verdict::Payload(payload) => return Ok(wrap(payload)),
        Verdict::Action(Action::Emit(token)) => return Ok(Some(token)),
        Verdict::Action(Action::Skip) => return Ok(None),
        Verdict::Action(Action::Fail(error)) => convert(error),
        Verdict::Refused => None,
    };
    let is_incomplete = lexer.cursor.has_met_end;
    let cause = match error {
        Some(error) => Cause::User { error, abilities: T::error_abilities, is_incomplete },
        None => {
            let name = kind.and_then(|kind| T::tables(&lexer.extras).names.get(kind));
            Cause::invalid(name, is_incomplete)
        }
    };
    Err(LexError::with_cause(lexer.own_span(), cause))
}
