//! Significant indentation, by Python's rules, as a filter over the plain tokens.
//!
//! A line's indentation counts only once the line proves to hold a token, and only a callback may
//! know that. So that token is lexed first, and held while the indent or dedents go out. Its change
//! of mode waits with it, and if the user bumps or changes mode meanwhile, it is lexed afresh.

use super::advance::Scanner;
use super::cursor::{Modes, Room};
use super::error::{Cause, LexError};
use super::indentation::{Gap, Indentation};
use super::tables::Layout;
use super::{Lex, Lexer};
use crate::Span;
use crate::source::Slicing;

const MAX_LEVELS: usize = 100;

/// The part of a cursor that layout keeps.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Lines {
    /// Where the search for the next line's start begins: at the last newline token.
    searched_to: usize,
    /// The end of the last ignored token before the first token of the line, or 0.
    trivia_end: usize,
    is_first: bool,
    has_token: bool,
    pub brackets: usize,
    /// How many of the room's columns are open.
    pub levels: u8,
    /// The dedents that go before the held token, or -1 for an indent that an error has put off.
    pub dedents: i8,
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

    /// From where on layout may look at the text again.
    #[cfg(feature = "alloc")]
    pub fn needed_from(&self) -> Option<usize> {
        if self.held.is_some() { Some(0) } else { (!self.has_token).then_some(self.searched_to) }
    }

    /// For an input that has lost its first `bytes`, which were not needed.
    #[cfg(feature = "alloc")]
    pub fn shift(&mut self, bytes: usize) {
        self.searched_to = self.searched_to.saturating_sub(bytes);
        self.trivia_end = self.trivia_end.saturating_sub(bytes);
    }

    /// Opens or closes levels for a line at `columns`, and tells what goes before its dedents.
    fn move_to(&mut self, columns: [u32; 2], room: &mut [u32], strict_tabs: bool) -> Shift {
        let (levels, width) = (usize::from(self.levels), room.len() / MAX_LEVELS);
        let kept = (0..levels).take_while(|level| room[level * width] < columns[0]).count();
        if columns[0] == 0 {
            (self.dedents, self.levels) = (self.levels as i8, 0);
            return Shift::Nothing;
        }
        if kept == MAX_LEVELS {
            return Shift::TooDeep;
        }
        (self.dedents, self.levels) = (self.levels as i8 - kept as i8 - 1, kept as u8 + 1);
        let (outer, own) = room[..(kept + 1) * width].split_at_mut(kept * width);
        if kept < levels && own[0] == columns[0] {
            return if strict_tabs && own[1] != columns[1] { Shift::Tabs } else { Shift::Nothing };
        }
        // After a bad dedent the level moves here, so that its other lines are no new errors.
        own.copy_from_slice(&columns[..width]);
        if kept < levels {
            Shift::Misaligned
        } else if strict_tabs && outer.last() >= Some(&columns[1]) {
            Shift::Tabs
        } else {
            self.dedents = 0;
            Shift::Indent
        }
    }

    /// The part of the room's columns that is in use.
    #[cfg(feature = "alloc")]
    pub fn open_columns<'a>(&self, room: &'a [u32]) -> &'a [u32] {
        &room[..usize::from(self.levels) * (room.len() / MAX_LEVELS)]
    }
}

enum Shift {
    Nothing,
    Indent,
    Misaligned,
    /// With tabs of another width, the line would be on another level.
    Tabs,
    TooDeep,
}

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
