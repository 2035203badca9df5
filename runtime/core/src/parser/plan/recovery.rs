//! Going on after an error: at an `error` alternative if one is in reach, and else by a repair.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::follower::{Consumed, Ended, Follower, Item, look};
use super::reading::{Reading, Token, reading};
#[cfg(feature = "alloc")]
use super::search::{self, Budget, PROOF, WINDOW};
use crate::parser::automaton::walk::{Descent, Fate, Trail, run};
use crate::parser::automaton::{Nonterminal, States};
use crate::parser::error::advice::Advice;
#[cfg(feature = "alloc")]
use crate::parser::error::advice::Edit;

/// How many items have their guards asked for a search. Actions may change the answer for later ones.
#[cfg(feature = "alloc")]
const GUARDED_ITEMS: usize = 16;

#[derive(Default)]
pub struct Recovery {
    task: Task,
    /// Whether a repair was made and no token of the input has been consumed since.
    is_unproven: bool,
    /// Whether a malformed token was passed over and no token has been consumed since.
    follows_malformed_token: bool,
    #[cfg(feature = "alloc")]
    budget: Budget,
}

#[derive(Default)]
enum Task {
    #[default]
    Reading,
    /// `error` was just shifted: drop tokens until one fits.
    Resuming,
    /// Find a repair, once the window is full.
    #[cfg(feature = "alloc")]
    Searching,
    /// Make these edits, the last first.
    #[cfg(feature = "alloc")]
    Editing(Vec<Edit>),
    /// No repair was found: drop tokens until a few fit.
    #[cfg(feature = "alloc")]
    Dropping,
}

impl Recovery {
    #[inline]
    pub fn is_idle(&self) -> bool {
        matches!(self.task, Task::Reading)
    }

    /// Notes that the parser has consumed so many tokens of the input.
    pub fn advance(&mut self, tokens: usize) {
        #[cfg(feature = "alloc")]
        self.budget.earn(tokens);
        if tokens > 0 {
            self.follows_malformed_token = false;
            self.is_unproven &= !self.is_idle();
        }
    }

    /// Leads `follower` until it can go on alone, or its input has no more for now.
    pub fn lead(&mut self, follower: &mut dyn Follower) -> Result<(), Ended> {
        while !(self.is_idle() && follower.goes_on_alone()) {
            match (look(follower, |_, input| input.item(0)), &self.task) {
                (None, _) => break,
                (Some(Item::Flaw { span, is_malformed }), task) => {
                    if let Task::Resuming = task {
                        follower.cover(span);
                    }
                    self.follows_malformed_token |= is_malformed;
                    follower.skip();
                }
                (Some(Item::Token(token, _)), Task::Reading | Task::Resuming) => {
                    self.read(token, follower)?;
                }
                #[cfg(feature = "alloc")]
                (Some(Item::Token(token, _)), _) => {
                    if !self.mend(token, follower)? {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// Consumes the next token, or splits it and gives the number of its parts.
    fn read(&mut self, token: Token, follower: &mut dyn Follower) -> Result<usize, Ended> {
        let is_resuming = matches!(self.task, Task::Resuming);
        let consumed = match look(follower, |states, _| reading(states, token.terminal)) {
            Some(Reading::Split) => {
                follower.split();
                return Ok(look(follower, |states, _| token.parts(states.tables).count()));
            }
            Some(Reading::Whole(terminal)) => follower.consume(Some(terminal))?,
            // Reducing now would cut the `error` short.
            None if is_resuming => Consumed::Refused,
            None => follower.consume(None)?,
        };
        match consumed {
            Consumed::Taken => {
                if is_resuming {
                    self.task = Task::Reading;
                }
                self.advance(1);
            }
            Consumed::Refused if is_resuming => {
                follower.cover(token.span);
                follower.skip();
            }
            Consumed::Refused => match look(follower, |states, _| error_depth(states)) {
                Some(depth) => {
                    follower.report(Advice::NONE);
                    follower.shift_error(depth)?;
                    self.task = Task::Resuming;
                }
                None => self.await_repair(follower)?,
            },
            Consumed::Flawed => {}
        }
        Ok(0)
    }

    #[cfg(not(feature = "alloc"))]
    fn await_repair(&mut self, follower: &mut dyn Follower) -> Result<(), Ended> {
        follower.report(Advice::NONE);
        Err(Ended)
    }
}

#[cfg(feature = "alloc")]
impl Recovery {
    fn await_repair(&mut self, follower: &mut dyn Follower) -> Result<(), Ended> {
        // A guard can undo a repair by changing its answer. Dropping the token makes sure of progress.
        if self.is_unproven {
            follower.skip();
        }
        self.task = if self.is_unproven { Task::Dropping } else { Task::Searching };
        Ok(())
    }

    /// Takes one step of a repair, unless that needs more input than there is for now.
    fn mend(&mut self, token: Token, follower: &mut dyn Follower) -> Result<bool, Ended> {
        let needed = match self.task {
            Task::Searching => WINDOW,
            Task::Dropping => PROOF,
            _ => 0,
        };
        if !look(follower, |_, input| input.reaches(needed)) {
            return Ok(false);
        }
        let edit = match &mut self.task {
            Task::Searching => return self.search(follower).map(|()| true),
            Task::Editing(edits) => edits.pop(),
            _ if look(follower, search::resumes) => None,
            _ => Some(Edit::Delete(token.terminal)),
        };
        match edit {
            None => self.task = Task::Reading,
            Some(Edit::Delete(_)) => {
                self.budget.earn(1);
                follower.skip();
            }
            Some(Edit::Insert(terminal)) => {
                let fits = look(follower, |states, _| states.takes(terminal));
                match fits && follower.insert(terminal)? == Consumed::Taken {
                    true => self.advance(1),
                    false => self.task = Task::Dropping,
                }
            }
            Some(keep @ Edit::Keep(_)) => {
                let parts = self.read(token, follower)?;
                if let Task::Editing(edits) = &mut self.task {
                    edits.resize(edits.len() + parts, keep);
                }
            }
        }
        Ok(true)
    }

    fn search(&mut self, follower: &mut dyn Follower) -> Result<(), Ended> {
        follower.ask_guards(GUARDED_ITEMS)?;
        let repair =
            look(follower, |states, input| search::repair(states, input, &mut self.budget));
        match &repair {
            Some(repair) if self.follows_malformed_token && repair.only_fills_gaps => {}
            Some(repair) => follower.report(Advice::new(&repair.edits)),
            None => follower.report(Advice::NONE),
        }
        self.is_unproven = true;
        self.task = repair.map_or(Task::Dropping, |repair| {
            Task::Editing(repair.edits.into_iter().rev().collect())
        });
        Ok(())
    }
}

/// As in yacc: reduces with `error` as the lookahead, then pops until a state shifts it.
/// Gives the number of symbols that are then left, if there is such a state.
pub fn error_depth(states: States<'_>) -> Option<usize> {
    let (tables, terminal) = (states.tables, states.tables.error_terminal());
    let mut overlay = states.overlay();
    if run(tables, &mut overlay, states.top, terminal, |_| {}) != Fate::Refused {
        return Some(overlay.depth() - 1);
    }
    let mut descent = Descent::default();
    while overlay.depth() > 0 {
        let state = overlay.last();
        overlay.pop(1);
        if tables.shift(tables.entry(state, terminal)).is_some() {
            return Some(overlay.depth());
        }
        // Popping makes no symbol, so its spots have a number that no nonterminal has.
        descent.hasten(&mut overlay, Nonterminal::new(usize::MAX), terminal);
    }
    None
}
