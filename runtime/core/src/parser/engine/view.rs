//! Shows a stack of slots to safe code, as states.

use core::cell::Cell;
use core::marker::PhantomData;

use super::compiled::{Compiled, Extent};
use super::slot::{Mark, SlotOf};
use crate::Span;
use crate::parser::automaton::{
    Leap, Pair, Recent, State, States, Tables, Terminal, has_bit, innermost_open,
};
use crate::parser::error::advice::Opener;
use crate::parser::error::grammar::Array;

/// Invariant: `bottom` has the slots that `mark` speaks of, and they do not change during `'a`.
pub struct View<'a, G: Compiled, V> {
    bottom: *const SlotOf<G, V>,
    mark: Mark,
    recent: Recent,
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
        (mark, recent): (Mark, Recent),
        reach: usize,
        tables: &'static Tables<'static>,
    ) -> Self {
        Self { bottom, mark, recent, reach, tables, stack: PhantomData }
    }

    #[inline(always)]
    pub fn top(&self) -> (Mark, Recent) {
        (self.mark, self.recent)
    }

    pub fn before(self, recent: Recent) -> Self {
        Self { recent, ..self }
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
            recent: self.recent,
            below: &self.below(),
            shortcuts: shortcuts.map(|shortcuts| (shortcuts, self.reach)),
            scratch: Cell::from_mut(scratch.as_mut()).as_slice_of_cells(),
        })
    }

    #[inline(always)]
    pub fn below(&self) -> impl Fn(usize) -> State {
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

    /// The span of the symbol at an index, if spans are kept.
    pub fn span(&self, index: usize) -> Option<Span> {
        let is_kept = size_of::<G::Extent>() > 0 && index < self.mark.intact.min(self.mark.depth);
        // SAFETY: the slot is one of the mark's, and every push sets its extent.
        is_kept.then(|| unsafe { (*self.bottom.add(index)).extent.to_span() })
    }

    /// The opener that is left unclosed if `found` ends something, and its closer was `expected`.
    pub fn opener(self, found: Terminal, expected: &[u8]) -> Option<Opener> {
        if size_of::<G::Extent>() == 0 {
            return None;
        }
        let (tables, Mark { depth, state, .. }) = (self.tables, self.mark);
        let states = [state].into_iter().chain((1..depth).rev().map(self.below())).take(depth);
        let (above, Pair { opener, closer }) = innermost_open(tables, states)?;
        let is_unclosed = found == tables.end_of_input()
            || (has_bit(G::NAMES.closers, found.index()) && has_bit(expected, closer.index()));
        let span = self.span(depth - 1 - above).filter(|span| is_unclosed && !span.is_empty())?;
        Some(Opener { span, terminal: opener })
    }

    /// For an error: with its note.
    pub fn expected(self, shortcuts: Option<&dyn Leap>) -> G::Set {
        self.inspect(shortcuts, expected::<G>)
    }

    /// As [`expected`](Self::expected), without the search for a note.
    pub fn tokens(self, shortcuts: Option<&dyn Leap>) -> G::Set {
        self.inspect(shortcuts, tokens::<G>)
    }
}

/// For an error: with its note.
pub fn expected<G: Compiled>(states: States<'_>) -> G::Set {
    let mut set = tokens::<G>(states);
    if const { !G::NAMES.notes.is_empty() } {
        states.add_note(G::NAMES, set.as_mut());
    }
    set
}

fn tokens<G: Compiled>(states: States<'_>) -> G::Set {
    let mut set = G::Set::ZEROED;
    states.expected(G::NAMES, set.as_mut());
    set
}
