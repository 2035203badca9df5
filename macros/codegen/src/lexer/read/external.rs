//! The arguments of `#[external]`: a literal, and the tokens of another lexer that are this one.

use syn::parse::ParseStream;
use syn::{Attribute, Lit, Meta, Pat, Token};

use super::arguments::{Result, has_more};
use super::{parse, rule};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::lexer::{External, Mapping, Options};

/// `None` if there is no such attribute.
pub fn read(
    attributes: &[&Attribute],
    variant: &syn::Variant,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<External> {
    let mut external = External::default();
    for (index, attribute) in attributes.iter().enumerate() {
        if !matches!(attribute.meta, Meta::Path(_)) {
            parse(attribute, diagnostics, |it| arguments(it, variant, options, &mut external));
        } else if index > 0 && matches!(attributes[index - 1].meta, Meta::Path(_)) {
            diagnostics
                .push(Diagnostic::error(Place::of(attribute), "`#[external]` is given twice"));
        }
    }
    (!attributes.is_empty()).then_some(external)
}

fn arguments(
    input: ParseStream<'_>,
    variant: &syn::Variant,
    options: &Options,
    external: &mut External,
) -> Result<()> {
    let ahead = input.fork();
    let is_string = matches!(ahead.parse(), Ok(Lit::Str(_) | Lit::ByteStr(_)));
    if is_string && (ahead.is_empty() || ahead.peek(Token![,])) {
        let literal = rule::literal_text(input, options)?.0;
        let span = literal.span;
        if literal.bytes.is_empty() {
            return Err(Diagnostic::error(span, "a token's literal cannot be empty").into());
        }
        external.literals.push(literal);
        match (has_more(input)?, &options.from) {
            (true, _) => {}
            (false, None) => return Ok(()),
            (false, Some(_)) => {
                let title = "this names the token, but no pattern says which tokens are this one";
                let help = "add one, as in `#[external(\"+\", Tok::Plus)]`";
                return Err(Diagnostic::error(span, title).help(help).into());
            }
        }
    }
    external.mappings.push(mapping(input, variant, options)?);
    if has_more(input)? {
        let error = Diagnostic::error(input.span(), "nothing follows the pattern and its payload");
        return Err(error
            .help("the literal comes first, as in `#[external(\"+\", Tok::Plus)]`")
            .into());
    }
    Ok(())
}

/// Reads an arm of a `match`.
fn mapping(input: ParseStream<'_>, variant: &syn::Variant, options: &Options) -> Result<Mapping> {
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
    let payload = input.parse::<Option<Token![=>]>>()?.map(|_| input.parse()).transpose()?;
    let name = &variant.ident;
    let error = match &payload {
        _ if options.from.is_none() => {
            Diagnostic::error(Place::of(&pattern), "this pattern has no type of token to match")
                .help("name the other lexer's, as in `#[lexer(from = old::Tok)]`")
        }
        None if !variant.fields.is_empty() => {
            Diagnostic::error(Place::of(&pattern), format!("`{name}` needs a payload"))
                .help("give it after the pattern, as in `Tok::Name(name) => name`")
        }
        Some(payload) if variant.fields.is_empty() => {
            Diagnostic::error(Place::of(payload), format!("`{name}` has no payload"))
                .help("give the variant a field, or end with the pattern")
        }
        _ => return Ok(Mapping { pattern, guard, payload }),
    };
    Err(error.into())
}
