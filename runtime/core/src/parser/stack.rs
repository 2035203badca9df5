//! The parser's stack at rest: its memory, and the values that it owns.

#![allow(missing_docs)]

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::mem::{ManuallyDrop, MaybeUninit};

use super::grammar::Grammar;
use super::machine::Machine;
use super::tables::Tables;
use super::values::{Marker, Values};
use crate::Span;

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

pub(super) type SlotOf<G, V> = Slot<V, <G as Grammar>::Extent>;

/// What a slot keeps of its symbol's span: all, or as `()` nothing.
pub trait Extent: Copy + Send + Sync + 'static {
    fn new(span: Span) -> Self;
    fn span(self) -> Span;
}

impl Extent for () {
    #[inline(always)]
    fn new(_: Span) {}

    #[inline(always)]
    fn span(self) -> Span {
        Span::new(0, 0)
    }
}

impl Extent for Span {
    #[inline(always)]
    fn new(span: Span) -> Self {
        span
    }

    #[inline(always)]
    fn span(self) -> Span {
        self
    }
}

/// The size of the inline stack.
pub trait Room {
    /// Aligned for `S`, and with room for at least one.
    type For<S>;
}

/// At least `BYTES` bytes, and at least `SLOTS` slots.
pub struct AtLeast<const BYTES: usize, const SLOTS: usize>;

#[repr(C)]
pub union Inline<S, const BYTES: usize, const SLOTS: usize> {
    _bytes: [u8; BYTES],
    _slots: ManuallyDrop<[S; SLOTS]>,
}

impl<const BYTES: usize, const SLOTS: usize> Room for AtLeast<BYTES, SLOTS> {
    type For<S> = Inline<S, BYTES, SLOTS>;
}

/// All that a [`Machine`] needs rarely, kept apart so that the rest can stay in registers.
pub(super) struct Record<S> {
    pub depth: usize,
    pub state: usize,
    pub max_depth: usize,
    pub mark: Mark,
    /// Once it has a capacity, the slots are here. Its length stays zero.
    #[cfg(feature = "alloc")]
    pub heap: Vec<S>,
    #[cfg(not(feature = "alloc"))]
    pub heap: core::marker::PhantomData<S>,
}

/// The stack as it was after the last shift.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Mark {
    pub depth: usize,
    pub state: usize,
    /// From this slot up, the state below is in `saved`.
    pub intact: usize,
}

impl<S> Record<S> {
    /// The heap's slots and their number, if it is in use.
    #[inline(always)]
    fn spilled(&mut self) -> Option<(*mut S, usize)> {
        #[cfg(feature = "alloc")]
        if self.heap.capacity() > 0 {
            return Some((self.heap.as_mut_ptr(), self.heap.capacity()));
        }
        None
    }

    /// Moves `depth` slots to a larger block, and gives that and the number of slots to use in it.
    ///
    /// # Safety
    /// `bottom` must be the stack's first slot, and have `depth` slots.
    #[cold]
    #[inline(never)]
    pub unsafe fn spill(&mut self, bottom: *mut S, depth: usize) -> Option<(*mut S, usize)> {
        #[cfg(feature = "alloc")]
        if depth <= self.max_depth {
            let capacity = (2 * depth).min(self.max_depth.saturating_add(1));
            let mut heap = Vec::new();
            heap.try_reserve_exact(capacity).ok()?;
            // SAFETY: the new block is larger. The old one drops no value, as its length is zero.
            unsafe { bottom.copy_to_nonoverlapping(heap.as_mut_ptr(), depth) };
            self.heap = heap;
            return Some((self.heap.as_mut_ptr(), capacity));
        }
        let _ = (bottom, depth);
        None
    }
}

/// Invariant: `record.depth` slots are initialised, and their states spell a path through `tables`.
/// While `holds_values`, each has a value of the type that the state above it calls for.
pub(super) struct Stack<G: Grammar, V: Values> {
    record: Record<SlotOf<G, V>>,
    pub tables: &'static Tables<'static>,
    holds_values: bool,
    inline: MaybeUninit<<G::Room as Room>::For<SlotOf<G, V>>>,
}

impl<G: Grammar, V: Values> Stack<G, V> {
    const INLINE_SLOTS: usize =
        size_of::<<G::Room as Room>::For<SlotOf<G, V>>>() / size_of::<SlotOf<G, V>>();

    #[inline(always)]
    pub fn new(tables: &'static Tables<'static>, entry_point: usize, max_depth: usize) -> Self {
        let state = tables.start(entry_point);
        let mark = Mark { depth: 0, state, intact: 0 };
        let record = Record { depth: 0, state, max_depth, mark, heap: Default::default() };
        Self { record, tables, holds_values: true, inline: MaybeUninit::uninit() }
    }

    #[inline(always)]
    fn slots(&mut self) -> (*mut SlotOf<G, V>, usize) {
        self.record.spilled().unwrap_or((self.inline.as_mut_ptr().cast(), Self::INLINE_SLOTS))
    }

    /// Sets the stack to work. `tables` must be its own, given again so that they are a constant.
    ///
    /// # Safety
    /// No earlier machine may have ended by a panic or by being too deep.
    #[inline(always)]
    pub unsafe fn machine(&mut self, tables: &'static Tables<'static>) -> Machine<'_, G, V> {
        let (bottom, capacity) = self.slots();
        let usable = capacity.min(self.record.max_depth.saturating_add(1));
        // SAFETY: a machine that ends well leaves a free slot, and a new stack has one.
        unsafe { Machine::new(bottom, usable, tables, &mut self.record) }
    }

    pub fn holds_values(&self) -> bool {
        self.holds_values
    }

    /// The states as they are.
    #[inline]
    pub fn now(&self) -> Mark {
        Mark { depth: self.record.depth, state: self.record.state, intact: self.record.depth }
    }

    /// The states as they were before the last token caused any reduction.
    pub fn at_last_shift(&self) -> Mark {
        self.record.mark
    }

    /// How many of the lowest symbols the last machine left as they were, if it made one shift or none.
    pub fn unchanged_depth(&self) -> usize {
        self.record.mark.intact.min(self.record.depth.saturating_sub(1))
    }

    /// The state below each symbol, by index, as of a mark that this stack has just given.
    #[inline]
    pub fn states(&self, mark: Mark) -> impl Fn(usize) -> usize {
        let bottom: *const SlotOf<G, V> = self.inline.as_ptr().cast();
        #[cfg(feature = "alloc")]
        let bottom =
            if self.record.heap.capacity() > 0 { self.record.heap.as_ptr() } else { bottom };
        move |index| {
            assert!(index < mark.depth);
            // SAFETY: popping leaves `below` in place, and `saved` is set from `intact` up.
            usize::from(unsafe {
                if index < mark.intact {
                    (*bottom.add(index)).below
                } else {
                    (*bottom.add(index)).saved
                }
            })
        }
    }

    /// The most symbols that the stack held before it was too deep.
    pub fn depth_limit(&self) -> usize {
        self.record.depth.saturating_sub(1)
    }

    /// Moves out the value of an accepted parse.
    ///
    /// # Safety
    /// The stack must hold values, and its only one must be a `T`.
    #[inline(always)]
    pub unsafe fn take_output<T>(&mut self, _: Marker<T>) -> T {
        debug_assert!(self.holds_values && self.record.depth == 1);
        self.holds_values = false;
        // SAFETY: the caller vouches for the type, and the stack no longer owns the value.
        unsafe { self.slots().0.cast::<T>().read() }
    }

    /// Drops all values, and keeps the states.
    #[inline]
    pub fn drop_values(&mut self) {
        if core::mem::take(&mut self.holds_values) && V::NEEDS_DROP {
            let (bottom, _) = self.slots();
            Remains {
                bottom,
                depth: self.record.depth,
                state: self.record.state,
                tables: self.tables,
            }
            .drop_all();
        }
    }
}

impl<G: Grammar, V: Values> Drop for Stack<G, V> {
    #[inline]
    fn drop(&mut self) {
        self.drop_values();
    }
}

/// Values that are still to be dropped. If one's `Drop` panics, the others are dropped all the same.
struct Remains<V: Values, E> {
    bottom: *mut Slot<V, E>,
    depth: usize,
    state: usize,
    tables: &'static Tables<'static>,
}

impl<V: Values, E> Remains<V, E> {
    #[cold]
    #[inline(never)]
    fn drop_all(&mut self) {
        while self.depth > 0 {
            self.depth -= 1;
            let value_type = self.tables.value_type(self.state);
            // SAFETY: by the stack's invariant; and the slot is left behind before its value is dropped.
            unsafe {
                let slot = self.bottom.add(self.depth);
                self.state = (*slot).below.into();
                V::drop(value_type, slot.cast());
            }
        }
    }
}

impl<V: Values, E> Drop for Remains<V, E> {
    fn drop(&mut self) {
        self.drop_all();
    }
}
