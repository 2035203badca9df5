//! Imports a flex scanner, alone or with its yacc grammar. [`import`] shows the order of the passes.

mod action;
mod bytes;
mod losses;
mod lower;
mod pattern;
mod read;
mod regex;
mod spell;
mod ties;
mod variants;
mod write;

use std::rc::Rc;

use tablature_codegen::diagnostic::Severity;

use super::output::{Lexer, Output};
use super::{Imported, yacc};
use crate::console::message::Message;
use crate::console::text::Text;

/// If `is_latin1`, each character of `text` stands for one byte.
pub fn import(text: &Rc<Text>, is_latin1: bool, grammar: Option<&Rc<Text>>) -> Imported {
    let file = read::read(text, is_latin1).map_err(|error| vec![error])?;
    let grammar = grammar.map(yacc::read).transpose()?;
    let terminals = grammar.as_ref().map(yacc::Read::terminals).unwrap_or_default();

    let actions = lower::actions(text, &file, &terminals);
    let rules = lower::rules(text, &file, &actions, &terminals).map_err(|error| vec![error])?;
    let speller = spell::Speller {
        ignores_case: file.dialect.ignores_case,
        reads_bytes: file.names_wide_bytes,
    };
    let mut analyst = ties::Analyst::new(speller, &file.definitions);
    let settled = analyst.settle(&rules, &file.extends()).map_err(|(rule, title)| {
        let at = rules
            .get(rule)
            .and_then(|rule| rule.origin)
            .map_or(0..0, |it| file.rules[it].at.clone());
        vec![Message::error(title).at(text.at(at))]
    })?;
    let losses = losses::find(text, &file, &actions, &settled, &mut analyst);
    let variants = variants::list(&settled, &actions, &terminals);
    let writer = write::Writer {
        text,
        file: &file,
        actions: &actions,
        is_unported: &losses.is_unported,
        speller,
    };
    let lexer = writer.lexer(&settled, &variants);

    let mut preamble = losses::preamble(text, &actions, &losses, speller.reads_bytes);
    let (output, mut messages) = match grammar {
        Some(grammar) => {
            let literals = variants::literals(&variants);
            grammar.write(Some(&|name, text| literals.get(text.as_bytes()) == Some(&Some(name))))
        }
        None => (
            Output { items: vec!["use tablature::lexer;".into()], ..Output::default() },
            Vec::new(),
        ),
    };
    preamble.extend(output.preamble);
    messages.extend(losses.of_actions.into_iter().chain(losses.others).chain(refusals(&lexer)));
    Ok((Output { preamble, lexer: Some(lexer), ..output }, messages))
}

/// What `#[lexer]` will say of the result, whose exceptions may take it past a limit.
fn refusals(lexer: &Lexer) -> Vec<Message> {
    let Ok(item) = syn::parse_str(&lexer.to_string()) else { return Vec::new() };
    let (_, diagnostics) = tablature_codegen::lexer::analyse(&item);
    diagnostics
        .iter()
        .filter(|it| it.severity == Severity::Error)
        .map(|it| Message::error(format!("the lexer will not compile: {}", it.title)))
        .collect()
}
