//! `Token::adapt`, which takes the tokens of another lexer.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::Lifetime;

use super::{Emitter, code, construct};
use crate::lexer::{Mapping, Options};
use crate::lifetimes::{fill_elided, free_in};
use crate::lints::ours;

impl Emitter<'_> {
    /// It stands apart from the other items, so that a pattern that can never match is a warning.
    pub(super) fn adapt(&self) -> Option<TokenStream> {
        let Self { token, declaration, .. } = self;
        let Options { from, runtime, .. } = &declaration.options;
        let elided = Lifetime::new("'__foreign", Span::call_site());
        let foreign = fill_elided(from.as_ref()?.to_token_stream(), &elided);
        let mut added = Vec::new();
        for lifetime in free_in(foreign.clone()) {
            let is_declared = declaration.generics.lifetimes().any(|it| it.lifetime == lifetime);
            if !is_declared && !added.contains(&lifetime) {
                added.push(lifetime);
            }
        }
        let (parameters, _, bounds) = declaration.generics.split_for_impl();
        let (visibility, arms) = (ours(&declaration.visibility), self.arms());
        let (given, kept) = (given_error(&declaration.options), kept_error(&declaration.options));
        let (result, offset) = (code!(::core::result::Result), code!(::core::primitive::usize));
        Some(code! {
            impl #parameters #token #bounds {
                /// The items of another lexer, as `parse_tokens` takes them.
                #[inline]
                #visibility fn adapt<#(#added),*>(
                    __items: impl ::core::iter::IntoIterator<Item = #result<(#offset, #foreign, #offset), #given>>,
                ) -> impl ::core::iter::Iterator<Item = (#result<Self, #runtime::LexError<#kept>>, #runtime::Span)> {
                    #runtime::__private::lexer::adapt(
                        ::core::iter::IntoIterator::into_iter(__items),
                        #[inline(always)]
                        |__token: #foreign| match __token {
                            #arms
                            _ => ::core::option::Option::None,
                        },
                    )
                }
            }
        })
    }

    fn arms(&self) -> TokenStream {
        let mut arms = TokenStream::new();
        for variant in &self.declaration.variants {
            // A variant with too many fields is an error already.
            let mappings = variant.external.iter().flat_map(|it| &it.mappings);
            for Mapping { pattern, guard, payload } in
                mappings.filter(|it| it.payload.is_some() == variant.field.is_some())
            {
                let (guard, token) = (guard.iter(), construct(variant, payload));
                arms.extend(code!(#pattern #(if #guard)* => ::core::option::Option::Some(#token),));
            }
        }
        arms
    }
}

fn given_error(options: &Options) -> TokenStream {
    options.error.as_ref().map_or(code!(::core::convert::Infallible), ToTokens::to_token_stream)
}

/// `Lex::Error`: the given type, or an `Arc` of it if it is another lexer's and not `Clone`.
pub fn kept_error(options: &Options) -> TokenStream {
    let Options { from: Some(_), error: Some(error), runtime, .. } = options else {
        return given_error(options);
    };
    let private = code!(#runtime::__private::lexer);
    code! {
        <#error as #private::Kept<{
            use #private::NotClone as _;
            #private::Cloning::<#error>::IS_CLONE
        }>>::Type
    }
}
