//! Payloads that come from the lexeme with no callback.
//!
//! Generated code writes `(&&FromText::<Payload, _>::of(text)).__payload()` with both traits in scope.
//! Method lookup sees through aliases, which a macro cannot. The `__` keeps these methods apart from
//! users' own, and out of the compiler's suggestions.

#![allow(missing_docs)]

use core::marker::PhantomData;
use core::str::FromStr;

use super::error::{Cause, LexError};
use super::{Lex, Lexer};
use crate::Span;

pub struct FromText<'s, P, S: ?Sized>(&'s S, PhantomData<P>);

impl<'s, P, S: ?Sized> FromText<'s, P, S> {
    #[inline(always)]
    pub fn of(text: &'s S) -> Self {
        Self(text, PhantomData)
    }
}

/// The first choice: types that hold the text as it stands.
pub trait ByText<P> {
    fn __payload(self) -> Option<P>;
}

/// Implements [`ByText`] for a type in its two forms, with either kind of source.
macro_rules! by_text {
    (|$lexeme:ident: $source:ty| -> $payload:ty $body:block) => {
        impl<'s: 'p, 'p> ByText<$payload> for &&FromText<'s, $payload, $source> {
            #[inline(always)]
            fn __payload(self) -> Option<$payload> {
                let $lexeme = self.0;
                $body
            }
        }
    };
    ($text:ty, $bytes:ty) => {
        by_text!(|text: str| -> $text { Some(text.into()) });
        by_text!(|text: str| -> $bytes { Some(text.as_bytes().into()) });
        by_text!(|bytes: [u8]| -> $text { core::str::from_utf8(bytes).ok().map(Into::into) });
        by_text!(|bytes: [u8]| -> $bytes { Some(bytes.into()) });
    };
}

by_text!(&'p str, &'p [u8]);

#[cfg(feature = "alloc")]
mod owned {
    use alloc::borrow::Cow;
    use alloc::boxed::Box;
    use alloc::rc::Rc;
    use alloc::string::String;
    use alloc::vec::Vec;

    use super::{ByText, FromText};

    by_text!(String, Vec<u8>);
    by_text!(Cow<'p, str>, Cow<'p, [u8]>);
    by_text!(Box<str>, Box<[u8]>);
    by_text!(Rc<str>, Rc<[u8]>);
    #[cfg(target_has_atomic = "ptr")]
    by_text!(alloc::sync::Arc<str>, alloc::sync::Arc<[u8]>);
}

/// The second choice.
pub trait ByParsing<P> {
    fn __payload(self) -> Option<P>
    where
        P: ParsedPayload;
}

impl<P> ByParsing<P> for &FromText<'_, P, str> {
    #[inline(always)]
    fn __payload(self) -> Option<P>
    where
        P: ParsedPayload,
    {
        P::__parse(self.0)
    }
}

impl<P> ByParsing<P> for &FromText<'_, P, [u8]> {
    #[inline(always)]
    fn __payload(self) -> Option<P>
    where
        P: ParsedPayload,
    {
        P::__parse(core::str::from_utf8(self.0).ok()?)
    }
}

/// `FromStr`, with a message that says what to do without it.
#[diagnostic::on_unimplemented(
    message = "a payload of type `{Self}` cannot be made from the token's text",
    label = "this is not a slice of the source, and does not implement `FromStr`",
    note = "give the rule a callback, as in `#[regex(\"..\", |lex| ..)]`, or implement `FromStr`"
)]
pub trait ParsedPayload: Sized {
    fn __parse(text: &str) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<P: FromStr> ParsedPayload for P {
    #[inline(always)]
    fn __parse(text: &str) -> Option<Self> {
        text.parse().ok()
    }
}

/// The error for text at `span` that did not convert to the payload of the token called `name`.
#[inline]
pub fn invalid_payload<E>(name: &'static &'static str, span: Span) -> LexError<E> {
    LexError::with_cause(span, Cause::invalid(Some(name), false))
}

/// The result of `Lex::act` for a match of `kind`, given its token if the payload converted.
#[inline(always)]
pub fn converted<'s, T: Lex<'s>>(
    lexer: &Lexer<'s, T>,
    kind: usize,
    token: Option<T>,
) -> Result<Option<T>, LexError<T::Error>> {
    match token {
        Some(token) => Ok(Some(token)),
        None => Err(invalid_payload(&T::tables(&lexer.extras).names[kind], lexer.own_span())),
    }
}
