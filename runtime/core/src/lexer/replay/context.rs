//! All that a lexer knows between two tokens, but its position and its extras.

use alloc::vec::Vec;

use super::probe::Shelved;
use crate::Source;
use crate::Span;
use crate::lexer::cursor::{Cursor, Room};
use crate::lexer::error::LexError;
use crate::lexer::lines::Lines;
use crate::lexer::modes::Modes;
use crate::lexer::tables::{Change, Effect, Layout};

#[derive(Clone)]
pub struct Context<E> {
    pub nest: Nest,
    pub lines: Lines,
    pub columns: Vec<u32>,
    pub held: Option<Result<Shelved, LexError<E>>>,
    pub is_finished: bool,
    pub debts: Debts,
    /// If the next token was lexed before anything was remembered: the text before it.
    pub gap: Option<Span>,
}

#[derive(Clone, PartialEq)]
pub struct Nest {
    pub modes: Modes,
    stack: Vec<u8>,
    opener: Span,
}

/// What repairs have left layout to make up for.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Debts {
    /// A bit for each level whose indent was dropped, so that its dedent is too.
    pub silent_levels: u128,
    /// The indents that were inserted, whose dedents follow the line.
    pub dedents: u8,
    pub has_line_ended: bool,
    /// Whether a closer was inserted before a line break that layout had already dropped.
    pub newline: bool,
}

impl Nest {
    pub fn apply(&mut self, change: Change, span: Span) {
        match change {
            Change::Push(mode) if self.modes.pushes < u8::MAX => {
                self.opener = if self.stack.is_empty() { span } else { self.opener };
                self.stack.push(core::mem::replace(&mut self.modes.current, mode));
            }
            Change::Pop => self.modes.current = self.stack.pop().unwrap_or(self.modes.current),
            Change::Switch(mode) => self.modes.current = mode,
            Change::Push(_) | Change::None => {}
        }
        self.modes.pushes = self.stack.len() as u8;
    }

    /// What takes back `effect`, if that may have led here.
    pub fn undoing(&self, effect: &Effect) -> Option<Change> {
        let (current, before) = (self.modes.current, *effect.modes.first()?);
        let was_in_its_mode = self.stack.last().is_some_and(|it| effect.modes.contains(it));
        match effect.change {
            Change::Push(mode) if mode == current && was_in_its_mode => Some(Change::Pop),
            Change::Switch(mode) if mode == current => Some(Change::Switch(before)),
            Change::Pop => Some(Change::Push(before)),
            _ => None,
        }
    }

    pub fn lexes_as(&self, other: &Self) -> bool {
        (self.modes, &self.stack) == (other.modes, &other.stack)
    }
}

fn used<T>(room: &mut [T], count: u8) -> &mut [T] {
    let count = room.len().min(count.into());
    &mut room[..count]
}

impl<E> Context<E> {
    pub fn of<S: ?Sized + Source, R: Room>(cursor: &mut Cursor<'_, S, R>) -> Self {
        let stack = used(cursor.room.modes(), cursor.modes.pushes).to_vec();
        Self {
            nest: Nest { modes: cursor.modes, stack, opener: cursor.opener },
            lines: cursor.lines,
            columns: cursor.lines.open_columns(cursor.room.columns()).to_vec(),
            held: None,
            is_finished: cursor.is_finished,
            debts: Debts::default(),
            gap: None,
        }
    }

    /// Whether a cursor that had this context before its last token still has it.
    pub fn still_fits<S: ?Sized, R: Room>(&self, cursor: &mut Cursor<'_, S, R>) -> bool {
        (self.nest.modes, self.lines, self.is_finished)
            == (cursor.modes, cursor.lines, cursor.is_finished)
            && *self.nest.stack == *used(cursor.room.modes(), cursor.modes.pushes)
            && *self.columns == *cursor.lines.open_columns(cursor.room.columns())
            && self.gap.is_none()
    }

    /// `span` and the spans in here must be valid ranges of the cursor's source.
    pub fn restore<S: ?Sized + Source, R: Room>(&self, cursor: &mut Cursor<'_, S, R>, span: Span) {
        if cursor.failures_at.is_some_and(|known| known > span.end) {
            cursor.rewind(span.end);
        }
        (cursor.span, cursor.modes, cursor.opener) = (span, self.nest.modes, self.nest.opener);
        (cursor.lines, cursor.is_finished, cursor.has_met_end) =
            (self.lines, self.is_finished, false);
        cursor.room.modes().iter_mut().zip(&self.nest.stack).for_each(|(to, from)| *to = *from);
        cursor.room.columns().iter_mut().zip(&self.columns).for_each(|(to, from)| *to = *from);
        cursor.choose_path();
        if self.is_finished || self.nest.modes.has_overflowed {
            cursor.leave_fast_path();
        }
    }

    /// Makes layout go on as if it had seen the kinds `made` in place of `removed`. Tells if that is news.
    pub fn mend_layout(&mut self, layout: &Layout, removed: &[usize], made: &[usize]) -> bool {
        let nesting = |kinds: &[usize]| -> isize {
            kinds
                .iter()
                .filter_map(|&kind| layout.nesting.get(kind))
                .map(|&it| isize::from(it))
                .sum()
        };
        let unpaired = |kinds: &[usize]| {
            kinds.iter().fold(0u8, |open, &kind| match kind {
                _ if kind == layout.indent => open.saturating_add(1),
                _ if kind == layout.dedent => open.saturating_sub(1),
                _ => open,
            })
        };
        let (brackets, debts) = (self.lines.brackets, self.debts);
        self.lines.brackets = brackets.saturating_add_signed(nesting(made) - nesting(removed));
        let (opened, dropped) = (unpaired(made), unpaired(removed));
        self.debts.dedents = debts.dedents.saturating_add(opened.saturating_sub(dropped));
        for level in (1..=self.lines.levels).rev().take(dropped.saturating_sub(opened).into()) {
            self.debts.silent_levels |= 1 << level;
        }
        (self.lines.brackets, self.debts) != (brackets, debts)
    }
}
