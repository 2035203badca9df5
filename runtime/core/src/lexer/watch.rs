//! What a callback sees of a stream: spans that count from its first byte, and no text but the match.

#![cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "streams need an allocator"))]

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::cursor::Cursor;
use super::error::{Cause, LexError, Name};
use super::{Lex, Lexer};
use crate::Span;

/// A method that reaches beyond the match, where a stream may have no text.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    Remainder,
    Source,
    Bump,
    Peek,
    Next,
    Clone,
    Replace,
}

/// By `Reach`.
static DEEDS: [&str; 7] = [
    "call `remainder`",
    "call `source`",
    "call `bump`",
    "call `peek`",
    "call `next`",
    "clone its lexer",
    "replace its lexer",
];

const WHOLE_TEXT: u8 = u8::MAX;
const STREAM: u8 = u8::MAX - 1;

pub(super) struct Watch {
    /// How much of the stream lies before the cursor's source.
    pub start: usize,
    /// One of the constants, or the first `Reach` of the running callback. Some come through `&self`.
    state: AtomicU8,
}

impl Watch {
    #[inline]
    pub fn whole_text() -> Self {
        Self { start: 0, state: AtomicU8::new(WHOLE_TEXT) }
    }

    pub fn stream(start: usize) -> Self {
        Self { start, state: AtomicU8::new(STREAM) }
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.state.load(Relaxed) != WHOLE_TEXT
    }

    #[inline]
    pub fn copy(&self) -> Self {
        Self { start: self.start, state: AtomicU8::new(self.state.load(Relaxed)) }
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Whether this is a stream's lexer, which then notes what its callback tried.
    #[inline(always)]
    pub(super) fn refuses(&self, reach: Reach) -> bool {
        let refuses = T::IS_WATCHED && self.watch.is_on();
        if refuses && self.watch.state.load(Relaxed) == STREAM {
            self.watch.state.store(reach as u8, Relaxed);
        }
        refuses
    }

    /// `Lex::act`, for a lexer that may be a stream's.
    #[inline(always)]
    pub(super) fn act_watched(&mut self, action: usize) -> Result<Option<T>, LexError<T::Error>> {
        let is_watched = T::IS_WATCHED && self.watch.is_on();
        let Cursor { source, fast_input, span, .. } = self.cursor;
        let start = self.watch.start;
        if is_watched {
            // So a callback's `next` comes to the slow path, which refuses it.
            self.cursor.leave_fast_path();
        }
        let result = T::act(action, self);
        if is_watched && *self.watch.state.get_mut() != STREAM {
            return Err(self.blame_callback((source, start), span));
        }
        if is_watched && !self.cursor.modes.has_overflowed {
            self.cursor.fast_input = fast_input;
        }
        result
    }

    #[cold]
    fn blame_callback(
        &mut self,
        (source, start): (&'s T::Source, usize),
        span: Span,
    ) -> LexError<T::Error> {
        let deed: Name = DEEDS.get(usize::from(*self.watch.state.get_mut())).unwrap_or_else(|| {
            // The other lexer's spans mean nothing here.
            (self.cursor, self.peeked, self.held) = (Cursor::new(source, false), None, None);
            self.cursor.span = span;
            &DEEDS[Reach::Replace as usize]
        });
        self.watch = Watch::stream(start);
        LexError::with_cause(self.cursor.span, Cause::Reached { deed })
    }
}
