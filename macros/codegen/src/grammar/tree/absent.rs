//! Stands in for this module without the `tree` feature, so that nobody compiles what they do not use.

use proc_macro2::TokenStream;
use quote::quote;

use super::Model;
use super::resolve::Resolved;
use super::signature::Signature;
use super::syntax::Syntax;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::vocabulary::Vocabulary;

pub enum Schema {}

pub fn schema(
    syntax: &Syntax,
    _: &Vocabulary,
    _: &Resolved,
    diagnostics: &mut Diagnostics,
) -> Option<Schema> {
    let title = "`#[tree]` needs the `tree` feature of tablature";
    let error = Diagnostic::error(syntax.header.tree.as_ref()?.span(), title);
    diagnostics.push(error.help("write `features = [\"tree\"]` on the dependency in `Cargo.toml`"));
    None
}

pub(super) fn items(_: &Model, schema: &Schema, _: &Signature) -> TokenStream {
    match *schema {}
}

/// Lets `.tree(..)` pass without a second error.
pub(super) fn language(signature: &Signature, _: bool, _: Option<&Schema>) -> TokenStream {
    let Signature { runtime, header, .. } = signature;
    let (name, stub) = (&header.name, header.stub_kind());
    quote!(impl #runtime::__private::Treeless for #name { type Tree = #stub; })
}
