//! The operations of `fallback` and `reclassify`: asking guards, and converting a token.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use tablature_automata::grammar::{ProductionId, TerminalId};
use tablature_automata::pack::operation;

use super::frames::Arm;
use super::value::{Locals, located};
use super::{Emitter, Signature, local, number};
use crate::grammar::pack::Extra;
use crate::grammar::resolve::{Conversion, Guard, ValueType};
use crate::grammar::syntax::{Code, Pattern, Query, Subject};
use crate::lexer::payload_from_text;
use crate::vocabulary::Shape;

impl Emitter<'_> {
    pub(super) fn extra_arms(&self) -> impl Iterator<Item = Arm> {
        let first = operation(ProductionId::new(self.model.lowered.recipes.len()));
        self.program.extras.iter().zip(first..).map(|(extra, operation)| {
            let lookahead = Locals::new().lookahead;
            let [span, text, remainder] = Subject::ALL.map(answer_name);
            let work = match extra {
                Extra::Guards(token, guards) => self.guards(*token, guards),
                Extra::Conversion(source, conversion) => self.conversion(*source, conversion),
            };
            let code = quote!({
                let #span = (&*#lookahead).span();
                let (#text, #remainder) = ((&*#lookahead).text(#span), (&*#lookahead).remainder());
                #work
            });
            Arm { operations: operation..operation + 1, code, weight: 4 }
        })
    }

    fn rewrite_code(&self, code: &Code) -> TokenStream {
        let mut answer = |query: &Query| {
            located(answer_name(query.subject), query.place.first).into_token_stream()
        };
        self.set_apart(code.answered(&mut answer).unwrap_or_default(), code)
    }

    fn guards(&self, token: TerminalId, guards: &[Guard]) -> TokenStream {
        let Locals { machine, lookahead, value, .. } = Locals::new();
        let (kind, holds) = (number(token.index()), local("holds"));
        let payload = match self.model.vocabulary.words[token.index()].shape {
            Shape::Bare => quote!(&()),
            Shape::Text | Shape::Value => {
                quote!(unsafe { #lookahead.payload::<#kind>((&*#machine).asked()) })
            }
        };
        let tests = guards.iter().enumerate().map(|(index, Guard { condition, conversion })| {
            let binding = bind(conversion.binding.as_ref(), &quote!(#value));
            let (condition, index) = (self.rewrite_code(condition), number(index));
            quote!(if { #binding let #holds: ::core::primitive::bool = #condition; #holds } { ::core::option::Option::Some(#index) } else)
        });
        quote! {
            let #value = #payload;
            let #holds = #(#tests)* { ::core::option::Option::None };
            ::core::result::Result::Ok(unsafe { (&*#lookahead).guarded(#holds) })
        }
    }

    /// `source` is the token's old kind, if it has a payload.
    fn conversion(&self, source: Option<TerminalId>, conversion: &Conversion) -> TokenStream {
        let Signature { runtime, source: lifetime, token, .. } = self.signature;
        let Locals { lookahead, value, .. } = Locals::new();
        let (old, kind) = (local("old"), number(conversion.target.index()));
        let take = self.old_payload(source, conversion);
        let ty = self.spell(&ValueType::Payload(conversion.target));
        let wrap = quote!(<#token as #runtime::__private::Payload<#kind>>::wrap);
        let given = |binding: TokenStream, payload: TokenStream| quote!({ #binding let #value: #ty = #payload; ::core::option::Option::Some(#wrap(#value)) });
        let converted = match (&conversion.payload, source) {
            _ if self.model.vocabulary.words[conversion.target.index()].shape == Shape::Bare => {
                quote!(<#token as #runtime::Lex<#lifetime>>::placeholder(#kind))
            }
            (Some(payload), _) => {
                given(bind(conversion.binding.as_ref(), &quote!(#old)), self.rewrite_code(payload))
            }
            (None, Some(_)) => given(
                TokenStream::new(),
                located(old.clone(), conversion.place.first).into_token_stream(),
            ),
            (None, None) => {
                let payload = payload_from_text(
                    runtime,
                    &ty,
                    &answer_name(Subject::Text).into_token_stream(),
                );
                quote!(#payload.map(#wrap))
            }
        };
        quote! {
            let #old = #take;
            let #value = #converted;
            ::core::result::Result::Ok(unsafe { #lookahead.converted(#kind, #value) })
        }
    }

    /// The payload that a conversion starts from. `accepts` only lends its token, and must change
    /// nothing: it gets a conversion only if that is from the text, or guards need the result.
    fn old_payload(&self, source: Option<TerminalId>, conversion: &Conversion) -> TokenStream {
        let Locals { machine, lookahead, value, .. } = Locals::new();
        let (private, is_asked) = (&self.signature.private, quote!((&*#machine).asked().is_some()));
        let skip = quote!(return ::core::result::Result::Ok((&*#lookahead).unconverted()));
        let is_guarded = self.model.resolved.rewrites.guards.contains_key(&conversion.target);
        let is_bare = self.model.vocabulary.words[conversion.target.index()].shape == Shape::Bare;
        let Some(source) = source.map(|source| number(source.index())) else {
            let is_made = is_guarded || conversion.payload.is_none();
            return if is_made { quote!(()) } else { quote!(if #is_asked { #skip; }) };
        };
        let take = quote!(unsafe { #lookahead.take::<#source>() });
        if !is_guarded {
            return quote!(if #is_asked { #skip } else { #take });
        }
        // Only a `fallback` leads to guards, and its expression cannot name the old payload.
        if is_bare || conversion.payload.is_some() {
            return quote!(if #is_asked { ::core::option::Option::None } else { ::core::option::Option::Some(#take) });
        }
        quote! {
            if #is_asked {
                use #private::{ByClone as _, ByNoClone as _};
                match (&#private::Duplicate(unsafe { #lookahead.payload::<#source>((&*#machine).asked()) })).__duplicate() {
                    ::core::option::Option::Some(#value) => #value,
                    ::core::option::Option::None => #skip,
                }
            } else {
                #take
            }
        }
    }
}

/// A guard and a payload's expression share the binding, and either may leave it unused.
fn bind(pattern: Option<&Pattern>, value: &TokenStream) -> TokenStream {
    let Some(pattern) = pattern else { return TokenStream::new() };
    let names = pattern.variables.iter().map(|(name, _)| name);
    quote!(let #pattern = #value; #(let _ = &#names;)*)
}

fn answer_name(subject: Subject) -> Ident {
    local(subject.name())
}
