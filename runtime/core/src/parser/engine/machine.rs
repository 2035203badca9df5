//! The parser's stack at work: the moves that the driver and generated code make.
//!
//! A reduction pops its symbols *before* its action runs and pushes the result after, so that a
//! failing or panicking action leaves a stack that owns exactly what is still on it.

use core::cell::Cell;
use core::marker::PhantomData;

use super::compiled::{Compiled, Extent, Presence};
use super::effect::{Done, Effect, Performed};
use super::lookahead::Lookahead;
use super::slot::{Bounds, Mark, Record, SlotOf};
use super::values::{Marker, Values};
use super::view::View;
use crate::parser::automaton::{
    Behind, Entry, Nonterminal, Recent, Reduction, Script, Shortcuts, State, States, Tables,
    Terminal,
};
use crate::parser::input::Token;
use crate::source::Window;
use crate::{Lex, Span};
use core::ptr::NonNull;

/// The most reductions that the hot loop simulates itself. Longer walks can take shortcuts.
const SHORT_WALK: usize = 32;

/// The start of a symbol that covers no token. Its end is that of the token before it.
const NOWHERE: usize = usize::MAX;

/// Invariant: `top` is a free slot whenever an entry of the tables is acted on.
/// Its address must not escape the hot loop, or its fields could not live in registers.
pub struct Machine<'a, G: Compiled, V> {
    top: *mut SlotOf<G, V>,
    pub(super) state: State,
    blamed: Cell<Option<Span>>,
    pub(super) asked: Asked,
    pub(super) tables: &'static Tables<'static>,
    record: &'a mut Record<SlotOf<G, V>>,
    script: &'a mut ScriptOf<G>,
}

/// The choices that are to be made at the next forks, if the grammar has any.
pub type ScriptOf<G> = <<G as Compiled>::Forked as Presence>::Of<Script>;

/// The symbols that a reduction has popped.
#[derive(Clone, Copy)]
pub struct Frame {
    length: usize,
    is_fused: bool,
}

/// Where the value of a token that is being shifted goes.
pub struct Place<'a, V>(*mut V, PhantomData<&'a mut V>);

impl<V> Place<'_, V> {
    /// # Safety
    /// `T` must be the type that the tables give the symbol, and so one of `V`'s.
    #[inline(always)]
    pub unsafe fn put<T>(self, _: Marker<T>, value: T) {
        // SAFETY: each of `V`'s types fits at its offset 0.
        unsafe { self.0.cast::<T>().write(value) }
    }
}

impl<'a, G: Compiled, V> Machine<'a, G, V> {
    /// # Safety
    /// `bottom` must have `usable` slots, which hold the record's symbols and at least one more.
    #[inline(always)]
    pub(super) unsafe fn new(
        bottom: *mut SlotOf<G, V>,
        usable: usize,
        tables: &'static Tables<'static>,
        (record, script): (&'a mut Record<SlotOf<G, V>>, &'a mut ScriptOf<G>),
    ) -> Self {
        debug_assert!(record.depth < usable);
        let Record { depth, state, mark, .. } = *record;
        // SAFETY: all are within the block.
        let top = unsafe {
            let (marked_top, intact) = (bottom.add(mark.depth), bottom.add(mark.intact));
            record.bounds = Bounds { bottom, limit: bottom.add(usable), marked_top, intact };
            bottom.add(depth)
        };
        Self { top, state, blamed: Cell::new(None), asked: Asked::NONE, tables, record, script }
    }

    #[inline(always)]
    fn index_of(&self, slot: *mut SlotOf<G, V>) -> usize {
        // SAFETY: all of the machine's pointers are into the block that starts at `bottom`.
        unsafe { slot.offset_from_unsigned(self.record.bounds.bottom) }
    }

    #[inline(always)]
    pub(super) fn depth(&self) -> usize {
        self.index_of(self.top)
    }

    #[inline(always)]
    pub(super) fn view(&self) -> View<'_, G, V> {
        let (depth, intact) = (self.depth(), self.index_of(self.record.bounds.intact));
        let mark = Mark { depth, state: self.state, intact: depth };
        // SAFETY: the slots below `top` are initialised, and the view borrows the machine.
        unsafe {
            View::new(
                self.record.bounds.bottom,
                (mark, self.recent()),
                intact.min(depth),
                self.tables,
            )
        }
    }

    #[inline(always)]
    pub(super) fn view_and_script(&mut self) -> (View<'_, G, V>, Option<&mut Script>) {
        let (depth, intact) = (self.depth(), self.index_of(self.record.bounds.intact));
        let mark = (Mark { depth, state: self.state, intact: depth }, self.recent());
        // SAFETY: as in `view`, and the script is apart from the slots.
        let view =
            unsafe { View::new(self.record.bounds.bottom, mark, intact.min(depth), self.tables) };
        (view, G::Forked::get_mut::<Script>(self.script))
    }

    #[inline(always)]
    pub(super) fn recent(&self) -> Recent {
        if const { G::FAST.minds_context() } { self.record.recent } else { Recent::NONE }
    }

    /// As `Stack::look_at`.
    #[inline(always)]
    pub(super) fn look_at(&mut self, token: Token, text: Window<'_>) {
        if const { G::FAST.minds_context() } {
            self.record.recent = self.record.behind.before(token.terminal, token.span.start, text);
        }
    }

    #[inline(always)]
    pub(super) fn pass(&mut self, span: Span) {
        if const { G::FAST.minds_context() } {
            self.record.behind.pass(self.record.recent, span);
        }
    }

    #[inline(always)]
    pub(super) fn behind(&self) -> Behind {
        self.record.behind
    }

    #[inline(always)]
    pub(super) fn script(&mut self) -> Option<&mut Script> {
        G::Forked::get_mut::<Script>(self.script)
    }

    /// Whether `terminal`, for which the state has `entry`, would be taken.
    #[inline(always)]
    pub(super) fn takes(&self, entry: Entry, terminal: Terminal, shortcuts: &Shortcuts) -> bool {
        self.simply_takes(entry, terminal)
            || self.view().inspect(shortcuts.get(), |states: States<'_>| states.takes(terminal))
    }

    /// As [`takes`](Self::takes), but false also if that needs a long walk or two imagined symbols.
    #[inline(always)]
    pub(super) fn simply_takes(&self, mut entry: Entry, terminal: Terminal) -> bool {
        let (tables, mut state) = (self.tables, self.state);
        // The slot after the last symbol, and the state below that symbol if it is only imagined.
        let (mut end, mut imagined) = (self.top, None);
        for _ in 0..SHORT_WALK {
            if const { !G::FAST.questions.is_empty() } && tables.is_question(entry) {
                entry = tables.answered(&mut state, terminal, self.recent());
            }
            let Some(Reduction { length, nonterminal, is_fused: false }) = tables.reduction(entry)
            else {
                return match const { G::FAST.forks.is_some() } && tables.is_fork(entry) {
                    true => tables.fork_shifts(state, terminal),
                    false => entry != Entry::ERROR,
                };
            };
            // SAFETY: the automaton guarantees the symbols and the goto, and `top` is a free slot.
            unsafe {
                match length {
                    0 if imagined.is_some() => return false,
                    0 => (end, imagined) = (end.add(1), Some(state)),
                    1 => {}
                    _ => (end, imagined) = (end.sub(length - 1), None),
                }
                let below = imagined.unwrap_or_else(|| State::new((*end.sub(1)).below.into()));
                state = tables.goto_unchecked(below, nonterminal);
                entry = tables.entry_unchecked(state, terminal);
            }
        }
        false
    }

    /// Remembers the states after a shift, from which the expected tokens can be worked out exactly.
    #[inline(always)]
    pub(super) fn mark(&mut self) {
        (self.record.bounds.marked_top, self.record.mark.state, self.record.bounds.intact) =
            (self.top, self.state, self.top);
    }

    /// Also keeps shortcuts, which speak of the marked states, true.
    #[inline(always)]
    pub(super) fn mark_with(&mut self, shortcuts: &mut Shortcuts) {
        if !shortcuts.is_empty() {
            shortcuts.keep_to(
                self.index_of(self.record.bounds.intact).min(self.depth().saturating_sub(1)),
            );
        }
        self.mark();
    }

    /// Says which span to blame if an action fails, or with `None` that it is the whole production's.
    #[inline(always)]
    pub fn blame(&self, span: Option<Span>) {
        self.blamed.set(span);
    }

    /// `fail!`. The error passes through, so that it is coerced as in `Err(error)` and made first.
    #[inline(always)]
    pub fn fail<E>(&self, span: impl Into<Span>, error: E) -> E {
        self.blame(Some(span.into()));
        error
    }

    #[inline(always)]
    pub(super) fn blamed(&self) -> Option<Span> {
        self.blamed.get()
    }

    /// Restores the invariant after a push, or tells that the stack is too deep to go on.
    #[inline(always)]
    #[must_use]
    pub(super) fn reserve(&mut self) -> bool {
        if self.top != self.record.bounds.limit {
            return true;
        }
        let (depth, marked, intact) = (
            self.depth(),
            self.index_of(self.record.bounds.marked_top),
            self.index_of(self.record.bounds.intact),
        );
        // SAFETY: the stack is full, so `depth` is all its slots, and the new block has more.
        unsafe {
            let Some((bottom, usable)) =
                self.record.spill(self.record.bounds.bottom, depth, G::HEAP_SLOTS)
            else {
                return false;
            };
            (self.record.bounds.bottom, self.top, self.record.bounds.limit) =
                (bottom, bottom.add(depth), bottom.add(usable));
            (self.record.bounds.marked_top, self.record.bounds.intact) =
                (bottom.add(marked), bottom.add(intact));
        }
        true
    }

    /// The value of the next symbol to be shifted.
    #[inline(always)]
    pub(super) fn place(&mut self) -> Place<'_, V> {
        Place(self.top.cast(), PhantomData)
    }

    /// What the lookahead covers once it is shifted. A token that layout has made up stands where
    /// the next line's first token does, so it counts as an empty symbol, and stretches nothing.
    #[inline(always)]
    pub(super) fn extent_of<'s, T: Lex<'s>>(&self, lookahead: &Lookahead<'s, T>) -> Span {
        if const { !T::MADE_UP.is_empty() && size_of::<G::Extent>() > 0 }
            && lookahead.span.is_empty()
            && T::MADE_UP.contains(&lookahead.terminal.index())
        {
            // SAFETY: this reads only the top symbol, if there is one.
            return unsafe { self.extent(0, 0) };
        }
        lookahead.span
    }

    /// # Safety
    /// The tables must call for this shift, and the symbol's value must be in its place.
    #[inline(always)]
    pub(super) unsafe fn shift(&mut self, state: State, span: Span) {
        // SAFETY: `top` is a free slot.
        unsafe {
            (*self.top).extent = Extent::of_span(span);
            (*self.top).below = self.state.index() as u16;
            self.top = self.top.add(1);
        }
        self.state = state;
    }

    /// Starts a reduction of `length` symbols.
    ///
    /// # Safety
    /// The tables must call for it, and each popped value must then be taken once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn pop(&mut self, length: usize) -> Frame {
        // SAFETY: the automaton guarantees `length` symbols, and `top` is a free slot.
        unsafe {
            if length == 0 {
                // Only an empty reduction overwrites a state that an error would need again.
                while self.record.bounds.intact > self.top {
                    self.record.bounds.intact = self.record.bounds.intact.sub(1);
                    (*self.record.bounds.intact).saved = (*self.record.bounds.intact).below;
                }
                (*self.top).below = self.state.index() as u16;
            } else {
                self.top = self.top.sub(length);
                self.state = State::new((*self.top).below.into());
            }
        }
        Frame { length, is_fused: false }
    }

    /// Starts a reduction of `length` symbols, of which the last is the lookahead.
    ///
    /// # Safety
    /// As for [`pop`](Self::pop).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn pop_fused<'s, T: Lex<'s>>(
        &mut self,
        length: usize,
        lookahead: &Lookahead<'s, T>,
    ) -> Frame {
        // SAFETY: the caller's promise is passed on.
        unsafe { self.pop_with(length, self.extent_of(lookahead)) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn pop_with(&mut self, length: usize, last: Span) -> Frame {
        // SAFETY: as in `pop`.
        unsafe {
            (*self.top).extent = Extent::of_span(last);
            if length == 1 {
                (*self.top).below = self.state.index() as u16;
            } else {
                self.pop(length - 1);
            }
        }
        Frame { length, is_fused: true }
    }

    /// Moves out the value of a popped symbol.
    ///
    /// # Safety
    /// The symbol at `index` must have a value of this type, which is taken only once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn take<T>(&self, _: Marker<T>, index: usize) -> T {
        // SAFETY: the caller vouches for the slot, whose value is at offset 0.
        unsafe { self.top.add(index).cast::<T>().read() }
    }

    /// Lends a mid-rule action the value of the symbol that is `distance` below it.
    ///
    /// # Safety
    /// That symbol must have a value of this type, which is lent only once at a time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(clippy::mut_from_ref)]
    pub unsafe fn lend<T>(&self, _: Marker<T>, distance: usize) -> &mut T {
        // SAFETY: the caller vouches for the slot, and no move is made while `self` is borrowed.
        unsafe { &mut *self.top.sub(distance).cast::<T>() }
    }

    /// The span of the symbols `first..end`, counted from the first popped one.
    ///
    /// # Safety
    /// They must have been popped just now or, with negative indices, be on the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn span(&self, first: isize, end: isize) -> Span {
        // SAFETY: the caller's promise is passed on.
        let extent = unsafe { self.extent(first, end) };
        Span::new(extent.start.min(extent.end), extent.end)
    }

    /// As [`span`](Self::span), but starting [`NOWHERE`] if no token is covered.
    #[inline(always)]
    unsafe fn extent(&self, first: isize, end: isize) -> Span {
        if size_of::<G::Extent>() == 0 {
            return Span::new(0, 0);
        }
        // SAFETY: the caller vouches for these slots, and the one before them is on the stack.
        unsafe {
            let after = self.top.offset(end);
            let is_at_start = first == end && after == self.record.bounds.bottom;
            let end = if is_at_start { 0 } else { (*after.sub(1)).extent.to_span().end };
            let (mut slot, mut start) = (self.top.offset(first), NOWHERE);
            while start == NOWHERE && slot != after {
                start = (*slot).extent.to_span().start;
                slot = slot.add(1);
            }
            Span::new(start, end)
        }
    }

    /// Ends a reduction.
    ///
    /// # Safety
    /// `frame` must be from the last pop, and `T` the type of the production's `nonterminal`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn push<T>(
        &mut self,
        frame: Frame,
        _: Marker<T>,
        value: T,
        nonterminal: usize,
    ) -> Performed<G> {
        // SAFETY: `top` is the first popped slot, or the free one, and its `below` is set.
        unsafe {
            (*self.top).extent = Extent::of_span(self.extent(0, frame.length as isize));
            self.top.cast::<T>().write(value);
            self.top = self.top.add(1);
            self.state = self.tables.goto_unchecked(self.state, Nonterminal::new(nonterminal));
        }
        Ok(Done(match frame {
            Frame { is_fused: true, .. } => Effect::Consumed,
            Frame { length: 0, .. } => Effect::Grown,
            _ => Effect::Reduced,
        }))
    }

    /// Reduces without touching any value, so that the first symbol's becomes the result's.
    ///
    /// # Safety
    /// The tables must call for the operation. Unless the stack holds no values, the result must
    /// have the first symbol's type or `()`, and no other symbol's value may need dropping.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn reduce_in_place<'s, T: Lex<'s>>(
        &mut self,
        operation: usize,
        lookahead: &Lookahead<'s, T>,
    ) -> Performed<G> {
        // SAFETY: the caller vouches for the operation and its values.
        unsafe {
            let reduction = self.tables.reduction(Entry::new(operation)).unwrap_unchecked();
            self.make_in_place(reduction, self.extent_of(lookahead))
        }
    }

    /// # Safety
    /// As for [`reduce_in_place`](Self::reduce_in_place), with the operation's own reduction.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn make_in_place(&mut self, it: Reduction, lookahead: Span) -> Performed<G> {
        let Reduction { length, nonterminal, is_fused } = it;
        // SAFETY: the caller vouches for the reduction and its values.
        unsafe {
            let frame = if is_fused { self.pop_with(length, lookahead) } else { self.pop(length) };
            self.push(frame, Marker::NEW, (), nonterminal.index())
        }
    }

    /// Pops symbols down to `depth`, and gives the extent of an `error` that stands for them.
    ///
    /// # Safety
    /// `holds_values` must be as the stack says.
    pub(super) unsafe fn discard(&mut self, depth: usize, holds_values: bool) -> Span
    where
        V: Values,
    {
        let count = self.depth() - depth;
        // SAFETY: the symbols are on the stack, and each is popped before its value is dropped.
        unsafe {
            let extent = self.extent(-(count as isize), 0);
            for _ in 0..count {
                let value_type = self.tables.value_type(self.state);
                self.pop(1);
                if holds_values {
                    V::drop(value_type, self.top.cast());
                }
            }
            extent
        }
    }

    /// Makes the top symbol cover a token that was dropped.
    pub(super) fn stretch(&mut self, span: Span) {
        assert!(self.top != self.record.bounds.bottom);
        // SAFETY: there is a symbol below `top`.
        let extent = unsafe { &mut (*self.top.sub(1)).extent };
        let start =
            if extent.to_span().start == NOWHERE { span.start } else { extent.to_span().start };
        *extent = Extent::of_span(Span::new(start, span.end.max(extent.to_span().end)));
    }
}

impl<G: Compiled, V> Drop for Machine<'_, G, V> {
    #[inline(always)]
    fn drop(&mut self) {
        let mark = Mark {
            depth: self.index_of(self.record.bounds.marked_top),
            state: self.record.mark.state,
            intact: self.index_of(self.record.bounds.intact),
        };
        (self.record.depth, self.record.state, self.record.mark) = (self.depth(), self.state, mark);
    }
}

/// The token that `accepts` was given, if that is what the machine runs for.
#[derive(Clone, Copy)]
pub struct Asked(pub(super) Option<NonNull<()>>);

impl Asked {
    pub(super) const NONE: Self = Self(None);

    #[inline(always)]
    pub fn is_some(self) -> bool {
        self.0.is_some()
    }
}
