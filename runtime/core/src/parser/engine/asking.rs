//! Lets a plan put questions to the user's guards and conversions.

use alloc::collections::BTreeMap;

use super::actions::Actions;
use super::actions::WindowOf;
use super::compiled::Compiled;
use super::driver::{Driver, Tracer};
use super::effect::Effect;
use super::lookahead::Lookahead;
use super::supply::unpack;
use crate::lexer::rematch::Match;
use crate::parser::automaton::{Conversion, Rewrite, Terminal};
use crate::parser::error::grammar::Grammar;
use crate::parser::input::{Invention, Item, Reel, Spot, Store, Token};
use crate::parser::plan::Setting;

pub fn setting<'s, A: Actions<'s>>(source: WindowOf<'s, A>) -> Setting<'s> {
    let (names, literals) = (A::Grammar::NAMES, A::Grammar::LITERALS);
    Setting { text: source.bytes(), openings: &[], names, literals, word: A::Grammar::WORD }
}

pub struct Asking<'a, 's, A: Actions<'s>, W> {
    pub store: &'a mut dyn Store<'s, A::Token>,
    pub driver: &'a mut Driver<A, W>,
    pub source: WindowOf<'s, A>,
    /// If no action is to run: what the guards said while they did, by the tokens' starts.
    pub answers: Option<&'a BTreeMap<usize, Terminal>>,
}

/// Whether the token's text gives a payload for its fallback.
pub fn converts<'s, A: Actions<'s>, W: Tracer<'s>>(
    driver: &mut Driver<A, W>,
    source: WindowOf<'s, A>,
    token: Token,
) -> bool {
    let mut lookahead = Lookahead::made_up(token, source);
    match A::Grammar::FAST.rewrite(token.terminal) {
        Rewrite::Fallback(Conversion { operation, .. }, true) if !lookahead.lacks_payload() => {
            // SAFETY: that is the lookahead's conversion, and it has its payload.
            let effect = unsafe { driver.perform_alone(operation, &mut lookahead) };
            !matches!(effect, Some(Effect::Inconvertible(_)))
        }
        _ => true,
    }
}

impl<'s, A: Actions<'s>, W: Tracer<'s>> Reel for Asking<'_, 's, A, W> {
    fn next(&mut self, spot: Spot) -> Option<(Item, Spot)> {
        self.store.next(spot)
    }

    fn reaches(&self, spot: Spot, count: usize) -> bool {
        self.store.reaches(spot, count)
    }

    fn amend(
        &mut self,
        spots: [Spot; 2],
        removed: &[Terminal],
        made: &[Terminal],
        end: Option<usize>,
    ) -> Option<Spot> {
        self.store.amend(spots, removed, made, end)
    }

    fn match_at(&self, spot: Spot, text: &[u8]) -> Option<Match> {
        self.store.match_at(spot, text)
    }

    fn match_again(&self, after: Spot, token: Token, mode: u8) -> Option<Terminal> {
        self.store.match_again(after, token, mode)
    }

    fn lex_again(&mut self, after: Spot, token: Token, mode: u8) -> Option<(Item, Spot)> {
        self.store.lex_again(after, token, mode)
    }

    fn changes_mode(&self, terminal: Terminal) -> bool {
        self.store.changes_mode(terminal)
    }

    fn invention(&self, terminal: Terminal) -> Invention {
        let most =
            if self.answers.is_some() { Invention::Placeholder } else { Invention::Impossible };
        self.store.invention(terminal).min(most)
    }

    fn guarded(&mut self, item: Item) -> Option<Terminal> {
        if let Some(answers) = self.answers {
            return answers.get(&item.token.span.start).copied();
        }
        let mut lookahead = Lookahead::of_item(item, self.store.shelf(), self.source).ok()?;
        let answer = match A::Grammar::FAST.rewrite(lookahead.terminal) {
            Rewrite::Guards(guards, conversions) if !lookahead.lacks_payload() => {
                // SAFETY: those are the lookahead's guards, and it has its payload.
                match unsafe { self.driver.perform_alone(guards, &mut lookahead) } {
                    Some(Effect::Guarded(held)) => {
                        Some(held.map_or(lookahead.terminal, |it| conversions[it].target))
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        if item.slot.is_some() {
            item.put_back(unpack(Ok(lookahead)), self.store.shelf());
        }
        answer
    }

    fn converts(&mut self, token: Token) -> bool {
        converts(self.driver, self.source, token)
    }
}
