//! What layout remembers of the lines so far.

use super::modes::Modes;
use crate::Span;

pub(super) const MAX_LEVELS: usize = 100;

/// The part of a cursor that layout keeps.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Lines {
    /// Where the search for the next line's start begins: at the last newline token.
    pub searched_to: usize,
    /// The end of the last ignored token before the first token of the line, or 0.
    pub trivia_end: usize,
    pub is_first: bool,
    pub has_token: bool,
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
    pub is_lexing: bool,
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
    pub fn move_to(&mut self, columns: [u32; 2], room: &mut [u32], strict_tabs: bool) -> Shift {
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

pub(super) enum Shift {
    Nothing,
    Indent,
    Misaligned,
    /// With tabs of another width, the line would be on another level.
    Tabs,
    TooDeep,
}
