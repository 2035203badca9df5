//! Finds what a user's error has beyond its message, without asking that it implement any trait.
//!
//! Generated code writes `Inspect::<E>::NEW.__find_details()`. Each rank dereferences to the next, so
//! method lookup picks the first whose bounds `E` meets.

#![allow(missing_docs)]

use core::error::Error;
use core::marker::PhantomData;
use core::ops::Deref;

pub struct Details<E> {
    pub source: fn(&E) -> Option<&(dyn Error + 'static)>,
    #[cfg(feature = "miette")]
    pub diagnostic: fn(&E) -> Option<&dyn miette::Diagnostic>,
}

impl<E> Details<E> {
    pub const NONE: Self = Self::with_source(|_| None);

    const fn with_source(source: fn(&E) -> Option<&(dyn Error + 'static)>) -> Self {
        Self {
            source,
            #[cfg(feature = "miette")]
            diagnostic: |_| None,
        }
    }
}

pub struct Inspect<E, const RANK: u8 = 0>(PhantomData<E>);

impl<E, const RANK: u8> Inspect<E, RANK> {
    pub const NEW: Self = Self(PhantomData);
}

macro_rules! fall_back {
    ($($rank:literal),*) => {$(
        impl<E> Deref for Inspect<E, $rank> {
            type Target = Inspect<E, { $rank + 1 }>;

            fn deref(&self) -> &Self::Target {
                &Inspect(PhantomData)
            }
        }
    )*};
}

fall_back!(0, 1, 2, 3);

#[cfg(feature = "miette")]
mod diagnostics {
    use miette::Diagnostic;

    use super::{Deref, Details, Error, Inspect};

    impl<E: Diagnostic> Inspect<E, 0> {
        pub fn __find_details(&self) -> Details<E> {
            Details { source: E::source, diagnostic: |error| Some(error) }
        }
    }

    /// For `miette::Report` and boxes, which only point to a diagnostic.
    impl<E: Deref<Target: AsDiagnostic>> Inspect<E, 1> {
        pub fn __find_details(&self) -> Details<E> {
            Details {
                source: |error| E::Target::source(error),
                diagnostic: |error| Some(E::Target::as_diagnostic(error)),
            }
        }
    }

    /// Generic code can make a trait object only of what has a size.
    pub trait AsDiagnostic: Error {
        fn as_diagnostic(&self) -> &dyn Diagnostic;
    }

    impl<D: Diagnostic> AsDiagnostic for D {
        fn as_diagnostic(&self) -> &dyn Diagnostic {
            self
        }
    }

    impl AsDiagnostic for dyn Diagnostic {
        fn as_diagnostic(&self) -> &dyn Diagnostic {
            self
        }
    }

    impl AsDiagnostic for dyn Diagnostic + Send + Sync {
        fn as_diagnostic(&self) -> &dyn Diagnostic {
            self
        }
    }
}

impl<E: Error> Inspect<E, 2> {
    pub fn __find_details(&self) -> Details<E> {
        Details::with_source(E::source)
    }
}

/// For `Box<dyn Error>` and `anyhow::Error`, which only point to an error.
impl<E: Deref<Target: Error>> Inspect<E, 3> {
    pub fn __find_details(&self) -> Details<E> {
        Details::with_source(|error| E::Target::source(error))
    }
}

impl<E> Inspect<E, 4> {
    pub fn __find_details(&self) -> Details<E> {
        Details::NONE
    }
}
