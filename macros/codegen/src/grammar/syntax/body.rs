//! Reads the items of a grammar, and carries on after a mistake.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Token, Visibility, token};

use super::reader::Reader;
use super::words::{eat_keyword, peek_keyword};
use super::{Configuration, Syntax, context, habits, header, lifetimes, own_lexer, slips, word};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::nesting;

const ITEMS: [&str; 10] = [
    "rule",
    "precedence",
    "fallback",
    "split",
    "reclassify",
    "relex",
    "insert",
    "flags",
    "skip",
    "token",
];

/// Reads a whole grammar. Only a broken header gives `None`.
pub fn read(
    tokens: TokenStream,
    configuration: &mut Configuration<'_>,
    diagnostics: &mut Diagnostics,
) -> Option<Syntax> {
    nesting::check(&tokens).map_err(|error| diagnostics.push(*error)).ok()?;
    let read = |input: ParseStream<'_>| {
        let syntax = Syntax {
            header: header::header(input, diagnostics)?,
            own_lexer: None,
            rules: Vec::new(),
            views: Vec::new(),
            levels: Vec::new(),
            rewrites: Vec::new(),
            relexes: Vec::new(),
            inserts: Vec::new(),
            flags: Vec::new(),
            switched_off: Default::default(),
            has_gaps: false,
            has_broken_action: false,
        };
        let mut reader = Reader {
            syntax,
            configuration,
            diagnostics,
            has_precedence: false,
            lexicals: Vec::new(),
        };
        while !input.is_empty() {
            if reader.attempt(input, Reader::item).is_none() {
                reader.syntax.has_gaps = true;
                skip_item(input);
            }
        }
        if reader.syntax.header.declares_tokens {
            own_lexer::declare(&mut reader.syntax, reader.lexicals, reader.diagnostics);
        }
        lifetimes::check(&mut reader.syntax, reader.diagnostics);
        Ok(reader.syntax)
    };
    read.parse2(tokens).map_err(|error| diagnostics.push_syntax_error(error)).ok()
}

impl Reader<'_, '_> {
    fn item(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        self.configured(input, |reader, mut attributes, is_on| {
            let visibility: Visibility = input.parse()?;
            if eat_keyword(input, "rule") {
                let rule = reader.rule(input, attributes, visibility)?;
                if is_on && !slips::check(&rule, &reader.syntax.header, reader.diagnostics) {
                    reader.syntax.has_gaps = true;
                }
                reader.syntax.rules.extend(is_on.then_some(rule));
                return Ok(());
            }
            let Some(keyword) = ITEMS.iter().find(|keyword| peek_keyword(input, keyword)) else {
                return Err(unknown_item(input));
            };
            if !matches!(visibility, Visibility::Inherited) {
                reader
                    .diagnostics
                    .push(Diagnostic::error(Place::of(visibility), "only a rule can be `pub`"));
            }
            if ["skip", "token"].contains(keyword) {
                return reader.lexical(input, attributes, is_on);
            }
            let plain = |attribute: &syn::Attribute| {
                let message =
                    "on a `fallback`, `#[fork]` takes no arguments: the token as itself wins";
                attribute
                    .meta
                    .require_path_only()
                    .map(drop)
                    .map_err(|_| syn::Error::new_spanned(attribute, message))
            };
            let is_fork = *keyword == "fallback"
                && attributes.take("fork", reader.diagnostics, plain).is_some();
            attributes.finish(&format!("`{keyword}`"), reader.diagnostics);
            if *keyword == "precedence" {
                return reader.precedence(input, is_on);
            }
            let syntax = &mut reader.syntax;
            if eat_keyword(input, "relex") {
                syntax.relexes.extend(is_on.then_some(context::relex(input)?));
            } else if eat_keyword(input, "insert") {
                syntax.inserts.extend(is_on.then_some(context::insert(input)?));
            } else if eat_keyword(input, "flags") {
                syntax.flags.extend(context::flags(input)?.into_iter().filter(|_| is_on));
            } else {
                syntax.rewrites.extend(is_on.then_some(super::items::rewrite(input, is_fork)?));
            }
            input.parse::<Token![;]>().map(drop)
        })
        .map(drop)
    }
}

fn unknown_item(input: ParseStream<'_>) -> syn::Error {
    let expected = "expected `rule`, `precedence`, `fallback`, `split`, `reclassify`, `relex`, `insert`, `flags`, `skip` or `token`";
    let found = input.cursor().ident().map(|(ident, _)| word(&ident));
    match found.and_then(|found| crate::spelling::closest(&found, ITEMS)) {
        Some(keyword) => input.error(format!("{expected}; did you mean `{keyword}`?")),
        None => input.error(habits::instead_of_item(input).unwrap_or(expected)),
    }
}

/// Passes over tokens until just after the next `;` or braces.
fn skip_item(input: ParseStream<'_>) {
    while !input.is_empty() {
        let is_last = input.peek(Token![;]) || input.peek(token::Brace);
        if input.parse::<TokenTree>().is_err() || (is_last && starts_item(input)) {
            return;
        }
    }
}

fn starts_item(input: ParseStream<'_>) -> bool {
    input.peek(Token![#])
        || input.peek(Token![pub])
        || ITEMS.iter().any(|keyword| peek_keyword(input, keyword))
}
