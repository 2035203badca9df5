//! A stream's tokens, as recovery takes them: a replay on the window, with the stream's offsets.

use core::cell::RefCell;

use super::holders::SURROUNDINGS;
use crate::lexer::rematch::Match;
use crate::lexer::replay::{Ahead, Replay, Shelf};
use crate::lexer::stream::inlet::{Inlet, Waiting};
use crate::parser::automaton::Terminal;
use crate::parser::input::{Invention, Item, Reel, Shelved, Spot, Store, Stream, Token};
use crate::source::Window;
use crate::{Lex, Lexer, Position};

/// No text is discarded while it lives.
pub struct Rewinding<'a, 'r, 's, T: Lex<'s>> {
    replay: Replay<'a, 's, T, Waiting<'a, 'r>>,
    inlet: &'a RefCell<Inlet<'r>>,
    /// The offset of the window.
    start: usize,
}

impl<'a, 'r, 's, T: Lex<'s>> Rewinding<'a, 'r, 's, T> {
    pub fn new(lexer: &'a mut Lexer<'s, T>, inlet: &'a RefCell<Inlet<'r>>) -> Self {
        let replay = Replay::with(Waiting(inlet), lexer, Replay::<T>::MAY_GO_BACK);
        Self { replay, inlet, start: inlet.borrow().edge.buffer.start() }
    }

    pub fn pause(self, spot: Spot) -> Ahead<'s, T> {
        self.replay.pause(spot.bookmark)
    }

    /// Gives the place of the pause.
    pub fn resume(&mut self, ahead: Ahead<'s, T>, discarded: usize) -> Spot {
        self.replay.resume(ahead, discarded);
        self.replay.spot(self.replay.here())
    }

    fn lift(&mut self, mut item: Item) -> Item {
        item.token.span = item.token.span.forward(self.start);
        if let Some(Some(Err(error))) = item.slot.map(|slot| &mut self.replay.shelf()[slot]) {
            *error = self.inlet.borrow().edge.lifted(error.clone());
            item.token.span = error.span();
        }
        item
    }

    fn lower(&self, token: Token) -> Token {
        Token { span: self.inlet.borrow().edge.lower(token.span), ..token }
    }
}

impl<'s, T: Lex<'s>> Reel for Rewinding<'_, '_, 's, T> {
    fn next(&mut self, spot: Spot) -> Option<(Item, Spot)> {
        Reel::next(&mut self.replay, spot).map(|(item, after)| (self.lift(item), after))
    }

    /// A repair is about to be sought, and will look at the text that follows.
    fn reaches(&self, spot: Spot, _: usize) -> bool {
        let (inlet, wanted) =
            (&mut *self.inlet.borrow_mut(), self.replay.end(spot.bookmark) + SURROUNDINGS);
        let known = inlet.edge.buffer.text().len();
        while inlet.edge.buffer.text().len() < wanted
            && !inlet.edge.buffer.is_closed
            && inlet.pull()
        {}
        inlet.edge.buffer.text().len() == known
    }

    fn amend(
        &mut self,
        spots: [Spot; 2],
        removed: &[Terminal],
        made: &[Terminal],
        end: Option<usize>,
    ) -> Option<Spot> {
        let end = end.map(|end| end.wrapping_sub(self.start));
        self.replay.show(self.window().text);
        Reel::amend(&mut self.replay, spots, removed, made, end)
    }

    fn match_at(&self, spot: Spot, text: &[u8]) -> Option<Match> {
        Reel::match_at(&self.replay, spot, text)
    }

    fn match_again(&self, after: Spot, token: Token, mode: u8) -> Option<Terminal> {
        let span = self.lower(token).span;
        self.replay.may_match_again(after.bookmark, span).then_some(())?;
        let found =
            self.inlet.borrow_mut().match_in::<T>(self.replay.tables(), mode, span.start)?;
        found.kind.map(Terminal::new)
    }

    fn lex_again(&mut self, after: Spot, token: Token, mode: u8) -> Option<(Item, Spot)> {
        let token = self.lower(token);
        Reel::lex_again(&mut self.replay, after, token, mode)
            .map(|(item, after)| (self.lift(item), after))
    }

    fn changes_mode(&self, terminal: Terminal) -> bool {
        Reel::changes_mode(&self.replay, terminal)
    }

    fn invention(&self, terminal: Terminal) -> Invention {
        self.replay.invention(terminal)
    }
}

impl<'s, T: Lex<'s>> Store<'s, T> for Rewinding<'_, '_, 's, T> {
    fn shelf(&mut self) -> &mut Shelf<'s, T> {
        self.replay.shelf()
    }

    fn take_back(
        &mut self,
        (token, built): Shelved<'s, T>,
        previous_end: usize,
    ) -> (Spot, Item, Spot) {
        let built = built.map(|it| it.map_err(|error| self.inlet.borrow().edge.lowered(error)));
        let shelved = (self.lower(token), built);
        let (before, item, after) =
            self.replay.take_back(shelved, previous_end.saturating_sub(self.start));
        (before, self.lift(item), after)
    }

    fn release(&mut self, spot: Spot) -> bool {
        Store::release(&mut self.replay, spot)
    }

    fn stream(&self) -> Option<&dyn Stream<'s, T>> {
        Some(self)
    }
}

impl<'s, T: Lex<'s>> Stream<'s, T> for Rewinding<'_, '_, 's, T> {
    fn window(&self) -> Window<'s, T::Source> {
        self.inlet.borrow().edge.window::<T>()
    }

    fn has_failed(&self) -> bool {
        self.inlet.borrow().failure.is_some()
    }

    fn is_due(&self) -> bool {
        self.inlet.borrow().edge.buffer.is_due()
    }

    fn may_pause(&self, spot: Spot) -> bool {
        !self.has_failed() && self.replay.may_pause(spot.bookmark)
    }

    fn locate(&self, offset: usize) -> Option<Position> {
        self.inlet.borrow_mut().edge.locate(offset)
    }
}
