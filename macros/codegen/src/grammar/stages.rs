//! The expansions that lead from `grammar!` to its code.
//!
//! A macro can neither look up an enum nor evaluate `#[cfg]`, so it asks the compiler by expanding
//! to further calls. [`start`] calls the lexer's hidden macro, which hands its vocabulary to
//! [`build`]. That calls itself under `#[cfg(p)]` and `#[cfg(not(p))]` until it knows every `p`.
//! A grammar with no `for` goes straight to [`build`], which then makes its lexer too.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Path, PathArguments};

use super::syntax::{self, Syntax};
use super::{Profile, expand};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::half_typed;
use crate::lexer::{self, bridge};
use crate::vocabulary::Vocabulary;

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
    let build = quote!(#runtime::__private::parser::build);
    let (callee, first, check) = match header.declares_tokens {
        true => (build, quote!(()), None),
        false => (quote!(#lexer), quote!([#build]), Some(lexer_check(&runtime, &lexer))),
    };
    let conditions = quote!(#(#[cfg(#conditions)])*);
    let call = |answer: bool| quote!(#conditions #callee! { #first #runtime [#answer] #grammar });
    // The first answer tells a debug build, whose code is laid out differently.
    let (debug, release) = (call(true), call(false));
    let check = check.map(|check| quote!(#conditions #check));
    quote! {
        #[cfg(debug_assertions)] #debug
        #[cfg(not(debug_assertions))] #release
        #check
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

/// Expands `vocabulary $crate [answers] grammar..`, where a grammar with no `for` has `()` for the first.
pub fn build(input: TokenStream) -> TokenStream {
    let mut trees = input.into_iter();
    let (encoded, runtime) = (trees.next(), trees.next().into_token_stream());
    let misuse = || {
        Diagnostic::error(Span::call_site(), "only `grammar!` calls this macro").into_token_stream()
    };
    let Some(TokenTree::Group(answers)) = trees.next() else { return misuse() };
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
            let own = own_lexer(&syntax, &runtime, &mut diagnostics);
            let given = || Some((encoded.as_ref().and_then(bridge::decode)?, TokenStream::new()));
            let Some((vocabulary, lexer)) = own.or_else(given) else { return misuse() };
            let code = expand(syntax, vocabulary, &runtime, profile, &mut diagnostics);
            quote!(#diagnostics #lexer #code)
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

/// What `#[lexer]` makes of the enum that the grammar declares, if it does.
pub fn own_lexer(
    syntax: &Syntax,
    runtime: &TokenStream,
    diagnostics: &mut Diagnostics,
) -> Option<(Vocabulary, TokenStream)> {
    let item = syntax.own_lexer.as_ref()?;
    let (mut lexer, found) = lexer::analyse(item);
    // With a part of the grammar unread, this is not the lexer that was meant.
    found.iter().filter(|_| !syntax.has_gaps).for_each(|it| diagnostics.push(it.clone()));
    lexer.declaration.options.runtime = runtime.clone();
    let (item, code) = (lexer::plain_enum(item), lexer::expand(&lexer));
    Some((lexer.vocabulary, quote!(#item #code)))
}
