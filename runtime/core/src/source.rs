//! The two kinds of input.

use crate::Span;

/// What a lexer reads: `str`, or `[u8]` under `#[lexer(bytes)]`.
pub trait Source: Slicing + 'static {}

impl Source for str {}
impl Source for [u8] {}

/// The operations behind [`Source`]. Users cannot name this trait, which seals both.
pub trait Slicing {
    fn raw_bytes(&self) -> &[u8];

    /// The text of `span`, or an empty one if the span is not a valid range of the source.
    fn cut(&self, span: Span) -> &Self;

    /// # Safety
    /// `span` must be in bounds, in order and, in a `str`, on character boundaries.
    unsafe fn cut_unchecked(&self, span: Span) -> &Self;
}

macro_rules! slicing {
    ($($source:ty),*) => {$(
        impl Slicing for $source {
            #[inline(always)]
            fn raw_bytes(&self) -> &[u8] {
                self.as_ref()
            }

            #[inline]
            fn cut(&self, span: Span) -> &Self {
                self.get(span.start..span.end).unwrap_or_default()
            }

            #[inline(always)]
            unsafe fn cut_unchecked(&self, span: Span) -> &Self {
                debug_assert!(self.get(span.start..span.end).is_some());
                // SAFETY: the caller vouches for the span.
                unsafe { self.get_unchecked(span.start..span.end) }
            }
        }
    )*};
}

slicing!(str, [u8]);
