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
mod precedence;
mod railroad;
mod rules;
mod source;
mod states;

use tablature_codegen::lexer::Lexer;

use self::data::Data;
use self::markup::{Name, doc_text, documentation, escape, prose};
use crate::describe::summary::Summary;
use crate::describe::wording::Wording;
use crate::generate::samples;
use crate::run::scanner::Scanner;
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
    let summary = Summary::new(&parser.model, built);
    let scanner = Scanner::new(&parser.lexer, &session.project.lexers[parser.lexer_index].item);
    let samples = scanner.map(|it| samples(&parser.model, tables, &it)).unwrap_or_default();
    let overview = overview(parser, &summary, built.program.is_some()) + &precedence::card(wording);
    let views = [
        rules::view(wording, &session.project.sources, overview, &samples, &mut data),
        lexer::view(&parser.lexer, &mut data),
        conflicts::view(wording, tables, &summary, session, &mut data),
        states::view(&parser.model.lowered.grammar, tables, &mut data),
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

fn overview(parser: &Parser, summary: &Summary, compiles: bool) -> String {
    let figures = [
        ("Rules", Some(summary.rules)),
        ("Alternatives", Some(summary.alternatives)),
        ("Tokens", Some(parser.model.vocabulary.words.len())),
        ("States", Some(summary.counts.states)),
        ("Forks", Some(summary.forks).filter(|&forks| forks > 0)),
        ("Table bytes", summary.table_bytes),
    ];
    let figures = figures.iter().filter_map(|(name, value)| {
        Some(format!("<div><dt>{name}</dt><dd>{}</dd></div>", (*value)?))
    });
    let reasons = [
        Some(summary.verdict().to_owned()),
        summary.why_not_narrower.as_ref().map(|why| match summary.class {
            Some(_) => why.clone(),
            None => format!("by its rules alone {why}"),
        }),
        Some(
            summary
                .why_not_ll1
                .as_ref()
                .map_or("LL(1)".to_owned(), |why| format!("not LL(1): {why}")),
        ),
    ];
    let context = summary.context.iter();
    let context =
        context.map(|(keyword, rest)| format!("<p><code>{keyword} {};</code></p>", escape(rest)));
    let alarm = "<a class=\"badge alarm\" href=\"#conflicts\">does not compile: see why</a>";
    format!(
        "<section class=\"card\"><header><h2>The grammar of {}</h2>{}</header>{}{}\
         <details><summary>Size and class</summary><dl class=\"figures\">{}</dl>{}</details></section>\n",
        escape(&parser.name()),
        if compiles { "" } else { alarm },
        documentation(&doc_text(&parser.model.syntax.header.docs)),
        context.collect::<String>(),
        figures.collect::<String>(),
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
