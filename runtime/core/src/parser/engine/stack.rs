//! The parser's stack at rest, and the values that it owns.

use core::mem::MaybeUninit;

use super::compiled::{Compiled, Presence, Room};
use super::machine::{Machine, ScriptOf};
use super::slot::{Bounds, Mark, Record, Slot, SlotOf};
use super::values::{Marker, Values};
use super::view::View;
use crate::Span;
use crate::parser::automaton::{Behind, Recent, Script, State, Tables, Terminal};
use crate::parser::input::Token;
use crate::source::Window;

/// Invariant: `record.depth` slots are initialised, and their states spell a path through `tables`.
/// While `holds_values`, each has a value of the type that the state above it calls for.
pub struct Stack<G: Compiled, V: Values> {
    record: Record<SlotOf<G, V>>,
    pub tables: &'static Tables<'static>,
    holds_values: bool,
    script: ScriptOf<G>,
    inline: MaybeUninit<<G::Room as Room>::For<SlotOf<G, V>>>,
}

impl<G: Compiled, V: Values> Stack<G, V> {
    const INLINE_SLOTS: usize =
        size_of::<<G::Room as Room>::For<SlotOf<G, V>>>() / size_of::<SlotOf<G, V>>();

    #[inline(always)]
    pub fn new(tables: &'static Tables<'static>, entry_point: usize, max_depth: usize) -> Self {
        let state = tables.start(entry_point);
        let mark = Mark { depth: 0, state, intact: 0 };
        let record = Record {
            depth: 0,
            state,
            max_depth,
            mark,
            behind: Behind::START,
            recent: Recent::NONE,
            bounds: Bounds::NONE,
            heap: Default::default(),
        };
        Self {
            record,
            tables,
            holds_values: true,
            script: Default::default(),
            inline: MaybeUninit::uninit(),
        }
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
        unsafe { Machine::new(bottom, usable, tables, (&mut self.record, &mut self.script)) }
    }

    /// Makes `script` that of the stack.
    #[cfg(feature = "alloc")]
    pub fn follow(&mut self, script: &mut Script) {
        G::Forked::get_mut::<Script>(&mut self.script)
            .into_iter()
            .for_each(|own| core::mem::swap(own, script));
    }

    pub fn next_choice(&mut self) -> Option<u16> {
        G::Forked::get_mut::<Script>(&mut self.script)?.pop()
    }

    pub fn behind(&self) -> Behind {
        self.record.behind
    }

    #[cfg(feature = "std")]
    pub fn behind_mut(&mut self) -> &mut Behind {
        &mut self.record.behind
    }

    /// Makes `token` of `text` the lookahead that views speak of.
    #[inline]
    pub fn look_at(&mut self, token: Token, text: Window<'_>) {
        if const { G::FAST.minds_context() } {
            self.record.recent = self.record.behind.before(token.terminal, token.span.start, text);
        }
    }

    /// Passes the lookahead, which is at `span`.
    pub fn pass(&mut self, span: Span) {
        self.record.behind.pass(self.record.recent, span);
    }

    /// The states as they are, before a token that would touch the last.
    pub fn before_any(&self) -> View<'_, G, V> {
        self.view().before(self.record.behind.before(Terminal::new(0), 0, Window::from(&[][..])))
    }

    /// The states as they are.
    pub fn view(&self) -> View<'_, G, V> {
        let Record { depth, state, mark, .. } = self.record;
        self.view_of(Mark { depth, state, intact: depth }, mark.intact.min(depth))
    }

    /// The states as they were after the last shift.
    pub fn marked(&self) -> View<'_, G, V> {
        self.view_of(self.record.mark, self.record.mark.depth)
    }

    fn view_of(&self, mark: Mark, reach: usize) -> View<'_, G, V> {
        let bottom: *const SlotOf<G, V> = self.inline.as_ptr().cast();
        #[cfg(feature = "alloc")]
        let bottom =
            if self.record.heap.capacity() > 0 { self.record.heap.as_ptr() } else { bottom };
        // SAFETY: the mark is this stack's, and the view borrows it.
        unsafe { View::new(bottom, (mark, self.record.recent), reach, self.tables) }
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

impl<G: Compiled, V: Values> Drop for Stack<G, V> {
    #[inline]
    fn drop(&mut self) {
        self.drop_values();
    }
}

/// Values that are still to be dropped. If one's `Drop` panics, the others are dropped all the same.
struct Remains<V: Values, E> {
    bottom: *mut Slot<V, E>,
    depth: usize,
    state: State,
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
                self.state = State::new((*slot).below.into());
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
