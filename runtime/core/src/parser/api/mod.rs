//! What users call.

pub(crate) mod parse;
pub(crate) mod push;
pub(crate) mod switch;
pub(crate) mod trace;
