//! Significant indentation, by Python's rules, as a filter over the plain tokens.
//!
//! A line's indentation counts only once the line proves to hold a token, and only a callback may
//! know that. So that token is lexed first, and held while the indent or dedents go out. Its change
//! of mode waits with it, and if the user bumps or changes mode meanwhile, it is lexed afresh.

use super::cursor::{Modes, Room};
use super::error::{Cause, LexError};
use super::tables::Layout;
use super::{Lex, Lexer};
use crate::Span;
use crate::source::Slicing;

const TAB_STOP: u32 = 8;

/// The part of a cursor that layout keeps.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Lines {
    /// Where the search for the next line's start begins: at the last newline token.
    searched_to: usize,
    /// The end of the last trivia before the first token of the line, or 0.
    trivia_end: usize,
    is_first: bool,
    has_token: bool,
    pub brackets: usize,
    /// How many of the room's columns are open.
    pub levels: u8,
    /// The dedents that go before the held token.
    pub dedents: u8,
    /// The held token's span, and the modes after it.
    pub held: Option<(Span, Modes)>,
    /// The modes before the token just lexed, if its rule may have changed them.
    pub modes_before: Option<Modes>,
    /// Whether a token is being lexed, so that any request for another comes from a callback.
    is_lexing: bool,
}

impl Lines {
    #[inline]
    pub fn starting_at(start: usize) -> Self {
        Self {
            searched_to: start,
            trivia_end: 0,
            is_first: true,
            has_token: false,
            brackets: 0,
            levels: 0,
            dedents: 0,
            held: None,
            modes_before: None,
            is_lexing: false,
        }
    }

    /// As if a newline token had been given at `position`.
    #[cfg(feature = "alloc")]
    pub fn end_line(&mut self, position: usize) {
        (self.searched_to, self.has_token) = (position, false);
    }

    /// The blanks that open the line of a first token at `token`, and the column that they reach.
    /// A line that follows a newline token such as `;`, with no line break, has none.
    fn indentation(&mut self, input: &[u8], token: usize) -> Option<(Span, u32)> {
        let between = input.get(self.searched_to..token)?;
        let is_first = core::mem::take(&mut self.is_first);
        let offset = last_line_start(between).or(is_first.then_some(0))?;
        let start = self.searched_to + offset;
        let (mut end, mut column) = (start, 0u32);
        for byte in &between[offset..] {
            column = match byte {
                b' ' => column.saturating_add(1),
                b'\t' => (column - column % TAB_STOP).saturating_add(TAB_STOP),
                b'\x0C' => 0,
                _ => break,
            };
            end += 1;
        }
        Some((Span::new(start, end), column))
    }

    /// Opens or closes levels for a line at `column`, and tells what goes before its dedents.
    fn move_to(&mut self, column: u32, columns: &mut [u32]) -> Shift {
        let open = &columns[..usize::from(self.levels)];
        if column > open.last().copied().unwrap_or(0) {
            let Some(slot) = columns.get_mut(open.len()) else { return Shift::TooDeep };
            *slot = column;
            self.levels += 1;
            return Shift::Indent;
        }
        let mut kept = open.iter().take_while(|&&level| level < column).count();
        let mut shift = Shift::Nothing;
        if column > 0 {
            // After a bad dedent the level moves here, so that its other lines are no new errors.
            if core::mem::replace(&mut columns[kept], column) != column {
                shift = Shift::Misaligned;
            }
            kept += 1;
        }
        self.dedents = self.levels - kept as u8;
        self.levels = kept as u8;
        shift
    }
}

enum Shift {
    Nothing,
    Indent,
    Misaligned,
    TooDeep,
}

/// The offset after the last line break in `text`, which starts with a newline token and goes on
/// with skipped text. A skipped backslash joins lines, so a break after one does not count.
fn last_line_start(text: &[u8]) -> Option<usize> {
    (1..=text.len()).rev().find(|&end| match &text[..end] {
        [.., b'\\', b'\n'] | [.., b'\\', b'\r', b'\n'] | [.., b'\\', b'\r'] => false,
        [.., b'\n' | b'\r'] => true,
        _ => false,
    })
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// `Lex::advance`, for a lexer with `#[layout]`.
    #[inline(always)]
    pub(super) fn advance_with_layout(
        &mut self,
        layout: &Layout,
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
                if self.cursor.lines.dedents > 0 {
                    self.cursor.lines.dedents -= 1;
                    self.cursor.span = Span::new(start, start);
                    return layout.dedent;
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
            let kind = self.advance_plainly(built, error);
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
            let lines = &mut self.cursor.lines;
            if T::tables(&self.extras).trivia.get(kind) == Some(&true) {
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
        let (input, token) = (self.source().raw_bytes(), self.span());
        let lines = &mut self.cursor.lines;
        lines.has_token = true;
        let trivia_end = core::mem::take(&mut lines.trivia_end);
        let Some((blanks, column)) = lines.indentation(input, token.start) else {
            return Some(kind);
        };
        let shift = lines.move_to(column, self.cursor.room.columns());
        if matches!(shift, Shift::Nothing) && lines.dedents == 0 {
            return Some(kind);
        }
        lines.held = Some((token, self.cursor.modes));
        self.cursor.modes = lines.modes_before.unwrap_or(self.cursor.modes);
        self.held = self.item(kind, built.take(), error.take());
        // Trivia of this line have gone out already, and may hold the blanks.
        let is_late = matches!(shift, Shift::Indent) && trivia_end > blanks.start;
        self.cursor.span = if is_late { Span::new(token.start, token.start) } else { blanks };
        let cause = match shift {
            Shift::Nothing => return None,
            Shift::Indent => return Some(layout.indent),
            Shift::Misaligned => Cause::Misaligned,
            Shift::TooDeep => Cause::TooManyLevels,
        };
        Some(self.deliver(Some(Err(LexError::with_cause(blanks, cause))), built, error))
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
