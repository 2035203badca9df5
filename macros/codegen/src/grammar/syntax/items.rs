//! Reads `precedence`, `fallback`, `split` and `reclassify`.

use proc_macro2::Ident;
use syn::parse::ParseStream;
use syn::{Token, braced, parenthesized, token};
use tablature_automata::grammar::Associativity;

use super::reader::Reader;
use super::words::{eat_keyword, name, names_until, next_name, peek_keyword};
use super::{Code, Level, Pattern, Rewrite, Target};
use crate::diagnostic::{Diagnostic, Place};

const LINES: [(&str, Associativity); 4] = [
    ("left", Associativity::Left),
    ("right", Associativity::Right),
    ("nonassoc", Associativity::Nonassoc),
    ("level", Associativity::Unspecified),
];

impl Reader<'_, '_> {
    pub fn precedence(&mut self, input: ParseStream<'_>, is_on: bool) -> syn::Result<()> {
        let keyword: Ident = input.parse()?;
        let lines;
        braced!(lines in input);
        let mut levels = Vec::new();
        while !lines.is_empty() {
            levels.extend(self.configured(&lines, |reader, attributes, _| {
                attributes.finish("a line of `precedence`", reader.diagnostics);
                level(&lines)
            })?);
        }
        if !is_on {
            return Ok(());
        }
        if std::mem::replace(&mut self.has_precedence, true) {
            let error = Diagnostic::error(keyword.span(), "a grammar has one `precedence` block");
            self.diagnostics.push(error.help("move these lines into the first one, lowest first"));
            self.syntax.has_gaps = true;
        }
        self.syntax.levels.extend(levels);
        Ok(())
    }
}

fn level(input: ParseStream<'_>) -> syn::Result<Level> {
    let start = input.span();
    let Some(&(_, associativity)) = LINES.iter().find(|(keyword, _)| eat_keyword(input, keyword))
    else {
        return Err(input.error("expected `left`, `right`, `nonassoc` or `level`"));
    };
    let mut members = vec![name(input)?];
    while !input.is_empty() && !input.peek(Token![;]) {
        if LINES.iter().any(|(keyword, _)| peek_keyword(input, keyword)) {
            return Err(input.error("expected `;` to end the line before this"));
        }
        members.push(next_name(input)?);
    }
    input.parse::<Option<Token![;]>>()?;
    let place = Place::from(start).to(members[members.len() - 1].place);
    Ok(Level { associativity, members, place })
}

pub(super) fn rewrite(input: ParseStream<'_>, is_fork: bool) -> syn::Result<Rewrite> {
    Ok(if eat_keyword(input, "fallback") {
        let tokens = names_until(input, |input| input.peek(Token![=>]))?;
        Rewrite::Fallback { tokens, target: target(input)?, is_fork }
    } else if eat_keyword(input, "split") {
        let token = name(input)?;
        input.parse::<Token![=>]>()?;
        Rewrite::Split { token, parts: names_until(input, |input| input.peek(Token![;]))? }
    } else {
        input.parse::<Ident>()?;
        let (binding, token, target) = (Pattern::read(input)?, name(input)?, target(input)?);
        if input.parse::<Option<Token![if]>>()?.is_none() {
            return Err(
                input.error("expected `if` and a guard that says when the token is reclassified")
            );
        }
        Rewrite::Reclassify { binding, token, target, guard: Code::read(input)? }
    })
}

/// Reads `=> Name` or `=> Name(expression)`.
fn target(input: ParseStream<'_>) -> syn::Result<Target> {
    input.parse::<Token![=>]>()?;
    let token = name(input)?;
    if !input.peek(token::Paren) {
        return Ok(Target { token, payload: None });
    }
    let expression;
    parenthesized!(expression in input);
    let payload = Code::read(&expression)?;
    if !expression.is_empty() {
        return Err(expression.error("a payload is one expression"));
    }
    Ok(Target { token, payload: Some(payload) })
}
