//! Parser stacks whose lower part is still open, shared so that equal stacks have equal IDs.

use super::estimate::{Estimates, Length};
use crate::bit_set::BitSet;
use crate::grammar::NonterminalId;
use crate::lr::sources::Sources;
use crate::lr::{StateId, Tables};

crate::id!(
    /// A stack in [`Stacks`].
    pub(super) StackId
);

pub(super) struct Stack {
    pub top: StateId,
    /// The lowest state that is known.
    pub bottom: StateId,
    /// How many states can be popped.
    pub height: usize,
    /// At least so many tokens are still to come, or to be put beneath the bottom.
    pub remaining: Length,
    beneath: Option<StackId>,
    outsides: Vec<Length>,
    taller: Vec<(StateId, StackId)>,
}

pub(super) struct Stacks<'t> {
    pub estimates: Estimates<'t>,
    /// The first ones hold one state each, and have its number.
    stacks: Vec<Stack>,
    visits: usize,
    sources: Sources<'t>,
    tables: &'t Tables,
}

impl<'t> Stacks<'t> {
    pub fn new(tables: &'t Tables, favoured: Option<BitSet>) -> Self {
        let estimates = Estimates::new(tables, favoured);
        let sources = Sources::new(&tables.items, &tables.skeleton, &tables.lookaheads);
        let mut stacks = Self { estimates, stacks: Vec::new(), visits: 0, sources, tables };
        for (index, outsides) in stacks.estimates.outsides.clone().into_iter().enumerate() {
            stacks.add(None, StateId::new(index), outsides);
        }
        stacks
    }

    /// The steps taken so far. Making a stack is one, and so is passing over a few states.
    pub fn work(&self) -> usize {
        self.stacks.len() + self.visits / 8
    }

    pub fn only(state: StateId) -> StackId {
        StackId::new(state.index())
    }

    pub fn push(&mut self, beneath: StackId, top: StateId) -> StackId {
        let stack = &self.stacks[beneath.index()];
        for known in stack.taller.as_slice() {
            if known.0.index() == top.index() {
                return known.1;
            }
        }
        let outsides = self.estimates.push(stack.top, &stack.outsides, top);
        let id = self.add(Some(beneath), top, outsides);
        self.stacks[beneath.index()].taller.push((top, id));
        id
    }

    fn add(&mut self, beneath: Option<StackId>, top: StateId, outsides: Vec<Length>) -> StackId {
        let (bottom, height) = match beneath {
            Some(beneath) => (self[beneath].bottom, self[beneath].height + 1),
            None => (top, 0),
        };
        let remaining = self.estimates.remaining(top, &outsides);
        let taller = Vec::new();
        self.stacks.push(Stack { top, bottom, height, remaining, beneath, outsides, taller });
        StackId::new(self.stacks.len() - 1)
    }

    /// The stack with `count` states popped, if so many are known.
    pub fn pop(&self, stack: StackId, count: usize) -> Option<StackId> {
        (0..count).try_fold(stack, |stack, _| self[stack].beneath)
    }

    pub fn holds(&mut self, stack: StackId, state: StateId) -> bool {
        self.visits += self[stack].height;
        self.states(stack).contains(&state)
    }

    /// The states, from the bottom up.
    pub fn states(&self, stack: StackId) -> Vec<StateId> {
        let stacks = std::iter::successors(Some(stack), |&stack| self[stack].beneath);
        let mut states: Vec<_> = stacks.map(|stack| self[stack].top).collect();
        states.reverse();
        states
    }

    /// The least that `remaining` grows by, when any stack on `bottom` is put on `beneath` and the
    /// `length` of the symbol between them is counted.
    pub fn surcharge(&mut self, beneath: StateId, bottom: StateId, length: Length) -> Length {
        let taller = self.push(Self::only(beneath), bottom);
        let pairs = self[taller].outsides.iter().zip(&self[Self::only(bottom)].outsides);
        pairs.map(|(new, old)| new.saturating_add(length).saturating_sub(*old)).min().unwrap_or(0)
    }

    /// Whether one of `lookaheads` can be shifted after a goto, with `state` left on the stack.
    pub fn can_follow(&mut self, state: StateId, lhs: NonterminalId, lookaheads: &BitSet) -> bool {
        let (prediction, _) = self.sources.prediction(self.tables.origins[state.index()], lhs);
        !prediction.always.intersection(lookaheads).is_empty()
    }

    /// The stack of `states` on a new bottom.
    pub fn build(&mut self, bottom: StateId, states: &[StateId]) -> StackId {
        self.visits += 2 * states.len();
        states.iter().fold(Self::only(bottom), |stack, &state| self.push(stack, state))
    }
}

impl std::ops::Index<StackId> for Stacks<'_> {
    type Output = Stack;

    #[inline(always)]
    fn index(&self, stack: StackId) -> &Stack {
        &self.stacks[stack.index()]
    }
}
