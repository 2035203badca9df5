//! The memory of the parser's stack.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::ptr::null_mut;

use super::compiled::Compiled;
use crate::parser::automaton::{Behind, Recent, State};

/// One symbol on the stack.
#[repr(C)]
pub struct Slot<V, E> {
    /// The state *above* this slot says which of the types is live.
    pub(super) value: MaybeUninit<V>,
    pub(super) extent: E,
    /// The state before this symbol. A reduction leaves it in place, and reads its goto from it.
    pub(super) below: u16,
    /// What `below` was at the last shift, if an empty reduction has since overwritten it.
    pub(super) saved: u16,
}

pub type SlotOf<G, V> = Slot<V, <G as Compiled>::Extent>;

/// How many of the `slots` that `#[stack(n)]` asks for are inline. If they would crowd a thread's
/// stack, only one is, and the first shift moves to the heap.
pub const fn inline_slots<V, E>(slots: usize) -> usize {
    const MOST_BYTES: usize = 256 * 1024;
    let is_large = (slots - 1).saturating_mul(size_of::<Slot<V, E>>()) > MOST_BYTES;
    if is_large && cfg!(feature = "alloc") { 1 } else { slots }
}

/// All that a machine needs rarely, kept apart so that the rest can stay in registers.
pub(super) struct Record<S> {
    pub depth: usize,
    pub state: State,
    pub max_depth: usize,
    pub mark: Mark,
    /// Kept only for a grammar that minds them. The second is that of the lookahead.
    pub behind: Behind,
    pub recent: Recent,
    pub bounds: Bounds<S>,
    /// Once it has a capacity, the slots are here. Its length stays zero.
    #[cfg(feature = "alloc")]
    pub heap: Vec<S>,
    #[cfg(not(feature = "alloc"))]
    pub heap: core::marker::PhantomData<S>,
}

/// They hold only while a machine runs, since a stack at rest may move.
pub(super) struct Bounds<S> {
    pub bottom: *mut S,
    pub limit: *mut S,
    pub marked_top: *mut S,
    /// The slots from here up to `marked_top` have their `saved` set.
    pub intact: *mut S,
}

impl<S> Bounds<S> {
    pub const NONE: Self =
        Self { bottom: null_mut(), limit: null_mut(), marked_top: null_mut(), intact: null_mut() };
}

/// The stack as it was after the last shift.
#[derive(Clone, Copy)]
pub struct Mark {
    pub depth: usize,
    pub state: State,
    /// From this slot up, the state below is in `saved`.
    pub intact: usize,
}

impl<S> Record<S> {
    /// The heap's slots and their number, if it is in use.
    #[inline(always)]
    pub fn spilled(&mut self) -> Option<(*mut S, usize)> {
        #[cfg(feature = "alloc")]
        if self.heap.capacity() > 0 {
            return Some((self.heap.as_mut_ptr(), self.heap.capacity()));
        }
        None
    }

    /// Moves `depth` slots to a larger block, of `least` slots or more if the limit allows. Gives that
    /// and the number of slots to use in it.
    ///
    /// # Safety
    /// `bottom` must be the stack's first slot, and have `depth` slots.
    #[cold]
    #[inline(never)]
    pub unsafe fn spill(
        &mut self,
        bottom: *mut S,
        depth: usize,
        least: usize,
    ) -> Option<(*mut S, usize)> {
        #[cfg(feature = "alloc")]
        if depth <= self.max_depth {
            let capacity = (2 * depth).max(least).min(self.max_depth.saturating_add(1));
            let mut heap = Vec::new();
            heap.try_reserve_exact(capacity).ok()?;
            // SAFETY: the new block is larger. The old one drops no value, as its length is zero.
            unsafe { bottom.copy_to_nonoverlapping(heap.as_mut_ptr(), depth) };
            self.heap = heap;
            return Some((self.heap.as_mut_ptr(), capacity));
        }
        let _ = (bottom, depth, least);
        None
    }
}
