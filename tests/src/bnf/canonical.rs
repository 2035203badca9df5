//! Knuth's canonical LR(1) construction, as plainly as it can be written.
//!
//! It shares no algorithm with the product, only the types of the result.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use tablature_automata::bit_set::BitSet;
use tablature_automata::grammar::{Associativity, Grammar, ProductionId, Symbol, TerminalId};
use tablature_automata::lr::{Automaton, State, StateId};

pub struct Canonical {
    /// Conflicts are settled as yacc does. There are no default reductions.
    pub automaton: Automaton,
    /// Where conflicts were left. States that precedence cuts off are kept, here and above.
    pub conflicts: BTreeSet<(StateId, TerminalId)>,
}

/// A production (those of the starts come last), the dot's position, and the lookahead.
type Item = (usize, usize, TerminalId);

pub fn build(grammar: &Grammar) -> Canonical {
    let rules = Rules::new(grammar);
    let start_items = grammar.productions.len()..rules.bodies.len();
    let mut kernels: Vec<_> =
        start_items.map(|at| BTreeSet::from([(at, 0, grammar.end)])).collect();
    let mut ids = BTreeMap::new();
    let mut states = Vec::new();
    let mut conflicts = BTreeSet::new();
    while let Some(kernel) = kernels.get(states.len()) {
        let mut moves: BTreeMap<Symbol, BTreeSet<Item>> = BTreeMap::new();
        let mut reductions: BTreeMap<TerminalId, Vec<ProductionId>> = BTreeMap::new();
        for (rule, dot, lookahead) in rules.closure(kernel) {
            if let Some(&next) = rules.bodies[rule].get(dot) {
                moves.entry(next).or_default().insert((rule, dot + 1, lookahead));
            } else if rule < grammar.productions.len() {
                reductions.entry(lookahead).or_default().push(ProductionId::new(rule));
            }
        }
        let (mut state, mut cut) = (State::default(), Vec::new());
        for (terminal, rivals) in reductions {
            let mut shift = moves.contains_key(&Symbol::Terminal(terminal));
            if settle(grammar, terminal, &mut shift, rivals, &mut state) {
                conflicts.insert((StateId::new(states.len()), terminal));
            }
            if !shift {
                cut.push(terminal);
            }
        }
        for (symbol, kernel) in moves {
            let target = *ids.entry(kernel.clone()).or_insert_with(|| {
                kernels.push(kernel);
                StateId::new(kernels.len() - 1)
            });
            match symbol {
                Symbol::Terminal(terminal) if cut.contains(&terminal) => {}
                Symbol::Terminal(terminal) => state.shifts.push((terminal, target)),
                Symbol::Nonterminal(nonterminal) => state.gotos.push((nonterminal, target)),
            }
        }
        states.push(state);
    }
    let starts = (0..grammar.starts.len()).map(StateId::new).collect();
    Canonical { automaton: Automaton { states, starts }, conflicts }
}

/// Enters the winning reduction or the bar, and tells whether a conflict was left.
fn settle(
    grammar: &Grammar,
    terminal: TerminalId,
    shift: &mut bool,
    mut rivals: Vec<ProductionId>,
    state: &mut State,
) -> bool {
    rivals.retain(|&rival| {
        let levels = grammar.production(rival).level.zip(grammar.terminal_levels[terminal.index()]);
        let (Some((own, next)), true) = (levels, *shift) else { return true };
        let stays;
        (*shift, stays) = match (own.cmp(&next), grammar.levels[own.index()]) {
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => (true, false),
            (Ordering::Greater, _) | (_, Associativity::Left) => (false, true),
            (_, Associativity::Unspecified) => (true, true),
            (_, Associativity::Nonassoc) => (false, false),
        };
        if !*shift && !stays {
            state.barred.push(terminal);
        }
        stays
    });
    let wish = |rival: ProductionId| {
        let production = grammar.production(rival);
        production.preference_on(terminal).map(|at| production.preferences[at].reduce)
    };
    if rivals.iter().any(|&rival| wish(rival) == Some(true)) {
        *shift = false;
        rivals.retain(|&rival| wish(rival) == Some(true));
    } else if *shift || rivals.iter().any(|&rival| wish(rival).is_none()) {
        rivals.retain(|&rival| wish(rival).is_none());
    }
    if let (Some(&winner), false) = (rivals.first(), *shift || state.barred.contains(&terminal)) {
        let at = state.reductions.iter().position(|it| it.0 == winner).unwrap_or_else(|| {
            state.reductions.push((winner, BitSet::new(grammar.terminal_count())));
            state.reductions.len() - 1
        });
        state.reductions[at].1.insert(terminal.index());
    }
    usize::from(*shift) + rivals.len() > 1
}

struct Rules<'g> {
    grammar: &'g Grammar,
    bodies: Vec<Vec<Symbol>>,
    /// For each nonterminal, how it can begin. `None` stands for the empty text.
    first: Vec<BTreeSet<Option<TerminalId>>>,
}

impl<'g> Rules<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let end = Symbol::Terminal(grammar.end);
        let starts = grammar.starts.iter().map(|&start| vec![Symbol::Nonterminal(start), end]);
        let bodies = grammar.productions.iter().map(|it| it.rhs.clone()).chain(starts).collect();
        let first = vec![BTreeSet::new(); grammar.nonterminal_count];
        let mut rules = Self { grammar, bodies, first };
        loop {
            let before = rules.first.clone();
            for production in &grammar.productions {
                let found = rules.first_of(&production.rhs);
                rules.first[production.lhs.index()].extend(found);
            }
            if rules.first == before {
                return rules;
            }
        }
    }

    fn first_of(&self, symbols: &[Symbol]) -> BTreeSet<Option<TerminalId>> {
        let mut found = BTreeSet::from([None]);
        for &symbol in symbols {
            if !found.remove(&None) {
                break;
            }
            match symbol {
                Symbol::Terminal(terminal) => found.extend([Some(terminal)]),
                Symbol::Nonterminal(id) => found.extend(&self.first[id.index()]),
            }
        }
        found
    }

    fn closure(&self, kernel: &BTreeSet<Item>) -> BTreeSet<Item> {
        let mut items = kernel.clone();
        let mut pending: Vec<Item> = kernel.iter().copied().collect();
        while let Some((rule, dot, lookahead)) = pending.pop() {
            let [Symbol::Nonterminal(next), rest @ ..] = &self.bodies[rule][dot..] else {
                continue;
            };
            for follower in self.first_of(rest) {
                for (inner, production) in self.grammar.productions.iter().enumerate() {
                    let item = (inner, 0, follower.unwrap_or(lookahead));
                    if production.lhs == *next && items.insert(item) {
                        pending.push(item);
                    }
                }
            }
        }
        items
    }
}
