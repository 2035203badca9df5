//! A shortest text for each nonterminal, by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::bit_set::BitSet;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

/// The cost of a token. Each production costs one, so that smaller trees win ties.
const TOKEN_COST: u64 = 1 << 20;

/// What a token costs on top if it is not favoured. It only breaks ties between equal lengths.
const DISFAVOUR: u64 = 1 << 8;

/// `error` is not text, so it is used only where nothing else will do.
const ERROR_COST: u64 = 8 * TOKEN_COST;

/// The cheapest derivation of each nonterminal.
#[derive(Clone, Debug)]
pub struct Shortest<'g> {
    grammar: &'g Grammar,
    favoured: Option<BitSet>,
    best: Vec<Option<(u64, ProductionId)>>,
}

impl<'g> Shortest<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        Self::favouring(grammar, None)
    }

    /// Of two texts of one length, takes the one with more `favoured` terminals.
    pub fn favouring(grammar: &'g Grammar, favoured: Option<BitSet>) -> Self {
        let mut shortest = Self { grammar, favoured, best: vec![None; grammar.nonterminal_count] };
        let mut uses = vec![Vec::new(); grammar.nonterminal_count];
        let mut unknown = vec![0; grammar.productions.len()];
        let mut queue = BinaryHeap::new();
        for (index, production) in grammar.productions.iter().enumerate() {
            for symbol in &production.rhs {
                if let Symbol::Nonterminal(used) = symbol {
                    uses[used.index()].push(index);
                    unknown[index] += 1;
                }
            }
            if unknown[index] == 0 {
                queue.push(shortest.candidate(index));
            }
        }
        while let Some(Reverse((cost, production))) = queue.pop() {
            let lhs = grammar.production(production).lhs.index();
            if shortest.best[lhs].is_none() {
                shortest.best[lhs] = Some((cost, production));
                for &user in &uses[lhs] {
                    unknown[user] -= 1;
                    if unknown[user] == 0 {
                        queue.push(shortest.candidate(user));
                    }
                }
            }
        }
        shortest
    }

    fn candidate(&self, production: usize) -> Reverse<(u64, ProductionId)> {
        let cost = self.cost_of_all(&self.grammar.productions[production].rhs);
        Reverse((cost.saturating_add(1), ProductionId::new(production)))
    }

    pub fn favours(&self, terminal: TerminalId) -> bool {
        self.favoured.as_ref().is_none_or(|set| set.contains(terminal.index()))
    }

    /// The cost of the symbol's cheapest derivation. It saturates, as texts can double per rule.
    pub fn cost(&self, symbol: Symbol) -> u64 {
        match symbol {
            Symbol::Terminal(terminal) if Some(terminal) == self.grammar.error => ERROR_COST,
            Symbol::Terminal(terminal) if self.favours(terminal) => TOKEN_COST,
            Symbol::Terminal(_) => TOKEN_COST + DISFAVOUR,
            Symbol::Nonterminal(id) => self.best[id.index()].map_or(u64::MAX, |(cost, _)| cost),
        }
    }

    /// The number of tokens in the symbol's cheapest text, where `error` counts as several.
    pub fn length(&self, symbol: Symbol) -> u64 {
        self.cost(symbol) / TOKEN_COST
    }

    /// The sum of the symbols' costs.
    pub fn cost_of_all(&self, symbols: &[Symbol]) -> u64 {
        symbols.iter().fold(0, |sum, &symbol| sum.saturating_add(self.cost(symbol)))
    }

    /// The production at the root of the cheapest derivation, if there is a derivation.
    pub fn production(&self, nonterminal: NonterminalId) -> Option<ProductionId> {
        self.best[nonterminal.index()].map(|(_, production)| production)
    }

    /// A shortest text for `symbols`, unless deriving it takes more than `max_steps`.
    pub fn sentence(&self, symbols: &[Symbol], max_steps: usize) -> Option<Vec<TerminalId>> {
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
        let mut sentence = Vec::new();
        for _ in 0..=max_steps {
            match pending.pop() {
                None => return Some(sentence),
                Some(Symbol::Terminal(terminal)) => sentence.push(terminal),
                Some(Symbol::Nonterminal(id)) => {
                    pending.extend(self.grammar.production(self.production(id)?).rhs.iter().rev());
                }
            }
        }
        None
    }
}
