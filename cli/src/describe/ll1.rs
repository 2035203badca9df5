//! The textbook sets of a grammar, and whether it can be parsed from the top down.
//!
//! The LR tables come from productions with optionals written out and lists left-recursive, which
//! would fail the test through no fault of the user's. So the shorthand is lowered again here, as a
//! recursive-descent parser would read it.

use tablature_automata::analysis::{self, First};
use tablature_automata::bit_set::BitSet;
use tablature_automata::grammar::{Grammar, NonterminalId, Production, Symbol, TerminalId};
use tablature_codegen::grammar::Model;
use tablature_codegen::grammar::resolve::{AlternativeId, Resolved, RuleId, TermId, TermKind};

/// The first productions are the alternatives, and the first nonterminals the terms, in order.
pub struct TopDown<'m> {
    resolved: &'m Resolved,
    grammar: Grammar,
    /// The term that each nonterminal is, or is a part of.
    terms: Vec<TermId>,
    first: First,
    follow: Vec<BitSet>,
}

/// A choice that one token of lookahead does not decide.
pub struct Clash {
    pub term: TermId,
    pub terminal: TerminalId,
    /// The rivals, if the term is a rule.
    pub alternatives: Option<[AlternativeId; 2]>,
}

impl<'m> TopDown<'m> {
    pub fn new(model: &'m Model) -> Self {
        let resolved = &model.resolved;
        let (productions, terms) = lower(resolved);
        let grammar = Grammar {
            productions,
            nonterminal_count: terms.len(),
            starts: resolved.entries.iter().map(|&rule| head(resolved.rule(rule).term)).collect(),
            ..model.lowered.grammar.clone()
        };
        let first = First::new(&grammar);
        Self { follow: analysis::follow(&grammar, &first), resolved, grammar, terms, first }
    }

    pub fn is_nullable(&self, rule: RuleId) -> bool {
        self.first.nullable.contains(self.resolved.rule(rule).term.index())
    }

    pub fn first(&self, rule: RuleId) -> &BitSet {
        &self.first.sets[self.resolved.rule(rule).term.index()]
    }

    pub fn follow(&self, rule: RuleId) -> &BitSet {
        &self.follow[self.resolved.rule(rule).term.index()]
    }

    /// The tokens on which a top-down parser would choose the alternative.
    pub fn selector(&self, alternative: AlternativeId) -> BitSet {
        self.selector_of(alternative.index())
    }

    fn selector_of(&self, production: usize) -> BitSet {
        let production = &self.grammar.productions[production];
        let mut selector = BitSet::new(self.grammar.terminal_count());
        if self.first.add_to(&mut selector, &production.rhs) {
            selector.union_with(&self.follow[production.lhs.index()]);
        }
        selector
    }

    /// At most one for each nonterminal. The grammar is LL(1) if there is none.
    pub fn clashes(&self) -> impl Iterator<Item = Clash> {
        let by_lhs = self.grammar.productions_by_lhs().into_iter().zip(&self.terms);
        by_lhs.filter_map(|(productions, &term)| {
            let selectors: Vec<BitSet> =
                productions.iter().map(|it| self.selector_of(it.index())).collect();
            let mut claimed = BitSet::new(self.grammar.terminal_count());
            let (later, terminal) = selectors.iter().enumerate().find_map(|(at, selector)| {
                let shared = claimed.intersection(selector).iter().next();
                claimed.union_with(selector);
                Some((at, shared?))
            })?;
            let earlier = selectors.iter().position(|selector| selector.contains(terminal))?;
            let is_rule = matches!(self.resolved.term(term).kind, TermKind::Rule(_));
            let alternatives = is_rule
                .then(|| [earlier, later].map(|at| AlternativeId::new(productions[at].index())));
            Some(Clash { term, terminal: TerminalId::new(terminal), alternatives })
        })
    }
}

fn head(term: TermId) -> NonterminalId {
    NonterminalId::new(term.index())
}

fn lower(resolved: &Resolved) -> (Vec<Production>, Vec<TermId>) {
    let symbol = |term: TermId| match resolved.term(term).kind {
        TermKind::Terminal(terminal) => Symbol::Terminal(terminal),
        _ => Symbol::Nonterminal(head(term)),
    };
    let mut productions = Vec::new();
    let mut add =
        |lhs, rhs| productions.push(Production { lhs, rhs, level: None, preferences: Vec::new() });
    for alternative in &resolved.alternatives {
        let rhs = alternative.elements.iter().filter_map(|element| element.term).map(symbol);
        add(head(resolved.rule(alternative.rule).term), rhs.collect());
    }
    let mut terms: Vec<TermId> = (0..resolved.terms.len()).map(TermId::new).collect();
    for term in terms.clone() {
        let own = head(term);
        match resolved.term(term).kind {
            TermKind::Terminal(_) | TermKind::Rule(_) => {}
            TermKind::Check(_) => add(own, Vec::new()),
            TermKind::Group(ref choices) => {
                choices
                    .iter()
                    .for_each(|choice| add(own, choice.iter().copied().map(symbol).collect()));
            }
            TermKind::Optional(inner) => {
                add(own, vec![symbol(inner)]);
                add(own, Vec::new());
            }
            TermKind::List { list, may_be_empty, may_trail } => {
                // What comes after an item, and after a separator.
                let [rest, next] = [terms.len(), terms.len() + 1].map(NonterminalId::new);
                terms.extend([term; 2]);
                for (lhs, may_end) in [(own, may_be_empty), (next, may_trail)] {
                    add(lhs, vec![symbol(list.item), Symbol::Nonterminal(rest)]);
                    if may_end {
                        add(lhs, Vec::new());
                    }
                }
                add(
                    rest,
                    list.separator
                        .map(symbol)
                        .into_iter()
                        .chain([Symbol::Nonterminal(next)])
                        .collect(),
                );
                add(rest, Vec::new());
            }
        }
    }
    (productions, terms)
}
