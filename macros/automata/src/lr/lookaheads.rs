//! Lookahead sets by the relations of DeRemer and Pennello (1982), in time linear in their sizes.
//!
//! On the LR(0) skeleton they are those of LALR(1); a skeleton with split states gets finer ones.
//! The paper's *Read* set of a goto depends only on the goto's target, so it is kept per state.

use super::StateId;
use super::items::{ItemId, Items};
use super::skeleton::Skeleton;
use crate::bit_set::BitSet;
use crate::digraph;
use crate::grammar::Symbol;

#[derive(Clone, Debug)]
pub(crate) struct Lookaheads {
    /// The gotos of all states are numbered in order. This is each state's first number.
    first_goto: Vec<usize>,
    /// For each state, the terminals that it can shift, perhaps after empty reductions.
    pub reads: Vec<BitSet>,
    /// For each goto, the terminals that can come after it.
    pub follows: Vec<BitSet>,
    /// For each state, the lookaheads of each of its complete items.
    pub reductions: Vec<Vec<BitSet>>,
}

impl Lookaheads {
    pub fn new(items: &Items, skeleton: &Skeleton) -> Self {
        let reads = reads(items, skeleton);
        let mut first_goto = Vec::with_capacity(skeleton.states.len());
        let mut follows = Vec::new();
        for state in &skeleton.states {
            first_goto.push(follows.len());
            follows.extend(state.gotos.iter().map(|goto| reads[goto.1.index()].clone()));
        }
        let nothing = BitSet::new(items.grammar.terminal_count());
        let reductions =
            skeleton.states.iter().map(|state| vec![nothing.clone(); state.complete.len()]);
        let mut lookaheads = Self { first_goto, reads, follows, reductions: reductions.collect() };

        let Relations { includes, lookbacks } = lookaheads.relations(items, skeleton);
        digraph::gather(&includes, &mut lookaheads.follows);
        for (state, complete, goto) in lookbacks {
            lookaheads.reductions[state.index()][complete].union_with(&lookaheads.follows[goto]);
        }
        lookaheads
    }

    /// The number of the goto at `position` among those of `state`.
    pub fn goto_number(&self, state: StateId, position: usize) -> usize {
        self.first_goto[state.index()] + position
    }

    fn relations(&self, items: &Items, skeleton: &Skeleton) -> Relations {
        let mut relations =
            Relations { includes: vec![Vec::new(); self.follows.len()], lookbacks: Vec::new() };
        for (index, state) in skeleton.states.iter().enumerate() {
            let origin = StateId::new(index);
            for (position, goto) in state.gotos.iter().enumerate() {
                let number = self.goto_number(origin, position);
                for &item in &items.initial[goto.0.index()] {
                    self.walk(items, skeleton, (origin, item), number, &mut relations);
                }
            }
        }
        relations
    }

    /// Follows a production from the state that predicts it, whose goto has the number `goto`.
    fn walk(
        &self,
        items: &Items,
        skeleton: &Skeleton,
        (mut at, mut item): (StateId, ItemId),
        goto: usize,
        relations: &mut Relations,
    ) {
        while let Some(symbol) = items[item].next {
            let state = &skeleton[at];
            if let (Symbol::Nonterminal(inner), true) = (symbol, items[item].next_can_be_last) {
                relations.includes[self.goto_number(at, state.goto_position(inner))].push(goto);
            }
            at = state.after(symbol);
            item = item.advanced();
        }
        let complete = match skeleton[at].complete.as_slice() {
            [_] => 0,
            several => several.partition_point(|&other| other < item),
        };
        relations.lookbacks.push((at, complete, goto));
    }
}

struct Relations {
    /// For each goto, those whose follow sets are part of its own.
    includes: Vec<Vec<usize>>,
    /// A state, the position of a complete item in it, and a goto that its reduction can lead to.
    lookbacks: Vec<(StateId, usize, usize)>,
}

fn reads(items: &Items, skeleton: &Skeleton) -> Vec<BitSet> {
    let mut reads = Vec::with_capacity(skeleton.states.len());
    for state in &skeleton.states {
        let mut shifted = BitSet::new(items.grammar.terminal_count());
        for shift in &state.shifts {
            shifted.insert(shift.0.index());
        }
        reads.push(shifted);
    }
    let gotos = skeleton.states.iter().map(|state| state.gotos.as_slice());
    digraph::gather(&items.nullable_gotos(gotos), &mut reads);
    reads
}
