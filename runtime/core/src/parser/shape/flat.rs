//! The nodes and tokens of a tree in one array, in pre-order.

use alloc::boxed::Box;
use core::ops::Range;

use super::stored::Stored;
use crate::Span;

/// Offsets have 32 bits, and the highest stands for none.
pub const LONGEST_SOURCE: usize = u32::MAX as usize;
/// Set in the label of a token that a repair put in.
pub(super) const MISSING: u16 = 1 << 15;

#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub kind: u16,
    pub label: u16,
    /// It never decreases from one entry to the next.
    pub start: u32,
    /// A token's end, or the number of entries that a node takes up.
    pub extent: u32,
    /// How far back the parent is. The root's is 0.
    pub up: u32,
}

#[derive(Clone)]
pub struct Flat {
    pub(super) entries: Box<[Entry]>,
    pub(super) trivia: Box<[Stored]>,
    /// The sorted indices of the tokens that are missing or malformed, and of the nodes with an `error`.
    pub(super) flawed: Box<[u32]>,
    /// The sorted starts of the trivia that were skipped.
    pub(super) skipped: Box<[u32]>,
    pub(super) tokens: u16,
}

impl Flat {
    #[inline]
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn kind(&self, index: usize) -> usize {
        self.entries[index].kind.into()
    }

    #[inline]
    pub fn label(&self, index: usize) -> u16 {
        self.entries[index].label & !MISSING
    }

    #[inline]
    pub fn is_token(&self, index: usize) -> bool {
        self.entries[index].kind < self.tokens
    }

    /// The entry and all that lie in it.
    #[inline]
    pub fn subtree(&self, index: usize) -> Range<usize> {
        let Entry { kind, extent, .. } = self.entries[index];
        index..index + if kind < self.tokens { 1 } else { extent as usize }
    }

    #[inline]
    pub fn span(&self, index: usize) -> Span {
        let last = self.entries[self.subtree(index).end - 1];
        let end = if last.kind < self.tokens { last.extent } else { last.start };
        Span::new(self.entries[index].start as usize, end as usize)
    }

    #[inline]
    pub fn parent(&self, index: usize) -> Option<usize> {
        (index > 0).then(|| index - self.entries[index].up as usize)
    }

    #[inline]
    pub fn ancestors(&self, index: usize) -> impl Iterator<Item = usize> + Clone {
        core::iter::successors(Some(index), |&it| self.parent(it))
    }

    #[inline]
    pub fn next_sibling(&self, index: usize) -> Option<usize> {
        let end = self.subtree(self.parent(index)?).end;
        Some(self.subtree(index).end).filter(|&next| next < end)
    }

    pub fn previous_sibling(&self, index: usize) -> Option<usize> {
        let parent = self.parent(index)?;
        self.ancestors(index - 1).take_while(|&it| it > parent).last()
    }

    #[inline]
    pub(super) fn has_text(&self, index: usize) -> bool {
        let Entry { kind, start, extent, .. } = self.entries[index];
        kind < self.tokens && start < extent
    }

    /// The last token with text that starts before `offset`.
    #[inline]
    pub fn token_before(&self, offset: usize) -> Option<usize> {
        let count = self.entries.partition_point(|it| (it.start as usize) < offset);
        (0..count).rfind(|&it| self.has_text(it))
    }

    #[inline]
    pub fn covering(&self, span: Span) -> usize {
        let token = self.token_before(span.start.saturating_add(1));
        let holds = |&it: &usize| self.span(it).end >= span.end.max(span.start);
        token.and_then(|token| self.ancestors(token).find(holds)).unwrap_or(0)
    }

    pub fn is_missing(&self, index: usize) -> bool {
        let mut tokens = self.subtree(index).filter(|&it| self.is_token(it)).peekable();
        // The span comes first, as the first token may lie far down.
        self.span(index).is_empty()
            && tokens.peek().is_some()
            && tokens.all(|it| self.entries[it].label & MISSING != 0)
    }

    pub fn has_error(&self, index: usize) -> bool {
        let any = |sorted: &[u32], Range { start, end }: Range<usize>| {
            let first = sorted.get(sorted.partition_point(|&it| (it as usize) < start));
            first.is_some_and(|&first| (first as usize) < end)
        };
        any(&self.flawed, self.subtree(index)) || any(&self.skipped, self.reach(index))
    }

    /// The text whose skipped tokens lie in the entry. The root has all.
    pub(super) fn reach(&self, index: usize) -> Range<usize> {
        if index == 0 { 0..usize::MAX } else { self.span(index).into() }
    }
}
