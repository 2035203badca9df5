//! Where the lookaheads of an item come from, within one state.

use super::StateId;
use super::items::{ItemId, Items};
use super::lookaheads::Lookaheads;
use super::skeleton::Skeleton;
use crate::bit_set::BitSet;
use crate::grammar::{NonterminalId, Symbol};

/// The lookaheads of the items that a state predicts for one nonterminal.
#[derive(Clone)]
pub(super) struct Prediction {
    /// Those that they have however the state was reached: the paper's `always_follows`.
    pub always: BitSet,
    /// The kernel items that pass theirs on: the paper's `follow_kernel_items`.
    pub inherited: Vec<usize>,
}

pub(super) enum Source<'a> {
    /// The item is at this position in the kernel.
    Kernel(usize),
    /// The item is predicted. The set holds every lookahead that it can have.
    Predicted(&'a Prediction, &'a BitSet),
}

pub(super) struct Sources<'a> {
    pub items: &'a Items,
    pub skeleton: &'a Skeleton,
    pub lookaheads: &'a Lookaheads,
    /// For each nonterminal, those with a production that can consist of it alone, in first place.
    wrappers: Vec<Vec<NonterminalId>>,
    /// For each goto, worked out on demand.
    predictions: Vec<Option<Prediction>>,
}

impl<'a> Sources<'a> {
    pub fn new(items: &'a Items, skeleton: &'a Skeleton, lookaheads: &'a Lookaheads) -> Self {
        let mut wrappers = vec![Vec::new(); items.grammar.nonterminal_count];
        for item in items.info.iter().filter(|item| item.dot == 0 && item.next_can_be_last) {
            if let Some(Symbol::Nonterminal(inner)) = item.next {
                wrappers[inner.index()].push(item.lhs);
            }
        }
        let predictions = vec![None; lookaheads.follows.len()];
        Self { items, skeleton, lookaheads, wrappers, predictions }
    }

    /// The source of an item in the closure of `state`.
    pub fn of(&mut self, state: StateId, item: ItemId) -> Source<'_> {
        let (set, info) = (&self.skeleton[state], &self.items[item]);
        if self.items.is_kernel(item) {
            return Source::Kernel(set.kernel_position(item));
        }
        let (prediction, possible) = self.prediction(state, info.lhs);
        Source::Predicted(prediction, possible)
    }

    /// The prediction of a nonterminal that `state` has a goto on, and all that can follow it there.
    pub fn prediction(&mut self, state: StateId, lhs: NonterminalId) -> (&Prediction, &BitSet) {
        let goto = self.lookaheads.goto_number(state, self.skeleton[state].goto_position(lhs));
        let prediction = match self.predictions[goto].take() {
            Some(known) => known,
            None => self.predict(state, lhs),
        };
        (self.predictions[goto].insert(prediction), &self.lookaheads.follows[goto])
    }

    fn predict(&self, state: StateId, nonterminal: NonterminalId) -> Prediction {
        let set = &self.skeleton[state];
        let mut always = BitSet::new(self.items.grammar.terminal_count());
        let mut around = BitSet::new(self.items.grammar.nonterminal_count);
        let mut pending = vec![nonterminal];
        while let Some(next) = pending.pop() {
            if let Ok(at) = set.gotos.binary_search_by_key(&next, |goto| goto.0)
                && around.insert(next.index())
            {
                always.union_with(&self.lookaheads.reads[set.gotos[at].1.index()]);
                pending.extend(&self.wrappers[next.index()]);
            }
        }
        let passes_on = |&position: &usize| {
            let item = &self.items[set.kernel[position]];
            item.next_can_be_last
                && matches!(item.next, Some(Symbol::Nonterminal(id)) if around.contains(id.index()))
        };
        Prediction { always, inherited: (0..set.kernel.len()).filter(passes_on).collect() }
    }
}
