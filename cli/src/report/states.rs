//! The LR states, as data for `assets/states.js`.

use serde_json::{Map, Value, json};
use tablature_automata::bit_set::BitSet;
use tablature_automata::grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use tablature_automata::lr::{ItemRule, StateId, Tables};

use super::data::Data;
use super::markup::Name;
use super::{View, names};
use crate::describe::summary::moves;
use crate::describe::wording::Wording;

/// The terminals, the nonterminals, and the head of the productions that start a parse.
pub fn symbols(wording: Wording<'_>) -> Vec<Name> {
    let grammar = &wording.0.lowered.grammar;
    let terminals = (0..grammar.terminal_count()).map(|id| Symbol::Terminal(TerminalId::new(id)));
    let nonterminals =
        (0..grammar.nonterminal_count).map(|id| Symbol::Nonterminal(NonterminalId::new(id)));
    terminals
        .chain(nonterminals)
        .map(|symbol| names::symbol(wording, symbol))
        .chain([names::other("(start)")])
        .collect()
}

pub fn view(grammar: &Grammar, tables: &Tables, data: &mut Data) -> View {
    let mut encoder = Encoder { grammar, tables, usual_targets: vec![None; data.symbols.len()] };
    let states: Value = (0..tables.automaton.states.len())
        .map(|id| encoder.state(StateId::new(id), data))
        .collect();
    data.insert("states", states);
    data.insert("productions", encoder.productions());
    data.insert("usualTargets", encoder.usual_targets);
    data.insert(
        "starts",
        tables.automaton.starts.iter().map(|start| start.index()).collect::<Value>(),
    );
    data.insert("terminalCount", grammar.terminal_count());
    data.insert("end", grammar.end.index());
    View {
        id: "states",
        label: "States".to_owned(),
        aside: "<input id=\"state-filter\" type=\"search\" placeholder=\"Filter by item\" aria-label=\"Filter the states\">\
            <div class=\"index\" id=\"state-list\"><div></div></div>"
            .to_owned(),
        content: "<div id=\"state\"><noscript>Showing the states takes JavaScript.</noscript></div>".to_owned(),
    }
}

struct Encoder<'g> {
    grammar: &'g Grammar,
    tables: &'g Tables,
    /// Where each symbol first led. Most lead to one state from everywhere, so only the rest is stored.
    usual_targets: Vec<Option<usize>>,
}

impl Encoder<'_> {
    fn number(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(id) => id.index(),
            Symbol::Nonterminal(id) => self.grammar.terminal_count() + id.index(),
        }
    }

    /// Each is its head and then its symbols. Those that start a parse come last.
    fn productions(&self) -> Value {
        let own = self.grammar.productions.iter().map(|production| {
            let symbols = [Symbol::Nonterminal(production.lhs)]
                .into_iter()
                .chain(production.rhs.iter().copied());
            symbols.map(|symbol| self.number(symbol)).collect::<Value>()
        });
        let head = self.usual_targets.len() - 1;
        let starts = self.grammar.starts.iter();
        own.chain(starts.map(|&id| {
            json!([head, self.number(Symbol::Nonterminal(id)), self.grammar.end.index()])
        }))
        .collect()
    }

    fn production_number(&self, rule: ItemRule) -> usize {
        match rule {
            ItemRule::Production(id) => id.index(),
            ItemRule::Start(id) => {
                self.grammar.productions.len()
                    + self.grammar.starts.iter().take_while(|&&it| it != id).count()
            }
        }
    }

    fn state(&mut self, id: StateId, data: &mut Data) -> Value {
        let state = &self.tables.automaton.states[id.index()];
        let (mut kernel, mut lookaheads) = (Vec::new(), Map::new());
        for item in self.tables.items(id) {
            let production = self.production_number(item.rule);
            kernel.extend(item.is_kernel.then_some([production, item.dot]));
            lookaheads
                .extend(item.lookaheads.map(|set| (production.to_string(), data.set(set).into())));
        }
        let (mut symbols, mut unusual) = (BitSet::new(self.usual_targets.len()), Map::new());
        for (symbol, target) in moves(state) {
            let symbol = self.number(symbol);
            symbols.insert(symbol);
            if *self.usual_targets[symbol].get_or_insert(target.index()) != target.index() {
                unusual.insert(symbol.to_string(), target.index().into());
            }
        }
        let conflicts = |are_forks: bool| {
            let here = self
                .tables
                .conflicts
                .iter()
                .filter(|it| it.state == id && it.standings.is_some() == are_forks);
            here.map(|conflict| {
                let reductions: Value = conflict.reductions.iter().map(|id| id.index()).collect();
                json!([conflict.terminal.index(), conflict.shift, reductions])
            })
            .collect::<Value>()
        };
        json!({
            "kernel": kernel,
            "lookaheads": lookaheads,
            "moves": data.set(&symbols),
            "unusual": unusual,
            "reductions": state.reductions.iter().map(|(id, set)| json!([id.index(), data.set(set)])).collect::<Value>(),
            "barred": state.barred.iter().map(|id| id.index()).collect::<Value>(),
            "conflicts": conflicts(false),
            "forks": conflicts(true),
        })
    }
}
