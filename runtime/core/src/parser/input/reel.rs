//! What recovery needs of a lexer, or of tokens that were given.

use super::Token;
use crate::lexer::rematch::Match;
use crate::lexer::replay::Bookmark;
use crate::parser::automaton::Terminal;

/// A token, the end of input or a lexical error.
#[derive(Clone, Copy)]
pub struct Item {
    /// A flaw's terminal means nothing.
    pub token: Token,
    pub nature: Nature,
    /// Where its payload or its error is kept.
    pub slot: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Nature {
    Lexed,
    /// By a repair, or as a part of a split token.
    MadeUp,
    /// A lexical error. A malformed token will be missed, and its kind may be known.
    Flaw {
        is_malformed: bool,
        meant: Option<Terminal>,
    },
    /// The lexical error for a mode that is open at the end. Its span is back at the opener.
    Unclosed,
}

impl Item {
    pub fn made_up(token: Token) -> Self {
        Self { token, nature: Nature::MadeUp, slot: None }
    }

    pub fn is_flaw(&self) -> bool {
        matches!(self.nature, Nature::Flaw { .. } | Nature::Unclosed)
    }
}

/// A place between two items.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Spot {
    pub bookmark: Bookmark,
    /// Grows along the input, however that is lexed.
    pub rank: u64,
}

/// How much making up a token invents. It breaks ties among repairs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Invention {
    /// It has no payload.
    Nothing,
    Placeholder,
    /// It has no placeholder either, so no further action could run.
    Impossible,
}

pub trait Reel {
    /// `None` if the item has yet to be fed. It is not asked past the end of input.
    fn next(&mut self, spot: Spot) -> Option<(Item, Spot)>;

    /// Whether this many items after `spot` can be had now, or all that there will be.
    fn reaches(&self, _: Spot, _count: usize) -> bool {
        true
    }

    /// The place from which to go on if `made` stands for `removed`, which lies between the spots,
    /// and ends at `end`. `None` if the text cannot be lexed again from there.
    fn amend(
        &mut self,
        [_, after]: [Spot; 2],
        _removed: &[Terminal],
        _made: &[Terminal],
        end: Option<usize>,
    ) -> Option<Spot> {
        end.is_none().then_some(after)
    }

    /// How `text` would begin to lex if it stood at `spot`.
    fn match_at(&self, _: Spot, _text: &[u8]) -> Option<Match> {
        None
    }

    /// The kind that `token`, which leads to `after`, would have if it were lexed again in a mode.
    fn match_again(&self, _after: Spot, _token: Token, _mode: u8) -> Option<Terminal> {
        None
    }

    /// As [`next`](Self::next), for that match in place of the token.
    fn lex_again(&mut self, _after: Spot, _token: Token, _mode: u8) -> Option<(Item, Spot)> {
        None
    }

    fn changes_mode(&self, _: Terminal) -> bool {
        false
    }

    fn invention(&self, terminal: Terminal) -> Invention;

    /// What the guards make of a token that has some, if they can say.
    fn guarded(&mut self, _: Item) -> Option<Terminal> {
        None
    }

    /// Whether the token's text gives a payload for its fallback.
    fn converts(&mut self, _: Token) -> bool {
        true
    }
}
