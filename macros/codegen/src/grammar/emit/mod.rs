//! Writes a parser's code: its tables as constants, and its actions as one closure.
//!
//! Users' code keeps its own spans and never stands inside an `unsafe` block. The `unsafe` blocks
//! around it rely on one thing: that the operations, the tables and the value types of the stack
//! all come from the same [`Model`].

mod action;
mod fail;
mod frames;
mod operations;
mod rewrites;
mod tables;
mod value;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub use frames::Profile;

use super::Model;
use super::pack::Program;
use super::quoting::{local, number};
use super::signature::Signature;
use super::types::Types;
use crate::diagnostic::{Diagnostics, Severity};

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

/// The types of a tree that has errors. Each stands for the first error, which the compiler shows
/// only once, and after which it finds no fault with any use of them.
pub fn stub_types(
    Signature { header, .. }: &Signature,
    types: impl Iterator<Item = (Ident, bool)>,
    diagnostics: &Diagnostics,
) -> TokenStream {
    let error = diagnostics.iter().find(|it| it.severity == Severity::Error);
    let visibility = &header.visibility;
    let lexer = header.lexer.segments.first().map(|it| &it.ident);
    let types = types.filter(|(name, _)| *name != header.name && Some(name) != lexer);
    let types = types.map(|(name, is_view)| {
        let lifetime = is_view.then(|| quote!(<'t>));
        quote!(#[allow(dead_code)] #visibility type #name #lifetime = #error;)
    });
    types.collect()
}
