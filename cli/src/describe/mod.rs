//! What the commands say of a grammar: its symbols in the user's words, its sets and its class.

pub mod ll1;
pub mod summary;
pub mod wording;
