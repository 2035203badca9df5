//! Small languages that use all that could set one way of running a parser apart from another.
//! The tests of `grammar!` hold the compiled ways to one another, and the command's hold it to them.

pub mod contextual;
pub mod guarded;
pub mod layers;
pub mod resuming;
pub mod soft;
pub mod texts;
pub mod token;
