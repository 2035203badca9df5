//! Writes a parser's code: its tables as constants, and its actions as one closure.
//!
//! Users' code keeps its own spans and never stands inside an `unsafe` block. The `unsafe` blocks
//! around it rely on one thing: that the operations, the tables and the value types of the stack
//! all come from the same [`Model`].
//!
//! A method is called on just the type that it takes, as in `(&*machine).span(..)`. On any other, a
//! user's blanket trait with a method of that name would come first.

mod action;
mod fail;
mod frames;
mod operations;
mod order;
mod rewrites;
mod tables;
mod value;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub use frames::Profile;

use super::Model;
use super::pack::Program;
use super::quoting::{local, number};
use super::signature::Signature;
use super::types::Types;
use crate::diagnostic::{Diagnostic, Diagnostics, Place, Severity};
use crate::lints::ours;

/// What the code is made from.
pub struct Emitter<'a> {
    pub model: &'a Model,
    pub signature: &'a Signature,
    pub types: &'a Types,
    pub program: &'a Program,
    pub profile: Profile,
}

impl Emitter<'_> {
    pub fn parser(&self) -> TokenStream {
        let Self { model, signature, types, .. } = self;
        let (statics, constants) = self.constants();
        let markers = types.declarations();
        let entries =
            model.lowered.grammar.starts.iter().map(|&start| types.marker_of(start.into()));
        let outputs = quote!((#(#entries,)*));
        let closures = signature.closures(&types.union(), &self.stash(), &self.perform());
        signature.items(&statics, &constants, &quote!(#markers (#closures, #outputs)))
    }
}

/// The items of a parser that has errors.
pub fn stub(signature: &Signature) -> TokenStream {
    let private = &signature.private;
    let values = quote!(#private::Marker::<()>::NEW.one());
    let closures =
        signature.closures(&values, &quote!(|_, _| {}), &quote!(|_, _, _| ::core::unreachable!()));
    let outputs = signature.entries.iter().map(|_| quote!(#private::Marker::NEW));
    let parameters = signature.parameter_names();
    let body = quote!(let _ = (#(#parameters,)*); (#closures, (#(#outputs,)*)));
    signature.items(&TokenStream::new(), &tables::stub_constants(signature), &body)
}

/// The types of a tree that has errors. Each has the first error as a constant argument. The
/// compiler shows that only once, and finds no fault with any use of a type that holds an error.
pub fn stub_types(
    Signature { header, .. }: &Signature,
    types: impl Iterator<Item = (Ident, bool)>,
    diagnostics: &Diagnostics,
) -> TokenStream {
    // The lexer's own errors are out of reach here.
    let title = "the tree's types cannot be declared until the lexer's errors are fixed";
    let of_lexer = Diagnostic::error(Place::of(&header.lexer), title);
    let error = diagnostics.iter().find(|it| it.severity == Severity::Error).unwrap_or(&of_lexer);
    let visibility = ours(&header.visibility);
    let lexer = header.lexer.segments.first().map(|it| &it.ident);
    let types = types.filter(|(name, _)| *name != header.name && Some(name) != lexer);
    let types = types.map(|(name, is_view)| {
        // A struct for each, so that users' `impl` blocks are allowed and do not clash.
        let stub = format_ident!("__{}Stub", name);
        let (generics, lifetime) =
            if is_view { (quote!(<'t>), quote!('t)) } else { (quote!(), quote!('static)) };
        quote! {
            #visibility struct #stub<'t, const __N: ::core::primitive::usize>(&'t ());
            #visibility type #name #generics = #stub<#lifetime, { #error }>;
        }
    });
    types.collect()
}
