//! Applies edits to a tree's text.

use alloc::borrow::ToOwned;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use super::language::Text;
use super::{Language, Tree};
use crate::Span;
use crate::source::Slicing;

/// Why [`Tree::rewrite`] failed: two edits replace the same text, or one is no range of the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overlap {
    earlier: Option<Span>,
    span: Span,
}

impl Overlap {
    /// The span of the edit that could not be made.
    pub fn span(&self) -> Span {
        self.span
    }
}

impl Display for Overlap {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "the edit of {}..{} ", self.span.start, self.span.end)?;
        match self.earlier {
            Some(Span { start, end }) => write!(f, "overlaps that of {start}..{end}"),
            None => f.write_str("is not a range of the source"),
        }
    }
}

impl core::error::Error for Overlap {}

impl<G: Language> Tree<G> {
    /// The source with the text of each span replaced. Parse it for a new tree.
    ///
    /// The edits may come in any order. Insertions at one place keep theirs, and go before a
    /// replacement that starts there.
    ///
    /// # Errors
    /// If two spans overlap, or one passes the end of the source or splits a character.
    pub fn rewrite(
        &self,
        edits: impl IntoIterator<Item = (Span, impl AsRef<G::Source>)>,
    ) -> Result<<G::Source as ToOwned>::Owned, Overlap> {
        let mut edits: Vec<_> = edits.into_iter().collect();
        edits.sort_by_key(|(span, _)| (span.start, span.end));
        let is_boundary = |at| self.source.cut(Span::new(0, at)).raw_bytes().len() == at;
        let (mut pieces, mut last) = (Vec::new(), Span::default());
        for &(span, ref text) in &edits {
            if span.start > span.end || !is_boundary(span.start) || !is_boundary(span.end) {
                return Err(Overlap { earlier: None, span });
            } else if span.start < last.end {
                return Err(Overlap { earlier: Some(last), span });
            }
            pieces.extend([self.source.cut(Span::new(last.end, span.start)), text.as_ref()]);
            last = span;
        }
        pieces.push(self.source.cut(Span::new(last.end, self.source.raw_bytes().len())));
        Ok(Text::joined(&pieces))
    }
}
