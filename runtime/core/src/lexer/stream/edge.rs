//! Keeps a lexer from deciding anything that the bytes beyond its window could change.

use super::buffer::Buffer;
use crate::lexer::advance::{Found, Scanner};
use crate::lexer::cursor::{Cursor, Room};
use crate::lexer::error::{Cause, LexError, is_unclosed_mode};
use crate::lexer::scan::careful::{Careful, Scanned};
use crate::lexer::scan::failures::Failures;
use crate::lexer::scan::fast::Stop;
use crate::lexer::scan::resumable::{Bounds, Pause, Scan};
use crate::lexer::tables::{DEAD, NONE, SKIP, Tables};
use crate::lexer::watch::Watch;
use crate::lexer::{Lex, Lexed, Lexer};
use crate::source::{Slicing, Window};
use crate::{Position, Span};

/// What stands for a mode's opener once that is discarded. No token is as far back.
const GONE: Span = Span::new(0, 0);

/// Invariant: a lexer that it scans for is the one that came with it, or a replay of that. The
/// lexer's `'s` is a fiction, which no user's code can exploit if the lexer is `Streamable`.
pub struct Edge {
    pub buffer: Buffer,
    pub limit: usize,
    /// The fast path's matches count if they end before this: within the limit, the window and valid UTF-8.
    sure: usize,
    paused: Option<Scan>,
    /// The state of a token that was too long, while the rest of it is dropped.
    overlong: Option<usize>,
    has_begun: bool,
    /// The span in the stream, and the place, of an opener that is [`GONE`].
    opener: Option<(Span, Position)>,
}

impl Edge {
    /// # Safety
    /// The lexer's code must keep nothing that it borrows from its source, and the lexer must not
    /// be used without the edge.
    pub unsafe fn new<'s, T: Lex<'s>>(extras: T::Extras, limit: usize) -> (Self, Lexer<'s, T>) {
        let buffer = Buffer::new(T::tables(&extras));
        let (sure, paused, overlong, has_begun, opener) = (0, None, None, false, None);
        let edge = Self { buffer, limit, sure, paused, overlong, has_begun, opener };
        let mut lexer = Lexer::with_extras(edge.window::<T>().text, extras);
        lexer.watch = Watch::stream(0);
        (edge, lexer)
    }

    /// It lasts until the next [`discard`](Self::discard) or [`release`](Self::release).
    #[inline]
    pub fn window<'s, T: Lex<'s>>(&self) -> Window<'s, T::Source> {
        let bytes: *const [u8] = self.buffer.text();
        // SAFETY: the tables of a `str` lexer make the buffer hold UTF-8. Those two methods have
        // their callers replace every window, and `new` has its caller see that users keep none.
        Window { text: unsafe { T::Source::from_raw(&*bytes) }, start: self.buffer.start() }
    }

    /// Gives the lexer all the text that there is. Its next token takes the slow path.
    pub fn show<'s, T: Lex<'s>>(&mut self, lexer: &mut Lexer<'s, T>) {
        assert_is_own(lexer);
        lexer.cursor.source = self.window::<T>().text;
        lexer.cursor.leave_fast_path();
        self.sure = 0;
    }

    pub(super) fn bounds<'s, T: Lex<'s>>(&self) -> Bounds {
        Bounds {
            is_closed: self.buffer.is_closed,
            limit: self.limit,
            looks_ahead: T::GROUPS_HAVE_ANCHORS,
        }
    }

    /// How many bytes may be discarded, if the stream is also needed from `offset` on.
    pub fn spare<'s, T: Lex<'s>>(&self, lexer: &Lexer<'s, T>, offset: usize) -> usize {
        let cursor = &lexer.cursor;
        let line = T::tables(&lexer.extras).layout.as_ref().and(cursor.lines.needed_from());
        let own =
            [line, cursor.failures_at].into_iter().flatten().fold(cursor.span.start, usize::min);
        self.buffer.spare(own.min(offset.saturating_sub(self.buffer.start())))
    }

    /// # Safety
    /// `bytes` must come from [`spare`](Self::spare), and no window but the lexer's be read again.
    pub unsafe fn discard<'s, T: Lex<'s>>(&mut self, lexer: &mut Lexer<'s, T>, bytes: usize) {
        assert_is_own(lexer);
        let cursor = &mut lexer.cursor;
        if cursor.opener.start >= bytes {
            cursor.opener = cursor.opener.backward(bytes);
        } else if cursor.opener != GONE {
            let span = core::mem::replace(&mut cursor.opener, GONE).forward(self.buffer.start());
            self.opener = self.buffer.locate(span.start).map(|position| (span, position));
        }
        cursor.span = cursor.span.backward(bytes);
        cursor.failures_at = cursor.failures_at.map(|it| it - bytes);
        cursor.lines.shift(bytes);
        self.paused.iter_mut().for_each(|scan| scan.shift(bytes));
        self.buffer.discard(bytes);
        lexer.watch.start = self.buffer.start();
        self.show(lexer);
    }

    /// Shows the lexer the text, and frees the blocks that it has outgrown.
    ///
    /// # Safety
    /// No earlier window may be read again.
    pub unsafe fn release<'s, T: Lex<'s>>(&mut self, lexer: &mut Lexer<'s, T>) {
        self.show(lexer);
        self.buffer.release();
    }

    /// Makes the span of the lexer's error count from the start of the stream.
    #[cold]
    pub fn lifted<E>(&self, mut error: LexError<E>) -> LexError<E> {
        error.span = match self.opener {
            Some((span, _)) if is_unclosed_mode(&error) && error.span == GONE => span,
            _ => error.span.forward(self.buffer.start()),
        };
        error
    }

    /// The reverse of [`lifted`](Self::lifted).
    #[cfg(feature = "std")]
    pub fn lowered<E>(&self, mut error: LexError<E>) -> LexError<E> {
        error.span = self.lower(error.span);
        error
    }

    #[cfg(feature = "std")]
    pub fn lower(&self, span: Span) -> Span {
        if span.start < self.buffer.start() { GONE } else { span.backward(self.buffer.start()) }
    }

    #[cold]
    pub fn locate(&mut self, offset: usize) -> Option<Position> {
        let opener = self.opener.filter(|(span, _)| span.start == offset);
        self.buffer.locate(offset).or(opener.map(|(_, position)| position))
    }

    /// The error for the first broken UTF-8 in the cursor's span.
    pub(super) fn vet<E>(&self, span: Span) -> Option<LexError<E>> {
        let broken = self.buffer.broken_from(span.start).filter(|it| it.start < span.end)?;
        Some(LexError::with_cause(broken, Cause::NotUtf8 { is_in_token: broken != span }))
    }

    /// Tells whether the token that was too long has ended.
    fn drop_overlong<S: ?Sized + crate::Source, R: Room>(
        &mut self,
        tables: &Tables,
        cursor: &mut Cursor<'_, S, R>,
    ) -> bool {
        let Some(mut state) = self.overlong else { return true };
        let mut end = cursor.span.end;
        while state >= tables.first_run_state
            && let Some((class, length)) = tables.symbol(cursor.source.raw_bytes(), end)
        {
            state = tables.target(state, class);
            end += if state == DEAD { 0 } else { length };
        }
        cursor.rewind(end);
        self.overlong =
            (state >= tables.first_run_state && !self.buffer.is_closed).then_some(state);
        self.overlong.is_none()
    }

    /// The next match or error, be it a skip.
    fn scan_once<'s, T: Lex<'s>>(&mut self, lexer: &mut Lexer<'s, T>) -> Found<Lexed<'s, T>> {
        let (tables, cursor) = (T::tables(&lexer.extras), &mut lexer.cursor);
        let (input, start) = (cursor.source.raw_bytes(), cursor.span.end);
        let mut careful = Careful::new(tables, input, cursor.modes.current.into());
        let words = &mut cursor.room.failures()[..tables.failure_words];
        let mut failures = Failures::new(words, &mut cursor.failures_at);
        let paused = self.paused.take().filter(|scan| scan.start == start);
        let mut scan = paused.unwrap_or_else(|| careful.begin(start, &mut failures));
        let scanned = careful.resume(&mut scan, failures, self.bounds::<T>());
        T::count_steps(&mut lexer.extras, careful.steps);
        let (result, end) = match scanned {
            Ok((Scanned::Outcome(outcome), end)) => (Ok(outcome), end),
            Ok((Scanned::Stuck(state), end)) => {
                let (cause, last) = careful.error(state, start, end);
                // Broken UTF-8 that stopped the automaton is the cause.
                let broken = self.buffer.broken_from(end).filter(|it| it.start == end);
                let length = broken.and(tables.symbol(input, end)).map(|(_, length)| length);
                (Err(cause), length.map_or(last, |length| end + length))
            }
            Err(Pause::Starved) => {
                (cursor.span, self.paused) = (Span::new(start, start), Some(scan));
                return Found::STARVED;
            }
            Err(Pause::TooLong) => {
                (cursor.span, self.overlong) = (Span::new(start, scan.end), Some(scan.state));
                return lexer.fail(Cause::TooLong { limit: self.limit });
            }
        };
        cursor.span = Span::new(start, end);
        cursor.choose_path();
        let broken = self.buffer.broken_from(end).map_or(input.len(), |it| it.start);
        self.sure = broken.min(input.len()).min(start.saturating_add(self.limit));
        match (self.vet(cursor.span), result) {
            (Some(error), _) => Found::Item(Some(Err(error))),
            (None, Ok(outcome)) => Found::Outcome(outcome),
            (None, Err(cause)) => lexer.fail(cause),
        }
    }

    /// For a lexer that goes back, or goes on from where another did.
    #[cfg(feature = "std")]
    pub fn forget_scan(&mut self) {
        self.paused = None;
    }
}

/// Another lexer's spans are no ranges of the window. One that a callback leaves behind is put right
/// when the callback returns, but a panic that is caught gets past that.
fn assert_is_own<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>) {
    assert!(lexer.watch.is_on(), "a callback replaced the lexer of a stream, and panicked");
}

impl Scanner for Edge {
    const MAY_STARVE: bool = true;

    #[inline(always)]
    fn is_sure(&self, end: usize) -> bool {
        end < self.sure
    }

    #[cold]
    #[inline(never)]
    fn scan_slowly<'s, T: Lex<'s>>(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        _: Stop,
    ) -> Found<Lexed<'s, T>> {
        self.show(lexer);
        let (tables, source) = (T::tables(&lexer.extras), lexer.cursor.source);
        if !self.has_begun && !source.raw_bytes().is_empty() {
            (lexer.cursor, self.has_begun) = (Cursor::new(source, tables.drops_bom), true);
            lexer.cursor.leave_fast_path();
        }
        if core::mem::take(&mut lexer.cursor.modes.has_overflowed) {
            return lexer.fail(Cause::TooManyModes);
        }
        if !self.drop_overlong(tables, &mut lexer.cursor) {
            return Found::STARVED;
        }
        // The fast path would pass all the skips that follow, and so must not be tried after each.
        loop {
            let position = lexer.cursor.position();
            if position == source.raw_bytes().len() && self.buffer.is_closed {
                return lexer.meet_end();
            } else if position == source.raw_bytes().len() {
                lexer.cursor.span = Span::new(position, position);
                return Found::STARVED;
            }
            match self.scan_once(lexer) {
                Found::Outcome(SKIP) => self.show(lexer),
                found => return found,
            }
        }
    }

    #[inline(always)]
    fn act<'s, T: Lex<'s>>(
        &mut self,
        action: usize,
        lexer: &mut Lexer<'s, T>,
    ) -> Result<Option<T>, LexError<T::Error>> {
        lexer.act_watched(action)
    }
}

impl<Item> Found<Item> {
    pub(super) const STARVED: Self = Self::Outcome(NONE);
}
