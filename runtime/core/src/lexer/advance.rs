//! From matches to tokens: one turn of the lexer, without layout.

use super::cursor::Room;
use super::error::{Cause, LexError};
use super::rematch::{Match, match_in};
use super::scan::careful::{Careful, Scanned};
use super::scan::failures::Failures;
use super::scan::fast::{self, Stop};
use super::tables::{NONE, SKIP};
use super::watch::Reach;
use super::{Lex, Lexed, Lexer};
use crate::Span;
use crate::source::Slicing;

/// What the slow path found. The cursor's span is already there.
pub enum Found<Item> {
    /// `NONE` if a stream's scanner needs more text.
    Outcome(usize),
    /// An error, what `peek` saw, or with `None` the end of the input.
    Item(Option<Item>),
}

/// Where the lexing of a stream differs from that of a whole text.
pub trait Scanner: Sized {
    /// Whether, with `n` kinds, `advance` may return `n + 2`: the next token needs more text.
    const MAY_STARVE: bool;

    /// Whether a match of the fast path's that ends here is final.
    fn is_sure(&self, end: usize) -> bool;

    /// Takes over from the fast path, which stopped but could not decide.
    fn scan_slowly<'s, T: Lex<'s>>(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        stop: Stop,
    ) -> Found<Lexed<'s, T>>;

    /// As `Lex::act`.
    #[inline(always)]
    fn act<'s, T: Lex<'s>>(
        &mut self,
        action: usize,
        lexer: &mut Lexer<'s, T>,
    ) -> Result<Option<T>, LexError<T::Error>> {
        T::act(action, lexer)
    }

    /// What would match in `mode` in place of the last token.
    #[inline(never)]
    fn match_again<'s, T: Lex<'s>>(&mut self, lexer: &mut Lexer<'s, T>, mode: u8) -> Option<Match> {
        let text = lexer.own_source().raw_bytes();
        match_in(T::tables(&lexer.extras), mode, text, lexer.own_span().start)
    }

    /// The error, if there is one, for which such a match cannot be a token.
    #[inline(always)]
    fn vet<E>(&self, _: Span) -> Option<LexError<E>> {
        None
    }

    /// As `Lex::advance`.
    #[inline(always)]
    fn advance<'s, T: Lex<'s>>(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        built: &mut Option<T>,
        error: &mut Option<LexError<T::Error>>,
    ) -> usize {
        match &T::tables(&lexer.extras).layout {
            None => lexer.advance_plainly(self, built, error),
            Some(layout) => lexer.advance_with_layout((self, layout), built, error),
        }
    }
}

/// The scanner of a text that is all there.
pub struct Whole;

impl Scanner for Whole {
    const MAY_STARVE: bool = false;

    #[inline(always)]
    fn is_sure(&self, _: usize) -> bool {
        true
    }

    #[inline(always)]
    fn scan_slowly<'s, T: Lex<'s>>(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        stop: Stop,
    ) -> Found<Lexed<'s, T>> {
        lexer.scan_slowly(stop.outcome, stop.start, stop.end)
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// `Lex::advance`, as a parser wants it.
    #[inline(always)]
    pub(crate) fn advance_past_trivia(
        &mut self,
        scanner: &mut impl Scanner,
        built: &mut Option<T>,
        error: &mut Option<LexError<T::Error>>,
    ) -> usize {
        loop {
            let kind = scanner.advance(self, built, error);
            if T::tables(&self.extras).trivia.get(kind) != Some(&true) {
                return kind;
            }
            *built = None;
            T::note_trivia(&mut self.extras, kind, self.cursor.span);
        }
    }

    /// `Lex::advance`, for the tokens that rules match.
    #[inline(always)]
    pub(super) fn advance_plainly<S: Scanner>(
        &mut self,
        scanner: &mut S,
        built: &mut Option<T>,
        error: &mut Option<LexError<T::Error>>,
    ) -> usize {
        let tables = T::tables(&self.extras);
        loop {
            let Stop { mut outcome, start, end } = self.scan_fast();
            if outcome < tables.kinds && scanner.is_sure(end) {
                self.cursor.span = Span::new(start, end);
                return outcome;
            }
            if outcome < tables.first_choice && scanner.is_sure(end) {
                self.cursor.span = Span::new(start, end);
            } else if let Some(kind) = self.take_plain() {
                return kind;
            } else {
                outcome = match scanner.scan_slowly(self, Stop { outcome, start, end }) {
                    Found::Outcome(NONE) if S::MAY_STARVE => return tables.kinds + 2,
                    Found::Outcome(SKIP) => continue,
                    Found::Outcome(kind) if kind < tables.kinds => return kind,
                    Found::Outcome(action) => action,
                    Found::Item(item) => return self.deliver(item, built, error),
                };
            }
            let modes = self.cursor.modes;
            if let Some(item) = scanner.act(outcome - tables.kinds, self).transpose() {
                if tables.layout.is_some() {
                    self.cursor.lines.modes_before = Some(modes);
                }
                return self.deliver(Some(item), built, error);
            }
        }
    }

    #[inline(always)]
    pub(super) fn scan_fast(&mut self) -> Stop {
        let tables = T::tables(&self.extras);
        let mode = if tables.modes == 1 { 0 } else { self.cursor.modes.current.into() };
        let position = self.cursor.span.end;
        let stop = fast::scan(tables, self.cursor.fast_input, position, mode);
        T::count_steps(&mut self.extras, stop.end - position);
        stop
    }

    /// Hands an item over as `Lex::advance` does.
    #[inline(always)]
    pub(super) fn deliver(
        &self,
        item: Option<Lexed<'s, T>>,
        built: &mut Option<T>,
        error: &mut Option<LexError<T::Error>>,
    ) -> usize {
        match item {
            Some(Ok(token)) => built.insert(token).__kind(),
            None => T::tables(&self.extras).kinds,
            Some(Err(failure)) => {
                *error = Some(failure);
                T::tables(&self.extras).kinds + 1
            }
        }
    }

    /// Takes over from the fast path, which got from `start` to `end` but could not decide.
    #[cold]
    #[inline(never)]
    fn scan_slowly(&mut self, outcome: usize, start: usize, end: usize) -> Found<Lexed<'s, T>> {
        if self.refuses(Reach::Next) {
            return Found::Item(None);
        }
        if let Some(item) = self.take_whole() {
            return Found::Item(item);
        }
        if core::mem::take(&mut self.cursor.modes.has_overflowed) {
            return self.fail(Cause::TooManyModes);
        }
        let input = self.cursor.source.raw_bytes();
        if start == input.len() || self.cursor.is_finished {
            return self.meet_end();
        }

        let (tables, cursor) = (T::tables(&self.extras), &mut self.cursor);
        let mut careful = Careful::new(tables, input, cursor.modes.current.into());
        let (scanned, end) = careful.finish(Stop { outcome, start, end }).unwrap_or_else(|| {
            let words = &mut cursor.room.failures()[..tables.failure_words];
            careful.scan(start, Failures::new(words, &mut cursor.failures_at))
        });
        T::count_steps(&mut self.extras, careful.steps);
        cursor.span = Span::new(start, end);
        cursor.choose_path();
        match scanned {
            Scanned::Outcome(outcome) => Found::Outcome(outcome),
            Scanned::Stuck(state) => {
                let (cause, end) = careful.error(state, start, end);
                cursor.span.end = end;
                self.fail(cause)
            }
        }
    }

    #[inline]
    pub(super) fn meet_end(&mut self) -> Found<Lexed<'s, T>> {
        self.cursor.has_met_end = true;
        if self.cursor.return_to_opener() {
            return self.fail(Cause::Unclosed);
        }
        let end = self.cursor.source.raw_bytes().len();
        self.cursor.span = Span::new(end, end);
        Found::Item(None)
    }

    pub(super) fn fail(&self, cause: Cause<T::Error>) -> Found<Lexed<'s, T>> {
        Found::Item(Some(Err(LexError::with_cause(self.own_span(), cause))))
    }
}

/// The `push` option of a rule.
#[inline]
pub fn push<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>, mode: u8) -> Result<(), LexError<T::Error>> {
    if lexer.cursor.push(mode) {
        Ok(())
    } else {
        Err(LexError::with_cause(lexer.own_span(), Cause::TooManyModes))
    }
}

/// The `switch` option of a rule.
#[inline]
pub fn switch<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>, mode: u8) {
    lexer.cursor.modes.current = mode;
}
