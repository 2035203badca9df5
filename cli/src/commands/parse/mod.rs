mod all;
mod view;

use std::collections::HashMap;
use std::io::Write;

use tablature_codegen::grammar::Model;
use tablature_codegen::grammar::lower::Origin;

use self::view::View;
use crate::args::Parse;
use crate::commands::input::Source;
use crate::console::message::Message;
use crate::console::{Console, Outcome};
use crate::describe::wording::Wording;
use crate::run::builder;
use crate::run::tree::Token;
use crate::session::Session;

pub fn run(call: &Parse, console: &mut Console) -> Outcome {
    let (code, _) = call.input.paths();
    let mut session = Session::open(&code, console)?;
    let parser = session.chosen_parser()?;
    let (model, entry) = (&parser.model, parser.entry(call.rule.as_ref())?);
    let scanner = session.scanner(&parser.lexer, parser.lexer_index)?;
    let hint = "note: `parse --all` needs no tables, and works whatever the conflicts";
    let tables = (!call.all)
        .then(|| session.sound_tables(model))
        .transpose()
        .inspect_err(|_| console.aside(hint))?;

    let source = call.input.read()?;
    let mut scanned = source.scan(&scanner, console)?;
    let tokens: Vec<Token> = scanned.tokens().cloned().collect();
    warn_of_guards(model, &tokens, &source, console);
    let view = View { wording: Wording(model), source: &source };
    let faults = if let Some((_, program)) = tables {
        scanned.items.push_back(Ok(view.end_of_input()));
        let mut written = if call.trace { view::trace_heading(&mut console.out) } else { Ok(()) };
        let (tree, faults) = builder::parse(
            (&parser, &program, entry),
            (&scanner, &source.bytes, scanned.items),
            &mut |progress, event| {
                if call.trace && written.is_ok() {
                    written = view.step(progress, event, &mut console.out);
                }
            },
        );
        written?;
        if let Some(tree) = tree.filter(|_| faults.is_empty()) {
            console.out.write_all(if call.trace { b"\n" } else { b"" })?;
            let is_shown = |origin: &Origin| matches!(origin, Origin::Rule(_));
            view.tree(&tree, is_shown, &HashMap::new(), &mut console.out)?;
        }
        faults
    } else if scanned.is_sound() {
        Vec::from_iter(all::show(&view, entry, &tokens, call.max_trees, console)?)
    } else {
        scanned.into_faults()
    };
    source.report(&faults, console);
    Ok(())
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
