//! One self-contained page about a parser and its lexer.
//!
//! What grows with the source (rules, tokens, conflicts) is written here as HTML. What grows with
//! the automata goes in as data, which the scripts in `assets/` show a piece at a time.

mod automata;
mod conflicts;
mod data;
mod derivation;
pub mod dot;
mod lexer;
mod markup;
mod names;
mod railroad;
mod rules;
mod states;

use tablature_codegen::lexer::Lexer;

use self::data::Data;
use self::markup::{Name, doc_text, documentation, escape, prose};
use crate::describe::summary::Summary;
use crate::describe::wording::Wording;
use crate::session::{Built, Parser, Session};

const STYLE: &str = include_str!("assets/page.css");
const SCRIPT: &str = concat!(
    include_str!("assets/symbols.js"),
    include_str!("assets/states.js"),
    include_str!("assets/lexer.js"),
    include_str!("assets/page.js"),
);

pub fn parser_page(parser: &Parser, built: &Built, session: &Session<'_>) -> String {
    let (wording, tables) = (Wording(&parser.model), &built.tables);
    let mut data = Data::new();
    data.symbols = states::symbols(wording);
    let overview = overview(parser, &Summary::new(&parser.model, built));
    let views = [
        rules::view(wording, &session.project.sources, overview, &mut data),
        states::view(&parser.model.lowered.grammar, tables, &mut data),
        conflicts::view(wording, tables, &session.messages, &mut data),
        lexer::view(&parser.lexer, &mut data),
    ];
    page(&parser.name(), &views, data)
}

pub fn lexer_page(lexer: &Lexer) -> String {
    let mut data = Data::new();
    page(&lexer.declaration.name.to_string(), &[lexer::view(lexer, &mut data)], data)
}

/// One tab of the page. Its parts are HTML.
struct View {
    id: &'static str,
    label: String,
    aside: String,
    content: String,
}

impl View {
    fn new(
        id: &'static str,
        label: &str,
        index: impl Iterator<Item = Name>,
        content: String,
    ) -> Self {
        let links: String = index.map(|name| name.html()).collect();
        Self {
            id,
            label: label.to_owned(),
            aside: format!("<div class=\"index\">{links}</div>"),
            content,
        }
    }
}

fn badge(class: &str, text: &str) -> String {
    format!("<span class=\"badge {class}\">{}</span>", escape(text))
}

fn overview(parser: &Parser, summary: &Summary) -> String {
    let conflicts = summary.counts.shift_reduce + summary.counts.reduce_reduce;
    let figures = [
        ("Rules", Some(summary.rules)),
        ("Alternatives", Some(summary.alternatives)),
        ("Tokens", Some(parser.model.vocabulary.words.len())),
        ("States", Some(summary.counts.states)),
        ("Conflicts", Some(conflicts)),
        ("Forks", Some(summary.forks).filter(|&forks| forks > 0)),
        ("Table bytes", summary.table_bytes),
    ];
    let figures = figures.iter().filter_map(|(name, value)| {
        Some(format!("<div><dt>{name}</dt><dd>{}</dd></div>", (*value)?))
    });
    let ll1 = if summary.why_not_ll1.is_some() { "not LL(1)" } else { "LL(1)" };
    let reasons = [
        summary.why_not_narrower.clone(),
        summary.why_not_ll1.as_ref().map(|why| format!("not LL(1): {why}")),
    ];
    let context = summary.context.iter();
    let context =
        context.map(|(keyword, rest)| format!("<p><code>{keyword} {};</code></p>", escape(rest)));
    format!(
        "<section class=\"card\"><dl class=\"figures\">{}</dl>{}{}<details><summary>Class: {}; {ll1}</summary>{}</details></section>\n",
        figures.collect::<String>(),
        documentation(&doc_text(&parser.model.syntax.header.docs)),
        context.collect::<String>(),
        escape(summary.verdict()),
        reasons
            .iter()
            .flatten()
            .map(|reason| format!("<p>It is {}.</p>", prose(reason)))
            .collect::<String>()
    )
}

fn page(title: &str, views: &[View], data: Data) -> String {
    let tab = |view: &View| format!("<a href=\"#{}\">{}</a>", view.id, view.label);
    let section = |View { id, aside, content, .. }: &View| {
        format!(
            "<div class=\"view\" id=\"{id}\"><aside>{aside}</aside><div class=\"content\">{content}</div></div>\n"
        )
    };
    format!(
        include_str!("assets/page.html"),
        title = escape(title),
        style = STYLE,
        tabs = views.iter().map(tab).collect::<String>(),
        views = views.iter().map(section).collect::<String>(),
        data = data.into_script(),
        script = SCRIPT,
    )
}
