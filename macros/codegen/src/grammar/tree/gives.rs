//! The children that each symbol gives a label, worked out to a fixed point over the rules.

use std::cell::RefCell;

use tablature_automata::ordered::{Map, sort, sort_by_key};

use super::{Labelled, Schema};
use crate::grammar::resolve::{AlternativeId, Resolved, RuleId, TermId, TermKind, Use};
use crate::grammar::syntax::{Syntax, word};

/// Counts stop here.
pub const MANY: u8 = 2;

#[derive(Clone, PartialEq)]
pub struct Gives {
    pub least: u8,
    pub most: u8,
    /// Sorted, as are the kinds of the children that are left out.
    pub kinds: Vec<u16>,
    pub omitted: Vec<u16>,
    pub via: Via,
}

/// The rules with `as` that the children come through.
#[derive(Clone, Copy, PartialEq)]
pub enum Via {
    NoChild,
    Enum(usize),
    Mixed,
}

fn unite(set: &mut Vec<u16>, more: &[u16]) {
    if more.iter().any(|it| set.binary_search(it).is_err()) {
        set.extend(more);
        sort(set);
        set.dedup();
    }
}

impl Gives {
    const NOTHING: Self = Self::none(0);
    /// What is known of a rule at first: a choice among no alternatives.
    pub const NEVER: Self = Self::none(MANY);

    const fn none(least: u8) -> Self {
        Self { least, most: 0, kinds: Vec::new(), omitted: Vec::new(), via: Via::NoChild }
    }

    fn one(kind: usize) -> Self {
        Self { least: 1, most: 1, kinds: vec![kind as u16], omitted: Vec::new(), via: Via::Mixed }
    }

    fn mix(&mut self, other: &Self) {
        unite(&mut self.kinds, &other.kinds);
        unite(&mut self.omitted, &other.omitted);
        self.via = match (self.via, other.via) {
            (Via::NoChild, via) | (via, Via::NoChild) => via,
            (left, right) if left == right => left,
            _ => Via::Mixed,
        };
    }

    fn then(&mut self, next: &Self) {
        (self.least, self.most) =
            (MANY.min(self.least + next.least), MANY.min(self.most + next.most));
        self.mix(next);
    }

    pub fn or(&mut self, other: &Self) {
        (self.least, self.most) = (self.least.min(other.least), self.most.max(other.most));
        self.mix(other);
    }

    fn omit(&mut self, other: &Self) {
        unite(&mut self.omitted, &other.kinds);
        unite(&mut self.omitted, &other.omitted);
    }
}

/// Makes `labels` the choice between itself and `other`.
pub fn choose(labels: &mut Vec<(String, Gives)>, other: Vec<(String, Gives)>) {
    let mut absent: Vec<bool> = vec![true; labels.len()];
    for (name, gives) in other {
        match labels.iter().position(|it| it.0 == name) {
            Some(index) => {
                absent[index] = false;
                labels[index].1.or(&gives);
            }
            None => labels.push((name, Gives { least: 0, ..gives })),
        }
    }
    labels.iter_mut().zip(absent).filter(|it| it.1).for_each(|(label, _)| label.1.least = 0);
}

pub struct Analysis<'a> {
    pub syntax: &'a Syntax,
    pub resolved: &'a Resolved,
    pub schema: &'a Schema,
    rules: Vec<Gives>,
    /// The enum of each rule with `as`.
    enums: Vec<Option<usize>>,
    /// The rules that were looked up since this was last emptied.
    read: RefCell<Vec<RuleId>>,
}

impl<'a> Analysis<'a> {
    pub fn new(syntax: &'a Syntax, resolved: &'a Resolved, schema: &'a Schema) -> Self {
        let ids = (0..resolved.rules.len()).map(RuleId::new);
        let known: Map<String, usize> =
            schema.enums.iter().enumerate().map(|(index, it)| (word(&it.name), index)).collect();
        let view = |id| resolved.rule_syntax(id, syntax).view.as_ref().map(|it| known[&word(it)]);
        let (rules, enums) = (vec![Gives::NEVER; ids.len()], ids.clone().map(view).collect());
        let mut analysis =
            Self { syntax, resolved, schema, rules, enums, read: RefCell::default() };
        let mut users: Vec<Vec<RuleId>> = vec![Vec::new(); ids.len()];
        let mut is_pending = vec![true; ids.len()];
        let mut pending: std::collections::VecDeque<(RuleId, bool)> =
            ids.rev().map(|id| (id, true)).collect();
        while let Some((id, is_first)) = pending.pop_front() {
            is_pending[id.index()] = false;
            let mut gives = Gives::NEVER;
            resolved
                .rule(id)
                .alternatives
                .iter()
                .for_each(|&it| gives.or(&analysis.alternative(it)));
            if let Some(index) = analysis.enums[id.index()] {
                // It is taken at its word, so that only the alternatives at fault are blamed.
                gives.kinds.retain(|&kind| usize::from(kind) >= schema.tokens.len());
                gives = Gives { least: 1, most: 1, via: Via::Enum(index), ..gives };
            }
            for read in analysis.read.take().into_iter().filter(|_| is_first) {
                users[read.index()].push(id);
            }
            if gives != analysis.rules[id.index()] {
                analysis.rules[id.index()] = gives;
                let users = users[id.index()].iter();
                let users =
                    users.filter(|it| !std::mem::replace(&mut is_pending[it.index()], true));
                pending.extend(users.map(|&it| (it, false)));
            }
        }
        analysis
    }

    pub fn kind_of(&self, id: AlternativeId) -> Option<usize> {
        let name = self.resolved.alternative_syntax(id, self.syntax).node.as_ref()?;
        Some(self.schema.kinds[&word(name)])
    }

    pub fn alternative(&self, id: AlternativeId) -> Gives {
        self.kind_of(id).map_or_else(|| self.sequence(&self.elements(id)), Gives::one)
    }

    fn elements(&self, id: AlternativeId) -> Vec<(TermId, &'a Use)> {
        let elements = self.resolved.alternative(id).elements.iter();
        elements.filter_map(|element| Some((element.term?, &element.usage))).collect()
    }

    fn sequence(&self, symbols: &[(TermId, &Use)]) -> Gives {
        let has_more = symbols
            .iter()
            .any(|&(term, usage)| !usage.is_quoted && self.resolved.term(term).check().is_none());
        let mut gives = Gives::NOTHING;
        for &(term, usage) in symbols {
            match has_more && usage.is_quoted {
                true => gives.omit(&self.term(term)),
                false => gives.then(&self.term(term)),
            }
        }
        gives
    }

    pub fn term(&self, id: TermId) -> Gives {
        match self.resolved.term(id).kind {
            TermKind::Terminal(it) if it == self.resolved.error_terminal() => Gives::NOTHING,
            TermKind::Check(_) => Gives::NOTHING,
            TermKind::Terminal(terminal) => Gives::one(terminal.index()),
            TermKind::Rule(rule) => {
                self.read.borrow_mut().push(rule);
                self.rules[rule.index()].clone()
            }
            TermKind::Group(_) => {
                let mut gives = Gives::NEVER;
                self.resolved.term(id).choices().for_each(|it| gives.or(&self.sequence(&it)));
                gives
            }
            TermKind::Optional(inner) => Gives { least: 0, ..self.term(inner) },
            TermKind::List { list, .. } => {
                let mut gives = self.term(list.item);
                list.separator.into_iter().for_each(|it| gives.omit(&self.term(it)));
                Gives { least: 0, most: MANY * gives.most.min(1), ..gives }
            }
        }
    }

    /// For each named alternative, in the order of the source.
    pub fn labels(&self) -> Vec<Labelled> {
        let ids = (0..self.resolved.alternatives.len()).map(AlternativeId::new);
        let mut all: Vec<Labelled> = ids
            .filter_map(|id| {
                let (kind, mut terms) = (self.kind_of(id)?, Vec::new());
                let labels = self.labels_in(&self.elements(id), &mut terms);
                Some(Labelled { id, kind, labels, terms })
            })
            .collect();
        sort_by_key(&mut all, |it| {
            let alternative = self.resolved.alternative(it.id);
            (self.resolved.rule(alternative.rule).declaration, alternative.position)
        });
        all
    }

    fn labels_in(
        &self,
        symbols: &[(TermId, &Use)],
        terms: &mut Vec<(TermId, Vec<u16>)>,
    ) -> Vec<(String, Gives)> {
        let mut labels: Vec<(String, Gives)> = Vec::new();
        for &(term, usage) in symbols {
            let found = match &usage.label {
                Some(label) => {
                    let gives = self.term(term);
                    terms.push((term, gives.omitted.clone()));
                    vec![(label.clone(), gives)]
                }
                None => self.labels_within(term, terms),
            };
            for (name, gives) in found {
                match labels.iter_mut().find(|it| it.0 == name) {
                    Some(earlier) => earlier.1.then(&gives),
                    None => labels.push((name, gives)),
                }
            }
        }
        labels
    }

    fn labels_within(
        &self,
        id: TermId,
        terms: &mut Vec<(TermId, Vec<u16>)>,
    ) -> Vec<(String, Gives)> {
        let term = self.resolved.term(id);
        if let TermKind::Optional(inner) = term.kind {
            let mut labels = self.labels_within(inner, terms);
            choose(&mut labels, Vec::new());
            return labels;
        }
        let mut choices = term.choices().map(|choice| self.labels_in(&choice, terms));
        let mut labels = choices.next().unwrap_or_default();
        choices.for_each(|other| choose(&mut labels, other));
        labels
    }

    /// Each rule with `as`, its enum, and what it gives.
    pub fn views(&self) -> Vec<(RuleId, usize, Gives)> {
        let rules = self.enums.iter().zip(&self.rules).enumerate();
        rules.filter_map(|(id, (view, it))| Some((RuleId::new(id), (*view)?, it.clone()))).collect()
    }
}
