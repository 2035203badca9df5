//! A type as large as a value on the stack, for a constant outside the header's generics.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::Generics;

use crate::grammar::syntax::regroup;

/// What a value is taken to need if its type cannot be named there.
const UNKNOWN_BYTES: usize = 512;

pub fn stand_in(ty: &TokenStream, generics: &Generics) -> TokenStream {
    without_generics(ty.clone(), generics)
        .unwrap_or_else(|| quote!([::core::primitive::u8; #UNKNOWN_BYTES]))
}

/// `None` if the type has a parameter, a part that is inferred, or a macro that may hide either.
fn without_generics(ty: TokenStream, generics: &Generics) -> Option<TokenStream> {
    let is_unknown = |name: &Ident| {
        name == "_"
            || name == "Self"
            || generics.type_params().any(|parameter| parameter.ident == *name)
            || generics.const_params().any(|parameter| parameter.ident == *name)
    };
    let (mut plain, mut is_lifetime) = (TokenStream::new(), false);
    for tree in ty {
        let tree = match tree {
            TokenTree::Group(group) => regroup(
                group.delimiter(),
                without_generics(group.stream(), generics)?,
                group.span(),
            ),
            TokenTree::Ident(name) if is_lifetime => {
                let is_declared = generics.lifetimes().any(|it| it.lifetime.ident == name);
                TokenTree::Ident(if is_declared { Ident::new("static", name.span()) } else { name })
            }
            TokenTree::Ident(name) if is_unknown(&name) => return None,
            TokenTree::Punct(mark) if mark.as_char() == '!' => return None,
            other => other,
        };
        is_lifetime = matches!(&tree, TokenTree::Punct(mark) if mark.as_char() == '\'');
        plain.extend([tree]);
    }
    Some(plain)
}
