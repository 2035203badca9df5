//! The textbook sets of a grammar: nullable, FIRST and FOLLOW. Each takes linear time.

use crate::bit_set::BitSet;
use crate::digraph;
use crate::grammar::{Grammar, Symbol};

/// The nonterminals that derive the empty text.
pub fn nullable(grammar: &Grammar) -> BitSet {
    let mut uses = vec![Vec::new(); grammar.nonterminal_count];
    let mut unproven = Vec::with_capacity(grammar.productions.len());
    let mut proven = Vec::new();
    for (index, production) in grammar.productions.iter().enumerate() {
        unproven.push(production.rhs.len());
        if production.rhs.is_empty() {
            proven.push(production.lhs);
        }
        for symbol in &production.rhs {
            if let Symbol::Nonterminal(used) = symbol {
                uses[used.index()].push(index);
            }
        }
    }
    let mut nullable = BitSet::new(grammar.nonterminal_count);
    while let Some(nonterminal) = proven.pop() {
        if nullable.insert(nonterminal.index()) {
            for &user in &uses[nonterminal.index()] {
                unproven[user] -= 1;
                if unproven[user] == 0 {
                    proven.push(grammar.productions[user].lhs);
                }
            }
        }
    }
    nullable
}

/// How the texts of each nonterminal can begin.
#[derive(Clone, Debug)]
pub struct First {
    /// The nonterminals that derive the empty text.
    pub nullable: BitSet,
    /// For each nonterminal, the terminals that can come first.
    pub sets: Vec<BitSet>,
}

impl First {
    pub fn new(grammar: &Grammar) -> Self {
        let nullable = nullable(grammar);
        let mut sets = vec![BitSet::new(grammar.terminal_count()); grammar.nonterminal_count];
        let mut begins_with = vec![Vec::new(); grammar.nonterminal_count];
        for production in &grammar.productions {
            for symbol in &production.rhs {
                match symbol {
                    Symbol::Terminal(terminal) => {
                        sets[production.lhs.index()].insert(terminal.index());
                        break;
                    }
                    Symbol::Nonterminal(inner) => {
                        begins_with[production.lhs.index()].push(inner.index());
                        if !nullable.contains(inner.index()) {
                            break;
                        }
                    }
                }
            }
        }
        digraph::gather(&begins_with, &mut sets);
        Self { nullable, sets }
    }

    /// Adds the terminals that can begin `symbols` to `set`, and tells whether all can be empty.
    pub fn add_to(&self, set: &mut BitSet, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| match symbol {
            Symbol::Terminal(terminal) => {
                set.insert(terminal.index());
                false
            }
            Symbol::Nonterminal(nonterminal) => {
                set.union_with(&self.sets[nonterminal.index()]);
                self.nullable.contains(nonterminal.index())
            }
        })
    }
}

/// For each nonterminal, the terminals that can come after it, the end of input among them.
pub fn follow(grammar: &Grammar, first: &First) -> Vec<BitSet> {
    let nothing = BitSet::new(grammar.terminal_count());
    let mut sets = vec![nothing.clone(); grammar.nonterminal_count];
    let mut ends = vec![Vec::new(); grammar.nonterminal_count];
    for start in &grammar.starts {
        sets[start.index()].insert(grammar.end.index());
    }
    for production in &grammar.productions {
        let mut after = nothing.clone();
        let mut can_be_last = true;
        for &symbol in production.rhs.iter().rev() {
            if let Symbol::Nonterminal(inner) = symbol {
                sets[inner.index()].union_with(&after);
                if can_be_last {
                    ends[inner.index()].push(production.lhs.index());
                }
            }
            let mut from_here = nothing.clone();
            if first.add_to(&mut from_here, &[symbol]) {
                from_here.union_with(&after);
            } else {
                can_be_last = false;
            }
            after = from_here;
        }
    }
    digraph::gather(&ends, &mut sets);
    sets
}
