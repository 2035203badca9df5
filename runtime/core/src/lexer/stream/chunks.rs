//! The lexer that is fed.

use alloc::boxed::Box;
use core::fmt::{self, Debug, Formatter};

use super::DEFAULT_MAX_TOKEN;
use super::edge::Edge;
use crate::lexer::advance::Scanner;
use crate::lexer::error::Cause;
use crate::lexer::token::Streamable;
use crate::{Lex, LexError, Lexer, Span};

type ExtrasOf<T> = <T as Lex<'static>>::Extras;

/// A lexer that is fed its input piece by piece, and keeps only what it has yet to decide.
///
/// However the bytes are cut, it gives the tokens, spans and errors that the whole text gives.
///
/// ```
/// use tablature::Chunks;
///
/// #[tablature::lexer]
/// #[skip(" +")]
/// #[derive(Debug, PartialEq)]
/// enum Token { #[regex("[0-9]+")] Number(u32) }
///
/// let mut chunks = Chunks::<Token>::new();
/// assert!(chunks.feed(b"12 3").eq([(Ok(Token::Number(12)), (0..2).into())]));
/// assert!(chunks.feed(b"4").eq([]));
/// assert!(chunks.finish().eq([(Ok(Token::Number(34)), (3..5).into())]));
/// ```
pub struct Chunks<T: Streamable + Lex<'static>> {
    /// It borrows from `edge`. Unboxed, its references would have to outlast any call that took
    /// `Self` by value, such as `drop`.
    lexer: Box<Lexer<'static, T>>,
    edge: Edge,
    /// Whether bytes were fed after `finish`, and that is yet to be reported.
    is_overfed: bool,
}

impl<T: Streamable + Lex<'static>> Chunks<T> {
    /// A lexer at the start of a stream, with default extras.
    pub fn new() -> Self
    where
        ExtrasOf<T>: Default,
    {
        Self::with_extras(Default::default())
    }

    /// A lexer at the start of a stream.
    pub fn with_extras(extras: ExtrasOf<T>) -> Self {
        // SAFETY: the lexer is `Streamable`, and stays in here.
        let (edge, lexer) = unsafe { Edge::new(extras, DEFAULT_MAX_TOKEN) };
        Self { lexer: Box::new(lexer), edge, is_overfed: false }
    }

    /// Sets the most bytes that a token or a skip may have, which is 256 MiB by default. A longer
    /// one is a lexical error, and the rest of it is dropped.
    #[must_use]
    pub fn max_token(mut self, bytes: usize) -> Self {
        self.edge.limit = bytes;
        self.edge.show(&mut self.lexer);
        self
    }

    /// Adds `bytes` to the input, and gives the tokens that no later byte can change. Any that are
    /// not taken from the iterator come with the next.
    pub fn feed(&mut self, bytes: &[u8]) -> Tokens<'_, T> {
        let Self { lexer, edge, .. } = self;
        if edge.buffer.is_closed {
            self.is_overfed |= !bytes.is_empty();
            return Tokens(self);
        }
        if edge.buffer.is_due() {
            // SAFETY: only the lexer has a window.
            unsafe { edge.discard(lexer, edge.spare(lexer, usize::MAX)) };
        }
        edge.buffer.room(bytes.len()).copy_from_slice(bytes);
        edge.buffer.commit(bytes.len());
        // SAFETY: as above.
        unsafe { edge.release(lexer) };
        Tokens(self)
    }

    /// Ends the input, and gives the rest of its tokens. To feed more after that is a lexical error.
    pub fn finish(&mut self) -> Tokens<'_, T> {
        self.edge.buffer.close();
        Tokens(self)
    }

    /// The state that callbacks see as `extras`.
    pub fn extras(&self) -> &ExtrasOf<T> {
        &self.lexer.extras
    }

    /// The state that callbacks see as `extras`.
    pub fn extras_mut(&mut self) -> &mut ExtrasOf<T> {
        &mut self.lexer.extras
    }
}

impl<T: Streamable + Lex<'static, Extras: Default>> Default for Chunks<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Streamable + Lex<'static>> Debug for Chunks<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chunks").field("max_token", &self.edge.limit).finish_non_exhaustive()
    }
}

/// The iterator of [`Chunks::feed`] and [`Chunks::finish`]. Spans count from the first chunk.
pub struct Tokens<'c, T: Streamable + Lex<'static>>(&'c mut Chunks<T>);

impl<T: Streamable + Lex<'static>> Iterator for Tokens<'_, T> {
    type Item = (Result<T, LexError<T::Error>>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Chunks { lexer, edge, is_overfed } = &mut *self.0;
        let (mut built, mut error) = (None, None);
        let kind = edge.advance(lexer, &mut built, &mut error);
        let error = match lexer.item(kind, built, error) {
            Some(Ok(token)) => {
                return Some((Ok(token), lexer.own_span().forward(edge.buffer.start())));
            }
            Some(Err(error)) => error,
            None if core::mem::take(is_overfed) => {
                LexError::with_cause(lexer.own_span(), Cause::Finished)
            }
            None => return None,
        };
        let mut error = edge.lifted(error);
        let span = error.span();
        error.set_position(edge.locate(span.start));
        Some((Err(error), span))
    }
}

impl<T: Streamable + Lex<'static>> Debug for Tokens<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Tokens").field(&self.0).finish()
    }
}
