//! Earley's algorithm (1970), which parses by any context-free grammar.
//!
//! The chart's items are the nodes of a shared forest, as in Scott (2008), so time and space are at
//! most cubic. An item is completed only if the next token can follow it, which keeps
//! right-recursive lists linear.

mod forest;

use std::collections::{HashMap, VecDeque};

use tablature_automata::analysis::{self, First};
use tablature_automata::bit_set::BitSet;
use tablature_automata::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

pub use self::forest::{Count, Forest, MAX_TREE_NODES};
use self::forest::{Label, NodeId};
use crate::run::tree::Token;

/// The most links that a forest may have. Each takes some 50 bytes.
pub const MAX_STEPS: usize = 20_000_000;

pub enum Failure {
    /// The token, or the end of input, that nothing could read, and those that could have stood there.
    Syntax { found: Option<Token>, expected: Vec<TerminalId> },
    /// Past [`MAX_STEPS`].
    TooLarge,
}

/// `stand_ins` gives what a token may be read as, where it cannot be read as itself.
pub fn parse(
    grammar: &Grammar,
    start: NonterminalId,
    tokens: &[Token],
    stand_ins: &dyn Fn(&Token) -> Vec<Vec<Token>>,
) -> Result<Forest, Failure> {
    let mut chart = Chart::new(grammar, start);
    let mut input: VecDeque<Token> = tokens.iter().cloned().collect();
    while let Some(token) = input.pop_front() {
        let readings: Vec<Vec<Token>> =
            [vec![token.clone()]].into_iter().chain(stand_ins(&token)).collect();
        let firsts: Vec<TerminalId> = readings.iter().map(|reading| reading[0].terminal).collect();
        chart.close(&|follow| firsts.iter().any(|first| follow.contains(first.index())))?;
        let Some(reading) = readings.iter().find(|reading| chart.scan(&reading[0])) else {
            return Err(chart.syntax_error(Some(token)));
        };
        reading[1..].iter().rev().for_each(|part| input.push_front(part.clone()));
    }
    chart.close(&|follow| follow.contains(grammar.end.index()))?;
    match chart.current.finished.get(&(start, 0)) {
        Some(&root) => Ok(chart.forest.rooted_at(root)),
        None => Err(chart.syntax_error(None)),
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    production: ProductionId,
    dot: usize,
    origin: usize,
}

/// What is needed only while a position is the current one.
#[derive(Default)]
struct Position {
    nodes: HashMap<Item, NodeId>,
    agenda: Vec<(Item, NodeId)>,
    /// Complete items that the next token cannot follow.
    deferred: Vec<(Item, NodeId)>,
    before_terminals: Vec<(Item, NodeId)>,
    /// The node of each nonterminal that ends here, by where it begins.
    finished: HashMap<(NonterminalId, usize), NodeId>,
}

struct Chart<'g> {
    grammar: &'g Grammar,
    start: NonterminalId,
    by_lhs: Vec<Vec<ProductionId>>,
    follow: Vec<BitSet>,
    forest: Forest,
    /// The items that wait for a nonterminal at a position.
    waiting: HashMap<(NonterminalId, usize), Vec<(Item, NodeId)>>,
    here: usize,
    current: Position,
    steps: usize,
}

impl<'g> Chart<'g> {
    fn new(grammar: &'g Grammar, start: NonterminalId) -> Self {
        let (by_lhs, follow) =
            (grammar.productions_by_lhs(), analysis::follow(grammar, &First::new(grammar)));
        let (forest, waiting, current) = Default::default();
        let mut chart =
            Self { grammar, start, by_lhs, follow, forest, waiting, here: 0, current, steps: 0 };
        chart.predict(start);
        chart
    }

    fn next_symbol(&self, item: Item) -> Option<Symbol> {
        self.grammar.production(item.production).rhs.get(item.dot).copied()
    }

    fn add(&mut self, item: Item) -> NodeId {
        self.steps += 1;
        *self.current.nodes.entry(item).or_insert_with(|| {
            let node = self.forest.add(Label::Item(item.production));
            self.current.agenda.push((item, node));
            node
        })
    }

    fn advance(&mut self, (item, before): (Item, NodeId), over: NodeId) {
        let node = self.add(Item { dot: item.dot + 1, ..item });
        self.forest.link(node, Some(before), over);
    }

    fn predict(&mut self, nonterminal: NonterminalId) {
        if !self.waiting.contains_key(&(nonterminal, self.here)) {
            self.waiting.insert((nonterminal, self.here), Vec::new());
            for index in (0..self.by_lhs[nonterminal.index()].len()).rev() {
                self.add(Item {
                    production: self.by_lhs[nonterminal.index()][index],
                    dot: 0,
                    origin: self.here,
                });
            }
        }
    }

    fn complete(&mut self, lhs: NonterminalId, origin: usize, item: NodeId) {
        let known = self.current.finished.get(&(lhs, origin)).copied();
        let node = known.unwrap_or_else(|| self.forest.add(Label::Nonterminal));
        self.forest.link(node, None, item);
        if known.is_none() {
            self.current.finished.insert((lhs, origin), node);
            for waiter in self.waiting[&(lhs, origin)].clone() {
                self.advance(waiter, node);
            }
        }
    }

    /// Predicts and completes until nothing is new.
    fn close(&mut self, admits_next: &dyn Fn(&BitSet) -> bool) -> Result<(), Failure> {
        while let Some(entry @ (item, node)) = self.current.agenda.pop() {
            let lhs = self.grammar.production(item.production).lhs;
            match self.next_symbol(item) {
                _ if self.steps > MAX_STEPS => return Err(Failure::TooLarge),
                Some(Symbol::Terminal(_)) => self.current.before_terminals.push(entry),
                Some(Symbol::Nonterminal(next)) => {
                    self.predict(next);
                    self.waiting.entry((next, self.here)).or_default().push(entry);
                    // It may have been found empty before this item came to wait for it.
                    if let Some(&empty) = self.current.finished.get(&(next, self.here)) {
                        self.advance(entry, empty);
                    }
                }
                None if admits_next(&self.follow[lhs.index()]) => {
                    self.complete(lhs, item.origin, node)
                }
                None => self.current.deferred.push(entry),
            }
        }
        Ok(())
    }

    /// Moves past the token, if any item reads it.
    fn scan(&mut self, token: &Token) -> bool {
        let mut readers = self.current.before_terminals.clone();
        readers
            .retain(|&(item, _)| self.next_symbol(item) == Some(Symbol::Terminal(token.terminal)));
        if !readers.is_empty() {
            (self.here, self.current) = (self.here + 1, Position::default());
            let leaf = self.forest.add(Label::Token(token.clone()));
            readers.iter().for_each(|&reader| self.advance(reader, leaf));
        }
        !readers.is_empty()
    }

    fn syntax_error(mut self, found: Option<Token>) -> Failure {
        self.current.agenda = std::mem::take(&mut self.current.deferred);
        if let Err(failure) = self.close(&|_| true) {
            return failure;
        }
        let mut expected = BitSet::new(self.grammar.terminal_count());
        for &(item, _) in &self.current.before_terminals {
            match self.next_symbol(item) {
                Some(Symbol::Terminal(next)) if Some(next) != self.grammar.error => {
                    expected.insert(next.index())
                }
                _ => continue,
            };
        }
        if self.current.finished.contains_key(&(self.start, 0)) {
            expected.insert(self.grammar.end.index());
        }
        Failure::Syntax { found, expected: expected.iter().map(TerminalId::new).collect() }
    }
}
