//! Writes the code of a lexer.
//!
//! Our own tokens have `mixed_site` spans, so that locals are invisible to callbacks and users' lints
//! pass over them. Items are not hygienic, so each stands inside a function that holds no user code,
//! and locals start with `__`, lest a user's constant turn their patterns into comparisons.

mod actions;
mod adapt;
mod groups;
mod tables;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident};
use syn::ext::IdentExt;
use syn::{GenericParam, Generics, Lifetime, LifetimeParam};

use super::{Declaration, Lexer, Variant, bridge};
use crate::lifetimes::may_hold;
use crate::lints::ours;
use crate::vocabulary::Shape;
pub use actions::payload_from_text;

/// `quote!` with our own span.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}
use code;

const MAX_PUSHES: usize = 255;
const MAX_LEVELS: usize = 100;

pub fn lexer(lexer: &Lexer) -> TokenStream {
    let declaration = &lexer.declaration;
    let emitter = Emitter::new(lexer);
    let (modes, constructors, lex) = (emitter.modes(), emitter.constructors(), emitter.lex());
    let payloads =
        declaration.variants.iter().enumerate().map(|(kind, it)| emitter.payload(kind, it));
    let bridge = bridge::emit(&declaration.visibility, &declaration.name, &lexer.vocabulary);
    let (runtime, adapt) = (&declaration.options.runtime, emitter.adapt());
    let name = ours(&declaration.name);
    code! {
        #modes
        #bridge
        #adapt
        const _: () = {
            use #runtime::__private::lexer::{self as __lexer, dispatch::*};
            #constructors
            #lex
            #(#payloads)*
            // This use keeps the enum from being dead code.
            let _ = #name::lexer_with_extras;
        };
    }
}

struct Emitter<'a> {
    lexer: &'a Lexer,
    declaration: &'a Declaration,
    /// The enum, with its arguments.
    token: TokenStream,
    mode: Ident,
    /// The source's lifetime.
    lifetime: Lifetime,
    /// The enum's, with `lifetime` added if it has none.
    generics: Generics,
    source: TokenStream,
    extras: TokenStream,
}

impl<'a> Emitter<'a> {
    fn new(lexer: &'a Lexer) -> Self {
        let declaration = &lexer.declaration;
        let Declaration { name, options, .. } = declaration;
        let mut generics = declaration.generics.clone();
        let own = generics.lifetimes().next().map(|parameter| parameter.lifetime.clone());
        let lifetime = own.unwrap_or_else(|| {
            let added = Lifetime::new("'s", Span::call_site());
            generics.params.insert(0, GenericParam::Lifetime(LifetimeParam::new(added.clone())));
            added
        });
        let (_, arguments, _) = declaration.generics.split_for_impl();
        Self {
            lexer,
            declaration,
            token: code!(#name #arguments),
            mode: format_ident!(
                "{}Mode",
                name.unraw(),
                span = Span::call_site().located_at(name.span())
            ),
            lifetime,
            generics,
            source: if options.reads_bytes {
                code!([::core::primitive::u8])
            } else {
                code!(::core::primitive::str)
            },
            extras: options.extras.as_ref().map_or(code!(()), ToTokens::to_token_stream),
        }
    }

    fn modes(&self) -> TokenStream {
        let Self { mode, declaration: Declaration { visibility, name, modes, .. }, .. } = self;
        let visibility = ours(visibility);
        let documentation = format!("The modes of the lexer `{}`.", name.unraw());
        let names = modes.iter().map(|mode| &mode.name);
        code! {
            #[doc = #documentation]
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug,
                ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash,
            )]
            #visibility enum #mode {
                #(#[doc = "A mode of the lexer."] #names,)*
            }
        }
    }

    fn constructors(&self) -> TokenStream {
        let Self { token, lifetime, source, extras, declaration, .. } = self;
        let (visibility, runtime) = (ours(&declaration.visibility), &declaration.options.runtime);
        let (parameters, _, bounds) = declaration.generics.split_for_impl();
        let added = declaration.generics.lifetimes().next().is_none().then(|| code!(<#lifetime>));
        // The `for` puts off the check of a bound on a concrete type until the function is called.
        let has_default = declaration
            .options
            .extras
            .as_ref()
            .map(|_| code!(where for<'any> #extras: ::core::default::Default));
        code! {
            impl #parameters #token #bounds {
                /// A lexer at the start of the source.
                #[inline]
                #visibility fn lexer #added (__source: &#lifetime #source) -> #runtime::Lexer<#lifetime, Self> #has_default {
                    #runtime::Lexer::with_extras(__source, <#extras as ::core::default::Default>::default())
                }

                /// A lexer at the start of the source, with the state that callbacks see as `extras`.
                #[inline]
                #visibility fn lexer_with_extras #added (__source: &#lifetime #source, __extras: #extras) -> #runtime::Lexer<#lifetime, Self> {
                    #runtime::Lexer::with_extras(__source, __extras)
                }
            }
        }
    }

    fn lex(&self) -> TokenStream {
        let Self { token, mode, lifetime, source, extras, declaration, .. } = self;
        let Declaration { options, modes, variants, .. } = declaration;
        let runtime = &options.runtime;
        let (parameters, _, bounds) = self.generics.split_for_impl();
        let error = adapt::kept_error(options);
        let mode_names = modes.iter().map(|mode| &mode.name);
        let room = self.room();
        let shapes =
            Literal::byte_string(&variants.iter().map(|it| it.shape as u8).collect::<Vec<_>>());
        let has_placeholder =
            variants.iter().map(|it| it.shape == Shape::Bare || it.placeholder.is_some());
        let (streamable, is_watched) = self.streamable();
        let (trivia, find_group) = (declaration.trivia(), groups::method(self.lexer));
        let made_up = declaration.layout.as_ref().map(|layout| {
            let kinds = [layout.newline, layout.indent, layout.dedent].map(number);
            code!(const MADE_UP: &'static [::core::primitive::usize] = &[#(#kinds),*];)
        });
        let (tables, act, kinds) =
            (tables::body(self.lexer), actions::body(self.lexer), self.kinds());
        code! {
            #streamable

            #[automatically_derived]
            unsafe impl #parameters #runtime::Lex<#lifetime> for #token #bounds {
                type Source = #source;
                type Extras = #extras;
                type Error = #error;
                type Mode = #mode;
                type Room = #room;

                const SHAPES: &'static [::core::primitive::u8] = #shapes;
                const HAS_PLACEHOLDER: &'static [::core::primitive::bool] = &[#(#has_placeholder),*];
                const TRIVIA: &'static [::core::primitive::bool] = &[#(#trivia),*];
                #made_up
                #is_watched
                const MODES: &'static [#mode] = &[#(#mode::#mode_names),*];

                #[inline(always)]
                fn tables(_: &<Self as #runtime::Lex<#lifetime>>::Extras) -> &'static __lexer::Tables {
                    #tables
                }

                #[inline]
                fn mode_index(__mode: #mode) -> ::core::primitive::u8 {
                    __mode as ::core::primitive::u8
                }

                #kinds

                #[inline]
                fn act(
                    __action: ::core::primitive::usize,
                    __lex: &mut #runtime::Lexer<#lifetime, Self>,
                ) -> ::core::result::Result<::core::option::Option<Self>, #runtime::LexError<#error>> {
                    #act
                }

                #find_group

                fn error_abilities() -> __lexer::Abilities<#error> {
                    let __error = __lexer::Describe::<#error>::NEW;
                    __lexer::Abilities {
                        describe: (&&&__error).__describer(),
                        compare: (&&__error).__comparer(),
                        details: __lexer::Inspect::<#error>::NEW.__find_details(),
                    }
                }
            }
        }
    }

    /// Unless the lexer borrows its source: the promise of that, and a constant that goes with it.
    fn streamable(&self) -> (Option<TokenStream>, Option<TokenStream>) {
        let Self { token, extras, lifetime, declaration, .. } = self;
        if declaration.generics.lifetimes().next().is_some() || may_hold(extras.clone(), lifetime) {
            return (None, None);
        }
        let runtime = &declaration.options.runtime;
        let (parameters, _, bounds) = declaration.generics.split_for_impl();
        let has_callbacks = declaration.rules.iter().any(|rule| rule.callback.is_some());
        (
            Some(code!(unsafe impl #parameters #runtime::Streamable for #token #bounds {})),
            has_callbacks.then(|| {
                code!(
                    const IS_WATCHED: ::core::primitive::bool = true;
                )
            }),
        )
    }

    fn room(&self) -> TokenStream {
        let pushes = number(if self.declaration.modes.len() > 1 { MAX_PUSHES } else { 0 });
        let width = self.declaration.layout.as_ref().map(|it| 1 + usize::from(it.strict_tabs));
        let levels = number(width.unwrap_or(0) * MAX_LEVELS);
        let failures = number(self.lexer.built.as_ref().map_or(0, |it| it.packed.failure_words));
        let matched = self.declaration.has_captures().then(|| code!(, 1));
        code!(__lexer::Arrays<#pushes, #levels, #failures #matched>)
    }

    /// The methods that go between kinds and tokens.
    fn kinds(&self) -> TokenStream {
        let Self { lifetime, source, .. } = self;
        let (mut kinds, mut builds, mut placeholders) = (Vec::new(), Vec::new(), Vec::new());
        let (text, mut has_bare) = (code!(__text), false);
        for (kind, variant) in self.declaration.variants.iter().enumerate() {
            let (kind, name) = (number(kind), &variant.name);
            kinds.push(code!(Self::#name { .. } => #kind));
            has_bare |= variant.shape == Shape::Bare;
            if variant.shape != Shape::Value {
                let token = construct(variant, &text);
                builds.push(code!(#kind => #token));
            }
            if let Some(payload) = variant.placeholder.as_ref().filter(|_| variant.field.is_some())
            {
                let token = construct(variant, payload);
                placeholders.push(code!(#kind => ::core::option::Option::Some(#token)));
            }
        }
        let runtime = &self.declaration.options.runtime;
        let bare = has_bare.then(|| {
            let lex = code!(<Self as #runtime::Lex<#lifetime>>);
            code! {
                _ if #lex::SHAPES.get(__kind) == ::core::option::Option::Some(&0) => {
                    ::core::option::Option::Some(#lex::build(__kind, ::core::default::Default::default()))
                }
            }
        });
        code! {
            #[inline]
            fn __kind(&self) -> ::core::primitive::usize {
                match *self { #(#kinds,)* }
            }

            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn build(__kind: ::core::primitive::usize, __text: &#lifetime #source) -> Self {
                match __kind { #(#builds,)* _ => ::core::unreachable!() }
            }

            fn placeholder(__kind: ::core::primitive::usize) -> ::core::option::Option<Self> {
                match __kind { #(#placeholders,)* #bare _ => ::core::option::Option::None }
            }
        }
    }

    fn payload(&self, kind: usize, variant: &Variant) -> Option<TokenStream> {
        let (ty, kind) = (&variant.field.as_ref()?.ty, number(kind));
        let (token, runtime) = (&self.token, &self.declaration.options.runtime);
        let (parameters, _, bounds) = self.declaration.generics.split_for_impl();
        let whole = construct(variant, code!(__payload));
        Some(code! {
            #[automatically_derived]
            unsafe impl #parameters #runtime::__private::Payload<#kind> for #token #bounds {
                type Type = #ty;

                #[inline]
                fn wrap(__payload: #ty) -> Self {
                    #whole
                }

                #[inline]
                fn get(&self) -> ::core::option::Option<&<Self as #runtime::__private::Payload<#kind>>::Type> {
                    match self {
                        #whole => ::core::option::Option::Some(__payload),
                        _ => ::core::option::Option::None,
                    }
                }
            }
        })
    }
}

/// The variant with `payload` in its field, if it has one, as an expression or a pattern.
fn construct(variant: &Variant, payload: impl ToTokens) -> TokenStream {
    let name = &variant.name;
    match variant.field.as_ref().map(|field| &field.name) {
        None => code!(Self::#name {}),
        Some(None) => code!(Self::#name(#payload)),
        Some(Some(field)) => code!(Self::#name { #field: #payload }),
    }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
