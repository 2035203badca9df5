//! Significant indentation, by Python's rules, as a filter over the plain tokens.
//!
//! A line's indentation counts only once the line proves to hold a token, and only a callback may
//! know that. So that token is lexed first, and held while the indent or dedents go out. Its change
//! of mode waits with it, and if the user bumps or changes mode meanwhile, it is lexed afresh.

use super::advance::Scanner;
use super::cursor::Room;
use super::error::{Cause, LexError};
use super::indentation::{Gap, Indentation};
use super::lines::Shift;
use super::tables::Layout;
use super::{Lex, Lexer};
use crate::Span;
use crate::source::Slicing;

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// `Lex::advance`, for a lexer with `#[layout]`.
    #[inline(always)]
    pub(super) fn advance_with_layout<S: Scanner>(
        &mut self,
        (scanner, layout): (&mut S, &Layout),
        built: &mut Option<T>,
        error: &mut Option<LexError<T::Error>>,
    ) -> usize {
        if let Some(item) = self.take_whole() {
            return self.deliver(item, built, error);
        }
        loop {
            if let Some((span, modes)) = self.cursor.lines.held {
                // A bump may have passed the held token's start.
                let start = span.start.max(self.cursor.span.end);
                let step = self.cursor.lines.dedents.signum();
                if step != 0 {
                    self.cursor.lines.dedents -= step;
                    self.cursor.span = Span::new(start, start);
                    return if step > 0 { layout.dedent } else { layout.indent };
                }
                self.cursor.lines.held = None;
                if let Some(item) = self.held.take() {
                    (self.cursor.span, self.cursor.modes) = (span, modes);
                    return self.deliver(Some(item), built, error);
                }
                self.cursor.lines.brackets = 0;
                self.cursor.rewind(start);
            }
            self.cursor.lines.modes_before = None;
            let is_in_callback = core::mem::replace(&mut self.cursor.lines.is_lexing, true);
            let kind = self.advance_plainly(scanner, built, error);
            // Layout cannot go on before it knows what that callback makes of its own match.
            if is_in_callback {
                return kind;
            }
            self.cursor.lines.is_lexing = false;
            // Layout has not seen what a callback peeked at.
            self.peeked = None;
            if kind == T::tables(&self.extras).kinds {
                return self.finish_layout(layout).unwrap_or(kind);
            }
            if S::MAY_STARVE && kind == T::tables(&self.extras).kinds + 2 {
                return kind;
            }
            let lines = &mut self.cursor.lines;
            if layout.ignores(kind) {
                lines.trivia_end = if lines.has_token { 0 } else { self.cursor.span.end };
                return kind;
            }
            if kind == layout.newline {
                lines.searched_to = self.cursor.span.start;
                if lines.brackets == 0 && core::mem::take(&mut lines.has_token) {
                    return kind;
                }
                *built = None;
                continue;
            }
            let nesting = layout.nesting.get(kind).copied().unwrap_or(0);
            lines.brackets = lines.brackets.saturating_add_signed(nesting.into());
            if lines.has_token || self.cursor.is_finished {
                return kind;
            }
            if let Some(kind) = self.begin_line(layout, kind, built, error) {
                return kind;
            }
        }
    }

    /// Deals with the first token of a line. `None` means that it is held behind dedents.
    #[inline]
    fn begin_line(
        &mut self,
        layout: &Layout,
        kind: usize,
        built: &mut Option<T>,
        error: &mut Option<LexError<T::Error>>,
    ) -> Option<usize> {
        let (token, indentation) = (self.own_span(), self.indentation(layout));
        let lines = &mut self.cursor.lines;
        lines.has_token = true;
        let trivia_end = core::mem::take(&mut lines.trivia_end);
        let Some(Indentation { blanks, columns }) = indentation else { return Some(kind) };
        let shift = lines.move_to(columns, self.cursor.room.columns(), layout.strict_tabs);
        if matches!(shift, Shift::Nothing) && lines.dedents == 0 {
            return Some(kind);
        }
        lines.held = Some((token, self.cursor.modes));
        self.cursor.modes = lines.modes_before.unwrap_or(self.cursor.modes);
        self.held = self.item(kind, built.take(), error.take());
        // Ignored tokens of this line have gone out already, and may hold the blanks.
        let is_late = matches!(shift, Shift::Indent) && trivia_end > blanks.start;
        self.cursor.span = if is_late { Span::new(token.start, token.start) } else { blanks };
        let cause = match shift {
            Shift::Nothing => return None,
            Shift::Indent => return Some(layout.indent),
            Shift::Misaligned => Cause::Misaligned,
            Shift::Tabs => Cause::Tabs,
            Shift::TooDeep => Cause::TooManyLevels,
        };
        Some(self.deliver(Some(Err(LexError::with_cause(blanks, cause))), built, error))
    }

    /// That of the line whose first token was just lexed, if a line starts before it.
    #[inline]
    fn indentation(&mut self, layout: &Layout) -> Option<Indentation> {
        let (cursor, tables) = (&mut self.cursor, T::tables(&self.extras));
        let gap = Gap {
            input: cursor.source.raw_bytes(),
            span: Span::new(cursor.lines.searched_to, cursor.span.start),
            is_first: core::mem::take(&mut cursor.lines.is_first),
        };
        let own = gap.indentation(gap.last_line()?);
        if own.blanks.end == gap.span.end {
            return Some(own);
        }
        let (mode, mut room) = (cursor.lines.modes_before.unwrap_or(cursor.modes), T::Room::EMPTY);
        let line = gap.line_before_skips((tables, layout), mode.current, room.failures())?;
        Some(gap.indentation(line))
    }

    /// The next of the tokens that the end of the input gives.
    fn finish_layout(&mut self, layout: &Layout) -> Option<usize> {
        let lines = &mut self.cursor.lines;
        if core::mem::take(&mut lines.has_token) {
            return Some(layout.newline);
        }
        lines.levels = lines.levels.checked_sub(1)?;
        Some(layout.dedent)
    }
}
