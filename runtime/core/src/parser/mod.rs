//! The parser that `grammar!` gives users.
//!
//! Generated code supplies constant `Tables` and one closure with all the actions. `driver` runs
//! one token through them on a `Machine`. `direct` loops over that and stops at the first error.
//! `session` first tries each token on the states alone, for push parsing and for `recovery`.

pub(crate) mod builder;
mod direct;
mod driver;
pub(crate) mod error;
pub(crate) mod expected;
pub mod generated;
pub(crate) mod grammar;
mod lookahead;
mod machine;
pub(crate) mod push;
mod reading;
mod recovery;
mod session;
mod simulate;
mod stack;
mod tables;
pub(crate) mod trace;
mod values;
