//! The automaton as the searches see it: with both sides of each conflict, and walkable backwards.

use crate::bit_set::BitSet;
use crate::grammar::{Grammar, Production, ProductionId, Symbol};
use crate::lr::{State, StateId, Tables};
use crate::ordered::Map;

/// What a state may do. Whatever the declarations have ruled out is missing.
pub(super) struct Moves {
    pub shifts: BitSet,
    pub reductions: Vec<(ProductionId, BitSet)>,
    /// The terminals with any action.
    pub accepts: BitSet,
    pub predecessors: Vec<StateId>,
    /// Equal for states that differ only in the symbols already read, such as those after `+` and
    /// `-`. On one stack they accept the same texts, so a search need try only one of them.
    pub future: usize,
}

pub(super) struct Graph<'t> {
    pub tables: &'t Tables,
    /// With the augmenting productions.
    pub grammar: &'t Grammar,
    pub moves: Box<[Moves]>,
}

impl<'t> Graph<'t> {
    pub fn new(tables: &'t Tables) -> Self {
        let grammar = &tables.items.grammar;
        let nothing = BitSet::new(grammar.terminal_count());
        let mut futures = Map::new();
        let bare = |(index, state): (usize, &State)| Moves {
            future: *futures.get_or_insert(future(tables, StateId::new(index)), index),
            shifts: nothing.clone(),
            reductions: state.reductions.clone(),
            accepts: nothing.clone(),
            predecessors: Vec::new(),
        };
        let mut moves: Box<[Moves]> =
            tables.automaton.states.iter().enumerate().map(bare).collect();
        for (index, state) in tables.automaton.states.iter().enumerate() {
            for &(terminal, target) in &state.shifts {
                moves[index].shifts.insert(terminal.index());
                moves[target.index()].predecessors.push(StateId::new(index));
            }
            for &(_, target) in &state.gotos {
                moves[target.index()].predecessors.push(StateId::new(index));
            }
        }
        for conflict in &tables.conflicts {
            let reductions = &mut moves[conflict.state.index()].reductions;
            for &production in &conflict.reductions {
                let at = reductions.iter().position(|it| it.0 == production).unwrap_or_else(|| {
                    reductions.push((production, nothing.clone()));
                    reductions.len() - 1
                });
                reductions[at].1.insert(conflict.terminal.index());
            }
        }
        for Moves { shifts, reductions, accepts, .. } in &mut moves {
            accepts.union_with(shifts);
            reductions.iter().for_each(|reduction| _ = accepts.union_with(&reduction.1));
        }
        Self { tables, grammar, moves }
    }

    /// The state after a symbol that `state` is known to take.
    pub fn after(&self, state: StateId, symbol: Symbol) -> StateId {
        self.tables.automaton.states[state.index()].after(symbol).expect("a known transition")
    }

    /// The symbol that leads to a state, unless it is a start.
    pub fn symbol_before(&self, state: StateId) -> Option<Symbol> {
        let (items, item) = (&self.tables.items, self.tables.item_set(state).kernel[0]);
        if items[item].dot == 0 { None } else { items[item.retreated()].next }
    }
}

/// What is left of each kernel item, with all else that decides how it is reduced.
fn future(tables: &Tables, state: StateId) -> impl Ord {
    let rest = |&item| {
        let item = &tables.items[item];
        let Production { rhs, level, preferences, .. } =
            tables.items.grammar.production(item.production);
        let preferences = (!preferences.is_empty()).then_some(item.production);
        (item.lhs, item.dot, &rhs[item.dot..], *level, preferences)
    };
    tables.item_set(state).kernel.iter().map(rest).collect::<Vec<_>>()
}

impl std::ops::Index<StateId> for Graph<'_> {
    type Output = Moves;

    #[inline(always)]
    fn index(&self, state: StateId) -> &Moves {
        &self.moves[state.index()]
    }
}
