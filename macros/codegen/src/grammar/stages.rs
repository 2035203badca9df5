//! The expansions that lead from `grammar!` to its code.
//!
//! A macro can neither look up an enum nor evaluate `#[cfg]`, so it asks the compiler by expanding
//! to further calls. [`start`] calls the lexer's hidden macro, which hands its vocabulary to
//! [`build`]. That calls itself under `#[cfg(p)]` and `#[cfg(not(p))]` until it knows every `p`.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Path, PathArguments};

use super::{Profile, expand, syntax};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::half_typed;
use crate::lexer::bridge;

/// The most different `#[cfg]` predicates in a grammar. Each takes one of the compiler's 128 levels.
const CONDITION_LIMIT: usize = 64;

/// Expands `$crate grammar..`.
pub fn start(input: TokenStream) -> TokenStream {
    let mut trees = input.into_iter();
    let (runtime, grammar) = (trees.next(), trees.collect::<TokenStream>());
    let mut diagnostics = Diagnostics::default();
    // The header is read again later, so only a fatal mistake is reported now.
    let Some(header) = syntax::read_header(grammar.clone(), &mut diagnostics) else {
        return diagnostics.into_token_stream();
    };
    let grammar = half_typed::finish(grammar);
    let (conditions, mut lexer) = (header.conditions, header.lexer);
    lexer.segments.iter_mut().for_each(|segment| segment.arguments = PathArguments::None);
    let call = |answer: bool| quote!(#(#[cfg(#conditions)])* #lexer! { [#runtime::__private::parser::build] #runtime [#answer] #grammar });
    // The first answer tells a debug build, whose code is laid out differently.
    let (debug, release) = (call(true), call(false));
    let check = lexer_check(&runtime, &lexer);
    quote! {
        #[cfg(debug_assertions)] #debug
        #[cfg(not(debug_assertions))] #release
        #(#[cfg(#conditions)])* #check
    }
}

/// For an enum without `#[lexer]` the compiler says only that it finds no macro. This adds why.
fn lexer_check(runtime: &Option<TokenTree>, lexer: &Path) -> TokenStream {
    let mut lexer = lexer.clone();
    // With our own span, no lint minds that its lifetimes are left out.
    if let Some(last) = lexer.segments.last_mut() {
        last.ident.set_span(Span::call_site().located_at(last.ident.span()));
    }
    quote!(const _: () = #runtime::__private::lexer::is_lexer::<#lexer>();)
}

/// Expands `vocabulary $crate [answers] grammar..`.
pub fn build(input: TokenStream) -> TokenStream {
    let mut trees = input.into_iter();
    let (encoded, runtime) = (trees.next(), trees.next().into_token_stream());
    let (Some(vocabulary), Some(TokenTree::Group(answers))) =
        (encoded.as_ref().and_then(bridge::decode), trees.next())
    else {
        return Diagnostic::error(Span::call_site(), "only `grammar!` calls this macro")
            .into_token_stream();
    };
    let (answers, grammar) = (answers.stream(), trees.collect::<TokenStream>());
    let known: Vec<bool> =
        answers.clone().into_iter().map(|answer| answer.to_string() == "true").collect();

    let (mut asked, mut open) = (vec!["debug_assertions".to_owned()], None);
    let mut holds = |predicate: &TokenStream| {
        let text = predicate.to_string();
        let index = asked.iter().position(|earlier| *earlier == text).unwrap_or_else(|| {
            asked.push(text);
            asked.len() - 1
        });
        known.get(index).copied().unwrap_or_else(|| {
            open.get_or_insert_with(|| predicate.clone());
            true
        })
    };
    let mut diagnostics = Diagnostics::default();
    let syntax = syntax::read(grammar.clone(), &mut holds, &mut diagnostics);
    match (syntax, open) {
        (None, _) => diagnostics.into_token_stream(),
        (Some(syntax), None) => {
            let profile =
                if known.first() == Some(&true) { Profile::Debug } else { Profile::Release };
            let code = expand(syntax, vocabulary, &runtime, profile, &mut diagnostics);
            quote!(#diagnostics #code)
        }
        (Some(_), Some(predicate)) if asked.len() > 1 + CONDITION_LIMIT => {
            let title = format!(
                "the grammar has more than the limit of {CONDITION_LIMIT} different `#[cfg]` predicates"
            );
            Diagnostic::error(Place::of(predicate), title).into_token_stream()
        }
        (Some(_), Some(predicate)) => quote! {
            #[cfg(#predicate)]
            #runtime::__private::parser::build! { #encoded #runtime [#answers true] #grammar }
            #[cfg(not(#predicate))]
            #runtime::__private::parser::build! { #encoded #runtime [#answers false] #grammar }
        },
    }
}
