//! Ends a replay and starts another, so that a stream can discard its text between the two.

use alloc::vec::Vec;

use super::context::Debts;
use super::probe::{Acted, Key};
use super::{Bookmark, Replay};
use crate::lexer::advance::Scanner;
use crate::lexer::{Lex, Lexed};

/// What actions have done to the text that is yet to be read, each with its token.
pub struct Ahead<'s, T: Lex<'s>>(Vec<Deed<'s, T>>);

type Deed<'s, T> = (Key, Acted<<T as Lex<'s>>::Error>, Option<Lexed<'s, T>>);

impl<'a, 's: 'a, T: Lex<'s>, S: Scanner> Replay<'a, 's, T, S> {
    /// `source` must begin with the present one.
    pub(crate) fn show(&mut self, source: &'s T::Source) {
        self.probe.cursor.source = source;
    }

    /// Whether the lexer's own cursor can say all that is known at `bookmark`.
    pub fn may_pause(&self, bookmark: Bookmark) -> bool {
        let context = &self.contexts[bookmark.context];
        context.lines.held.is_none() && context.debts == Debts::default() && context.gap.is_none()
    }

    /// Puts the real lexer at `bookmark`.
    pub fn pause(mut self, bookmark: Bookmark) -> Ahead<'s, T> {
        self.restore(bookmark);
        let (memo, cursor) = (&mut self.probe.extras, self.probe.cursor);
        memo.lexer.cursor = cursor;
        let acted = memo.acted.split_off(&(cursor.position(), 0)).into_iter();
        let with_token = |(key, acted): (Key, Acted<T::Error>)| {
            let slot = acted.result.as_ref().ok().and_then(|token| token.as_ref()?.1);
            (key, acted, slot.and_then(|slot| memo.shelf[slot].take()))
        };
        Ahead(acted.map(with_token).collect())
    }

    /// Takes over from a replay that was paused, before the source lost its first `bytes`.
    pub fn resume(&mut self, ahead: Ahead<'s, T>, bytes: usize) {
        let memo = &mut self.probe.extras;
        for ((start, mode), mut acted, token) in ahead.0 {
            acted.span = acted.span.backward(bytes);
            match &mut acted.result {
                Ok(Some((_, Some(slot)))) => *slot = memo.shelf.len(),
                Ok(_) => {}
                Err(error) => error.span = error.span.backward(bytes),
            }
            memo.shelf.push(token);
            memo.acted.insert((start - bytes, mode), acted);
        }
    }
}
