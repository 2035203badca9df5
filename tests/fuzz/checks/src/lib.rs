//! One function for each fuzz target. It panics on a fault, and tells whether its input was valid.

mod declarations;
mod language;
mod parsers;
mod streams;
mod trees;

pub use declarations::{flex, grammar, lalrpop, lexer, yacc};
pub use parsers::parsers;
pub use streams::streams;
pub use trees::trees;
