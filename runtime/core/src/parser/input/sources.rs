//! The two kinds of reel: a lexer, and tokens that are given.

use alloc::vec::Vec;

use super::Token;
use super::reel::{Invention, Item, Nature, Reel, Spot};
use crate::lexer::advance::Scanner;
use crate::lexer::error::{is_malformed_token, is_unclosed_mode, named_kind};
use crate::lexer::rematch::Match;
use crate::lexer::replay::{Bookmark, Replay, Replayed, Shelf};
use crate::parser::automaton::Terminal;
use crate::source::Window;
use crate::{Lex, LexError, Position, Span};

/// More than the tokens that layout can give at one place.
const RANKS_PER_BYTE: u64 = 256;

/// A token, with its payload or its error unless it is built from its text.
pub type Shelved<'s, T> = (Token, Option<Result<T, LexError<<T as Lex<'s>>::Error>>>);

/// A reel that keeps the payloads.
pub trait Store<'s, T: Lex<'s>>: Reel {
    fn shelf(&mut self) -> &mut Shelf<'s, T>;

    /// Takes back the item that a parser was given last, and gives the places before and after it.
    /// The token before it ended at `previous_end`.
    fn take_back(&mut self, item: Shelved<'s, T>, previous_end: usize) -> (Spot, Item, Spot);

    /// Lets a parser read on from `spot` without this, if it can.
    fn release(&mut self, spot: Spot) -> bool;

    fn stream(&self) -> Option<&dyn Stream<'s, T>> {
        None
    }
}

/// A store that reads its text as it goes.
pub trait Stream<'s, T: Lex<'s>> {
    /// It covers every item that has been given.
    fn window(&self) -> Window<'s, T::Source>;

    /// If so, the input has seemed to end, and no item that was given since counts.
    fn has_failed(&self) -> bool;

    /// Whether it would discard text, if the parser paused.
    fn is_due(&self) -> bool;

    fn may_pause(&self, spot: Spot) -> bool;

    fn locate(&self, offset: usize) -> Option<Position>;
}

fn shelve<'s, T: Lex<'s>>(
    shelf: &mut Shelf<'s, T>,
    token: Token,
    built: Option<Result<T, LexError<T::Error>>>,
    meant: Option<usize>,
) -> Item {
    let slot = built.is_some().then_some(shelf.len());
    let nature =
        built.as_ref().and_then(|it| it.as_ref().err()).map_or(Nature::Lexed, |it| flaw(it, meant));
    shelf.extend(built.map(Some));
    Item { token, nature, slot }
}

impl Item {
    /// This item once what was taken of it is on the shelf again. A conversion may have changed that.
    pub fn put_back<'s, T: Lex<'s>>(
        self,
        (token, built): Shelved<'s, T>,
        shelf: &mut Shelf<'s, T>,
    ) -> Self {
        match (self.slot, built) {
            (Some(slot), built @ Some(Ok(_))) => {
                shelf[slot] = built;
                Self { token, ..self }
            }
            (_, built @ Some(Err(_))) => shelve(shelf, token, built, None),
            (_, built) => Self { nature: self.nature, ..shelve(shelf, token, built, None) },
        }
    }
}

fn flaw<E>(error: &LexError<E>, meant: Option<usize>) -> Nature {
    if is_unclosed_mode(error) {
        return Nature::Unclosed;
    }
    Nature::Flaw { is_malformed: is_malformed_token(error), meant: meant.map(Terminal::new) }
}

fn invention<'s, T: Lex<'s>>(terminal: Terminal) -> Invention {
    match (T::SHAPES.get(terminal.index()), T::HAS_PLACEHOLDER.get(terminal.index())) {
        (Some(0), _) => Invention::Nothing,
        (_, Some(false)) => Invention::Impossible,
        _ => Invention::Placeholder,
    }
}

impl<'s, T: Lex<'s>, S: Scanner> Replay<'_, 's, T, S> {
    pub fn spot(&self, bookmark: Bookmark) -> Spot {
        Spot { bookmark, rank: self.end(bookmark) as u64 * RANKS_PER_BYTE }
    }

    fn item(
        &mut self,
        (item, span, bookmark): (Replayed, Span, Bookmark),
        least_rank: u64,
    ) -> Option<(Item, Spot)> {
        let (kind, slot, nature) = match item {
            Ok((kind, slot)) => (kind, slot, Nature::Lexed),
            Err((slot, meant)) => {
                let error = self.shelf()[slot].as_ref()?.as_ref().err()?;
                (0, Some(slot), flaw(error, meant))
            }
        };
        let rank = self.spot(bookmark).rank.max(least_rank);
        Some((
            Item { token: Token { terminal: Terminal::new(kind), span }, nature, slot },
            Spot { bookmark, rank },
        ))
    }
}

impl<'s, T: Lex<'s>, S: Scanner> Reel for Replay<'_, 's, T, S> {
    fn next(&mut self, spot: Spot) -> Option<(Item, Spot)> {
        let next = Replay::next(self, spot.bookmark);
        self.item(next, spot.rank + 1)
    }

    fn match_again(&self, after: Spot, token: Token, mode: u8) -> Option<Terminal> {
        Replay::match_again(self, after.bookmark, token.span, mode).map(Terminal::new)
    }

    fn lex_again(&mut self, after: Spot, token: Token, mode: u8) -> Option<(Item, Spot)> {
        let next = Replay::lex_again(self, after.bookmark, (mode, token.terminal.index()));
        self.item(next, 0)
    }

    fn amend(
        &mut self,
        spots: [Spot; 2],
        removed: &[Terminal],
        made: &[Terminal],
        end: Option<usize>,
    ) -> Option<Spot> {
        let kinds =
            |terminals: &[Terminal]| terminals.iter().map(|it| it.index()).collect::<Vec<_>>();
        let bookmark =
            Replay::amend(self, spots.map(|it| it.bookmark), &kinds(removed), &kinds(made), end)?;
        Some(if end.is_some() && bookmark != spots[1].bookmark {
            self.spot(bookmark)
        } else {
            Spot { bookmark, ..spots[1] }
        })
    }

    fn match_at(&self, spot: Spot, text: &[u8]) -> Option<Match> {
        Replay::match_at(self, spot.bookmark, text)
    }

    fn changes_mode(&self, terminal: Terminal) -> bool {
        Replay::changes_mode(self, terminal.index())
    }

    fn invention(&self, terminal: Terminal) -> Invention {
        invention::<T>(terminal)
    }
}

impl<'s, T: Lex<'s>, S: Scanner> Store<'s, T> for Replay<'_, 's, T, S> {
    fn shelf(&mut self) -> &mut Shelf<'s, T> {
        Replay::shelf(self)
    }

    fn take_back(
        &mut self,
        (token, built): Shelved<'s, T>,
        previous_end: usize,
    ) -> (Spot, Item, Spot) {
        let error = built.as_ref().and_then(|it| it.as_ref().err()).cloned();
        let (after, meant) =
            (self.here(), error.as_ref().and_then(|error| self.meant(error, None)));
        let item = shelve(self.shelf(), token, built, meant);
        // The lexer is past the whole of a token that was split.
        if token.span != self.span() {
            return (self.spot(after), item, self.spot(after));
        }
        let before = self
            .before_last(error.map_or(Ok((token.terminal.index(), item.slot)), Err), previous_end);
        let before = self.spot(before);
        (before, item, Spot { bookmark: after, rank: self.spot(after).rank.max(before.rank + 1) })
    }

    fn release(&mut self, spot: Spot) -> bool {
        Replay::release(self, spot.bookmark)
    }
}

/// The tokens of `parse_tokens` and `push`. A spot's rank is an index.
pub struct Queue<'s, T: Lex<'s>, I> {
    items: Vec<Item>,
    shelf: Shelf<'s, T>,
    /// The later ones, unless they are fed.
    rest: Option<I>,
    /// What messages call each kind.
    names: &'static [&'static str],
}

impl<'s, T: Lex<'s>, I> Queue<'s, T, I> {
    #[inline]
    pub fn new(rest: Option<I>, names: &'static [&'static str]) -> Self {
        Self { items: Vec::new(), shelf: Vec::new(), rest, names }
    }

    pub fn push(&mut self, (token, built): Shelved<'s, T>) {
        let meant = built.as_ref().and_then(|it| named_kind(it.as_ref().err()?, self.names));
        self.items.push(shelve(&mut self.shelf, token, built, meant));
    }
}

fn at(index: usize) -> Spot {
    Spot { rank: index as u64, ..Spot::default() }
}

impl<'s, T: Lex<'s>, I: Iterator<Item = Shelved<'s, T>>> Reel for Queue<'s, T, I> {
    fn next(&mut self, spot: Spot) -> Option<(Item, Spot)> {
        let index = spot.rank as usize;
        if index == self.items.len() {
            let item = self.rest.as_mut()?.next()?;
            self.push(item);
        }
        Some((self.items[index], at(index + 1)))
    }

    fn reaches(&self, spot: Spot, count: usize) -> bool {
        let end = Terminal::new(T::SHAPES.len());
        self.rest.is_some()
            || self.items.len() >= spot.rank as usize + count
            || self.items.last().is_some_and(|last| last.token.terminal == end)
    }

    fn invention(&self, terminal: Terminal) -> Invention {
        invention::<T>(terminal)
    }
}

impl<'s, T: Lex<'s>, I: Iterator<Item = Shelved<'s, T>>> Store<'s, T> for Queue<'s, T, I> {
    fn shelf(&mut self) -> &mut Shelf<'s, T> {
        &mut self.shelf
    }

    fn take_back(&mut self, item: Shelved<'s, T>, _: usize) -> (Spot, Item, Spot) {
        self.push(item);
        let index = self.items.len() - 1;
        (at(index), self.items[index], at(index + 1))
    }

    fn release(&mut self, spot: Spot) -> bool {
        let is_spent = spot.rank as usize == self.items.len();
        if is_spent {
            self.items.clear();
            self.shelf.clear();
        }
        is_spent
    }
}
