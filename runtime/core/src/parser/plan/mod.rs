//! Every decision that is made on states alone: how to read a token, and how to go on after an error.
//!
//! Nothing here is generic, so it is compiled once. Compiled parsers and `cargo tablature` both run it.

#![allow(missing_docs)]

mod follower;
pub(super) mod reading;
mod recovery;
#[cfg(feature = "alloc")]
mod search;
#[cfg(feature = "alloc")]
mod stacks;

pub use follower::{Consumed, Ended, Follower, Input, Invention, Item};
pub use reading::Token;
pub use recovery::{Recovery, error_depth};
