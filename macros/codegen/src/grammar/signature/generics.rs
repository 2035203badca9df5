//! What a header leaves unsaid about lifetimes.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{GenericArgument, Generics, Lifetime, Path, PathArguments, Type, TypeReference};

use crate::grammar::syntax::Header;
use crate::lifetimes::{fill_elided, lifetimes_in};
use crate::vocabulary::Vocabulary;

/// The lexer's enum, with `lifetime` for those that are left out or that `is_replaced`.
pub fn lexer_with(
    header: &Header,
    vocabulary: &Vocabulary,
    lifetime: &Lifetime,
    is_replaced: fn(&Lifetime) -> bool,
) -> Path {
    let mut lexer = header.lexer.clone();
    let Some(last) = lexer.segments.last_mut() else { return lexer };
    match &mut last.arguments {
        PathArguments::AngleBracketed(written) => {
            for argument in &mut written.args {
                if matches!(argument, GenericArgument::Lifetime(written) if is_replaced(written)) {
                    *argument = GenericArgument::Lifetime(lifetime.clone());
                }
            }
        }
        PathArguments::None if vocabulary.lifetimes > 0 => {
            let all = std::iter::repeat_n(lifetime, vocabulary.lifetimes);
            last.arguments = PathArguments::AngleBracketed(syn::parse_quote!(<#(#all),*>));
        }
        _ => {}
    }
    lexer
}

/// The source's lifetime where the lexer's enum does not give it: `'s`, or one that no parameter has.
pub fn implied_source(header: &Header) -> Option<Lifetime> {
    let is_free = |lifetime: &&Lifetime| {
        !header
            .parameters
            .iter()
            .any(|parameter| mentions(parameter.ty.to_token_stream(), lifetime))
    };
    let declared = || header.generics.lifetimes().map(|parameter| &parameter.lifetime);
    declared().find(|lifetime| lifetime.ident == "s").or_else(|| declared().find(is_free)).cloned()
}

/// Adds the bounds that the references in a rule's type imply, as Rust does for a struct's fields:
/// `&'a Expr<'s>` needs `'s: 'a`, also in the function of a rule with another type.
pub fn imply_bounds(ty: TokenStream, generics: &mut Generics) {
    let trees: Vec<TokenTree> = ty.into_iter().collect();
    for (at, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(group) => imply_bounds(group.stream(), generics),
            TokenTree::Punct(punct) if punct.as_char() == '&' => {
                if let Ok(reference) =
                    leading_reference.parse2(trees[at..].iter().cloned().collect())
                {
                    imply_bounds_of(&reference, generics);
                }
            }
            _ => {}
        }
    }
}

fn leading_reference(input: ParseStream<'_>) -> syn::Result<TypeReference> {
    let reference = input.parse()?;
    input.parse::<TokenStream>()?;
    Ok(reference)
}

fn imply_bounds_of(reference: &TypeReference, generics: &mut Generics) {
    let is_declared =
        |lifetime: &&Lifetime| generics.lifetimes().any(|known| known.lifetime == **lifetime);
    let Some(outer) = reference.lifetime.as_ref().filter(is_declared) else { return };
    for inner in generics.lifetimes_mut() {
        let is_known = inner.lifetime == *outer || inner.bounds.iter().any(|bound| bound == outer);
        if !is_known && mentions(reference.elem.to_token_stream(), &inner.lifetime) {
            inner.bounds.push(outer.clone());
        }
    }
}

fn mentions(ty: TokenStream, lifetime: &Lifetime) -> bool {
    lifetimes_in(ty).contains(lifetime)
}

/// Whether a value could borrow from a parameter. Through a `&mut` it cannot, as all actions share that.
pub fn parameters_lend(header: &Header, source: &Lifetime) -> bool {
    header.parameters.iter().any(|parameter| {
        let ty = match &parameter.ty {
            Type::Reference(reference) if reference.mutability.is_some() => &*reference.elem,
            other => other,
        };
        let filled = fill_elided(ty.to_token_stream(), &Lifetime::new("'_", Span::call_site()));
        lifetimes_in(filled).iter().any(|lifetime| lifetime != source)
    })
}
