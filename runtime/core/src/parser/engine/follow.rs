//! Takes the steps that a plan decides on.

use super::actions::Actions;
use super::backlog::{Ahead, Backlog};
use super::compiled::Compiled;
use super::driver::{Driver, LookaheadOf, Shared, Stop, Tracer};
use super::lookahead::Lookahead;
use super::run::SourceOf;
use super::stack::Stack;
use super::supply::Supply;
use super::values::Marker;
use crate::Span;
use crate::lexer::payload::invalid_payload;
use crate::parser::automaton::{Rewrite, Shortcuts, States, Tables, Terminal};
use crate::parser::error::ParseError;
use crate::parser::error::advice::Advice;
use crate::parser::error::grammar::Grammar;
use crate::parser::plan::{Consumed, Ended, Follower, Input, Token};
use crate::source::Slicing;

pub type Handler<'h, G> = dyn FnMut(ParseError<G>) + 'h;

/// A parse that can go on after a refused token.
///
/// Invariant: the driver acts just while the stack holds values. Once there is an ending, and after
/// a panic, no machine may start.
pub struct Engine<'s, A: Actions<'s>, W> {
    pub stack: Stack<A::Grammar, A::Values>,
    pub driver: Driver<A, W>,
    pub backlog: Backlog<'s, A::Token>,
    pub shortcuts: Shortcuts,
    pub source: &'s SourceOf<'s, A>,
    /// The end of the last token that was consumed.
    pub position: usize,
    /// The error of the token that was last refused.
    pub refusal: Option<ParseError<A::Grammar>>,
    pub first_error: Option<ParseError<A::Grammar>>,
    /// `Ok` if the input was accepted.
    pub ending: Option<Result<(), ParseError<A::Grammar>>>,
}

impl<'s, A: Actions<'s>, W: Tracer<'s>> Engine<'s, A, W> {
    /// Traces and `error` alternatives can tell when a pass-through reduction is skipped.
    pub const fn tables(recovers: bool) -> &'static Tables<'static> {
        A::Grammar::FULL[(W::IS_ON || (recovers && A::Grammar::USES_ERROR)) as usize]
    }

    /// The error for a stop at a token.
    #[cold]
    pub fn error(&mut self, stop: Stop<A::Grammar>, token: Token) -> ParseError<A::Grammar> {
        let (tables, length) = (self.stack.tables, self.source.raw_bytes().len());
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

    /// Ends the parse at a stop, or puts back what it stopped at.
    #[cold]
    pub fn hold(
        &mut self,
        stop: Stop<A::Grammar>,
        lookahead: LookaheadOf<'s, A>,
    ) -> Result<Consumed, Ended> {
        let (item, consumed) = match stop {
            Stop::Refused(_) => (Ok(lookahead), Consumed::Refused),
            Stop::Inconvertible(terminal) => {
                let name = &A::Grammar::NAMES.terminals[terminal.index()];
                (Err(invalid_payload(name, lookahead.span)), Consumed::Flawed)
            }
            _ => return Err(self.end(stop, lookahead.span)),
        };
        self.backlog.put_back(item);
        Ok(consumed)
    }

    pub fn end(&mut self, stop: Stop<A::Grammar>, span: Span) -> Ended {
        self.ending = Some(match stop {
            Stop::Accepted => Ok(()),
            _ => Err(self.stack.error(stop, span, 0, None)),
        });
        Ended
    }
}

/// Invariant: the engine runs the tables of a parse that recovers. No step follows an `Ended`.
pub struct Follow<'a, 'b, 's, A: Actions<'s>, W> {
    pub engine: &'a mut Engine<'s, A, W>,
    pub supply: Option<&'a mut (dyn Supply<'s, A::Token> + 'b)>,
    pub handler: &'a mut Handler<'b, A::Grammar>,
}

impl<'s, A: Actions<'s>, W: Tracer<'s>> Follow<'_, '_, 's, A, W> {
    const TABLES: &'static Tables<'static> = Engine::<A, W>::tables(true);

    fn take(
        &mut self,
        lookahead: &mut LookaheadOf<'s, A>,
        fitting: Option<Terminal>,
    ) -> Result<(), Stop<A::Grammar>> {
        let Engine { stack, driver, shortcuts, source, position, .. } = &mut *self.engine;
        if let Some(terminal) = fitting.filter(|_| !driver.is_acting) {
            *lookahead = Lookahead::made_up(Token { terminal, span: lookahead.span }, *source);
        }
        // SAFETY: the parse has not ended, and a token without its payload comes only when not acting.
        unsafe {
            driver.consume::<Shared>(
                &mut stack.machine(Self::TABLES),
                lookahead,
                fitting,
                shortcuts,
            )
        }?;
        *position = lookahead.span.end;
        Ok(())
    }

    fn hand_over(&mut self, error: ParseError<A::Grammar>) {
        self.engine.first_error.get_or_insert_with(|| error.duplicate());
        (self.handler)(error);
    }

    fn pop_token(&mut self) -> LookaheadOf<'s, A> {
        let item = self.engine.backlog.pop(self.engine.source);
        item.and_then(Result::ok).expect("a plan reads only a token that it has seen")
    }
}

impl<'s, A: Actions<'s>, W: Tracer<'s>> Follower for Follow<'_, '_, 's, A, W> {
    fn inspect(&mut self, inspect: &mut dyn FnMut(States<'_>, &mut dyn Input)) {
        let Engine { stack, backlog, shortcuts, .. } = &mut *self.engine;
        let mut ahead = Ahead { backlog, supply: self.supply.as_deref_mut() };
        stack.view().inspect(shortcuts.get(), |states| inspect(states, &mut ahead));
    }

    fn goes_on_alone(&self) -> bool {
        self.engine.driver.is_acting && self.engine.backlog.is_empty()
    }

    fn consume(&mut self, fitting: Option<Terminal>) -> Result<Consumed, Ended> {
        let mut lookahead = self.pop_token();
        let Err(stop) = self.take(&mut lookahead, fitting) else { return Ok(Consumed::Taken) };
        if let Stop::Refused(found) = stop {
            self.engine.refusal = Some(self.engine.error(Stop::Refused(found), lookahead.token()));
        }
        self.engine.hold(stop, lookahead)
    }

    fn insert(&mut self, terminal: Terminal) -> Result<Consumed, Ended> {
        let Engine { stack, driver, source, position, .. } = &mut *self.engine;
        let token = Token { terminal, span: Span::new(*position, *position) };
        let mut lookahead = Lookahead::made_up(token, *source);
        if lookahead.built.is_none() {
            driver.is_acting = false;
            stack.drop_values();
        }
        match self.take(&mut lookahead, Some(terminal)) {
            Ok(()) => Ok(Consumed::Taken),
            Err(Stop::Refused(_) | Stop::Inconvertible(_)) => Ok(Consumed::Refused),
            Err(stop) => Err(self.engine.end(stop, token.span)),
        }
    }

    fn split(&mut self) {
        let token = self.pop_token().token();
        self.engine.backlog.parts.split(token, Self::TABLES);
    }

    fn skip(&mut self) {
        let Engine { stack, backlog, shortcuts, source, .. } = &mut *self.engine;
        if let Some(Err(error)) = backlog.pop(source) {
            let error = ParseError::lexical(error, stack.marked().expected(shortcuts.get()));
            self.hand_over(error);
        }
    }

    fn cover(&mut self, span: Span) {
        // SAFETY: the parse has not ended.
        unsafe { self.engine.stack.machine(Self::TABLES) }.stretch(span);
    }

    fn report(&mut self, advice: Advice) {
        if let Some(mut error) = self.engine.refusal.as_ref().map(ParseError::duplicate) {
            error.advise(advice);
            self.hand_over(error);
        }
    }

    fn shift_error(&mut self, depth: usize) -> Result<(), Ended> {
        let Engine { stack, driver, shortcuts, source, refusal, .. } = &mut *self.engine;
        let error = refusal.take().expect("`error` stands for a refused token");
        let (span, terminal) = (error.span(), Self::TABLES.error_terminal());
        // SAFETY: the parse has not ended. The state at `depth` shifts `error`, and gets its value.
        let shifted = unsafe {
            let mut machine = stack.machine(Self::TABLES);
            driver.reduce_while(|_| true, &mut machine, source).and_then(|()| {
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
        shifted.map_err(|stop| self.engine.end(stop, span))
    }

    #[cfg(feature = "alloc")]
    fn ask_guards(&mut self, count: usize) -> Result<(), Ended> {
        if !Driver::<A, W>::HAS_REWRITES || !self.engine.driver.is_acting {
            return Ok(());
        }
        self.inspect(&mut |_, input| _ = input.item(count - 1));
        let Engine { stack, driver, backlog, .. } = &mut *self.engine;
        let asked = backlog.items.iter_mut().take(count).try_for_each(|(item, guarded)| {
            let Ok(lookahead) = item else { return Ok(()) };
            // SAFETY: the parse has not ended, and a token that waits has its payload.
            let answer = unsafe { driver.ask_guards(&mut stack.machine(Self::TABLES), lookahead) };
            *guarded = answer.map_err(|error| (error, lookahead.span))?;
            Ok(())
        });
        asked.map_err(|(error, span)| self.engine.end(Stop::Failed(error, span), span))
    }
}
