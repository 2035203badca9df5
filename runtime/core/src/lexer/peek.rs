//! Looking one item ahead without moving.

use super::cursor::Cursor;
use super::scan::fast::Stop;
use super::{Lex, Lexed, Lexer};
use crate::Span;

pub(super) enum Peeked<'s, T: Lex<'s>> {
    /// A token that the fast path found, and that changes nothing but the span. Its ends lie apart,
    /// as one wide load of both would have to wait for the two stores.
    Plain { item: Lexed<'s, T>, start: usize, kind: usize, end: usize },
    /// Anything else, with the cursor to go on from once it is taken.
    Whole { item: Option<Lexed<'s, T>>, after: Cursor<'s, T::Source, T::Room> },
}

impl<'s, T: Lex<'s>> Peeked<'s, T> {
    #[inline]
    pub fn item(&self) -> Option<&Lexed<'s, T>> {
        match self {
            Self::Plain { item, .. } => Some(item),
            Self::Whole { item, .. } => item.as_ref(),
        }
    }
}

impl<'s, T: Lex<'s> + Clone> Clone for Peeked<'s, T> {
    fn clone(&self) -> Self {
        match *self {
            Self::Plain { ref item, start, kind, end } => {
                Self::Plain { item: item.clone(), start, kind, end }
            }
            Self::Whole { ref item, after } => Self::Whole { item: item.clone(), after },
        }
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Fills `peeked`.
    #[inline]
    pub(super) fn look_ahead(&mut self) {
        let tables = T::tables(&self.extras);
        if tables.layout.is_none() {
            let Stop { outcome: kind, start, end } = self.scan_fast();
            if kind < tables.kinds {
                let before = core::mem::replace(&mut self.cursor.span, Span::new(start, end));
                let item = Ok(T::build(kind, self.slice()));
                self.cursor.span = before;
                self.peeked = Some(Peeked::Plain { item, start, kind, end });
                return self.cursor.leave_fast_path();
            }
        }
        self.look_ahead_wholly();
    }

    #[inline(never)]
    fn look_ahead_wholly(&mut self) {
        let before = self.cursor;
        let item = self.next();
        let after = core::mem::replace(&mut self.cursor, before);
        self.peeked = Some(Peeked::Whole { item, after });
        self.cursor.leave_fast_path();
    }

    /// Moves to a plain token that was peeked at, and returns its kind.
    #[inline(always)]
    pub(super) fn take_plain(&mut self) -> Option<usize> {
        let Some(Peeked::Plain { start, kind, end, .. }) = self.peeked else { return None };
        self.cursor.span = Span::new(start, end);
        self.cursor.choose_path();
        self.peeked = None;
        Some(kind)
    }

    /// Moves past anything else that was peeked at, and returns it.
    #[inline]
    pub(super) fn take_whole(&mut self) -> Option<Option<Lexed<'s, T>>> {
        self.peeked.as_ref()?;
        let Peeked::Whole { item, after } = self.peeked.take()? else { return None };
        self.cursor = after;
        Some(item)
    }

    /// Drops whatever was lexed beyond the current token, as the text will now be read otherwise.
    #[inline]
    pub(super) fn forget_ahead(&mut self) {
        self.peeked = None;
        if T::tables(&self.extras).layout.is_some() {
            self.held = None;
        }
    }
}
