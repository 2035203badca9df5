//! A card for each cause of conflicts: its source, what the compiler says of it, and both of its trees.

use std::collections::BTreeMap;

use tablature_automata::bit_set::BitSet;
use tablature_automata::lr::explain::Choice;
use tablature_automata::lr::{Conflict, Tables};
use tablature_codegen::grammar::conflict::{self, Cause};

use super::data::Data;
use super::markup::{Name, escape, preformatted, prose};
use super::{View, badge, derivation, names, source};
use crate::console::message::Message;
use crate::console::text::counted;
use crate::describe::summary::Summary;
use crate::describe::wording::Wording;
use crate::session::Session;

pub fn view(
    wording: Wording<'_>,
    tables: &Tables,
    summary: &Summary,
    session: &Session<'_>,
    data: &mut Data,
) -> View {
    let causes = conflict::explain(wording.0, tables);
    let (mut content, mut index) =
        (heading(causes.len(), summary, wording, tables, data), Vec::new());
    for (number, (cause, error)) in causes.iter().enumerate() {
        let kind =
            if cause.fork.choices[0] == Choice::Shift { "shift/reduce" } else { "reduce/reduce" };
        let text = format!("{}: {kind}", wording.terminal(cause.fork.terminal));
        let name = Name { target: Some(format!("conflict-{number}")), ..names::other(text) };
        data.add_to_index(&name, error.title.clone());
        index.push(name);
        let error = session.project.sources.message(error, wording.0.syntax.header.name.span());
        content += &card(wording, number, cause, &error, summary.are_expected);
    }
    content += &diagnostics(
        session
            .messages
            .iter()
            .filter(|it| causes.iter().all(|(_, error)| error.title != it.title)),
    );

    let mut view = View::new("conflicts", "Conflicts", index.into_iter(), content);
    if !causes.is_empty() {
        let class = if summary.are_expected { "plain" } else { "alarm" };
        view.label += &badge(class, &causes.len().to_string());
    }
    view
}

fn card(
    wording: Wording<'_>,
    number: usize,
    cause: &Cause,
    error: &Message,
    is_expected: bool,
) -> String {
    let pairs = cause.examples.iter().flat_map(|[one, other]| [(one, other), (other, one)]);
    let sides = pairs.zip(cause.fork.choices).map(|((example, other), choice)| {
        let action = match choice {
            Choice::Shift => "shift".to_owned(),
            Choice::Reduce(production) => format!("reduce {}", wording.production(production)),
        };
        let tree = derivation::svg(wording, example, other);
        format!(
            "<div><p><code>{}</code></p><div class=\"scroll\">{tree}</div></div>",
            escape(&action)
        )
    });
    let expected = is_expected.then(|| badge("plain", "expected: the first side wins"));
    let notes =
        (!error.notes.is_empty()).then(|| preformatted(error.notes.iter().map(String::as_str)));
    let help_badge =
        badge("", &format!("help, line {}", error.location().map_or(0, |at| at.line())));
    let helps = error.helps.iter().map(|help| format!("<p>{help_badge} {}</p>", prose(help)));
    format!(
        "<article class=\"card\" id=\"conflict-{number}\"><header><h2>{title}</h2>{expected}\
         <a href=\"#state-{state}\">State {state}</a></header>\
         <div class=\"beside\">{source}<div>{notes}</div></div>{helps}<div class=\"pair\">{sides}</div>{legend}</article>\n",
        title = prose(&error.title),
        expected = expected.unwrap_or_default(),
        state = cause.fork.state.index(),
        source = source::excerpt(error),
        notes = notes.unwrap_or_default(),
        helps = helps.collect::<String>(),
        sides = sides.collect::<String>(),
        legend = cause.examples.as_ref().map_or("", |_| {
            "<p class=\"faint\">The parser must choose at the dot. What differs is red, and the rest is abridged.</p>"
        }),
    )
}

fn heading(
    causes: usize,
    summary: &Summary,
    wording: Wording<'_>,
    tables: &Tables,
    data: &mut Data,
) -> String {
    let (title, text) = match (causes, summary.forks) {
        (0, 0) => (
            "No conflicts".to_owned(),
            "In every state, the next token decides what the parser does.".to_owned(),
        ),
        (0, _) => (
            "No conflicts".to_owned(),
            "Where the next token does not decide, the parser forks.".to_owned(),
        ),
        _ => (
            format!("{} of conflicts", counted(causes, "cause")),
            format!("By state and token, as Bison counts: {}.", summary.conflicts()),
        ),
    };
    let (forks, open): (Vec<_>, Vec<_>) =
        tables.conflicts.iter().partition(|it| it.standings.is_some());
    let lists = table(wording, "conflict", &open, data) + &table(wording, "fork", &forks, data);
    format!("<section class=\"card\"><h2>{title}</h2><p>{text}</p>{lists}</section>")
}

fn table(wording: Wording<'_>, noun: &str, conflicts: &[&Conflict], data: &mut Data) -> String {
    if conflicts.is_empty() {
        return String::new();
    }
    let mut states = BTreeMap::new();
    for conflict in conflicts {
        let none = || BitSet::new(wording.0.lowered.grammar.terminal_count());
        states.entry(conflict.state.index()).or_insert_with(none).insert(conflict.terminal.index());
    }
    let row = |(state, tokens)| {
        format!(
            "<tr><td class=\"tight\"><a href=\"#state-{state}\">State {state}</a><td class=\"symbols\">{}",
            data.set_html(tokens)
        )
    };
    let rows: String = states.iter().map(row).collect();
    format!(
        "<details><summary>Every {noun}, by state and token</summary><table>{rows}</table></details>"
    )
}

fn diagnostics<'m>(messages: impl Iterator<Item = &'m Message>) -> String {
    let block = |message: &Message| {
        preformatted(anstream::adapter::strip_str(&message.render()).to_string().lines())
    };
    match messages.map(block).collect::<String>() {
        none if none.is_empty() => none,
        blocks => format!("<section class=\"card\"><h2>Other diagnostics</h2>{blocks}</section>"),
    }
}
