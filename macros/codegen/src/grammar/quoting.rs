//! Small pieces of generated code.

use proc_macro2::{Ident, Literal, Span};

/// A variable that users' code cannot name. Hygiene does not hide their constants and unit structs
/// from its pattern, hence the prefix.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
