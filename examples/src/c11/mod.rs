//! The syntax of C11 after preprocessing, from annex A of the standard.
//!
//! `T * x;` is a declaration if `T` names a type, and a product if not. So the parser keeps track
//! of which names are `typedef` names, and `reclassify` tells the two kinds of token apart.
//! Types are not checked, and compilers' extensions are not accepted.

mod grammar;
mod scopes;
mod token;

use tablature::ParseError;

pub use grammar::C11;
pub use scopes::Scopes;
pub use token::Token;

/// Generated code can have an `else if` chain longer than the default depth allows.
const MAX_DEPTH: usize = 100_000;

/// The names of the functions that a translation unit defines, or all its errors.
pub fn parse(source: &str) -> Result<Vec<&str>, Vec<ParseError<C11>>> {
    let result = C11::translation_unit(&mut Scopes::default()).max_depth(MAX_DEPTH).parse(source);
    // `reclassify` needs the actions, so `errors` runs them again, and must start with no names.
    result.map_err(|_| {
        C11::translation_unit(&mut Scopes::default()).max_depth(MAX_DEPTH).errors(source)
    })
}
