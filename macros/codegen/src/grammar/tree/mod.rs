//! `#[tree]`: the kinds of nodes, what each label gives, and the views that follow from that.

mod blueprint;
mod check;
mod emit;
mod gives;

use proc_macro2::Ident;
use syn::Attribute;
use tablature_automata::ordered::Map;

pub use blueprint::Blueprint;
pub(super) use emit::{items, language};
use gives::{Analysis, Gives, Via};

use super::resolve::{AlternativeId, Resolved, RuleId, TermId};
use super::syntax::{Syntax, word};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::vocabulary::Vocabulary;

pub struct Schema {
    /// The lexer's variants, whose kinds come first.
    pub tokens: Vec<String>,
    pub nodes: Vec<Node>,
    enums: Vec<Enum>,
    /// In order. A label's number is one more than its position.
    labels: Vec<String>,
    /// The kind of each node, by its name.
    kinds: Map<String, usize>,
    /// The kinds that a label on the term passes over.
    omitted: Map<TermId, Vec<u16>>,
}

pub struct Node {
    pub name: Ident,
    docs: Vec<Attribute>,
    /// Its alternatives, as they are written.
    texts: Vec<String>,
    /// In the order in which they are first written.
    methods: Vec<(String, Gives)>,
}

struct Enum {
    name: Ident,
    docs: Vec<Attribute>,
    gives: Gives,
}

/// For a grammar with `#[tree]`. `None` if it has errors, which are reported.
pub fn schema(
    syntax: &Syntax,
    vocabulary: &Vocabulary,
    resolved: &Resolved,
    diagnostics: &mut Diagnostics,
) -> Option<Schema> {
    let mut schema = Schema::named(syntax, vocabulary);
    let mut found = Diagnostics::default();
    check::names(&schema, syntax, &mut found);
    if !found.has_errors() {
        let analysis = Analysis::new(syntax, resolved, &schema);
        check::shapes(&analysis, &mut found);
        let (labels, views) = (analysis.labels(), analysis.views());
        schema.learn(labels, views);
        check::label_count(&schema, syntax, &mut found);
    }
    found.iter().for_each(|diagnostic| diagnostics.push(Diagnostic::clone(diagnostic)));
    (!found.has_errors()).then_some(schema)
}

/// What the labels of one named alternative give.
struct Labelled {
    id: AlternativeId,
    kind: usize,
    labels: Vec<(String, Gives)>,
    /// Each labelled term, and what it passes over.
    terms: Vec<(TermId, Vec<u16>)>,
}

impl Schema {
    /// With only the names filled in.
    fn named(syntax: &Syntax, vocabulary: &Vocabulary) -> Self {
        let tokens: Vec<String> = vocabulary.words.iter().map(|it| it.variant.clone()).collect();
        let (mut nodes, mut kinds) = (Vec::<Node>::new(), Map::new());
        let (mut enums, mut known) = (Vec::<Enum>::new(), Map::new());
        for rule in &syntax.rules {
            if let Some(name) = &rule.view {
                let index = *known.get_or_insert_with(word(name), |_| {
                    enums.push(Enum { name: name.clone(), docs: Vec::new(), gives: Gives::NEVER });
                    enums.len() - 1
                });
                add_docs(&mut enums[index].docs, &rule.docs);
            }
            for alternative in &rule.alternatives {
                let Some(name) = &alternative.node else { continue };
                let kind = *kinds.get_or_insert_with(word(name), |_| {
                    let (docs, texts, methods) = (Vec::new(), Vec::new(), Vec::new());
                    nodes.push(Node { name: name.clone(), docs, texts, methods });
                    tokens.len() + nodes.len() - 1
                });
                let node = &mut nodes[kind - tokens.len()];
                // The comment on a rule of one alternative can only be about that.
                let is_alone = rule.alternatives.len() == 1 && alternative.docs.is_empty();
                add_docs(&mut node.docs, if is_alone { &rule.docs } else { &alternative.docs });
                node.texts.push(alternative.labelled_text());
            }
        }
        Self { tokens, nodes, enums, labels: Vec::new(), kinds, omitted: Map::new() }
    }

    fn learn(&mut self, alternatives: Vec<Labelled>, views: Vec<(RuleId, usize, Gives)>) {
        let mut is_seen = vec![false; self.nodes.len()];
        for Labelled { kind, labels, terms, .. } in alternatives {
            let index = kind - self.tokens.len();
            let methods = &mut self.nodes[index].methods;
            match std::mem::replace(&mut is_seen[index], true) {
                true => gives::choose(methods, labels),
                false => *methods = labels,
            }
            self.omitted.extend(terms);
        }
        views.into_iter().for_each(|(_, index, gives)| self.enums[index].gives.or(&gives));
        let labels = self.nodes.iter().flat_map(|node| &node.methods).map(|it| (it.0.clone(), ()));
        self.labels = labels.collect::<Map<String, ()>>().into_iter().map(|it| it.0).collect();
    }

    fn label(&self, name: &str) -> usize {
        self.labels.partition_point(|it| it.as_str() < name) + 1
    }

    pub fn kind_name(&self, kind: usize) -> String {
        let node = || word(&self.nodes[kind - self.tokens.len()].name);
        self.tokens.get(kind).cloned().unwrap_or_else(node)
    }

    /// The view of a label's children, unless they are plain nodes.
    fn view_of(&self, gives: &Gives) -> Option<&Ident> {
        match (gives.via, &gives.kinds[..]) {
            (Via::Enum(index), _) => Some(&self.enums[index].name),
            (_, &[only]) => {
                Some(&self.nodes[usize::from(only).checked_sub(self.tokens.len())?].name)
            }
            _ => None,
        }
    }
}

/// Each comment gets a paragraph of its own.
fn add_docs(docs: &mut Vec<Attribute>, more: &[Attribute]) {
    if !docs.is_empty() && !more.is_empty() {
        docs.push(syn::parse_quote!(#[doc = ""]));
    }
    docs.extend_from_slice(more);
}
