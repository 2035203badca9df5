//! The lifetimes in a user's type.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Lifetime;

/// Each lifetime that is written in `tokens`.
pub fn lifetimes_in(tokens: TokenStream) -> Vec<Lifetime> {
    let (mut found, mut trees) = (Vec::new(), tokens.into_iter());
    while let Some(tree) = trees.next() {
        match tree {
            TokenTree::Group(group) => found.extend(lifetimes_in(group.stream())),
            TokenTree::Punct(mark) if mark.as_char() == '\'' => {
                if let Some(TokenTree::Ident(ident)) = trees.next() {
                    found.push(Lifetime { apostrophe: mark.span(), ident });
                }
            }
            _ => {}
        }
    }
    found
}

/// Whether a type names `lifetime`, or has a macro that might.
pub fn may_hold(ty: TokenStream, lifetime: &Lifetime) -> bool {
    fn has_macro(ty: TokenStream) -> bool {
        ty.into_iter().any(|tree| match tree {
            TokenTree::Group(group) => has_macro(group.stream()),
            TokenTree::Punct(mark) => mark.as_char() == '!',
            _ => false,
        })
    }
    lifetimes_in(ty.clone()).contains(lifetime) || has_macro(ty)
}

/// The lifetimes that a type needs from outside: not `'static`, nor those of its own `for<..>`.
pub fn free_in(ty: TokenStream) -> Vec<Lifetime> {
    let bound = bound_in(ty.clone());
    let mut found = lifetimes_in(ty);
    found.retain(|lifetime| lifetime.ident != "static" && !bound.contains(lifetime));
    found
}

fn bound_in(ty: TokenStream) -> Vec<Lifetime> {
    let (mut bound, mut trees) = (Vec::new(), ty.into_iter());
    while let Some(tree) = trees.next() {
        match tree {
            TokenTree::Group(group) => bound.extend(bound_in(group.stream())),
            TokenTree::Ident(word) if word == "for" => {
                let list = (trees.by_ref()).take_while(
                    |tree| !matches!(tree, TokenTree::Punct(mark) if mark.as_char() == '>'),
                );
                bound.extend(lifetimes_in(list.collect()));
            }
            _ => {}
        }
    }
    bound
}

/// Writes `lifetime` for each `'_`, and after each `&` that has none.
pub fn fill_elided(ty: TokenStream, lifetime: &Lifetime) -> TokenStream {
    let starts_lifetime = |tree: &TokenTree| tree.to_string().starts_with('\'');
    let (mut filled, mut trees) = (TokenStream::new(), ty.into_iter().peekable());
    while let Some(tree) = trees.next() {
        let text = if let TokenTree::Group(_) = tree { String::new() } else { tree.to_string() };
        match (&tree, text.as_str()) {
            (TokenTree::Group(group), _) => {
                let inside = fill_elided(group.stream(), lifetime);
                let mut rebuilt = Group::new(group.delimiter(), inside);
                rebuilt.set_span(group.span());
                filled.extend([TokenTree::Group(rebuilt)]);
            }
            // A function type has elision of its own, and an array's length is no type.
            (_, "fn" | "Fn" | "FnMut" | "FnOnce" | ";") => {
                filled.extend([tree].into_iter().chain(trees.by_ref()));
            }
            (_, "&") if !trees.peek().is_some_and(starts_lifetime) => {
                filled.extend(quote!(& #lifetime));
            }
            (_, "'") if trees.next_if(|next| next.to_string() == "_").is_some() => {
                lifetime.to_tokens(&mut filled);
            }
            _ => filled.extend([tree]),
        }
    }
    filled
}

#[cfg(test)]
mod tests {
    use super::free_in;

    #[test]
    fn a_binder_hides_its_own_lifetimes_and_no_others() {
        let ty = "(&'s str, Box<dyn for<'a, 'b> Fn(&'a u8, &'b &'static u8, &'t u8)>)";
        let free = free_in(ty.parse().unwrap());
        assert_eq!(free.iter().map(ToString::to_string).collect::<Vec<_>>(), ["'s", "'t"]);
    }
}
