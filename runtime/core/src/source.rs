//! The two kinds of input, and the part of one that is at hand.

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

    /// # Safety
    /// For a `str`, the bytes must be UTF-8.
    unsafe fn from_raw(bytes: &[u8]) -> &Self;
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

            #[inline(always)]
            unsafe fn from_raw(bytes: &[u8]) -> &Self {
                // SAFETY: a `str` is laid out as its bytes, for which the caller vouches.
                unsafe { &*(core::ptr::from_ref(bytes) as *const Self) }
            }
        }
    )*};
}

slicing!(str, [u8]);

/// A whole source, or what is left of a stream. Offsets count from the start of either.
pub struct Window<'s, S: ?Sized = [u8]> {
    pub(crate) text: &'s S,
    /// The offset of `text`.
    pub(crate) start: usize,
}

impl<S: ?Sized> Copy for Window<'_, S> {}

impl<S: ?Sized> Clone for Window<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'s, S: ?Sized> From<&'s S> for Window<'s, S> {
    #[inline(always)]
    fn from(text: &'s S) -> Self {
        Self { text, start: 0 }
    }
}

impl<'s, S: ?Sized + Slicing> Window<'s, S> {
    #[inline(always)]
    pub(crate) fn end(self) -> usize {
        self.start + self.text.raw_bytes().len()
    }

    #[inline(always)]
    pub(crate) fn bytes(self) -> Window<'s> {
        Window { text: self.text.raw_bytes(), start: self.start }
    }

    /// The text of `span`, or an empty one if the span is not a valid range of the window.
    #[inline(always)]
    pub(crate) fn cut(self, span: Span) -> &'s S {
        self.text.cut(span.backward(self.start))
    }
}

impl<'s> Window<'s> {
    /// The bytes of `span`, less any that lie before the window.
    #[inline(always)]
    pub(crate) fn get(self, span: Span) -> Option<&'s [u8]> {
        self.text.get(span.start.saturating_sub(self.start)..span.end.checked_sub(self.start)?)
    }
}
