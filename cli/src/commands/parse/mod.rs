mod all;
mod nodes;
mod view;

use std::collections::HashMap;
use std::io::Write;

use tablature_codegen::grammar::Model;
use tablature_codegen::grammar::lower::Origin;
use tablature_core::__private::command::LONGEST_SOURCE;

use self::view::View;
use crate::args::Parse;
use crate::commands::input::Source;
use crate::console::message::Message;
use crate::console::{Console, Outcome};
use crate::describe::wording::Wording;
use crate::run::checker::Checked;
use crate::run::tree::Token;
use crate::run::{Fault, checker};
use crate::session::Session;

pub fn run(call: &Parse, console: &mut Console) -> Outcome {
    let (code, _) = call.input.paths();
    let mut session = Session::open(&code, console)?;
    let parser = session.chosen_parser()?;
    let (model, entry) = (&parser.model, parser.entry(call.rule.as_ref())?);
    if call.json && model.schema.is_none() {
        return Err(Message::error("`--json` needs a grammar with `#[tree]`").into());
    }
    let scanner = session.scanner(&parser.lexer, parser.lexer_index)?;
    let hint = "note: `parse --all` needs no tables, and works whatever the conflicts";
    let tables = (!call.all)
        .then(|| session.sound_tables(model))
        .transpose()
        .inspect_err(|_| console.aside(hint))?;

    let source = call.input.read()?;
    if model.schema.is_some() && source.bytes.len() > LONGEST_SOURCE {
        return Err(Message::error("the text is too large for a tree: the limit is 4 GiB").into());
    }
    let mut scanned = source.scan(&scanner, console)?;
    scanned.tokens.retain(|token| !model.vocabulary.words[token.terminal.index()].is_trivia);
    warn_of_guards(model, &scanned.tokens, &source, console);
    if call.all {
        all::warn_of_context(model, console);
    }
    let view = View { wording: Wording(model), source: &source };
    let faults = if let Some((_, program)) = tables {
        let mut written = if call.trace { view::trace_heading(&mut console.out) } else { Ok(()) };
        let (grammar, text) = ((&parser, &program, entry), (&scanner, &source.bytes[..], &scanned));
        let Checked { derivation, tree, faults } =
            checker::check(grammar, text, &mut |builder, event| {
                if call.trace && written.is_ok() {
                    written = view.step(builder, event, &mut console.out);
                }
            });
        written?;
        if call.fix {
            console.out.write_all(&fixed(&source.bytes, &faults))?;
        } else if let (Some(tree), Some(schema)) = (tree, &model.schema) {
            console.out.write_all(if call.trace { b"\n" } else { b"" })?;
            nodes::write(&tree, (model, schema), &source.bytes, call.json, &mut console.out)?;
        } else if faults.is_empty() {
            console.out.write_all(if call.trace { b"\n" } else { b"" })?;
            let is_shown = |origin: &Origin| matches!(origin, Origin::Rule(_));
            view.tree(&derivation, is_shown, &HashMap::new(), &mut console.out)?;
        }
        faults
    } else if scanned.faults.is_empty() {
        Vec::from_iter(all::show(&view, entry, &scanned.tokens, call.max_trees, console)?)
    } else {
        scanned.faults
    };
    source.report(&faults, console);
    Ok(())
}

/// The text with every edit applied that has a spelling.
fn fixed(source: &[u8], faults: &[Fault]) -> Vec<u8> {
    let (mut text, mut end) = (Vec::new(), 0);
    for (span, typed) in faults.iter().flat_map(|fault| &fault.advice.edits) {
        if let Some(typed) = typed {
            text.extend(source[end..span.start].iter().chain(typed.as_bytes()));
            end = span.end;
        }
    }
    [&text, &source[end..]].concat()
}

fn warn_of_guards(model: &Model, tokens: &[Token], source: &Source, console: &mut Console) {
    let guarded = tokens.iter().find_map(|token| {
        Some((token, model.resolved.rewrites.guards.get(&token.terminal)?.first()?))
    });
    if let Some((token, guard)) = guarded {
        let target = Wording(model).terminal(guard.conversion.target);
        let warning =
            Message::warning("no Rust code is run, so every `reclassify` guard is taken as false")
                .note(format!("the first token that has one is {}", source.describe(&token.span)))
                .help(format!(
                    "if `{target}` is #[external], write its name where the guard would hold"
                ));
        console.report(&warning);
    }
}
