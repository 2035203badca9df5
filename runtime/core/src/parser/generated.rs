//! What the code that `grammar!` generates needs.

#![allow(missing_docs)]

#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;

pub use super::automaton::{
    Conversion, Entry, Forks, Insertion, NamedRule, Names, Part, Rewrite, Tables, Terminal,
};
pub use super::engine::accepts::{ByClone, ByNoClone, Duplicate};
pub use super::engine::actions::{Closures, Licence};
pub use super::engine::apart::{apart, apart_on_copies};
pub use super::engine::compiled::{Absent, AtLeast, Compiled, Present, Textless};
pub use super::engine::effect::Performed;
#[cfg(feature = "alloc")]
pub use super::engine::lists::pushed;
pub use super::engine::setup::Setup;
pub use super::engine::slot::inline_slots;
pub use super::engine::values::{Marker, Or};
pub use super::error::grammar::Errors;
pub use super::slips::{Given, Question, never};
pub use crate::__tablature_without_alloc as without_alloc;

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
}

#[cfg(not(feature = "alloc"))]
pub fn pushed<T>(list: Vec<T>, _: T) -> Vec<T> {
    list
}

#[cfg(not(feature = "alloc"))]
impl<T> core::ops::Deref for Vec<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}
