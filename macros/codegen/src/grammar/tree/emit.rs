//! Writes the enum of kinds, the views, and the blueprint.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::gives::Gives;
use super::{Blueprint, Enum, Node, Schema};
use crate::grammar::Model;
use crate::grammar::quoting::{identifier, local, number};
use crate::grammar::signature::{Signature, docs_or};
use crate::grammar::syntax::{Header, word};

/// The most productions that get code of their own. It all inlines into one loop, on which the
/// optimiser's time grows faster than its size.
const MOST_SPECIALIZED: usize = 256;

pub fn items(model: &Model, schema: &Schema, signature: &Signature) -> TokenStream {
    let Signature { runtime, header: Header { name, .. }, .. } = signature;
    let writer = Writer { schema, signature };
    let kinds = writer.kinds();
    let structs = schema.nodes.iter().map(|node| writer.node(node));
    // The enum of a rule that nothing uses would have no variant.
    let enums =
        schema.enums.iter().filter(|it| !it.gives.kinds.is_empty()).map(|it| writer.choice(it));
    let Blueprint { kinds: names, labels, starts, operations, omitted } =
        Blueprint::new(model, schema);
    let (starts, operations) = (Literal::byte_string(&starts), Literal::byte_string(&operations));
    let (tokens, omitted) =
        (schema.tokens.len() as u16, omitted.iter().map(|it| quote!(&[#(#it),*])));
    let private = quote!(#runtime::__private::tree);
    let count = model.lowered.recipes.len();
    let specialize = (count <= MOST_SPECIALIZED).then(|| specialize(&private, count));
    quote! {
        #kinds
        #(#structs)*
        #(#enums)*
        impl #private::Drawn for #name {
            const BLUEPRINT: &'static #private::Blueprint<'static> = &#private::Blueprint {
                tokens: #tokens,
                kinds: &[#(#names),*],
                labels: &[#(#labels),*],
                starts: #starts,
                operations: #operations,
                omitted: &[#(#omitted),*],
            };

            #specialize
        }
    }
}

fn specialize(private: &TokenStream, count: usize) -> TokenStream {
    let (job, production) = (local("job"), local("production"));
    let productions = (0..count).map(number).collect::<Vec<_>>();
    quote! {
        const IS_SPECIALIZED: ::core::primitive::bool = true;

        #[inline(always)]
        fn specialize<__J: #private::Specialized>(
            #production: ::core::primitive::usize,
            #job: __J,
        ) -> ::core::option::Option<__J::Output> {
            ::core::option::Option::Some(match #production {
                #(#productions => #private::Specialized::run::<#productions>(#job),)*
                _ => return ::core::option::Option::None,
            })
        }
    }
}

/// The impl of `Language`. Without a schema, it is only there to prevent further errors.
pub fn language(signature: &Signature, reads_bytes: bool, schema: Option<&Schema>) -> TokenStream {
    let Signature { runtime, header: header @ Header { name, .. }, .. } = signature;
    let kind = schema.and(header.tree.clone()).unwrap_or_else(|| header.stub_kind());
    let source = match reads_bytes {
        true => quote!([::core::primitive::u8]),
        false => quote!(::core::primitive::str),
    };
    let variants = schema.iter().flat_map(|it| it.variants());
    let private = quote!(#runtime::__private::tree);
    let stub = schema.is_none().then(|| {
        quote! {
            impl #private::Drawn for #name {
                const BLUEPRINT: &'static #private::Blueprint<'static> = &#private::Blueprint::EMPTY;
            }
        }
    });
    quote! {
        #stub
        impl #runtime::tree::Language for #name {
            type Kind = #kind;
            type Source = #source;
            const KINDS: &'static [#kind] = &[#(#kind::#variants),*];
        }
    }
}

impl Schema {
    fn variants(&self) -> impl Iterator<Item = Ident> {
        let tokens = self.tokens.iter().map(|it| identifier(it, Span::call_site()));
        tokens.chain(self.nodes.iter().map(|it| ours(&it.name)))
    }
}

/// The user's name where editors find it, but as our own code to lints.
fn ours(name: &Ident) -> Ident {
    identifier(&word(name), Span::call_site().located_at(name.span()))
}

struct Writer<'a> {
    schema: &'a Schema,
    signature: &'a Signature,
}

impl Writer<'_> {
    fn node_type(&self) -> TokenStream {
        let Signature { runtime, header: Header { name, .. }, .. } = self.signature;
        quote!(#runtime::tree::Node<'t, #name>)
    }

    fn kinds(&self) -> TokenStream {
        let Header { visibility, name, tree, .. } = &self.signature.header;
        let docs = format!("The kinds of tokens and nodes in the trees of [`{}`].", word(name));
        let nodes = self.schema.nodes.iter().map(|it| format!("The node [`{}`].", word(&it.name)));
        let each = self.schema.tokens.iter().map(|_| "A token.".to_owned()).chain(nodes);
        let (variants, tree) = (self.schema.variants(), tree.as_ref().map(ours));
        quote! {
            #[doc = #docs]
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq,
                ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash,
            )]
            #[repr(u16)]
            #visibility enum #tree { #(#[doc = #each] #variants,)* }
        }
    }

    /// The impls that all views have. `cast` and `deref` are the bodies of those methods.
    fn traits(&self, name: &Ident, cast: &TokenStream, deref: &TokenStream) -> TokenStream {
        let Signature { runtime, header: Header { name: parser, .. }, .. } = self.signature;
        let (node, given) = (self.node_type(), local("node"));
        quote! {
            #runtime::__private::tree::view!(#name);
            impl<'t> #runtime::tree::View<'t, #parser> for #name<'t> {
                #[inline]
                fn cast(#given: #node) -> ::core::option::Option<Self> { #cast }
            }
            impl<'t> ::core::ops::Deref for #name<'t> {
                type Target = #node;
                #[inline]
                fn deref(&self) -> &#node { #deref }
            }
        }
    }

    fn node(&self, Node { name, docs, texts, methods }: &Node) -> TokenStream {
        let Signature { runtime, header: Header { visibility, tree: kind, .. }, .. } =
            self.signature;
        let (node, given, name) = (self.node_type(), local("node"), ours(name));
        // A literal may hold backticks, and the fence must be longer than any run of them.
        let longest = texts.iter().flat_map(|it| it.split(|it| it != '`')).map(str::len).max();
        let fence = "`".repeat(longest.unwrap_or(0).max(2) + 1);
        let rule = texts.iter().map(|text| format!(" {} = {text}", word(&name)));
        let rule = [String::new(), format!(" {fence}text")].into_iter().chain(rule);
        let rule = rule.chain([format!(" {fence}")]);
        let docs = docs_or(docs, " A node.");
        let methods = methods.iter().filter(|it| it.1.most > 0).map(|it| self.method(it));
        let is_own = quote!(::core::matches!(#runtime::tree::Node::kind(#given), #kind::#name));
        let traits =
            self.traits(&name, &quote!(#is_own.then_some(Self { #given })), &quote!(&self.#given));
        quote! {
            #docs
            #(#[doc = #rule])*
            #visibility struct #name<'t> { #given: #node }
            impl<'t> #name<'t> { #(#methods)* }
            #traits
        }
    }

    fn method(&self, (label, gives): &(String, Gives)) -> TokenStream {
        let Signature { runtime, header: Header { visibility, name: parser, .. }, .. } =
            self.signature;
        let view = self.schema.view_of(gives).map(ours);
        let item = view.map_or_else(|| self.node_type(), |view| quote!(#view<'t>));
        let (find, output, what) = match (gives.least, gives.most) {
            (1, 1) => (quote!(one), item, "child"),
            (_, 1) => (quote!(optional), quote!(::core::option::Option<#item>), "child, if any,"),
            _ => (quote!(many), quote!(#runtime::tree::Children<'t, #parser, #item>), "children"),
        };
        let docs = format!("The {what} with the label `{label}`.");
        let (name, label) =
            (identifier(label, Span::call_site()), number(self.schema.label(label)));
        let node = local("node");
        quote! {
            #[doc = #docs]
            #[inline]
            #[must_use]
            #visibility fn #name(self) -> #output { #runtime::__private::tree::#find(self.#node, #label) }
        }
    }

    fn choice(&self, Enum { name, docs, gives }: &Enum) -> TokenStream {
        let Signature { runtime, header: Header { visibility, tree: kind, .. }, .. } =
            self.signature;
        let node = |&kind: &u16| &self.schema.nodes[usize::from(kind) - self.schema.tokens.len()];
        let nodes: Vec<&Node> = gives.kinds.iter().map(node).collect();
        let names: Vec<Ident> = nodes.iter().map(|it| ours(&it.name)).collect();
        let each = nodes.iter().map(|it| docs_or(&it.docs, " A node."));
        let (docs, given, name) =
            (docs_or(docs, " One of several nodes."), local("node"), ours(name));
        let cast = quote! {
            ::core::option::Option::Some(match #runtime::tree::Node::kind(#given) {
                #(#kind::#names => Self::#names(#names { #given }),)*
                _ => return ::core::option::Option::None,
            })
        };
        let deref = quote!(match self { #(Self::#names(#names { #given }))|* => #given });
        let traits = self.traits(&name, &cast, &deref);
        quote! {
            #docs
            #visibility enum #name<'t> { #(#each #names(#names<'t>),)* }
            #traits
        }
    }
}
