//! Reads `skip` and `token`, with which a grammar that has no `for` declares its own tokens.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::{LitStr, Token, Type, parenthesized, token};

use super::attributes::Attributes;
use super::own_lexer::Lexical;
use super::reader::Reader;
use super::word;
use super::words::eat_keyword;
use crate::diagnostic::Diagnostic;

/// The attributes of a `token`, which go to its variant.
const OF_A_VARIANT: [&str; 4] = ["doc", "name", "placeholder", "trivia"];

impl Reader<'_, '_> {
    pub fn lexical(
        &mut self,
        input: ParseStream<'_>,
        mut attributes: Attributes,
        is_on: bool,
    ) -> syn::Result<()> {
        let (at, is_skip) = (input.span(), eat_keyword(input, "skip"));
        let (mut name, mut payload, mut kept) = (None, None, Vec::new());
        if !is_skip {
            eat_keyword(input, "token");
            (name, payload) = head(input).map(|(name, payload)| (Some(name), payload))?;
            kept.extend(OF_A_VARIANT.iter().flat_map(|it| attributes.take_all(it)));
        }
        attributes.finish(if is_skip { "`skip`" } else { "`token`" }, self.diagnostics);
        if !input.peek(LitStr) {
            return Err(input.error("expected a pattern in quotes, such as r\"[0-9]+\""));
        }
        let (text, options) = (input.parse()?, options(input)?);
        let is_first = self.lexicals.is_empty();
        self.lexicals.extend(is_on.then_some(Lexical {
            name,
            attributes: kept,
            payload,
            text,
            options,
        }));
        if is_on && is_first && !self.syntax.header.declares_tokens {
            let title = "this grammar takes its tokens from the enum after `for`";
            let help = match is_skip {
                true => {
                    "write `#[skip(..)]` on that enum, or leave out `for` and declare all tokens here"
                }
                false => {
                    "add a variant to that enum, or leave out `for` and declare all tokens here"
                }
            };
            self.diagnostics.push(Diagnostic::error(at, title).help(help));
            self.syntax.has_gaps = true;
        }
        Ok(())
    }
}

/// Reads `Name =` or `Name(Type) =`.
fn head(input: ParseStream<'_>) -> syn::Result<(Ident, Option<Type>)> {
    const USAGE: &str = "a token is declared as in `token Number(f64) = r\"[0-9]+\";`";
    if input.peek(LitStr) {
        return Err(
            input.error("a literal declares itself; to name it, write `token Plus = \"+\";`")
        );
    }
    let name: Ident = input.parse().map_err(|_| input.error(USAGE))?;
    if word(&name).starts_with(char::is_lowercase) {
        let message = "a token's name starts with a capital; names in lower case are rules";
        return Err(syn::Error::new(name.span(), message));
    }
    let mut payload = None;
    if input.peek(token::Paren) {
        let inside;
        parenthesized!(inside in input);
        payload = Some(inside.parse()?);
        if inside.parse::<Option<Token![,]>>().is_ok() && !inside.is_empty() {
            return Err(inside.error("a token has one payload at most; put the values in a tuple"));
        }
    }
    input.parse::<Token![=]>().map_err(|_| input.error(USAGE))?;
    Ok((name, payload))
}

/// Reads up to and over the `;`.
fn options(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let mut options = TokenStream::new();
    if input.peek(Token![,]) {
        while !input.is_empty() && !input.peek(Token![;]) {
            options.extend([input.parse::<TokenTree>()?]);
        }
    }
    let usage = "expected `;`, or `,` and then a callback or options";
    input.parse::<Token![;]>().map(|_| options).map_err(|_| input.error(usage))
}
