//! Gets many attributes on one item past rustc.
//!
//! It counts each attribute of a derive as a level of macro expansion, and allows 128. So the
//! attribute macro packs a long run of ours into one `#[lexer_bundle(..)]`, and the derive unpacks
//! it. Short runs on a variant stay as they are, for any other derive that reads them. Those on the
//! enum do not, as clippy takes two `#[skip]`s that share an option for duplicates.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, ItemEnum};

const LONG_RUN: usize = 64;
const REPEATABLE: [&str; 5] = ["skip", "define", "mode", "token", "regex"];

/// Packs the runs on an enum and on its variants.
pub fn pack(item: TokenStream) -> TokenStream {
    let mut tokens = Vec::from_iter(item);
    if let Some(TokenTree::Group(body)) = tokens.last_mut()
        && body.delimiter() == Delimiter::Brace
        && let Some(packed) = pack_runs(&Vec::from_iter(body.stream()), LONG_RUN)
    {
        let span = body.span();
        *body = Group::new(Delimiter::Brace, packed);
        body.set_span(span);
    }
    let is_repeated = tokens.windows(2).filter(|pair| is_repeatable(pair)).count() > 1;
    pack_runs(&tokens, if is_repeated { 1 } else { LONG_RUN })
        .unwrap_or_else(|| tokens.into_iter().collect())
}

/// `None` if no run has the length `least`.
fn pack_runs(mut tokens: &[TokenTree], least: usize) -> Option<TokenStream> {
    let (mut packed, mut has_bundle) = (Vec::new(), false);
    while !tokens.is_empty() {
        let count = tokens.chunks(2).take_while(|pair| is_repeatable(pair)).count();
        let (run, rest) = tokens.split_at((2 * count).max(1));
        if count < least {
            packed.extend_from_slice(run);
        } else {
            packed.extend(quote!(#[lexer_bundle(#(#run)*)]));
            has_bundle = true;
        }
        tokens = rest;
    }
    has_bundle.then(|| packed.into_iter().collect())
}

fn is_repeatable(pair: &[TokenTree]) -> bool {
    let [TokenTree::Punct(hash), TokenTree::Group(inside)] = pair else { return false };
    let is_ours =
        |name| matches!(name, TokenTree::Ident(name) if REPEATABLE.iter().any(|it| name == it));
    hash.as_char() == '#' && inside.stream().into_iter().next().is_some_and(is_ours)
}

pub fn unpack(item: &mut ItemEnum) -> syn::Result<()> {
    let of_variants = item.variants.iter_mut().map(|variant| &mut variant.attrs);
    for attributes in of_variants.chain([&mut item.attrs]) {
        for attribute in std::mem::take(attributes) {
            match attribute.path().is_ident("lexer_bundle") {
                true => attributes.extend(attribute.parse_args_with(Attribute::parse_outer)?),
                false => attributes.push(attribute),
            }
        }
    }
    Ok(())
}
