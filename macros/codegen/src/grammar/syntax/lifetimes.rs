//! Reports lifetimes that are not in scope. The compiler would, but once for each copy in the code.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{GenericParam, Lifetime, LifetimeParam};

use super::{Syntax, mentions};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};

/// Also mends the header, so that the parser's functions do not echo the mistake.
pub(super) fn check(syntax: &mut Syntax, diagnostics: &mut Diagnostics) {
    let header = &mut syntax.header;
    let types = (header.parameters.iter().map(|parameter| parameter.ty.to_token_stream()))
        .chain(syntax.rules.iter().map(|rule| rule.ty.to_token_stream()));
    for lifetime in [header.lexer.to_token_stream()].into_iter().chain(types).flat_map(free_in) {
        if header.generics.lifetimes().all(|declared| declared.lifetime != lifetime) {
            let title = format!("the lifetime `{lifetime}` is not declared");
            let help = format!(
                "put it after the parser's name, as in `parser {}<{lifetime}>`",
                header.name
            );
            diagnostics.push(Diagnostic::error(Place::of(&lifetime), title).help(help));
            header.generics.params.insert(0, GenericParam::Lifetime(LifetimeParam::new(lifetime)));
        }
    }
    if let Some(lifetime) = free_in(header.error.to_token_stream()).first() {
        let title = format!("the error type cannot borrow for `{lifetime}`");
        let help = "an error outlives the input, so keep a `Span` or an owned copy of the text";
        diagnostics.push(Diagnostic::error(Place::of(lifetime), title).help(help));
        (header.error, syntax.has_gaps) = (None, true);
    }
}

/// The lifetimes that a type needs from outside. One with a `for<..>` is left to the compiler.
fn free_in(ty: TokenStream) -> Vec<Lifetime> {
    let mut found = if mentions(ty.clone(), "for") == 0 { lifetimes_in(ty) } else { Vec::new() };
    found.retain(|lifetime| lifetime.ident != "_" && lifetime.ident != "static");
    found
}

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
