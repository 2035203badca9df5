//! `#[lexer]`.
//!
//! The attribute only adds a hidden derive, because a derive sees the enum with `#[cfg]` resolved.
//! Then `read` makes a [`Declaration`], `build` makes its automata and checks them, and `emit`
//! writes the code. A lexer with errors still gets all but its tables, so that nothing cascades.

pub mod bridge;
mod build;
mod bundles;
mod declaration;
mod emit;
mod explain;
mod groups;
mod read;
mod words;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ItemEnum;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::half_typed;
use crate::lints::ours;
use crate::nesting;
use crate::vocabulary::Vocabulary;
pub use build::Built;
pub use declaration::{
    Declaration, Definition, External, Field, Grouping, Layout, Mapping, Mode, ModeChange, Options,
    Rule, Text, Variant,
};
pub use emit::payload_from_text;

/// All that is known of a lexer.
pub struct Lexer {
    pub declaration: Declaration,
    pub vocabulary: Vocabulary,
    /// `None` if there were errors.
    pub built: Option<Built>,
}

/// Checks an enum that has its `#[lexer]` attribute and no unresolved `#[cfg]`.
pub fn analyse(item: &ItemEnum) -> (Lexer, Diagnostics) {
    let mut diagnostics = Diagnostics::default();
    let declaration = read::declaration(item, &mut diagnostics);
    let built = build::build(&declaration, &mut diagnostics);
    let vocabulary = words::vocabulary(&declaration, built.as_ref());
    (Lexer { declaration, vocabulary, built }, diagnostics)
}

/// The code that goes beside the enum.
pub fn expand(lexer: &Lexer) -> TokenStream {
    emit::lexer(lexer)
}

/// The enum without our attributes, for one that is checked with no derive to accept them.
pub fn plain_enum(item: &ItemEnum) -> TokenStream {
    let mut item = item.clone();
    let variants = item.variants.iter_mut().map(|variant| &mut variant.attrs);
    for attributes in variants.chain([&mut item.attrs]) {
        attributes.retain(|attribute| attribute.path().is_ident("doc"));
    }
    let ItemEnum { attrs, vis, ident, generics, variants, .. } = &item;
    let (visibility, name) = (ours(vis), ours(ident));
    quote!(#(#attrs)* #visibility enum #name #generics { #variants })
}

/// The attribute macro.
pub fn attribute(options: TokenStream, item: TokenStream) -> TokenStream {
    let is_enum = |token: TokenTree| matches!(token, TokenTree::Ident(word) if word == "enum");
    if !item.clone().into_iter().any(is_enum) {
        let error = Diagnostic::error(Span::call_site(), "`#[lexer]` must stand on an enum");
        return quote!(#error #item);
    }
    if has_options(&item) {
        let error = Diagnostic::error(Span::call_site(), "`#[lexer]` is given twice")
            .help("put all the options in the first");
        return quote!(#error #item);
    }
    if let Err(error) = nesting::check(&options) {
        return quote!(#error);
    }
    // The derive reads the options again, and reports what is wrong with them.
    let runtime = read::options::read(options.clone(), &mut Diagnostics::default()).runtime;
    let misplaced = misplaced(&item);
    let item = bundles::pack(item);
    quote! {
        #misplaced
        #[derive(#runtime::__private::Lexer)]
        #[lexer_options(#options)]
        #item
    }
}

/// Finds one of the enum's attributes just above `#[lexer]`, where the compiler does not know it yet.
fn misplaced(item: &TokenStream) -> Option<Diagnostic> {
    // Further off, it is more likely to come from a macro of the user's.
    const MOST_LINES: usize = 8;
    let own = Span::call_site();
    item.clone().into_iter().find_map(|token| {
        let TokenTree::Group(attribute) = token else { return None };
        let name = attribute.stream().into_iter().next()?;
        let (span, name) = (name.span(), name.to_string());
        let is_above = read::ON_THE_ENUM.contains(&name.as_str())
            && span.start() < own.start()
            && span.start().line + MOST_LINES >= own.start().line
            && span.file() == own.file();
        is_above
            .then(|| Diagnostic::error(span, format!("`#[lexer]` must stand before `#[{name}]`")))
    })
}

/// Whether the attribute macro has been over `item` already.
fn has_options(item: &TokenStream) -> bool {
    item.clone().into_iter().any(|token| {
        let TokenTree::Group(attribute) = token else { return false };
        let first = attribute.stream().into_iter().next();
        matches!(first, Some(TokenTree::Ident(name)) if name == "lexer_options")
    })
}

/// The hidden derive.
pub fn derive(item: TokenStream) -> TokenStream {
    if let Err(error) = nesting::check(&item) {
        return error.into_token_stream();
    }
    let item = syn::parse2(half_typed::finish(item));
    match item.and_then(|mut item| bundles::unpack(&mut item).map(|()| item)) {
        Ok(item) => {
            let (lexer, diagnostics) = analyse(&item);
            let mut tokens = diagnostics.into_token_stream();
            tokens.extend(expand(&lexer));
            tokens
        }
        Err(error) => error.into_compile_error(),
    }
}
