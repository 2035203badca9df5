//! The moves of a parser that goes on after an error, one at a time.

use core::ops::ControlFlow;

use super::actions::Actions;
use super::actions::WindowOf;
use super::compiled::{Compiled, Presence};
use super::driver::{Driver, LookaheadOf, Shared, Stop, Tracer};
use super::effect::Ended;
use super::forking::{Forking, ForkingOf};
use super::halt::{Halt, dead_end};
use super::lookahead::Lookahead;
use super::run::forking;
use super::setup::Setup;
use super::stack::Stack;
use super::supply::Lexed;
use super::values::Marker;
use crate::Span;
use crate::parser::automaton::{Rewrite, Shortcuts, States, Tables, Terminal};
use crate::parser::error::ParseError;
use crate::parser::input::Token;
use crate::parser::plan::fork::Fork;
use crate::parser::plan::reading::{Parts, Reading, Rematch, needed_before, reading, reading_with};

pub type Handler<'h, G> = dyn FnMut(ParseError<G>) -> ControlFlow<()> + 'h;

/// An item that cannot be consumed, and its error.
pub struct Stuck<'s, A: Actions<'s>> {
    pub item: Lexed<'s, A::Token>,
    pub error: ParseError<A::Grammar>,
}

/// A parse that can go on after a refused token.
///
/// Invariant: the driver acts just while the stack holds values. After an `Ended` or a panic, no
/// machine may start. Only a parse that recovers makes the moves that use `TABLES`.
pub struct Engine<'s, A: Actions<'s>, W> {
    pub stack: Stack<A::Grammar, A::Values>,
    pub driver: Driver<A, W>,
    pub parts: Parts,
    pub shortcuts: Shortcuts,
    pub forking: ForkingOf<'s, A>,
    /// What a fork has made of the token that was prepared, if its fallback is one.
    chosen: Option<Terminal>,
    pub source: WindowOf<'s, A>,
    /// The last token that was consumed ended here.
    pub position: usize,
    /// Whether `error` was just shifted, so that tokens are dropped until one fits.
    pub is_resuming: bool,
    pub first_error: Option<ParseError<A::Grammar>>,
    /// `Ok` if the input was accepted.
    pub ending: Option<Result<(), ParseError<A::Grammar>>>,
}

impl<'s, A: Actions<'s>, W: Tracer<'s>> Engine<'s, A, W> {
    pub const TABLES: &'static Tables<'static> = A::Grammar::FULL[W::IS_ON as usize];

    #[inline(always)]
    pub fn new(
        stack: Stack<A::Grammar, A::Values>,
        driver: Driver<A, W>,
        source: WindowOf<'s, A>,
    ) -> Self {
        let (parts, shortcuts) = (Parts::NONE, Shortcuts::default());
        let (position, is_resuming, first_error, ending) = (0, false, None, None);
        Self {
            stack,
            driver,
            parts,
            shortcuts,
            forking: Default::default(),
            chosen: None,
            source,
            position,
            is_resuming,
            first_error,
            ending,
        }
    }

    /// The error for a stop at a token.
    #[cold]
    pub fn error(&mut self, stop: Stop<A::Grammar>, token: Token) -> ParseError<A::Grammar> {
        let (tables, length) = (self.stack.tables, self.source.end());
        // A guard may have caused reductions and then changed its answer, so fewer tokens fit now.
        let may_have_moved = matches!(stop, Stop::Refused(_) | Stop::Inconvertible(_))
            && matches!(tables.rewrite(token.terminal), Rewrite::Guards(..));
        let error = self.stack.error(stop, token.span, length, self.shortcuts.get());
        if may_have_moved {
            // SAFETY: such a stop leaves a free slot.
            unsafe { self.stack.machine(tables) }.mark_with(&mut self.shortcuts);
        }
        error
    }

    /// Ends the parse at a halt, or gives the item that it was stuck at.
    #[cold]
    pub fn stuck(&mut self, halt: Halt<'s, A>) -> Result<Option<Stuck<'s, A>>, Ended> {
        Ok(Some(match halt {
            Halt::Starved | Halt::Ambiguous(_) => return Ok(None),
            Halt::Dead(item, expected) => {
                Stuck { error: dead_end::<A>(&item, expected, self.source.end()), item }
            }
            Halt::Flaw(flaw) => {
                let expected = self.stack.marked().expected(self.shortcuts.get());
                Stuck { error: ParseError::lexical(flaw.clone(), expected), item: Err(flaw) }
            }
            Halt::Stopped(stop @ (Stop::Refused(_) | Stop::Inconvertible(_)), lookahead) => {
                let error = self.error(stop, lookahead.token());
                Stuck { item: error.lex_error().cloned().map_or(Ok(lookahead), Err), error }
            }
            Halt::Stopped(stop, lookahead) => return Err(self.end(stop, lookahead.span)),
        }))
    }

    pub fn end(&mut self, stop: Stop<A::Grammar>, span: Span) -> Ended {
        self.ending = Some(match stop {
            Stop::Accepted => Ok(()),
            _ => Err(self.stack.error(stop, span, 0, None)),
        });
        Ended
    }

    pub fn report(
        &mut self,
        error: &ParseError<A::Grammar>,
        handler: &mut Handler<'_, A::Grammar>,
    ) -> Result<(), Ended> {
        self.first_error.get_or_insert_with(|| error.duplicate());
        if handler(error.duplicate()).is_break() {
            self.ending = Some(Err(error.duplicate()));
            return Err(Ended);
        }
        Ok(())
    }

    #[inline]
    pub fn report_tie(
        &mut self,
        halt: &Halt<'s, A>,
        handler: &mut Handler<'_, A::Grammar>,
    ) -> Result<(), Ended> {
        match halt {
            &Halt::Ambiguous(it) if Driver::<A, W>::HAS_FORKS => {
                self.report(&ParseError::ambiguous(it, self.stack.tables), handler)
            }
            _ => Ok(()),
        }
    }

    /// Puts a question to the open fork, if there is one.
    pub fn ask_fork<R>(&self, question: impl FnOnce(&mut Fork, &States<'_>) -> R) -> Option<R> {
        let forking = <A::Grammar as Compiled>::Forked::get::<Forking<'s, A>>(&self.forking)?;
        forking.ask(|fork| self.stack.view().inspect(None, |real| question(fork, &real)))
    }

    /// Comes before each [`step`](Self::step). Puts in the token that `insert` calls for, and gives
    /// the mode in which `token` is to be lexed again, if any.
    pub fn prepare(
        &mut self,
        token: Token,
        rematch: &mut Rematch<'_>,
    ) -> Result<Option<u8>, Ended> {
        let is_forked = Self::TABLES.forks_fallback(token.terminal);
        let choice = is_forked.then(|| self.stack.next_choice()).flatten();
        self.chosen = choice.map(|it| Self::TABLES.chosen_reading(token.terminal, it));
        #[allow(clippy::while_immutable_condition, reason = "the body ends it")]
        while Driver::<A, W>::HOLDS_TOKENS {
            self.stack.look_at(token, self.source.bytes());
            let rematch = &mut |mode| (!self.is_resuming).then(|| rematch(mode))?;
            let best = |states: States<'_>| match self.chosen {
                Some(terminal) => needed_before(states, terminal).map(Reading::After),
                None => reading_with(states, token.terminal, rematch),
            };
            match self.stack.view().inspect(self.shortcuts.get(), best) {
                Some(Reading::Relexed(mode)) => return Ok(Some(mode)),
                Some(Reading::After(terminal)) => {
                    let inserted = Token { terminal, span: self.stack.behind().place() };
                    let mut lookahead = Lookahead::made_up(inserted, self.source);
                    match self.consume(&mut lookahead, Some(terminal)) {
                        Err(Stop::Forked) => break,
                        consumed => consumed.map_err(|stop| self.end(stop, token.span))?,
                    }
                    self.is_resuming = false;
                }
                _ => break,
            }
        }
        Ok(None)
    }

    /// Consumes one item, splits it into `parts` or, while resuming, drops it. `taken` is told the
    /// token as it was read.
    pub fn step(
        &mut self,
        item: Lexed<'s, A::Token>,
        handler: &mut Handler<'_, A::Grammar>,
        taken: &mut dyn FnMut(Token),
    ) -> Result<Option<Stuck<'s, A>>, Ended> {
        let span = item.as_ref().map_or_else(|flaw| flaw.span(), |lookahead| lookahead.span);
        let terminal = item.as_ref().map_or(Self::TABLES.end_of_input(), |it| it.terminal);
        self.stack.look_at(Token { terminal, span }, self.source.bytes());
        let halt = match item {
            Ok(lookahead) => self.read(lookahead, taken),
            Err(flaw) => Halt::Flaw(flaw),
        };
        if !self.is_resuming {
            return self.stuck(halt);
        }
        match halt {
            Halt::Stopped(Stop::Refused(_), end) if end.is_end() => return Err(Ended),
            Halt::Stopped(Stop::Refused(_), _) => {}
            _ => match self.stuck(halt)? {
                Some(flaw) => self.report(&flaw.error, handler)?,
                None => return Ok(None),
            },
        }
        self.cover(span);
        self.stack.pass(span);
        Ok(None)
    }

    fn read(
        &mut self,
        mut lookahead: LookaheadOf<'s, A>,
        taken: &mut dyn FnMut(Token),
    ) -> Halt<'s, A> {
        let Self { stack, driver, shortcuts, source, .. } = self;
        let token = lookahead.token();
        let fitting =
            match stack.view().inspect(shortcuts.get(), |states| reading(states, token.terminal)) {
                Some(Reading::Whole(terminal)) => Some(terminal),
                Some(Reading::Split) => {
                    self.parts.split(token, Self::TABLES);
                    return Halt::Starved;
                }
                // Reducing now would cut the `error` short.
                _ if self.is_resuming => {
                    return Halt::Stopped(Stop::Refused(token.terminal), lookahead);
                }
                _ => None,
            };
        let fitting = self.chosen.take().or(fitting);
        if lookahead.lacks_payload() {
            driver.is_acting = false;
            stack.drop_values();
        }
        if let Some(terminal) = fitting.filter(|_| !driver.is_acting) {
            lookahead = Lookahead::made_up(Token { terminal, ..token }, *source);
        }
        match self.consume(&mut lookahead, fitting) {
            Ok(()) => {}
            // Without an allocator there is no tape to explore, so the hot loop takes over.
            Err(Stop::Forked) if !cfg!(feature = "alloc") && fitting.is_some() => {
                self.is_resuming = false;
                let unread = forking::<A>(&mut self.forking).map(|it| it.unread(lookahead));
                return match unread {
                    Some(Ok(())) => Halt::Starved,
                    _ => Halt::Stopped(
                        Stop::TooForked,
                        Lookahead::made_up(
                            Token { terminal: Self::TABLES.end_of_input(), ..token },
                            self.source,
                        ),
                    ),
                };
            }
            Err(Stop::Forked) => {
                return Halt::Stopped(Stop::Refused(lookahead.terminal), lookahead);
            }
            Err(stop) => return Halt::Stopped(stop, lookahead),
        }
        (self.position, self.is_resuming) = (token.span.end, false);
        self.stack.pass(token.span);
        taken(lookahead.token());
        Halt::Starved
    }

    /// The lookahead may lack its payload only if the driver is not acting.
    fn consume(
        &mut self,
        lookahead: &mut LookaheadOf<'s, A>,
        fitting: Option<Terminal>,
    ) -> Result<(), Stop<A::Grammar>> {
        assert!(!self.driver.is_acting || !lookahead.lacks_payload());
        let Self { stack, driver, shortcuts, .. } = self;
        // SAFETY: the parse has not ended, and the lookahead has its payload if that is needed.
        unsafe {
            driver.consume::<Shared>(
                &mut stack.machine(Self::TABLES),
                lookahead,
                fitting,
                (shortcuts, None),
            )
        }
    }

    /// Makes the `error` on top of the stack cover this span too.
    pub fn cover(&mut self, span: Span) {
        // SAFETY: the parse has not ended.
        unsafe { self.stack.machine(Self::TABLES) }.stretch(span);
    }

    /// Takes back the last symbol.
    #[cfg(feature = "alloc")]
    pub fn pop(&mut self) {
        // SAFETY: the parse has not ended, and the driver says whether there are values.
        unsafe {
            let mut machine = self.stack.machine(Self::TABLES);
            machine.discard(machine.depth().saturating_sub(1), self.driver.is_acting);
            machine.mark_with(&mut self.shortcuts);
        }
    }

    /// Makes the reductions that `error` causes, pops down to `depth` and shifts `error`.
    pub fn shift_error(
        &mut self,
        depth: usize,
        error: ParseError<A::Grammar>,
    ) -> Result<(), Ended> {
        let Self { stack, driver, shortcuts, source, .. } = self;
        let (span, terminal) = (error.span(), Self::TABLES.error_terminal());
        // SAFETY: the parse has not ended. The state at `depth` shifts `error`, and gets its value.
        let shifted = unsafe {
            let mut machine = stack.machine(Self::TABLES);
            driver.reduce_while(|_| true, &mut machine, *source).and_then(|()| {
                driver.tracer.shift::<A::Grammar>(terminal, span, &[]);
                let extent = machine.discard(depth, driver.is_acting);
                let state = Self::TABLES.shift(Self::TABLES.entry(machine.state, terminal));
                let state = state.expect("a plan pops to a state that shifts `error`");
                if A::Grammar::HOLDS_ERROR && driver.is_acting {
                    machine.place().put(Marker::NEW, error);
                }
                machine.shift(state, extent);
                machine.mark_with(shortcuts);
                if machine.reserve() { Ok(()) } else { Err(Stop::TooDeep) }
            })
        };
        self.is_resuming = true;
        shifted.map_err(|stop| self.end(stop, span))
    }

    /// Runs the actions that need no further token.
    pub fn settle(&mut self, span: Span) -> Result<(), Ended> {
        let Self { stack, driver, source, is_resuming, .. } = self;
        let test = |state| !*is_resuming && Self::TABLES.needs_no_lookahead(state);
        // SAFETY: the parse has not ended.
        let settled =
            unsafe { driver.reduce_while(test, &mut stack.machine(Self::TABLES), *source) };
        settled.map_err(|stop| self.end(stop, span))
    }
}

impl<'s, A: Actions<'s>, O, W: Tracer<'s>> Setup<A, O, W> {
    #[inline(always)]
    pub(super) fn engine(
        self,
        tables: &'static Tables<'static>,
        source: WindowOf<'s, A>,
        recovers: bool,
    ) -> (Engine<'s, A, W>, Marker<O>) {
        let (stack, (driver, output)) = (self.stack(tables), self.driver(recovers));
        (Engine::new(stack, driver, source), output)
    }
}
