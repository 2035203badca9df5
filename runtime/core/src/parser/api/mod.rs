//! What users call.

pub(crate) mod parse;
pub(crate) mod push;
#[cfg(feature = "std")]
mod reader;
pub(crate) mod switch;
pub(crate) mod trace;
