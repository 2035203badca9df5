//! The items that users see, which need only the syntax, and so survive any later error.

mod generics;
mod listing;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, GenericParam, Generics, Lifetime, LifetimeParam, Path, Visibility};
use tablature_automata::ordered::Set;

use self::generics::{implied_source, imply_bounds, lexer_with, parameters_lend};
use super::quoting::{identifier, local, number};
use crate::grammar::syntax::{Header, Rule, Subject, Syntax, mentions, word};
use crate::lifetimes::{fill_elided, lifetimes_in};
use crate::lints::ours;
use crate::vocabulary::Vocabulary;

pub struct Signature {
    pub(super) runtime: TokenStream,
    /// The module of the runtime that serves generated parsers.
    pub(super) private: TokenStream,
    pub(super) header: Header,
    /// The header's, and the source's lifetime if that is not among them.
    pub(super) generics: Generics,
    pub(super) source: Lifetime,
    pub(super) token: Path,
    /// The enum with `'static` for each lifetime, for items outside the header's generics.
    pub(super) static_token: Path,
    lexer_error: TokenStream,
    /// Whether a query or a parameter needs the whole text.
    borrows_source: bool,
    pub(super) entries: Vec<Entry>,
    /// The rules, for the parser's page in rustdoc.
    listing: String,
}

pub(super) struct Entry {
    docs: Vec<Attribute>,
    visibility: Visibility,
    name: Ident,
    output: TokenStream,
}

impl Signature {
    pub fn new(syntax: &Syntax, vocabulary: &Vocabulary, runtime: &TokenStream) -> Self {
        let header = syntax.header.clone();
        let mut generics = header.generics.clone();
        if generics.lifetimes().count() > 1 {
            syntax
                .rules
                .iter()
                .for_each(|rule| imply_bounds(rule.ty.to_token_stream(), &mut generics));
        }
        let written = lifetimes_in(header.lexer.to_token_stream()).into_iter().next();
        let written = written.filter(|first| first.ident != "_");
        let source = written.or_else(|| implied_source(&header)).unwrap_or_else(|| {
            let fresh = Lifetime::new("'__source", Span::call_site());
            generics.params.insert(0, GenericParam::Lifetime(LifetimeParam::new(fresh.clone())));
            fresh
        });
        let token = lexer_with(&header, vocabulary, &source, |lifetime| lifetime.ident == "_");
        let static_token =
            lexer_with(&header, vocabulary, &Lifetime::new("'static", Span::call_site()), |_| true);
        let lexer_error = if vocabulary.has_error_type {
            quote!(<#static_token as #runtime::Lex<'static>>::Error)
        } else {
            quote!(::core::convert::Infallible)
        };
        let mut names = Set::new();
        let rules =
            syntax.rules.iter().filter(|rule| rule.is_entry() && names.insert(word(&rule.name)));
        let mut entries: Vec<Entry> = rules.filter_map(Entry::new).collect();
        if !parameters_lend(&header, &source) {
            for entry in &mut entries {
                entry.output = fill_elided(std::mem::take(&mut entry.output), &source);
            }
        }
        let mut queries = syntax.codes().flat_map(|code| &code.queries);
        let mut parameters = header.parameters.iter().map(|it| it.ty.to_token_stream());
        let borrows_source = queries.any(|query| query.subject != Subject::Span)
            || parameters.any(|ty| lifetimes_in(ty).contains(&source));
        let private = quote!(#runtime::__private::parser);
        Self {
            runtime: runtime.clone(),
            private,
            header,
            generics,
            source,
            token,
            static_token,
            lexer_error,
            borrows_source,
            entries,
            listing: listing::markdown(syntax),
        }
    }

    pub(super) fn parameter_names(&self) -> impl Iterator<Item = &Ident> {
        self.header.parameters.iter().map(|parameter| &parameter.name)
    }

    /// The runtime's `Closures`, given the marker of the union of all values.
    pub(super) fn closures(
        &self,
        values: &TokenStream,
        stash: &TokenStream,
        perform: &TokenStream,
    ) -> TokenStream {
        let Self { private, source, token, header: Header { name, .. }, .. } = self;
        quote! {
            #private::Closures::<#source, #name, #token, _, _, _>::new(unsafe { #private::Licence::new() }, #values, #stash, #perform)
        }
    }

    /// The struct and its impls. The constants are those of `Grammar` and of `Compiled`. `body` gives
    /// the actions, and a marker for each entry's value.
    pub(super) fn items(
        &self,
        statics: &TokenStream,
        [names, tables]: &[TokenStream; 2],
        body: &TokenStream,
    ) -> TokenStream {
        let Self { private, generics, .. } = self;
        let Header { lints, visibility, name, parameters, .. } = &self.header;
        let docs = docs_or(&self.header.docs, "A parser.");
        let grammar = self.grammar_impl(names);
        let textless =
            (!self.borrows_source).then(|| quote!(unsafe impl #private::Textless for #name {}));
        let parameters = parameters.iter().map(|parameter| {
            let (mutability, name, ty) = (parameter.mutability, &parameter.name, &parameter.ty);
            quote!(#mutability #name: #ty)
        });
        let (actions, where_clause) = (self.actions_type(), &generics.where_clause);
        let outputs = self.entries.iter().map(|entry| &entry.output);
        let functions =
            self.entries.iter().enumerate().map(|(index, entry)| self.function(index, entry));
        let (listing, declared, in_use) =
            (&self.listing, self.declared_generics(), self.use_of_actions());
        quote! {
            #docs
            #[cfg_attr(doc, doc = #listing)]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #visibility struct #name;

            // These look at the user's types and names, which must keep their spans.
            #[cfg_attr(clippy, allow(
                forbidden_lint_groups, clippy::needless_pass_by_value, clippy::ptr_arg, clippy::unused_unit,
                clippy::type_complexity, clippy::used_underscore_binding, clippy::diverging_sub_expression
            ))]
            const _: () = {
                #statics

                #grammar
                #textless

                unsafe impl #private::Compiled for #name {
                    #tables
                }

                #(#lints)*
                impl #name {
                    #(#functions)*

                    #[inline]
                    fn __actions #declared (#(#parameters),*) -> (#actions, (#(#private::Marker<#outputs>,)*)) #where_clause {
                        #body
                    }
                }

                #in_use
            };
        }
    }

    /// The generics of each function. Whether one needs all the lifetimes is no concern of the user's.
    fn declared_generics(&self) -> Generics {
        let mut generics = self.generics.clone();
        for LifetimeParam { lifetime, .. } in generics.lifetimes_mut() {
            lifetime.set_span(Span::call_site().located_at(lifetime.ident.span()));
        }
        generics
    }

    /// Keeps what the actions use from being dead code while nothing calls the parser. A function
    /// with type parameters cannot be named without them.
    fn use_of_actions(&self) -> TokenStream {
        let Header { name, generics, parameters, .. } = &self.header;
        let is_generic = generics.lifetimes().count() < generics.params.len()
            || parameters.iter().any(|it| mentions(it.ty.to_token_stream(), "impl") > 0);
        if is_generic { quote!(let _ = #name;) } else { quote!(let _ = (#name, #name::__actions);) }
    }

    /// The error types stand in bounds, since an associated type could not name a private one.
    ///
    /// Whether rustc finds that such an impl depends on lifetimes varies with what it has cached, which
    /// crashes incremental builds with "unstable fingerprints". With `'static: 'static` it always does.
    fn grammar_impl(&self, constants: &TokenStream) -> TokenStream {
        let Self { runtime, private, lexer_error, header: Header { name, error, .. }, .. } = self;
        let action_error = error
            .as_ref()
            .map_or_else(|| quote!(::core::convert::Infallible), ToTokens::to_token_stream);
        quote! {
            type __ActionError = #action_error;

            impl<__Action, __Lexer: ::core::clone::Clone> #runtime::Grammar for #name
            where
                (): #private::Errors<__ActionError, #lexer_error, Action = __Action, Lexer = __Lexer>,
                'static: 'static,
            {
                type ActionError = __Action;
                type LexerError = __Lexer;
                #constants

                fn action_error_describer() -> #runtime::__private::Describer<__Action> {
                    use #runtime::__private::{ByDebug as _, ByDisplay as _, ByNothing as _};
                    <() as #private::Errors<__ActionError, #lexer_error>>::describer(
                        (&&&#runtime::__private::Describe::<__ActionError>::NEW).__describer(),
                    )
                }

                fn action_error_details() -> #runtime::__private::Details<__Action> {
                    <() as #private::Errors<__ActionError, #lexer_error>>::details(
                        #runtime::__private::Inspect::<__ActionError>::NEW.__find_details(),
                    )
                }
            }
        }
    }

    fn actions_type(&self) -> TokenStream {
        let Self { runtime, source, token, header: Header { name, .. }, .. } = self;
        quote!(impl #runtime::Actions<#source, Grammar = #name, Token = #token>)
    }

    fn function(&self, index: usize, entry: &Entry) -> TokenStream {
        let Self { runtime, private, generics, source, .. } = self;
        let Entry { visibility, name, output, .. } = entry;
        let docs = docs_or(&entry.docs, &format!("Starts a parse of `{}`.", word(name)));
        let (actions_type, where_clause) = (self.actions_type(), &generics.where_clause);
        let types = generics.params.iter().filter_map(|parameter| match parameter {
            GenericParam::Lifetime(_) => None,
            GenericParam::Type(parameter) => Some(&parameter.ident),
            GenericParam::Const(parameter) => Some(&parameter.ident),
        });
        let names: Vec<&Ident> = self.parameter_names().collect();
        let parameter_types = self.header.parameters.iter().map(|parameter| &parameter.ty);
        let (actions, outputs, index) = (local("actions"), local("outputs"), number(index));
        // With these the compiler answers `Calc::parse(..)` with the name of an entry point.
        let aliases = ["parse", "new"].into_iter().filter(|alias| word(name) != *alias);
        let (visibility, name, generics) = (ours(visibility), ours(name), self.declared_generics());
        quote! {
            #docs
            #(#[doc(alias = #aliases)])*
            #[inline]
            #visibility fn #name #generics (#(#names: #parameter_types),*) -> #runtime::Parse<#source, #actions_type, #output> #where_clause {
                let (#actions, #outputs) = Self::__actions::<#(#types),*>(#(#names),*);
                #runtime::Parse::__new(unsafe { #private::Setup::new(#actions, #index, #outputs.#index) })
            }
        }
    }
}

impl Entry {
    /// `None` for a rule that cannot be an entry point, which is an error of its own.
    fn new(rule: &Rule) -> Option<Self> {
        let name = word(&rule.name);
        if !rule.parameters.is_empty() || !rule.can_name_a_function() {
            return None;
        }
        Some(Self {
            docs: rule.docs.clone(),
            visibility: rule.visibility.clone(),
            name: identifier(&name, rule.name.span()),
            output: match (rule.public_placeholder(), &rule.ty) {
                // The compiler shows the same error only once, and adds none of its own.
                (Some(error), _) => error.into_token_stream(),
                (None, Some(ty)) => ty.to_token_stream(),
                (None, None) => quote!(()),
            },
        })
    }
}

pub(super) fn docs_or(docs: &[Attribute], default: &str) -> TokenStream {
    if docs.is_empty() { quote!(#[doc = #default]) } else { quote!(#(#docs)*) }
}
