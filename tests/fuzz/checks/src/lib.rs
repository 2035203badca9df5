//! One function for each fuzz target. It panics on a fault, and tells whether its input was valid.

mod declarations;
mod language;
mod parsers;

pub use declarations::{flex, grammar, lexer, yacc};
pub use parsers::parsers;
