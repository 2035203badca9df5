//! The parser that `grammar!` gives users, in layers. Each uses only those before it:
//! `automaton`, `error`, `input`, `plan`, `shape`, `tree`, `engine`, `api`.

#[forbid(unsafe_code)]
pub(crate) mod api;
#[forbid(unsafe_code)]
pub mod automaton;
mod engine;
#[forbid(unsafe_code)]
pub(crate) mod error;
pub mod generated;
#[forbid(unsafe_code)]
pub mod input;
#[forbid(unsafe_code)]
pub mod plan;
#[cfg(feature = "tree")]
#[forbid(unsafe_code)]
pub mod shape;
#[forbid(unsafe_code)]
mod slips;
#[cfg(feature = "tree")]
#[forbid(unsafe_code)]
pub mod tree;

pub use engine::actions::Actions;
