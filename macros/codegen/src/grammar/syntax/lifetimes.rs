//! Reports generics that are not in scope. The compiler would, but once for each copy in the code.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{GenericParam, Lifetime, LifetimeParam};

use super::Syntax;
use super::header::has_word;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::lifetimes::free_in;

/// Also mends the header, so that the parser's functions do not echo the mistake.
pub(super) fn check(syntax: &mut Syntax, diagnostics: &mut Diagnostics) {
    let header = &mut syntax.header;
    let types = (header.parameters.iter().map(|parameter| parameter.ty.to_token_stream()))
        .chain(syntax.rules.iter().map(|rule| rule.ty.to_token_stream()));
    for lifetime in [header.lexer.to_token_stream()].into_iter().chain(types).flat_map(named_in) {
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
    if let Some(lifetime) = named_in(header.error.to_token_stream()).first() {
        let title = format!("the error type cannot borrow for `{lifetime}`");
        let help = "an error outlives the input, so keep a `Span` or an owned copy of the text";
        diagnostics.push(Diagnostic::error(Place::of(lifetime), title).help(help));
        (header.error, syntax.has_gaps) = (None, true);
    }
    let error = header.error.to_token_stream();
    if let Some(used) = header.generics.type_params().find(|it| has_word(error.clone(), &it.ident))
    {
        let title = format!(
            "the error type cannot use `{}`, which is one of the header's generics",
            used.ident
        );
        let help = "name one type, such as `Box<dyn Error>`, and convert to it";
        diagnostics.push(Diagnostic::error(Place::of(error), title).help(help));
        (header.error, syntax.has_gaps) = (None, true);
    }
}

/// `'_` needs no declaration.
fn named_in(ty: TokenStream) -> Vec<Lifetime> {
    free_in(ty).into_iter().filter(|lifetime| lifetime.ident != "_").collect()
}
