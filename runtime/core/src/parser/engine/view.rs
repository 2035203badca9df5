//! Shows a stack of slots to safe code, as states.

use core::cell::Cell;
use core::marker::PhantomData;

use super::compiled::Compiled;
use super::slot::{Mark, SlotOf};
use crate::parser::automaton::{Leap, State, States, Tables};
use crate::parser::error::grammar::Array;

/// Invariant: `bottom` has the slots that `mark` speaks of, and they do not change during `'a`.
pub struct View<'a, G: Compiled, V> {
    bottom: *const SlotOf<G, V>,
    mark: Mark,
    /// How many of the lowest symbols are as they were at the last shift, which is what shortcuts know.
    reach: usize,
    tables: &'static Tables<'static>,
    stack: PhantomData<&'a ()>,
}

impl<G: Compiled, V> View<'_, G, V> {
    /// # Safety
    /// The caller must uphold the invariant.
    #[inline(always)]
    pub unsafe fn new(
        bottom: *const SlotOf<G, V>,
        mark: Mark,
        reach: usize,
        tables: &'static Tables<'static>,
    ) -> Self {
        Self { bottom, mark, reach, tables, stack: PhantomData }
    }

    #[cold]
    #[inline(never)]
    pub fn inspect<R>(
        self,
        shortcuts: Option<&dyn Leap>,
        inspect: impl FnOnce(States<'_>) -> R,
    ) -> R {
        let mut scratch = G::Scratch::ZEROED;
        inspect(States {
            tables: self.tables,
            depth: self.mark.depth,
            top: self.mark.state,
            below: &self.below(),
            shortcuts: shortcuts.map(|shortcuts| (shortcuts, self.reach)),
            scratch: Cell::from_mut(scratch.as_mut()).as_slice_of_cells(),
        })
    }

    fn below(&self) -> impl Fn(usize) -> State {
        move |index| {
            assert!(index < self.mark.depth);
            // SAFETY: popping leaves `below` in place, and `saved` is set from `intact` up.
            let state = unsafe {
                let slot = self.bottom.add(index);
                if index < self.mark.intact { (*slot).below } else { (*slot).saved }
            };
            State::new(state.into())
        }
    }

    pub fn expected(self, shortcuts: Option<&dyn Leap>) -> G::Set {
        self.inspect(shortcuts, expected::<G>)
    }
}

pub fn expected<G: Compiled>(states: States<'_>) -> G::Set {
    let mut set = G::Set::ZEROED;
    states.expected(G::NAMES, set.as_mut());
    set
}
