//! What the code that `grammar!` generates needs, and `cargo tablature` to parse as that code does.

#![allow(missing_docs)]

#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;

pub use super::error::advice::{Advice, Edit};
pub use super::error::message::{Mismatch, NamedRule, Names, Unexpected};
pub use super::expected::collect as collect_expected;
pub use super::grammar::{Closures, Errors, Licence};
pub use super::machine::Performed;
pub use super::reading::{Conversion, Parts, Rewrite};
#[cfg(feature = "alloc")]
pub use super::recovery::search;
pub use super::recovery::{Shortcuts, error_depth};
pub use super::simulate::States;
pub use super::stack::AtLeast;
pub use super::tables::Tables;
pub use super::values::Marker;
pub use crate::__tablature_without_alloc as without_alloc;
pub use crate::lexer::error::is_malformed_token;

/// Keeps a share of a large grammar's actions in a function of its own, which compiles faster.
#[inline(never)]
pub fn apart<R>(actions: impl FnOnce() -> R) -> R {
    actions()
}

#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __tablature_without_alloc {
    ($($error:tt)*) => {};
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __tablature_without_alloc {
    ($($error:tt)*) => { $($error)* };
}

/// Only named next to the compile error that says that there is no `Vec`, to prevent further ones.
#[cfg(not(feature = "alloc"))]
pub struct Vec<T>([T; 0]);

#[cfg(not(feature = "alloc"))]
impl<T> Vec<T> {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self([])
    }

    pub fn push(&mut self, _: T) {}
}

#[cfg(not(feature = "alloc"))]
impl<T> core::ops::Deref for Vec<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}
