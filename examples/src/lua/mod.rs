//! The syntax of Lua 5.4, from sections 3 and 9 of its reference manual.
//!
//! What `luac` checks beyond syntax is not checked here: where `...`, `break` and `goto` may
//! stand, and the names of labels and attributes.

pub mod ast;
mod grammar;
mod literal;
mod token;
pub mod tree;

use bumpalo::Bump;
use tablature::ParseError;

pub use grammar::Lua;
pub use token::Token;

/// The tree of a chunk, or all its errors.
pub fn parse<'a>(
    source: &'a [u8],
    arena: &'a Bump,
) -> Result<ast::Block<'a>, Vec<ParseError<Lua>>> {
    Lua::block(arena).parse(source).map_err(|_| Lua::block(arena).errors(source))
}
