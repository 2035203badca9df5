//! What `#[lexer(from = ..)]` needs to take the tokens and errors of another lexer.

#![allow(missing_docs)]

use core::marker::PhantomData;

use crate::{Lex, LexError, Span};

/// LALRPOP stops at the first error, so a lexer written for it may repeat that one for ever.
const MOST_ERRORS_IN_A_ROW: usize = 1_000;

/// The body of `Token::adapt`. `convert` gives `None` for a token that no pattern matches.
#[inline]
pub fn adapt<'s, T: Lex<'s>, Foreign, E>(
    mut items: impl Iterator<Item = Result<(usize, Foreign, usize), E>>,
    convert: impl Fn(Foreign) -> Option<T>,
) -> impl Iterator<Item = (Result<T, LexError<T::Error>>, Span)>
where
    T::Error: From<E>,
{
    let (mut last_end, mut errors) = (0, 0);
    core::iter::from_fn(
        #[inline(always)]
        move || match items.next()? {
            Ok((start, token, end)) => {
                (last_end, errors) = (end, 0);
                let span = Span::new(start, end);
                Some((convert(token).ok_or_else(|| LexError::new(span)), span))
            }
            Err(_) if errors == MOST_ERRORS_IN_A_ROW => None,
            Err(error) => {
                errors += 1;
                let span = Span::new(last_end, last_end);
                Some((Err(LexError::carrying(span, error.into(), T::error_abilities)), span))
            }
        },
    )
}

/// `Cloning::<E>::IS_CLONE` finds the inherent constant if it applies, and else the trait's.
pub struct Cloning<E>(PhantomData<E>);

impl<E: Clone> Cloning<E> {
    pub const IS_CLONE: bool = true;
}

pub trait NotClone {
    const IS_CLONE: bool = false;
}

impl<E> NotClone for Cloning<E> {}

/// How errors keep an `E`. Recovery copies them, and another lexer's need not be `Clone`.
#[diagnostic::on_unimplemented(
    message = "the lexer's error type `{Self}` is not `Clone`",
    note = "with the `alloc` feature of tablature, it would be kept in an `Arc`"
)]
pub trait Kept<const IS_CLONE: bool> {
    type Type;
}

impl<E> Kept<true> for E {
    type Type = E;
}

#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
impl<E> Kept<false> for E {
    type Type = alloc::sync::Arc<E>;
}
