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

/// A raw identifier if `name` is a keyword. It must not be one of those that have no raw form.
pub fn identifier(name: &str, span: Span) -> Ident {
    let is_keyword = name == "gen" || syn::parse_str::<Ident>(name).is_err();
    if is_keyword { Ident::new_raw(name, span) } else { Ident::new(name, span) }
}
