//! Finds the part of an example's tree that shows its side of the conflict.

use std::ops::Range;

use tablature_automata::grammar::{ProductionId, TerminalId};
use tablature_automata::lr::explain::{Derivation, Node, Step};

use super::Subject;
use super::site::Site;
use crate::grammar::lower::Origin;
use crate::grammar::resolve::AlternativeId;

pub struct Illustration<'a> {
    subject: &'a Subject<'a>,
    pub tokens: Vec<TerminalId>,
    pub joints: Vec<usize>,
    /// How many tokens come before the conflict.
    pub dot: usize,
    tree: Vec<Node>,
    fork: usize,
    /// The node that is reduced at the conflict, or else the phrase that the shifted token joins.
    focus: usize,
}

impl<'a> Illustration<'a> {
    pub fn new(subject: &'a Subject<'a>, derivation: &Derivation) -> Self {
        let tree = derivation.tree(subject.grammar());
        let (fork, root) = (derivation.fork, tree.len() - 1);
        let (tokens, dot) = (derivation.tokens(), derivation.dot());
        let joints = subject.joints(derivation);
        let mut reading = Self { subject, tokens, joints, dot, tree, fork, focus: fork.min(root) };
        if reading.production(reading.focus).is_none() {
            let phrase = reading.ancestors().find(|&node| reading.is_phrase(node));
            reading.focus = phrase.or(reading.tree[reading.focus].parent).unwrap_or(root);
        }
        reading
    }

    fn production(&self, node: usize) -> Option<ProductionId> {
        match self.tree[node].step {
            Step::Reduce(production) => Some(production),
            Step::Shift(_) => None,
        }
    }

    fn is_bundle(&self, node: usize) -> bool {
        let nonterminals = &self.subject.model.lowered.nonterminals;
        let lhs = self.production(node).map(|id| self.subject.production(id).lhs);
        lhs.is_some_and(|lhs| matches!(nonterminals[lhs.index()].origin, Origin::Bundle))
    }

    fn is_phrase(&self, node: usize) -> bool {
        self.tree[node].children.len() > 1 && !self.is_bundle(node)
    }

    /// The focus, and the nodes above it.
    fn ancestors(&self) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(self.focus), |&node| self.tree[node].parent)
    }

    /// Those that end before the next token is shifted.
    fn finished(&self) -> impl Iterator<Item = usize> {
        self.ancestors().take_while(|&node| self.tree[node].tokens.end == self.dot)
    }

    /// Whether the side is a shift of the end of input.
    pub fn accepts(&self) -> bool {
        self.fork == self.tree.len()
    }

    pub fn focus(&self) -> ProductionId {
        self.production(self.focus).expect("a token has a parent")
    }

    /// The tokens of the focus, which for a bundle are those of the alternative that it is part of.
    pub fn narrow(&self) -> Range<usize> {
        if self.is_action() {
            return self.dot..self.dot;
        }
        let node = self.finished().find(|&node| !self.is_bundle(node));
        self.tree[node.unwrap_or(self.focus)].tokens.clone()
    }

    fn is_action(&self) -> bool {
        matches!(self.subject.sites[self.focus()], Site::MidRule(..))
    }

    /// The first phrase of several symbols that a reduction ends.
    fn ended(&self) -> Option<usize> {
        self.finished().find(|&node| self.is_phrase(node)).filter(|_| !self.is_action())
    }

    pub fn ended_phrase(&self) -> Option<Site> {
        Some(self.subject.sites[self.production(self.ended()?)?])
    }

    /// The site of the production that takes the token after the conflict.
    pub fn taker(&self) -> Option<Site> {
        let token = (self.fork..self.tree.len()).find(|&node| self.production(node).is_none())?;
        Some(self.subject.sites[self.production(self.tree[token].parent?)?])
    }

    /// How many phrases end at the conflict.
    pub fn depth(&self) -> usize {
        self.finished().count()
    }

    /// The tokens to put in brackets, in this reading and in the reduction that it competes with.
    ///
    /// Against a shift, the reduction shows the phrase that it ends, and the shift shows how the
    /// same tokens become part of a longer one.
    pub fn contrast(&self, other: &Self) -> [Range<usize>; 2] {
        if self.focus == self.fork {
            return [self.narrow(), other.narrow()];
        }
        let ended = other.ended().map_or(other.narrow(), |node| other.tree[node].tokens.clone());
        let start = |node: usize| self.tree[node].tokens.start;
        let spans_dot =
            |&node: &usize| !ended.is_empty() && start(node) < self.dot && !self.is_bundle(node);
        let lowest = self.ancestors().find(spans_dot).unwrap_or(self.focus);
        // A list says less than the alternative that it ends.
        let is_list = self
            .production(lowest)
            .is_some_and(|id| matches!(self.subject.sites[id], Site::List(_)));
        let host = self.tree[lowest].parent.filter(|&host| is_list && start(host) == ended.start);
        [self.tree[host.unwrap_or(lowest)].tokens.clone(), ended]
    }

    /// The productions reduced at the conflict whose last symbol, if any, is empty.
    pub fn empty_items(&self) -> impl Iterator<Item = ProductionId> {
        let ends_empty = |&node: &usize| {
            self.tree[node].children.last().is_none_or(|&last| self.tree[last].tokens.is_empty())
        };
        self.finished().filter(ends_empty).filter_map(|node| self.production(node))
    }

    /// The nearest alternative at or above the focus that passes `test`.
    pub fn within(&self, test: impl Fn(AlternativeId) -> bool) -> Option<AlternativeId> {
        self.ancestors()
            .filter_map(|node| self.production(node))
            .filter_map(|id| self.subject.sites[id].alternative())
            .find(|&id| test(id))
    }
}
