//! The trivia that a tree stores.

use alloc::vec::Vec;

use crate::Span;

#[derive(Clone, Copy)]
pub(super) struct Stored {
    pub start: u32,
    end: u32,
    /// One more than the kind, or 0.
    kind: u16,
    pub is_skipped: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Piece {
    pub kind: Option<usize>,
    pub span: Span,
    pub is_skipped: bool,
}

impl Stored {
    #[inline]
    pub fn new(kind: Option<usize>, span: Span, is_skipped: bool) -> Self {
        let kind = kind.map_or(0, |kind| kind as u16 + 1);
        Self { start: span.start as u32, end: span.end as u32, kind, is_skipped }
    }

    pub fn piece(self) -> Piece {
        let span = Span::new(self.start as usize, self.end as usize);
        Piece { kind: usize::from(self.kind).checked_sub(1), span, is_skipped: self.is_skipped }
    }
}

/// Sorts `trivia`, and leaves out each that overlaps an earlier one or one of the ordered `tokens`.
pub(super) fn fitted(
    mut trivia: Vec<Stored>,
    tokens: impl Iterator<Item = (u32, u32)>,
) -> Vec<Stored> {
    trivia.sort_unstable_by_key(|it| (it.start, !it.is_skipped, it.end));
    let (mut tokens, mut end) = (tokens.peekable(), 0);
    trivia.retain(|it| {
        while tokens.next_if(|token| token.1 <= it.start).is_some() {}
        let is_free = it.start >= end && tokens.peek().is_none_or(|token| token.0 >= it.end);
        end = if is_free { it.end } else { end };
        is_free
    });
    trivia
}
