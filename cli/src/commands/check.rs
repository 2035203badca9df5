use std::io::Write;

use serde_json::{Value, json};
use tablature_codegen::diagnostic::{Severity, printable};
use tablature_codegen::lexer::Lexer;

use crate::args::Check;
use crate::console::message::Message;
use crate::console::text::{Location, counted};
use crate::console::{Console, Outcome};
use crate::describe::summary::Summary;
use crate::session::{Parser, Session};

pub fn run(call: &Check, console: &mut Console) -> Outcome {
    let mut session = Session::open(&call.code, console)?;
    session.warns = true;
    let (own_lexers, grammars) = session.everything(call.lexer.as_ref())?;

    let lexers: Vec<Entry> = own_lexers
        .into_iter()
        .filter_map(|index| lexer_entry(&session.lexer(index), &session))
        .collect();
    let mut parsers = Vec::new();
    for grammar in grammars {
        let Some(parser) = session.parser(grammar) else { continue };
        let Some(built) = session.tables(&parser.model) else { continue };
        session.notes(&parser.model, &built);
        let summary = Summary::new(&parser.model, &built);
        parsers.push(parser_entry(&parser, &summary, call.verbose, &session));
    }

    if call.json {
        let values =
            |entries: Vec<Entry>| entries.into_iter().map(|entry| entry.json).collect::<Value>();
        let diagnostics: Value = session.messages.iter().map(diagnostic).collect();
        let all = json!({"parsers": values(parsers), "lexers": values(lexers), "diagnostics": diagnostics});
        return Ok(writeln!(session.console.out, "{all:#}")?);
    }
    if session.console.is_quiet {
        return Ok(());
    }
    let verdict = verdict([(lexers.len(), "lexer"), (parsers.len(), "parser")], &session.messages);
    for entry in lexers.iter().chain(&parsers) {
        writeln!(session.console.out, "{}", entry.text)?;
    }
    Ok(writeln!(session.console.out, "{verdict}")?)
}

/// The last line.
fn verdict(checked: [(usize, &str); 2], messages: &[Message]) -> String {
    let count = |severity| messages.iter().filter(|it| it.severity == severity).count();
    let both = |counts: [(usize, &str); 2]| {
        let counts = counts.iter().filter(|(count, _)| *count > 0);
        counts.map(|(count, noun)| counted(count, noun)).collect::<Vec<_>>().join(" and ")
    };
    match (count(Severity::Error), count(Severity::Warning)) {
        (0, 0) => format!("ok: {}", both(checked)),
        (0, warnings) => format!("ok: {}, with {}", both(checked), counted(warnings, "warning")),
        (errors, warnings) => {
            format!("failed: {}", both([(errors, "error"), (warnings, "warning")]))
        }
    }
}

/// The facts about one declaration, in both forms.
struct Entry {
    text: String,
    json: Value,
}

impl Entry {
    fn new(
        what: &str,
        name: &syn::Ident,
        session: &Session<'_>,
        lines: &[(&str, String)],
        mut json: Value,
    ) -> Self {
        let location = session.locate(name.span());
        json["name"] = name.to_string().into();
        json["file"] = json!(location.as_ref().map(|location| &location.text.name));
        json["line"] = json!(location.as_ref().map(Location::line));
        let place =
            location.map(|location| printable(&format!(" ({location})"))).unwrap_or_default();
        let lines = lines.iter().filter(|(_, text)| !text.is_empty());
        let lines: String =
            lines.map(|(label, text)| format!("  {label:<10} {}\n", printable(text))).collect();
        Self { text: format!("{what} {name}{place}\n{lines}"), json }
    }
}

fn lexer_entry(lexer: &Lexer, session: &Session<'_>) -> Option<Entry> {
    let (tokens, modes) = (lexer.declaration.variants.len(), lexer.declaration.modes.len());
    let states = lexer.built.as_ref()?.automaton.minimal_dfa().states() - 1;
    let lines = [
        ("tokens", format!("{tokens}, in {}", counted(modes, "mode"))),
        ("states", states.to_string()),
    ];
    let json = json!({"tokens": tokens, "modes": modes, "states": states});
    Some(Entry::new("lexer", &lexer.declaration.name, session, &lines, json))
}

fn parser_entry(
    parser: &Parser,
    summary: &Summary,
    is_verbose: bool,
    session: &Session<'_>,
) -> Entry {
    let Summary {
        rules,
        alternatives,
        context,
        counts,
        table_bytes,
        why_not_ll1,
        class,
        why_not_narrower,
        ..
    } = summary;
    let lines = [
        ("rules", format!("{rules}, with {}", counted(*alternatives, "alternative"))),
        ("states", counts.states.to_string()),
        ("conflicts", summary.conflicts()),
        ("forks", if summary.forks > 0 { summary.forks.to_string() } else { String::new() }),
        ("tables", table_bytes.map(|bytes| counted(bytes, "byte")).unwrap_or_default()),
        ("class", summary.verdict().to_owned()),
    ];
    let theory = [
        ("", why_not_narrower.clone().unwrap_or_default()),
        ("LL(1)", why_not_ll1.as_ref().map_or("yes".to_owned(), |reason| format!("no: {reason}"))),
    ];
    let lines =
        [&lines[..1], context, &lines[1..], if is_verbose { &theory } else { &[] }].concat();
    let context = context.iter().map(|(keyword, rest)| format!("{keyword} {rest}"));
    let json = json!({
        "lexer": parser.lexer.declaration.name.to_string(),
        "rules": rules,
        "alternatives": alternatives,
        "context": context.collect::<Value>(),
        "states": counts.states,
        "shift_reduce": counts.shift_reduce,
        "reduce_reduce": counts.reduce_reduce,
        "forks": summary.forks,
        "table_bytes": table_bytes,
        "ll1": why_not_ll1.is_none(),
        "why_not_ll1": why_not_ll1,
        "class": class,
        "why_not_narrower": why_not_narrower,
    });
    Entry::new("parser", &parser.model.syntax.header.name, session, &lines, json)
}

fn diagnostic(message: &Message) -> Value {
    let label = |(at, text): &(Location, String)| json!({"file": at.text.name, "line": at.line(), "column": at.column(), "label": text});
    json!({
        "severity": match message.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        },
        "message": message.title,
        "notes": message.notes,
        "helps": message.helps,
        "locations": message.labels.iter().map(label).collect::<Value>(),
    })
}
