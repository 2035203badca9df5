//! Types as Rust code.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::grammar::Model;
use crate::grammar::quoting::number;
use crate::grammar::resolve::{RuleId, ValueType};
use crate::grammar::signature::Signature;
use crate::grammar::syntax::{Alternative, regroup};

pub fn spell(ty: &ValueType, model: &Model, signature: &Signature) -> TokenStream {
    let Signature { runtime, private, token, .. } = signature;
    let inner = |ty: &ValueType| spell(ty, model, signature);
    match ty {
        // The payload's own name may not be in scope here.
        ValueType::Payload(terminal) => {
            let kind = number(terminal.index());
            quote!(<#token as #runtime::__private::Payload<#kind>>::Type)
        }
        &ValueType::Rule(rule) => {
            let written = model.resolved.rule_syntax(rule, &model.syntax).ty.to_token_stream();
            with_arguments(written, rule, None, model, signature)
        }
        ValueType::Option(ty) => {
            let ty = inner(ty);
            quote!(::core::option::Option<#ty>)
        }
        ValueType::Vec(ty) => {
            let ty = inner(ty);
            quote!(#private::Vec<#ty>)
        }
        ValueType::Tuple(types) => {
            let types = types.iter().map(inner);
            quote!((#(#types),*))
        }
    }
}

/// Puts the types of a template's arguments into its type and its actions. A type alias would do
/// this exactly, but inside a function it cannot name the header's generics.
///
/// `tokens` are the rule's type, or code of the alternative `host`, where a binding hides a
/// parameter of its name.
pub fn with_arguments(
    tokens: TokenStream,
    rule: RuleId,
    host: Option<&Alternative>,
    model: &Model,
    signature: &Signature,
) -> TokenStream {
    let Model { syntax, resolved, .. } = model;
    let parameters = &resolved.rule_syntax(rule, syntax).parameters;
    if parameters.is_empty() {
        return tokens;
    }
    substitute(tokens, &|name, around| {
        let index = parameters.iter().position(|parameter| parameter == name)?;
        let may_be_variable = host.is_some() && !name.to_string().starts_with(char::is_uppercase);
        let is_hidden = host.is_some_and(|host| host.binder_of(name).is_some());
        if is_hidden || around.names_member() || (may_be_variable && !around.needs_type()) {
            return None;
        }
        let ty = resolved.term(resolved.rule(rule).arguments[index]).ty.as_ref();
        Some(ty.map_or_else(|| quote!(()), |ty| spell(ty, model, signature)))
    })
}

/// The two trees on each side of an identifier, as text with a space for each that is no punctuation.
struct Around {
    before: String,
    after: String,
    follows_as: bool,
}

impl Around {
    fn new(trees: &[TokenTree], at: usize) -> Self {
        let mark = |at: usize| match trees.get(at) {
            Some(TokenTree::Punct(punct)) => punct.as_char(),
            _ => ' ',
        };
        let previous = trees.get(at.wrapping_sub(1));
        Self {
            before: [at.wrapping_sub(2), at.wrapping_sub(1)].map(mark).iter().collect(),
            after: [at + 1, at + 2].map(mark).iter().collect(),
            follows_as: matches!(previous, Some(TokenTree::Ident(word)) if word == "as"),
        }
    }

    /// As in `a::T`, `a.T`, `'T`, `Pair { T: a }` and `Iterator<T = u8>`.
    fn names_member(&self) -> bool {
        let Self { before, after, .. } = self;
        before == "::"
            || (before.ends_with(['.', '\'']) && before != "..")
            || (after.starts_with(':') && after != "::")
            || (before.ends_with(['<', ',']) && after.starts_with('='))
    }

    /// As in `T::new`, `Map<T, T>`, `as T`, `-> T` and `let a: T =`.
    fn needs_type(&self) -> bool {
        let Self { before, after, follows_as } = self;
        *follows_as
            || after == "::"
            || before == "->"
            || (before.ends_with('<') && after.starts_with([',', '>']))
            || (before.ends_with(',') && after.starts_with('>'))
            || (before.ends_with(':') && after.starts_with('=') && after != "==")
    }
}

fn substitute(
    tokens: TokenStream,
    replacement: &dyn Fn(&Ident, &Around) -> Option<TokenStream>,
) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let replace = |(at, tree): (usize, &TokenTree)| match tree {
        TokenTree::Group(group) => {
            regroup(group.delimiter(), substitute(group.stream(), replacement), group.span()).into()
        }
        TokenTree::Ident(name) => {
            let around = Around::new(&trees, at);
            match replacement(name, &around).map(|ty| Group::new(Delimiter::None, ty)) {
                Some(ty) if around.after == "::" => quote!(<#ty>),
                Some(ty) => quote!(#ty),
                None => quote!(#name),
            }
        }
        other => quote!(#other),
    };
    trees.iter().enumerate().map(replace).collect()
}
