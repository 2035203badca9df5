//! Holds tokens back after an error until a repair can be chosen, and then applies it.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::Handler;
use super::search::{self, Budget, Invention, PROOF, Token, WINDOW};
use crate::parser::driver::LookaheadOf;
use crate::parser::error::ParseError;
use crate::parser::error::advice::{Advice, Edit};
use crate::parser::grammar::Actions;
use crate::parser::lookahead::Lookahead;
use crate::parser::reading::Rewrite;
use crate::parser::session::{Item, Outcome, Session};
use crate::parser::trace::Tracer;
use crate::{Lex, LexError, Span};

/// How many tokens have their guards asked for a search. Actions may change the answer for later ones.
const GUARDED_TOKENS: usize = 16;

pub(super) struct Mender<'s, A: Actions<'s>> {
    /// The tokens held back, each with the number of lexical errors just before it.
    tokens: VecDeque<(usize, LookaheadOf<'s, A>)>,
    lexical_errors: VecDeque<LexError<<A::Token as Lex<'s>>::Error>>,
    /// The number of those that come after the last token.
    trailing_errors: usize,
    task: Task<ParseError<A::Grammar>>,
    /// Whether a repair was made and no token of the input has been consumed since.
    is_unproven: bool,
    /// Whether the last item was a malformed token, which was reported and passed over.
    pub follows_malformed_token: bool,
    budget: Budget,
}

enum Task<E> {
    /// Read what is held back.
    Catching,
    /// Find a repair for this error, once the window is full.
    Searching(E),
    /// Make these edits, the last first.
    Editing(Vec<Edit>),
    /// No repair was found: drop tokens until a few fit.
    Dropping,
}

impl<'s, A: Actions<'s>> Mender<'s, A> {
    pub fn new() -> Self {
        let (tokens, lexical_errors) = (VecDeque::new(), VecDeque::new());
        Self {
            tokens,
            lexical_errors,
            trailing_errors: 0,
            task: Task::Catching,
            is_unproven: false,
            follows_malformed_token: false,
            budget: Budget::FULL,
        }
    }

    #[inline]
    pub fn is_waiting(&self) -> bool {
        !matches!(self.task, Task::Catching) || !self.tokens.is_empty() || self.trailing_errors > 0
    }

    pub fn enqueue(&mut self, item: Item<'s, A::Token>) {
        match item {
            Ok(token) => self.tokens.push_back((core::mem::take(&mut self.trailing_errors), token)),
            Err(error) => {
                self.lexical_errors.push_back(error);
                self.trailing_errors += 1;
            }
        }
    }

    #[inline]
    pub fn note_progress(&mut self) {
        self.budget.earn();
        self.follows_malformed_token = false;
        self.is_unproven &= matches!(self.task, Task::Editing(_));
    }

    /// The first item held back, if it is a lexical error.
    fn pop_error(&mut self) -> Option<Item<'s, A::Token>> {
        let count = self.tokens.front_mut().map_or(&mut self.trailing_errors, |(count, _)| count);
        *count = count.checked_sub(1)?;
        self.lexical_errors.pop_front().map(Err)
    }

    fn pop_token(&mut self) -> Option<Item<'s, A::Token>> {
        self.tokens.pop_front().map(|(_, token)| Ok(token))
    }

    /// Whether `count` tokens are held back, or all that there will be.
    fn holds(&self, count: usize) -> bool {
        self.tokens.len() >= count || self.tokens.back().is_some_and(|(_, token)| token.is_end())
    }
}

impl<'s, A: Actions<'s>, O, R: Handler<A::Grammar>, W: Tracer<'s>> Session<'s, A, O, R, W> {
    pub(super) fn await_repair(
        &mut self,
        lookahead: LookaheadOf<'s, A>,
        error: ParseError<A::Grammar>,
    ) {
        let mender = &mut self.recovery.mender;
        let parts: Vec<_> = core::iter::from_fn(|| self.parts.pop()).collect();
        for (kind, span) in parts.into_iter().rev() {
            mender.tokens.push_front((0, Lookahead::made_up(kind, span, self.source)));
        }
        // A guard can undo a repair by changing its answer. Dropping the token makes sure of progress.
        if mender.is_unproven {
            mender.task = Task::Dropping;
        } else {
            mender.tokens.push_front((0, lookahead));
            mender.task = Task::Searching(error);
        }
    }

    /// The next item that a repair has held back, if it may be read now.
    #[inline]
    pub(in crate::parser) fn next_waiting(
        &mut self,
    ) -> Result<Option<Item<'s, A::Token>>, ParseError<A::Grammar>> {
        if R::IS_ON && self.recovery.mender.is_waiting() { self.mend() } else { Ok(None) }
    }

    #[cold]
    fn mend(&mut self) -> Result<Option<Item<'s, A::Token>>, ParseError<A::Grammar>> {
        loop {
            let mender = &mut self.recovery.mender;
            if let Some(error) = mender.pop_error() {
                return Ok(Some(error));
            }
            let (has_window, has_proof) = (mender.holds(WINDOW), mender.holds(PROOF));
            match &mut mender.task {
                Task::Catching => return Ok(mender.pop_token()),
                Task::Searching(_) if has_window => self.search()?,
                Task::Dropping if has_proof => self.drop_unless_resuming(),
                Task::Searching(_) | Task::Dropping => return Ok(None),
                Task::Editing(edits) => match edits.pop() {
                    None => mender.task = Task::Catching,
                    Some(Edit::Keep(_)) => return Ok(mender.pop_token()),
                    Some(Edit::Delete(_)) => {
                        mender.budget.earn();
                        mender.pop_token();
                    }
                    Some(Edit::Insert(kind)) => return Ok(Some(Ok(self.insertion(kind.into())))),
                },
            }
        }
    }

    fn insertion(&mut self, kind: usize) -> LookaheadOf<'s, A> {
        let token = Lookahead::made_up(kind, Span::new(self.position, self.position), self.source);
        if token.built.is_none() {
            self.driver.is_acting = false;
            self.stack.drop_values();
        }
        token
    }

    fn search(&mut self) -> Outcome<'s, A> {
        let guarded = self.ask_guards_ahead()?;
        let Mender { tokens, budget, task, is_unproven, follows_malformed_token, .. } =
            &mut self.recovery.mender;
        let window = |index: usize| {
            let (_, token) = tokens.get(index).filter(|_| index < WINDOW)?;
            Some(Token { kind: token.kind, guarded: guarded.get(index).copied().flatten() })
        };
        let invention =
            |kind: usize| match (A::Token::SHAPES[kind], A::Token::HAS_PLACEHOLDER[kind]) {
                (0, _) => Invention::Nothing,
                (_, true) => Invention::Placeholder,
                (_, false) => Invention::Impossible,
            };
        let repair = self.stack.inspect(self.stack.now(), self.shortcuts.get(), |states| {
            search::repair(states, &window, &invention, budget)
        });
        let advice = repair.as_deref().map_or(Advice::NONE, Advice::new);
        *is_unproven = true;
        let gaps = tokens.iter().map(|&(errors, _)| errors);
        let is_echo = *follows_malformed_token
            && repair.as_deref().is_some_and(|edits| search::only_fills_gaps(edits, gaps));
        let next =
            repair.map_or(Task::Dropping, |edits| Task::Editing(edits.into_iter().rev().collect()));
        if let Task::Searching(mut error) = core::mem::replace(task, next)
            && !is_echo
        {
            error.advise(advice);
            self.recovery.report(error);
        }
        Ok(())
    }

    fn ask_guards_ahead(
        &mut self,
    ) -> Result<[Option<usize>; GUARDED_TOKENS], ParseError<A::Grammar>> {
        let mut guarded = [None; GUARDED_TOKENS];
        for ((_, token), answer) in self.recovery.mender.tokens.iter_mut().zip(&mut guarded) {
            if self.driver.is_acting
                && matches!(Self::TABLES.rewrite(token.kind), Rewrite::Guards(..))
            {
                // SAFETY: the session is usable, and the token has its payload.
                let asked =
                    unsafe { self.driver.ask_guards(&mut self.stack.machine(Self::TABLES), token) };
                let span = token.span;
                match asked {
                    Ok(kind) => *answer = Some(kind),
                    Err(stop) => return Err(self.fatal(stop, span)),
                }
            }
        }
        Ok(guarded)
    }

    fn drop_unless_resuming(&mut self) {
        let mender = &mut self.recovery.mender;
        let window = |index: usize| {
            mender.tokens.get(index).map(|(_, token)| Token { kind: token.kind, guarded: None })
        };
        if self.stack.inspect(self.stack.now(), self.shortcuts.get(), |states| {
            search::resumes(states, &window)
        }) {
            mender.task = Task::Catching;
        } else {
            mender.budget.earn();
            mender.pop_token();
        }
    }
}
