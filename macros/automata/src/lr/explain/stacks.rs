//! Parser stacks whose lower part is still open, shared so that equal stacks have equal IDs.

use super::estimate::{Estimates, Length};
use crate::lr::StateId;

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
}

impl<'t> Stacks<'t> {
    pub fn new(estimates: Estimates<'t>) -> Self {
        let mut stacks = Self { estimates, stacks: Vec::new() };
        for (index, outsides) in stacks.estimates.outsides.clone().into_iter().enumerate() {
            stacks.add(None, StateId::new(index), outsides);
        }
        stacks
    }

    /// How many stacks have been made, which measures the work done.
    pub fn count(&self) -> usize {
        self.stacks.len()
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

    /// The states, from the bottom up.
    pub fn states(&self, stack: StackId) -> Vec<StateId> {
        let stacks = std::iter::successors(Some(stack), |&stack| self[stack].beneath);
        let mut states: Vec<_> = stacks.map(|stack| self[stack].top).collect();
        states.reverse();
        states
    }

    /// The stack of `states` on a new bottom.
    pub fn build(&mut self, bottom: StateId, states: &[StateId]) -> StackId {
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
