//! Where an offset is, found by an index or else by counting.

use core::fmt::{self, Display, Formatter};
use core::panic::RefUnwindSafe;

use super::text::{self, BYTE_ORDER_MARK};
use crate::Span;

/// How far to look for the text before blanks. A limit keeps the time independent of the source.
const MOST_BLANKS: usize = 4096;

/// A place in a source, as a report names it. It displays as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, from one.
    pub line: usize,
    /// The character in that line, from one.
    pub column: usize,
}

impl Display for Position {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// An index of lines. Behind this trait, its code is linked only into programs that make one.
/// The bounds keep the auto traits of what refers to it.
pub(super) trait Locate: Sync + RefUnwindSafe {
    fn locate(&self, offset: usize) -> Position;
}

/// A source without its byte-order mark.
pub(super) struct Text<'a> {
    pub bytes: &'a [u8],
    skipped: usize,
    index: Option<&'a dyn Locate>,
}

impl<'a> Text<'a> {
    pub fn new(source: &'a [u8], index: Option<&'a dyn Locate>) -> Self {
        let bytes = source.strip_prefix(BYTE_ORDER_MARK).unwrap_or(source);
        Self { bytes, skipped: source.len() - bytes.len(), index }
    }

    /// The whole characters of this text that are nearest to a span of the source.
    #[inline(never)]
    pub fn place(&self, span: Span) -> Span {
        let [start, end] = [span.start, span.end].map(|at| at.saturating_sub(self.skipped));
        let first = text::char_start(self.bytes, start);
        if end <= start {
            return Span::new(first, first);
        }
        Span::new(first, text::char_end(self.bytes, text::char_start(self.bytes, end - 1)))
    }

    pub fn position(&self, at: usize) -> Position {
        if let Some(index) = self.index {
            return index.locate(at + self.skipped);
        }
        let (above, line) = self.bytes[..at].split_at(text::last_line_start(&self.bytes[..at]));
        Position { line: text::count_line_ends(above) + 1, column: text::count_chars(line) + 1 }
    }

    /// How many lines apart two offsets are.
    #[inline(never)]
    pub fn lines_between(&self, one: usize, other: usize) -> usize {
        let Some(index) = self.index else {
            return text::count_line_ends(&self.bytes[one.min(other)..one.max(other)]);
        };
        index.locate(one + self.skipped).line.abs_diff(index.locate(other + self.skipped).line)
    }

    /// Where the last text in `span` ends, unless it has none near its end.
    #[inline(never)]
    pub fn end_of_text(&self, span: Span) -> Option<usize> {
        let start = span.start.max(span.end.saturating_sub(MOST_BLANKS));
        let last = self.bytes[start..span.end].iter().rposition(|byte| !byte.is_ascii_whitespace());
        last.map(|last| start + last + 1)
    }
}
