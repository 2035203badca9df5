//! What stands before the colon of a binding.

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Pat, PatIdent, Token, token};

use super::word;
use crate::grammar::quoting::identifier;

#[derive(Clone)]
pub struct Pattern {
    pattern: Box<Pat>,
    /// The variables that it binds, and whether each is `mut`.
    pub variables: Vec<(Ident, bool)>,
}

impl Pattern {
    /// As [`read`](Self::read), and a keyword is taken as a raw identifier.
    pub(super) fn read_label(input: ParseStream<'_>) -> syn::Result<Option<Self>> {
        let is_keyword = !input.peek(syn::Ident) && !input.peek(Token![_]);
        if !is_keyword || !input.peek(Ident::peek_any) || !input.peek2(Token![:]) {
            return Self::read(input);
        }
        let name = label(input)?;
        Ok(Some(Self { pattern: syn::parse_quote!(#name), variables: vec![(name, false)] }))
    }

    /// Reads `pattern:`, if that comes next.
    pub(super) fn read(input: ParseStream<'_>) -> syn::Result<Option<Self>> {
        let starts = input.peek(Ident::peek_any) || input.peek(token::Paren);
        let is_plain = starts && input.peek2(Token![:]) && !input.peek2(Token![::]);
        let is_mutable = input.peek(Token![mut]) && input.peek3(Token![:]);
        if !is_plain && !is_mutable {
            return Ok(None);
        }
        let is_keyword = input.peek(Ident::peek_any) && !input.peek(syn::Ident);
        if is_plain && is_keyword && !input.peek(Token![_]) {
            return Err(input.error("a keyword cannot name a binding"));
        }
        let mut pattern = Box::new(Pat::parse_single(input)?);
        input.parse::<Token![:]>()?;
        let mut variables = Vec::new();
        for_each_variable(&mut pattern, &mut |variable| {
            variables.push((variable.ident.clone(), variable.mutability.is_some()));
        });
        Ok(Some(Self { pattern, variables }))
    }

    /// Its one variable, if it is no more than that, with or without `mut`.
    pub fn name(&self) -> Option<&Ident> {
        if let Pat::Ident(name) = &*self.pattern { Some(&name.ident) } else { None }
    }

    /// Whether it is just a name.
    pub fn is_plain(&self) -> bool {
        matches!(&*self.pattern, Pat::Ident(name) if name.mutability.is_none())
    }

    pub fn binds(&self, name: &Ident) -> bool {
        self.variables.iter().any(|(variable, _)| word(variable) == word(name))
    }

    /// The same pattern with `ref` on each variable.
    pub fn borrowing(&self) -> TokenStream {
        let mut pattern = self.pattern.clone();
        for_each_variable(&mut pattern, &mut |variable| {
            variable.by_ref = Some(Token![ref](Span::call_site()));
        });
        pattern.into_token_stream()
    }
}

impl ToTokens for Pattern {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.pattern.to_tokens(tokens);
    }
}

/// Reads `name:`, where the name may be a keyword.
pub(super) fn label(input: ParseStream<'_>) -> syn::Result<Ident> {
    let name = Ident::parse_any(input)?;
    if ["self", "Self", "super", "crate", "_"].contains(&word(&name).as_str()) {
        return Err(syn::Error::new(name.span(), format!("a label cannot be named `{name}`")));
    }
    input.parse::<Token![:]>()?;
    Ok(identifier(&word(&name), name.span()))
}

fn for_each_variable(pattern: &mut Pat, visit: &mut impl FnMut(&mut PatIdent)) {
    let inner: Vec<&mut Pat> = match pattern {
        Pat::Ident(variable) => return visit(variable),
        Pat::Paren(paren) => vec![&mut paren.pat],
        Pat::Reference(reference) => vec![&mut reference.pat],
        Pat::Tuple(tuple) => tuple.elems.iter_mut().collect(),
        Pat::TupleStruct(tuple) => tuple.elems.iter_mut().collect(),
        Pat::Slice(slice) => slice.elems.iter_mut().collect(),
        Pat::Struct(record) => record.fields.iter_mut().map(|field| &mut *field.pat).collect(),
        _ => return,
    };
    inner.into_iter().for_each(|pattern| for_each_variable(pattern, visit));
}
