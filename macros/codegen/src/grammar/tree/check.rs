//! The misuses of names, labels and `as`.

use proc_macro2::Ident;
use tablature_automata::ordered::{Map, Set};

use super::Schema;
use super::gives::{Analysis, Gives};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::grammar::resolve::{AlternativeId, RuleId};
use crate::grammar::syntax::{Alternative, Spelling, Syntax, word};

/// The most kinds, and the most labels. Each has a number in 15 bits.
const LIMIT: usize = 32_767;

pub fn names(schema: &Schema, syntax: &Syntax, diagnostics: &mut Diagnostics) {
    let header = &syntax.header;
    let mut taken = Map::from_iter([(word(&header.name), "the parser")]);
    if let [only] = &header.lexer.segments.iter().collect::<Vec<_>>()[..] {
        taken.insert(word(&only.ident), "the lexer");
    }
    let tokens: Set<&String> = schema.tokens.iter().collect();
    let mut declare = |name: &Ident, what: &'static str, other: String| {
        let is_token = what == "a node" && tokens.contains(&word(name));
        if let Some(owner) = taken.insert(word(name), what).or(is_token.then_some("a token")) {
            let title = format!("`{name}` is {owner}, so {what} cannot have that name");
            diagnostics
                .push(Diagnostic::error(name.span(), title).help(format!("call it `{other}`")));
        }
    };
    header.tree.iter().for_each(|name| declare(name, "the enum of kinds", format!("{name}Kind")));
    schema.enums.iter().for_each(|it| declare(&it.name, "an enum", format!("Any{}", it.name)));
    let mut seen = Set::new();
    for rule in &syntax.rules {
        for name in rule.alternatives.iter().filter_map(|it| it.node.as_ref()) {
            let suffix = rule.view.as_ref().map(word).filter(|it| *it != word(name));
            if seen.insert(word(name)) {
                declare(name, "a node", format!("{name}{}", suffix.as_deref().unwrap_or("Node")));
            }
        }
    }
    if schema.tokens.len() + schema.nodes.len() > LIMIT {
        let title = format!("the tree has more than the limit of {LIMIT} kinds");
        diagnostics.push(Diagnostic::error(header.name.span(), title));
    }
}

pub fn label_count(schema: &Schema, syntax: &Syntax, diagnostics: &mut Diagnostics) {
    if schema.labels.len() > LIMIT {
        let title = format!("the tree has more than the limit of {LIMIT} labels");
        diagnostics.push(Diagnostic::error(syntax.header.name.span(), title));
    }
}

/// Each alternative is blamed once, however often its template is used.
pub fn shapes(analysis: &Analysis<'_>, diagnostics: &mut Diagnostics) {
    let (resolved, mut blamed) = (analysis.resolved, Set::new());
    let mut report = |id: AlternativeId, diagnostic: Diagnostic| {
        let alternative = resolved.alternative(id);
        if blamed.insert((resolved.rule(alternative.rule).declaration, alternative.position)) {
            diagnostics.push(diagnostic);
        }
    };
    for id in (0..resolved.alternatives.len()).map(AlternativeId::new) {
        let written = resolved.alternative_syntax(id, analysis.syntax);
        stray_error(written).into_iter().for_each(|error| report(id, error));
    }
    for rule in (0..resolved.rules.len()).map(RuleId::new) {
        let alternatives = resolved.rule(rule).alternatives.iter();
        let faults = alternatives.filter_map(|&id| Some((id, not_one_node(analysis, rule, id)?)));
        // One new `pub rule` around it cures all.
        let is_entry = resolved.rule_syntax(rule, analysis.syntax).is_entry();
        faults
            .take(if is_entry { 1 } else { usize::MAX })
            .for_each(|(id, error)| report(id, error));
    }
    for labelled in analysis.labels() {
        let written = resolved.alternative_syntax(labelled.id, analysis.syntax);
        let faults = labelled.labels.iter().filter_map(|it| faulty_label(analysis, written, it));
        faults.take(1).for_each(|error| report(labelled.id, error));
    }
    for id in (0..resolved.alternatives.len()).map(AlternativeId::new) {
        idle_label(analysis, id).into_iter().for_each(|warning| report(id, warning));
    }
}

fn stray_error(written: &Alternative) -> Option<Diagnostic> {
    let mut found = None;
    for symbol in written.symbols().filter(|_| written.node.is_none()) {
        symbol.for_each_name(&mut |name, _| {
            if matches!(&name.spelling, Spelling::Word(word) if word == "error") {
                found = Some(name.place);
            }
        });
    }
    let error = Diagnostic::error(found?, "in a tree, `error` needs a node to hold what it pops");
    Some(error.help(format!("name the alternative: `Bad = {}`", written.labelled_text())))
}

/// A rule with `as` must give one node. A `pub rule` must make one, and nothing beside it.
fn not_one_node(analysis: &Analysis<'_>, rule: RuleId, id: AlternativeId) -> Option<Diagnostic> {
    let (resolved, syntax) = (analysis.resolved, analysis.syntax);
    let (head, written) =
        (resolved.rule_syntax(rule, syntax), resolved.alternative_syntax(id, syntax));
    let is_one_node = |gives: &Gives| {
        (gives.least, gives.most) == (1, 1)
            && gives.kinds.iter().all(|&kind| usize::from(kind) >= analysis.schema.tokens.len())
    };
    let (gives, text) = (analysis.alternative(id), written.labelled_text());
    if head.is_entry() && !(is_one_node(&gives) && gives.omitted.is_empty()) {
        let title = format!(
            "the `pub rule` `{}` must make one node, the root, and nothing beside it",
            word(&head.name)
        );
        let error = Diagnostic::error(written.place, title);
        return Some(match head.view {
            Some(_) if is_one_node(&gives) => error.help(format!(
                "add `pub rule file {{ File = value:{} }}`, and start there",
                head.name
            )),
            _ => error.help(format!("name it: `File = {text}`")),
        });
    }
    let view = head.view.as_ref().filter(|_| !is_one_node(&gives))?;
    let what = match (gives.least, gives.most) {
        (1, 1) => "a token",
        (_, 0) => "nothing",
        (_, 1) => "at most one",
        _ => "several",
    };
    let title =
        format!("each alternative of a rule `as {view}` must give one node, but this gives {what}");
    let is_bare = written.elements.len() == 1 && written.elements[0].binding.is_none();
    let help = match (gives.most, is_bare) {
        (1, true) => format!("name it: write `Literal = value:{text}`"),
        _ => format!("name it: write `Some{view} = {text}`"),
    };
    Some(Diagnostic::error(written.place, title).help(help))
}

fn faulty_label(
    analysis: &Analysis<'_>,
    written: &Alternative,
    (name, gives): &(String, Gives),
) -> Option<Diagnostic> {
    let place = place_of(written, name);
    // With an action it is a binding too, and may be wanted as only that.
    if gives.most == 0 && written.codes().next().is_none() {
        let error = Diagnostic::error(place, format!("the label `{name}` marks no child"));
        return Some(error.help("remove it, or make it a named rule, whose node it can mark"));
    }
    let both = gives.kinds.iter().find(|kind| gives.omitted.binary_search(kind).is_ok())?;
    let both = analysis.schema.kind_name(usize::from(*both));
    let title =
        format!("the label `{name}` would mark some `{both}` children and pass over others");
    let help = "make it a named rule, so that the label marks that rule's node";
    Some(Diagnostic::error(place, title).help(help))
}

fn place_of(written: &Alternative, label: &str) -> Place {
    let found = written.labels().into_iter().find(|it| word(it) == label);
    found.map_or(written.place, |it| it.span().into())
}

fn idle_label(analysis: &Analysis<'_>, id: AlternativeId) -> Option<Diagnostic> {
    let resolved = analysis.resolved;
    let written = resolved.alternative_syntax(id, analysis.syntax);
    // A binding turns a repetition or an optional without a value into a count or a `bool`.
    let changes_value = resolved.alternative(id).elements.iter().any(|element| {
        element.is_default && element.term.is_some_and(|it| resolved.term(it).ty.is_none())
    });
    let is_idle = written.node.is_none() && written.codes().next().is_none() && !changes_value;
    let label = *written.labels().first().filter(|_| is_idle)?;
    let title = format!("the label `{label}` has no effect, as its alternative has no name");
    let help = format!("remove it, or make a node: `Name = {}`", written.labelled_text());
    Some(Diagnostic::warning(label.span(), title).help(help))
}
