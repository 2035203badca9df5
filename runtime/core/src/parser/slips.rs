//! Checks of actions that only the compiler can make, with messages that say the cure.

#![allow(missing_docs)]

use core::convert::Infallible;

/// The value of a branch that is never taken. Unlike `unreachable!()` it does not diverge, so the
/// code after an action that always fails is not called unreachable.
pub fn never<T>() -> T {
    unreachable!()
}

#[diagnostic::on_unimplemented(
    message = "this action gives `{T}`, but its rule has no type",
    label = "the rule's value is `()`",
    note = "write `-> Type` after the rule's name, or drop the value with `{{ ..; }}`"
)]
pub trait NoValue<T> {}

#[diagnostic::do_not_recommend]
impl NoValue<()> for () {}

/// The value of an action whose rule has no type. Its type is known before it meets the bound.
pub struct Given<T>(pub T);

impl<T> Given<T> {
    #[inline(always)]
    pub fn no_value(self)
    where
        (): NoValue<T>,
    {
    }
}

#[diagnostic::on_unimplemented(
    message = "`?` needs an error type, and this grammar has none",
    label = "this is `{Self}`",
    note = "put `#[error(Type)]` before `parser`"
)]
pub trait CannotFail<T> {
    fn __value(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T, E: Into<Infallible>> CannotFail<T> for Result<T, E> {
    #[inline(always)]
    fn __value(self) -> T {
        let Ok(value) = self.map_err(Into::<Infallible>::into);
        value
    }
}

/// Stands for `?` in a grammar without `#[error(Type)]`.
pub trait Question: Sized {
    #[inline(always)]
    fn __question<T>(self) -> T
    where
        Self: CannotFail<T>,
    {
        self.__value()
    }
}

impl<T> Question for T {}
