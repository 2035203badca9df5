//! The tables that `grammar!` supplies, and what it says of the stack that runs them.

use core::mem::ManuallyDrop;

use crate::Span;
use crate::parser::automaton::Tables;
use crate::parser::error::grammar::{Array, Grammar};

/// # Safety
/// Only `grammar!` may implement it. Its items must describe one automaton.
pub unsafe trait Compiled: Grammar {
    /// Room for all that a simulation pushes.
    type Scratch: Array<u16>;
    /// `()`, unless an action or an action's error needs spans.
    type Extent: Extent;
    type Room: Room;
    /// Whether there are forks.
    type Forked: Presence;

    /// The tables that skip pass-through reductions.
    const FAST: &'static Tables<'static>;
    /// The tables that make every reduction.
    const PLAIN: &'static Tables<'static>;
    /// Those two, with what only recovery and the push parser need. A plain parse links none of that.
    const FULL: [&'static Tables<'static>; 2];
    /// Those of the lexer that the tables were built for.
    const SHAPES: &'static [u8];
    /// The least number of slots that the stack gets when it moves to the heap.
    const HEAP_SLOTS: usize;
    /// Whether the value types include the source's text.
    const HOLDS_TEXT: bool;
    /// Whether the value of `error` is a `ParseError`.
    const HOLDS_ERROR: bool;
}

/// A grammar whose code cannot hold on to the source, as a stream needs.
///
/// # Safety
/// Only `grammar!` may implement it. The actions must get no text but through their tokens.
#[diagnostic::on_unimplemented(
    message = "the parser `{Self}` cannot read a stream, since it borrows the source",
    label = "a stream does not keep its text",
    note = "`text!()`, `remainder!()` and parameters with the source's lifetime need the whole text",
    note = "give the tokens payloads that own their text, and a parameter a lifetime of its own"
)]
pub unsafe trait Textless {}

/// What a slot keeps of its symbol's span: all, or as `()` nothing.
pub trait Extent: Copy + Send + Sync + 'static {
    fn of_span(span: Span) -> Self;
    fn to_span(self) -> Span;
}

impl Extent for () {
    #[inline(always)]
    fn of_span(_: Span) {}

    #[inline(always)]
    fn to_span(self) -> Span {
        Span::new(0, 0)
    }
}

impl Extent for Span {
    #[inline(always)]
    fn of_span(span: Span) -> Self {
        span
    }

    #[inline(always)]
    fn to_span(self) -> Span {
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

/// Makes room for a value only in the parsers that need it.
pub trait Presence {
    type Of<T: Default>: Default;

    fn get<T: Default>(room: &Self::Of<T>) -> Option<&T>;
    fn get_mut<T: Default>(room: &mut Self::Of<T>) -> Option<&mut T>;
}

pub struct Present;
pub struct Absent;

impl Presence for Present {
    type Of<T: Default> = T;

    #[inline(always)]
    fn get<T: Default>(room: &T) -> Option<&T> {
        Some(room)
    }

    #[inline(always)]
    fn get_mut<T: Default>(room: &mut T) -> Option<&mut T> {
        Some(room)
    }
}

impl Presence for Absent {
    type Of<T: Default> = ();

    #[inline(always)]
    fn get<T: Default>(_: &()) -> Option<&T> {
        None
    }

    #[inline(always)]
    fn get_mut<T: Default>(_: &mut ()) -> Option<&mut T> {
        None
    }
}
