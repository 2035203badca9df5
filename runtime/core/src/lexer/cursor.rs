//! Where a lexer is: everything that `peek` must be able to put back.

#![allow(missing_docs)]

use super::lines::Lines;
use super::modes::Modes;
use crate::{Source, Span};

/// The arrays of a lexer. Those for features that it does not use are empty.
pub trait Room: Copy + Send + Sync + Unpin + 'static {
    /// One place for the match whose callback is running, if any rule has `captures`.
    type Matched: Copy + Send + Sync + Unpin + AsRef<[Option<Matched>]> + AsMut<[Option<Matched>]>;

    const EMPTY: Self;
    const UNMATCHED: Self::Matched;

    /// The modes to go back to. A lexer with one mode needs none.
    fn modes(&mut self) -> &mut [u8];

    /// The open columns of `#[layout]`, without column 0. Under `strict_tabs` each is followed by
    /// what it would be if a tab were one space.
    fn columns(&mut self) -> &mut [u32];

    /// Three bit sets of states for `scan::failures`, unless backing up is bounded.
    fn failures(&mut self) -> &mut [u64];
}

#[derive(Clone, Copy)]
pub struct Arrays<
    const MODES: usize,
    const COLUMNS: usize,
    const FAILURES: usize,
    const MATCHED: usize = 0,
> {
    modes: [u8; MODES],
    columns: [u32; COLUMNS],
    failures: [u64; FAILURES],
}

impl<const M: usize, const C: usize, const F: usize, const G: usize> Room for Arrays<M, C, F, G> {
    type Matched = [Option<Matched>; G];

    const UNMATCHED: Self::Matched = [None; G];
    const EMPTY: Self = Self { modes: [0; M], columns: [0; C], failures: [0; F] };

    #[inline]
    fn modes(&mut self) -> &mut [u8] {
        &mut self.modes
    }

    #[inline]
    fn columns(&mut self) -> &mut [u32] {
        &mut self.columns
    }

    #[inline]
    fn failures(&mut self) -> &mut [u64] {
        &mut self.failures
    }
}

/// The source is part of the cursor because a callback may swap one lexer for another. Whatever is
/// saved and restored around it, every span here stays a valid range of this `source`.
pub(super) struct Cursor<'s, S: ?Sized, R> {
    pub source: &'s S,
    /// The source's bytes, or nothing while there is work for the slow path. The fast path must
    /// test for the end of the input anyway, so it learns of such work for free.
    pub fast_input: &'s [u8],
    pub span: Span,
    pub modes: Modes,
    /// The token that made the outermost push.
    pub opener: Span,
    /// Whether the input has ended although `span` has gone back to the opener.
    pub is_finished: bool,
    /// Whether `bump` has reached the end of the input, or `next` has found it.
    pub has_met_end: bool,
    /// The position that the set of failures speaks of, unless it is empty.
    pub failures_at: Option<usize>,
    pub lines: Lines,
    pub room: R,
}

impl<S: ?Sized, R: Copy> Copy for Cursor<'_, S, R> {}

impl<S: ?Sized, R: Copy> Clone for Cursor<'_, S, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'s, S: ?Sized + Source, R: Room> Cursor<'s, S, R> {
    #[inline]
    pub fn new(source: &'s S, drops_bom: bool) -> Self {
        const BOM: &[u8] = "\u{feff}".as_bytes();
        let input = source.raw_bytes();
        let start = if drops_bom && input.starts_with(BOM) { BOM.len() } else { 0 };
        Self {
            source,
            fast_input: input,
            span: Span::new(start, start),
            modes: Modes { current: 0, pushes: 0, has_overflowed: false },
            opener: Span::new(0, 0),
            is_finished: false,
            has_met_end: false,
            failures_at: None,
            lines: Lines::starting_at(start),
            room: R::EMPTY,
        }
    }

    /// Where the next token starts.
    #[inline]
    pub fn position(&self) -> usize {
        if self.is_finished { self.source.raw_bytes().len() } else { self.span.end }
    }

    #[inline]
    pub fn leave_fast_path(&mut self) {
        self.fast_input = &[];
    }

    /// Takes the fast path again, unless it could repeat a scan that is known to fail.
    #[inline]
    pub fn choose_path(&mut self) {
        self.fast_input = if self.failures_at.is_none() { self.source.raw_bytes() } else { &[] };
    }

    /// Goes back to `position`, forgetting what was learnt of the text after it.
    #[cold]
    pub fn rewind(&mut self, position: usize) {
        self.span = Span::new(position, position);
        self.has_met_end = false;
        self.failures_at = None;
        self.room.failures().fill(0);
    }

    /// Makes the current token `span`, which may end before it did.
    #[inline]
    pub fn settle_on(&mut self, span: Span) {
        if span.end < self.span.end {
            if self.opener == self.span {
                self.opener = span;
            }
            if self.failures_at.is_some_and(|known| known > span.end) {
                self.rewind(span.end);
            }
            self.has_met_end = false;
        }
        self.span = span;
    }

    /// Tells whether there was room.
    #[inline]
    #[must_use]
    pub fn push(&mut self, mode: u8) -> bool {
        if self.modes.pushes == u8::MAX {
            return false;
        }
        if self.modes.pushes == 0 {
            self.opener = self.span;
        }
        if let Some(slot) = self.room.modes().get_mut(usize::from(self.modes.pushes)) {
            *slot = self.modes.current;
        }
        self.modes.pushes += 1;
        self.modes.current = mode;
        true
    }

    #[inline]
    pub fn pop(&mut self) {
        if self.modes.pushes > 0 {
            self.modes.pushes -= 1;
            self.modes.current =
                self.room.modes().get(usize::from(self.modes.pushes)).copied().unwrap_or(0);
        }
    }

    /// At the end of the input: if a mode is still open, moves to its opener and says so, once.
    pub fn return_to_opener(&mut self) -> bool {
        let is_open = core::mem::take(&mut self.modes.pushes) > 0;
        if is_open {
            self.span = self.opener;
            self.is_finished = true;
            self.leave_fast_path();
        }
        is_open
    }
}

/// The match whose callback is running.
#[derive(Clone, Copy)]
pub struct Matched {
    /// Counted among the rules that have groups.
    pub(super) rule: usize,
    pub(super) lexeme: Span,
}
