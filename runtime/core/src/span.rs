//! Byte ranges of the source.

use core::fmt;
use core::ops::{Index, Range};

/// A range of byte offsets into the source. It indexes a `str` or a `[u8]`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Span {
    /// The span from `start` up to, but not including, `end`.
    #[inline]
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The number of bytes covered.
    #[inline]
    pub const fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    /// Whether no byte is covered.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub(crate) const fn forward(self, bytes: usize) -> Self {
        Self::new(self.start.wrapping_add(bytes), self.end.wrapping_add(bytes))
    }

    /// What would lie before 0 lies beyond any text.
    #[inline(always)]
    pub(crate) const fn backward(self, bytes: usize) -> Self {
        self.forward(bytes.wrapping_neg())
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start, self.end)
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

impl From<Span> for Range<usize> {
    #[inline]
    fn from(span: Span) -> Self {
        span.start..span.end
    }
}

macro_rules! index_by_span {
    ($($container:ty => $output:ty),*) => {$(
        impl Index<Span> for $container {
            type Output = $output;

            #[inline]
            fn index(&self, span: Span) -> &$output {
                &self[span.start..span.end]
            }
        }
    )*};
}

index_by_span!(str => str, [u8] => [u8]);
#[cfg(feature = "alloc")]
index_by_span!(alloc::string::String => str, alloc::vec::Vec<u8> => [u8]);
