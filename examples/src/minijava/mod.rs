//! MiniJava, the language of Appel and Palsberg's *Modern Compiler Implementation in Java*.
//!
//! [`parse`] builds a tree in an arena, and [`check_names`] then looks at every name in it.

pub mod ast;
mod grammar;
mod names;
mod token;

use bumpalo::Bump;
use tablature::ParseError;

pub use grammar::MiniJava;
pub use names::{NameError, check_names};
pub use token::Token;

/// The classes of a program, the main one first, or all its syntax errors.
pub fn parse<'a>(
    source: &'a str,
    arena: &'a Bump,
) -> Result<&'a [ast::Class<'a>], Vec<ParseError<MiniJava>>> {
    MiniJava::program(arena).parse(source).map_err(|_| MiniJava::program(arena).errors(source))
}
