//! A lexer that gives kinds, and runs each of the real lexer's actions at most once.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::Span;
use crate::lexer::cursor::{Cursor, Room};
use crate::lexer::error::{Abilities, LexError};
use crate::lexer::modes::Modes;
use crate::lexer::peek::Peeked;
use crate::lexer::tables::Tables;
use crate::lexer::{Lex, Lexed, Lexer};

/// Tokens with payloads, and errors, until they are taken. An index into it is a *slot*.
pub type Shelf<'s, T> = Vec<Option<Lexed<'s, T>>>;

/// A kind, and the slot of its token unless that can be built from its text.
pub type Shelved = (usize, Option<usize>);

pub struct Probe<'a, T>(pub Shelved, PhantomData<&'a mut T>);

impl<T> Probe<'_, T> {
    pub fn new(token: Shelved) -> Self {
        Self(token, PhantomData)
    }
}

pub struct Memo<'a, 's, T: Lex<'s>> {
    pub lexer: &'a mut Lexer<'s, T>,
    pub shelf: Shelf<'s, T>,
    /// By start and mode.
    pub acted: BTreeMap<Key, Acted<T::Error>>,
    /// While nothing can go back, actions are only listed, and their payloads dropped.
    pub log: Option<Vec<(Key, Acted<T::Error>)>>,
    /// Those of every reading, as they were lexed.
    pub trivia: Vec<(usize, Span)>,
}

pub type Key = (usize, u8);

/// What an action did.
pub struct Acted<E> {
    pub(super) result: Result<Option<Shelved>, LexError<E>>,
    pub(super) span: Span,
    pops: u8,
    pushed: Vec<u8>,
    modes: Modes,
}

impl<E> Acted<E> {
    #[inline]
    fn new<S: ?Sized, R: Room>(
        before: Modes,
        after: &mut Cursor<'_, S, R>,
        result: Result<Option<Shelved>, LexError<E>>,
    ) -> Self {
        let (span, modes, mut pushed) = (after.span, after.modes, Vec::new());
        if modes.pushes > before.pushes {
            let above = after.room.modes().iter().take(modes.pushes.into());
            pushed.extend(above.skip(usize::from(before.pushes) + 1).chain([&modes.current]));
        }
        Self { result, span, pops: before.pushes.saturating_sub(modes.pushes), pushed, modes }
    }
}

impl<'s, T: Lex<'s>> Memo<'_, 's, T> {
    pub fn shelve(&mut self, token: T) -> Shelved {
        let kind = token.__kind();
        self.shelf.push(Some(Ok(token)));
        (kind, Some(self.shelf.len() - 1))
    }

    /// Notes that the match at `start` took the lexer from the modes `before` to the cursor `after`.
    pub(super) fn note(
        &mut self,
        (start, before): (usize, Modes),
        mut after: Cursor<'s, T::Source, T::Room>,
        result: Result<Option<Shelved>, LexError<T::Error>>,
    ) {
        self.acted.insert((start, before.current), Acted::new(before, &mut after, result));
    }

    /// Runs an action of the real lexer, on the match at `cursor`.
    #[inline]
    fn act(&mut self, action: usize, cursor: &Cursor<'s, T::Source, T::Room>) -> Acted<T::Error> {
        self.lexer.cursor = *cursor;
        let result = self.lexer.act_watched(action).map(|token| {
            token.map(|it| if self.log.is_some() { (it.__kind(), None) } else { self.shelve(it) })
        });
        // A callback may swap one lexer for another, whose spans mean nothing here.
        if !core::ptr::eq(self.lexer.own_source(), cursor.source) {
            (self.lexer.cursor, self.lexer.peeked) = (*cursor, None);
        }
        if self.lexer.peeked.is_some() {
            self.adopt_peeked();
        }
        Acted::new(cursor.modes, &mut self.lexer.cursor, result)
    }

    /// Takes over what a callback has peeked at, so that it is not acted on again.
    pub fn adopt_peeked(&mut self) {
        if let Some(Peeked::Whole { item: Some(item), after }) = self.lexer.peeked.take()
            && core::ptr::eq(after.source, self.lexer.own_source())
        {
            let result = item.map(|token| Some(self.shelve(token)));
            self.note((after.span.start, self.lexer.cursor.modes), after, result);
        }
    }
}

// SAFETY: the tables are those of `T`, and the only spans that `act` gives the cursor are some that
// `T`'s lexer had over the same source. No parser that reads payloads gets this type.
unsafe impl<'a, 's: 'a, T: Lex<'s>> Lex<'s> for Probe<'a, T> {
    type Source = T::Source;
    type Extras = Memo<'a, 's, T>;
    type Error = T::Error;
    type Mode = T::Mode;
    type Room = T::Room;

    const SHAPES: &'static [u8] = T::SHAPES;
    const HAS_PLACEHOLDER: &'static [bool] = &[];
    const GROUPS_HAVE_ANCHORS: bool = T::GROUPS_HAVE_ANCHORS;
    const MODES: &'static [T::Mode] = T::MODES;

    #[inline(always)]
    fn tables(memo: &Self::Extras) -> &'static Tables {
        T::tables(&memo.lexer.extras)
    }

    fn mode_index(mode: T::Mode) -> u8 {
        T::mode_index(mode)
    }

    fn __kind(&self) -> usize {
        self.0.0
    }

    fn build(kind: usize, _: &'s T::Source) -> Self {
        Self::new((kind, None))
    }

    fn act(action: usize, probe: &mut Lexer<'s, Self>) -> Result<Option<Self>, LexError<T::Error>> {
        let Lexer { extras: memo, cursor, .. } = probe;
        let key = (cursor.span.start, cursor.modes.current);
        let fresh = (!memo.acted.contains_key(&key)).then(|| memo.act(action, cursor));
        let acted = match (fresh, &mut memo.log) {
            (Some(acted), Some(log)) => {
                log.push((key, acted));
                &log[log.len() - 1].1
            }
            (Some(acted), None) => &*memo.acted.entry(key).or_insert(acted),
            (None, _) => &memo.acted[&key],
        };
        cursor.settle_on(acted.span);
        (0..acted.pops).for_each(|_| cursor.pop());
        acted.pushed.iter().for_each(|&mode| _ = cursor.push(mode));
        if acted.pops == 0 {
            cursor.modes.current = acted.modes.current;
        }
        if acted.modes.has_overflowed {
            cursor.modes.has_overflowed = true;
            cursor.leave_fast_path();
        }
        acted.result.clone().map(|token| token.map(Self::new))
    }

    fn placeholder(kind: usize) -> Option<Self> {
        Some(Self::new((kind, None)))
    }

    #[inline]
    fn note_trivia(memo: &mut Self::Extras, kind: usize, span: Span) {
        memo.trivia.push((kind, span));
    }

    fn error_abilities() -> Abilities<T::Error> {
        T::error_abilities()
    }
}
