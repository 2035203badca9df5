//! A card for each rule: its doc comment, its diagram, its samples and, folded away, its sets.

use std::collections::{BTreeMap, BTreeSet};

use tablature_codegen::diagnostic::Place;
use tablature_codegen::grammar::resolve::{RuleId, TermId};
use tablature_codegen::grammar::syntax::{self, Spelling, Symbol, SymbolKind};

use super::data::Data;
use super::markup::{Name, doc_text, documentation, escape, preformatted};
use super::railroad::Track;
use super::{View, badge, names};
use crate::console::text::counted;
use crate::describe::ll1::TopDown;
use crate::describe::wording::Wording;
use crate::project::sources::Sources;

/// `overview` stands above the first rule. `samples` are by declaration.
pub fn view(
    wording: Wording<'_>,
    sources: &Sources,
    overview: String,
    samples: &[Vec<String>],
    data: &mut Data,
) -> View {
    let cards = Cards::new(wording, sources);
    let rules = &wording.0.syntax.rules;
    let content = (0..rules.len()).fold(overview, |content, index| {
        content + &cards.card(index, samples.get(index).map_or(&[], Vec::as_slice), data)
    });
    View::new("rules", "Rules", rules.iter().map(names::declaration), content)
}

struct Cards<'m> {
    wording: Wording<'m>,
    sources: &'m Sources,
    top_down: TopDown<'m>,
    clashing: BTreeSet<TermId>,
    names: BTreeMap<Spelling, Name>,
    /// By declaration. A template has one for each list of arguments. Each holds the copies that flags make.
    instances: Vec<Vec<Vec<RuleId>>>,
    /// By the name of a rule, the declarations that mention it.
    users: BTreeMap<&'m Spelling, BTreeSet<usize>>,
}

impl<'m> Cards<'m> {
    fn new(wording: Wording<'m>, sources: &'m Sources) -> Self {
        let model = wording.0;
        let mut instances = vec![Vec::new(); model.syntax.rules.len()];
        let mut positions = BTreeMap::new();
        for id in (0..model.resolved.rules.len()).map(RuleId::new) {
            let own = &mut instances[model.resolved.rule(id).declaration];
            let position = *positions.entry(wording.rule(id)).or_insert(own.len());
            own.resize(own.len().max(position + 1), Vec::new());
            own[position].push(id);
        }
        let mut users: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for (index, rule) in model.syntax.rules.iter().enumerate() {
            for symbol in rule.alternatives.iter().flat_map(syntax::Alternative::symbols) {
                symbol.for_each_name(&mut |name, _| {
                    _ = users.entry(&name.spelling).or_default().insert(index)
                });
            }
        }
        let top_down = TopDown::new(model);
        let clashing = top_down.clashes().map(|clash| clash.term).collect();
        Self {
            wording,
            sources,
            top_down,
            clashing,
            names: names::by_spelling(wording).collect(),
            instances,
            users,
        }
    }

    fn card(&self, index: usize, samples: &[String], data: &mut Data) -> String {
        let rule = &self.wording.0.syntax.rules[index];
        let (name, docs) = (names::declaration(rule), doc_text(&rule.docs));
        data.add_to_index(
            &name,
            if docs.is_empty() {
                "rule".to_owned()
            } else {
                docs.split_whitespace().collect::<Vec<_>>().join(" ")
            },
        );

        let alternatives = rule.alternatives.iter().map(|it| {
            let condition =
                it.condition.iter().map(|it| Track::stop(names::other(format!("#[when({it})]"))));
            Track::sequence(condition.chain(it.symbols().map(|s| self.track(s, rule))))
        });
        let diagram = Track::choice(alternatives);
        let sets: String =
            self.instances[index].iter().map(|copies| self.sets(copies, data)).collect();
        format!(
            "<article class=\"card\" id=\"rule-{}\" style=\"contain-intrinsic-size: auto {}px\">{}{}\
             <div class=\"scroll\">{}</div>{}{}<div class=\"more\">{}\
             <details class=\"theory\"><summary>FIRST, FOLLOW and LL(1)</summary>{sets}</details></div></article>\n",
            escape(&name.text),
            diagram.height() + 150,
            self.header(index),
            documentation(&docs),
            diagram.svg(&format!("Diagram of {}", name.text)),
            documented_alternatives(rule),
            sample_row(samples, rule.is_inline),
            self.used_by(&name),
        )
    }

    fn header(&self, index: usize) -> String {
        let rule = &self.wording.0.syntax.rules[index];
        let mut title = syntax::word(&rule.name);
        if !rule.parameters.is_empty() {
            title += &format!(
                "<{}>",
                rule.parameters.iter().map(syntax::word).collect::<Vec<_>>().join(", ")
            );
        }
        let ty = rule.ty.as_ref().and_then(|ty| self.sources.locate(Place::of(ty)));
        let ty = ty.map(|at| {
            format!("<span class=\"faint\"><code>→ {}</code></span>", escape(&at.excerpt()))
        });
        let is_nullable =
            self.instances[index].iter().flatten().any(|&id| self.top_down.is_nullable(id));
        let traits = [
            (rule.is_entry(), "entry point"),
            (rule.is_inline, "inline"),
            (is_nullable, "may be empty"),
        ];
        let badges: String =
            traits.iter().filter(|(holds, _)| *holds).map(|(_, text)| badge("", text)).collect();
        let location =
            self.sources.locate(rule.name.span()).map(|at| at.to_string()).unwrap_or_default();
        let file_and_line = location.rsplit(['/', '\\']).next().unwrap_or_default();
        format!(
            "<header><h2><code>{}</code></h2>{}{badges}<span class=\"faint\">{}</span></header>",
            escape(&title),
            ty.unwrap_or_default(),
            escape(file_and_line)
        )
    }

    fn track(&self, symbol: &Symbol, rule: &syntax::Rule) -> Track {
        let track = self.track_without_flags(symbol, rule);
        if symbol.flags.is_empty() {
            return track;
        }
        let sign = |is_on| if is_on { '+' } else { '-' };
        let flags = symbol
            .flags
            .iter()
            .map(|(name, is_on)| format!("{}{}", sign(*is_on), syntax::word(name)));
        let flags = format!("[{}]", flags.collect::<Vec<_>>().join(", "));
        Track::sequence([track, Track::stop(names::other(flags))])
    }

    fn track_without_flags(&self, symbol: &Symbol, rule: &syntax::Rule) -> Track {
        let track = |inner: &Symbol| self.track(inner, rule);
        match &symbol.kind {
            SymbolKind::Group(choices) => {
                Track::choice(choices.iter().map(|it| Track::sequence(it.iter().map(track))))
            }
            SymbolKind::Not(_) => Track::stop(names::other(symbol.text())),
            SymbolKind::Optional(inner) => track(inner).optional(),
            SymbolKind::Star(inner) => track(inner).repeated(None).optional(),
            SymbolKind::Plus(inner) => track(inner).repeated(None),
            SymbolKind::Named(name, arguments) => {
                let text = name.spelling.to_string();
                let is_parameter =
                    rule.parameters.iter().any(|parameter| syntax::word(parameter) == text);
                match (
                    self.names.get(&name.spelling).filter(|_| !is_parameter),
                    arguments.as_slice(),
                ) {
                    (Some(known), []) => Track::stop(known.clone()),
                    (Some(template), _) => {
                        let text =
                            self.sources.locate(symbol.place).map_or(text, |at| at.excerpt());
                        Track::stop(Name { text, ..template.clone() })
                    }
                    (None, [item, separator]) => list(&text, track(item), || track(separator)),
                    (None, _) => Track::stop(names::other(text)),
                }
            }
        }
    }

    /// Those of all the copies together.
    fn sets(&self, copies: &[RuleId], data: &mut Data) -> String {
        let (resolved, wording, id) = (&self.wording.0.resolved, self.wording, copies[0]);
        let rule = resolved.rule(id);
        let (mut first, mut follow) =
            (self.top_down.first(id).clone(), self.top_down.follow(id).clone());
        let mut selectors = BTreeMap::new();
        for &copy in copies {
            first.union_with(self.top_down.first(copy));
            follow.union_with(self.top_down.follow(copy));
            for &id in &resolved.rule(copy).alternatives {
                let own = self.top_down.selector(id);
                selectors
                    .entry(resolved.declared(id))
                    .or_insert((id, own.clone()))
                    .1
                    .union_with(&own);
            }
        }
        let mut html = String::new();
        if !rule.arguments.is_empty() {
            html += &format!("<p class=\"faint\">As <code>{}</code></p>", escape(wording.rule(id)));
        }
        html += &format!(
            "<table><tr><th>FIRST<td class=\"symbols\">{}<tr><th>FOLLOW<td class=\"symbols\">{}</table>",
            data.set_html(&first),
            data.set_html(&follow)
        );
        let clashes = copies.iter().any(|&copy| self.clashing.contains(&resolved.rule(copy).term));
        let verdict = if clashes { ", which overlap" } else { "" };
        html += &format!("<h3>LL(1) selector sets{verdict}</h3><table class=\"ruled\">");
        for (alternative, selector) in selectors.into_values() {
            html += &format!(
                "<tr><td><code>{}</code><td class=\"symbols\">{}",
                escape(&resolved.alternative_text(alternative)),
                data.set_html(&selector)
            );
        }
        html + "</table>"
    }

    fn used_by(&self, name: &Name) -> String {
        let Some(users) = self.users.get(&Spelling::Word(name.text.clone())) else {
            return String::new();
        };
        let links = users
            .iter()
            .map(|&user| names::declaration(&self.wording.0.syntax.rules[user]).html() + " ");
        let summary = format!("Used by {}", counted(users.len(), "rule"));
        format!(
            "<details><summary>{summary}</summary><div class=\"symbols\">{}</div></details>",
            links.collect::<String>()
        )
    }
}

fn documented_alternatives(rule: &syntax::Rule) -> String {
    let row = |alternative: &syntax::Alternative| {
        let symbols: Vec<String> = alternative.symbols().map(Symbol::text).collect();
        let docs = documentation(&doc_text(&alternative.docs));
        format!("<tr><td><code>{}</code><td>{docs}", escape(&symbols.join(" ")))
    };
    match rule.alternatives.iter().filter(|it| !it.docs.is_empty()).map(row).collect::<String>() {
        none if none.is_empty() => none,
        rows => format!("<table>{rows}</table>"),
    }
}

fn sample_row(samples: &[String], is_inline: bool) -> String {
    if samples.is_empty() {
        return String::new();
    }
    let label = if is_inline { "As in" } else { "For example" };
    let texts: String = samples.iter().map(|text| preformatted(text.lines())).collect();
    format!("<div class=\"samples\"><span class=\"faint\">{label}</span>{texts}</div>")
}

/// One of the four built-in lists.
fn list(form: &str, item: Track, separator: impl Fn() -> Track) -> Track {
    let trailing = form.ends_with("_trailing").then(|| separator().optional());
    let items = Track::sequence([item.repeated(Some(separator()))].into_iter().chain(trailing));
    if form.starts_with("list0") { items.optional() } else { items }
}
