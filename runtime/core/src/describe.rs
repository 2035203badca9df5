//! Shows a user's error type in messages without asking that it implement any trait.
//!
//! Generated code writes `(&&&Describe::<E>::NEW).__describer()` with the three traits in scope.
//! Method lookup then picks `Display` if `E` has it, else `Debug`, else nothing.

#![allow(missing_docs)]

use core::fmt::{self, Debug, Display, Formatter};
use core::marker::PhantomData;

/// Writes an `E`, if there is a way to.
pub type Describer<E> = Option<fn(&E, &mut Formatter<'_>) -> fmt::Result>;

pub struct Describe<E>(PhantomData<E>);

impl<E> Describe<E> {
    pub const NEW: Self = Self(PhantomData);
}

pub trait ByDisplay<E> {
    fn __describer(self) -> Describer<E>;
}

impl<E: Display> ByDisplay<E> for &&&Describe<E> {
    fn __describer(self) -> Describer<E> {
        Some(<E as Display>::fmt)
    }
}

pub trait ByDebug<E> {
    fn __describer(self) -> Describer<E>;
}

impl<E: Debug> ByDebug<E> for &&Describe<E> {
    fn __describer(self) -> Describer<E> {
        Some(<E as Debug>::fmt)
    }
}

pub trait ByNothing<E> {
    fn __describer(self) -> Describer<E>;
}

impl<E> ByNothing<E> for &Describe<E> {
    fn __describer(self) -> Describer<E> {
        None
    }
}

/// Compares two values of `E`, if there is a way to.
pub type Comparer<E> = Option<fn(&E, &E) -> bool>;

/// Used as `(&&Describe::<E>::NEW).__comparer()`.
pub trait ByPartialEq<E> {
    fn __comparer(self) -> Comparer<E>;
}

impl<E: PartialEq> ByPartialEq<E> for &&Describe<E> {
    fn __comparer(self) -> Comparer<E> {
        Some(E::eq)
    }
}

pub trait ByNoEquality<E> {
    fn __comparer(self) -> Comparer<E>;
}

impl<E> ByNoEquality<E> for &Describe<E> {
    fn __comparer(self) -> Comparer<E> {
        None
    }
}
