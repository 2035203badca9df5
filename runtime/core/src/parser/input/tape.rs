//! The input as far as recovery has looked, with a branch for each other way of lexing that it has tried.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::Token;
use super::reel::{Item, Nature, Reel, Spot};
use crate::parser::automaton::Terminal;

const LEAST_SPENT: usize = 2_000;

/// A place on a [`Tape`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark(usize);

#[derive(Default)]
pub struct Tape {
    places: Vec<(Spot, Option<(Item, Mark)>)>,
    /// The branches of `relex`, by the place before the token and the mode.
    relexed: BTreeMap<(Mark, u8), Mark>,
    /// The places where those begin. Their tokens are not lexed a third time.
    branches: BTreeSet<Mark>,
}

impl Tape {
    pub fn mark(&mut self, spot: Spot) -> Mark {
        self.places.push((spot, None));
        Mark(self.places.len() - 1)
    }

    pub fn spot(&self, mark: Mark) -> Spot {
        self.places[mark.0].0
    }

    pub fn rank(&self, mark: Mark) -> u64 {
        self.spot(mark).rank
    }

    /// Whether nothing after `mark` has been looked at.
    pub fn ends_at(&self, mark: Mark) -> bool {
        self.places[mark.0].1.is_none()
    }

    /// The item after `mark`, and the place after that.
    #[inline]
    pub fn next(&mut self, mark: Mark, reel: &mut dyn Reel) -> Option<(Item, Mark)> {
        if self.ends_at(mark) {
            let (item, spot) = reel.next(self.spot(mark))?;
            self.places[mark.0].1 = Some((item, self.mark(spot)));
        }
        self.places[mark.0].1
    }

    /// Whether the token after `mark` was lexed again.
    pub fn is_branch(&self, mark: Mark) -> bool {
        self.branches.contains(&mark)
    }

    /// Whether enough lies before `mark` to make up for lexing the rest again on a new tape.
    pub fn is_spent(&self, mark: Mark) -> bool {
        mark.0 >= LEAST_SPENT.max(self.places.len() / 2)
    }

    /// Whether the item after `mark`, if it is known, is neither made up nor lexed again.
    pub fn is_as_lexed(&self, mark: Mark) -> bool {
        let item = self.places[mark.0].1;
        !self.is_branch(mark) && item.is_none_or(|(item, _)| item.nature != Nature::MadeUp)
    }

    /// The kind that the token after `mark` would have if it were lexed again in `mode`.
    pub fn match_again(&self, mark: Mark, reel: &dyn Reel, mode: u8) -> Option<Terminal> {
        let (item, rest) = self.places[mark.0].1.filter(|_| !self.is_branch(mark))?;
        reel.match_again(self.spot(rest), item.token, mode).filter(|_| item.nature == Nature::Lexed)
    }

    /// A place from which that match comes next, and then the text after it.
    pub fn lex_again(&mut self, mark: Mark, reel: &mut dyn Reel, mode: u8) -> Option<Mark> {
        if let Some(&branch) = self.relexed.get(&(mark, mode)) {
            return Some(branch);
        }
        let (old, rest) = self.places[mark.0].1?;
        let (item, after) = reel.lex_again(self.spot(rest), old.token, mode)?;
        let (branch, rest) = (self.mark(self.spot(mark)), self.mark(after));
        self.set(branch, item, rest);
        self.relexed.insert((mark, mode), branch);
        self.branches.insert(branch);
        Some(branch)
    }

    /// Makes `item` the one after `mark`, and lets `rest` follow it.
    pub fn set(&mut self, mark: Mark, item: Item, rest: Mark) {
        self.places[mark.0].1 = Some((item, rest));
    }

    /// A place from which `tokens`, given with the last one first, lead to `rest`.
    pub fn prepend(&mut self, tokens: impl Iterator<Item = Token>, rest: Mark) -> Mark {
        tokens.fold(rest, |rest, token| {
            let mark = self.mark(self.spot(rest));
            self.set(mark, Item::made_up(token), rest);
            mark
        })
    }

    /// As [`Reel::amend`].
    pub fn amend(
        &mut self,
        reel: &mut dyn Reel,
        [before, after]: [Mark; 2],
        (removed, made): (&[Terminal], &[Terminal]),
        end: Option<usize>,
    ) -> Option<Mark> {
        // The lexer is already past tokens that were made up.
        if self.places[after.0].1.is_some_and(|(_, rest)| self.spot(rest) == self.spot(after)) {
            return end.is_none().then_some(after);
        }
        let spot = reel.amend([self.spot(before), self.spot(after)], removed, made, end)?;
        Some(if spot == self.spot(after) { after } else { self.mark(spot) })
    }
}
