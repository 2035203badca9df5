//! Every feature of both macros, where as little as possible means what it usually does.
//!
//! The crate's root names Tablature `runtime`.

pub mod grammars;
#[rustfmt::skip]
pub mod migration;
#[cfg(test)]
mod runs;
mod shadows;
#[rustfmt::skip]
pub mod tokens;
#[cfg(feature = "tree")]
pub mod trees;
