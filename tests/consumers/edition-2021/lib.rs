//! The language in edition 2021.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

use tablature as runtime;

#[path = "../language/mod.rs"]
pub mod language;
