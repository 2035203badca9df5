//! Reads keywords and names.

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Lit, Token};

use super::{Name, Spelling, word};

pub(super) fn peek_keyword(input: ParseStream<'_>, keyword: &str) -> bool {
    input.cursor().ident().is_some_and(|(ident, _)| ident == keyword)
}

pub(super) fn eat_keyword(input: ParseStream<'_>, keyword: &str) -> bool {
    peek_keyword(input, keyword) && Ident::parse_any(input).is_ok()
}

/// Reads an identifier, which may be a keyword, or a token's literal.
pub(super) fn name(input: ParseStream<'_>) -> syn::Result<Name> {
    if input.peek(Ident::peek_any) {
        let ident = Ident::parse_any(input)?;
        return Ok(Name { spelling: Spelling::Word(word(&ident)), place: ident.span().into() });
    }
    if !input.peek(Lit) {
        return Err(input.error("expected a rule, a token or a token's literal"));
    }
    let literal: Lit = input.parse()?;
    let text = match &literal {
        Lit::Str(text) if text.suffix().is_empty() => text.value().into_bytes(),
        Lit::ByteStr(text) if text.suffix().is_empty() => text.value(),
        _ => {
            return Err(syn::Error::new(
                literal.span(),
                "a token's literal is a string, such as \"+\"",
            ));
        }
    };
    Ok(Name { spelling: Spelling::Literal(text), place: literal.span().into() })
}

pub(super) fn names_until(
    input: ParseStream<'_>,
    ends: fn(ParseStream<'_>) -> bool,
) -> syn::Result<Vec<Name>> {
    let mut names = vec![name(input)?];
    while !ends(input) && !input.is_empty() {
        names.push(next_name(input)?);
    }
    Ok(names)
}

pub(super) fn next_name(input: ParseStream<'_>) -> syn::Result<Name> {
    if input.peek(Token![,]) {
        return Err(input.error("these tokens stand side by side, without commas"));
    }
    name(input)
}
