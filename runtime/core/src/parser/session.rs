//! A parse that tries each token on the states before any action runs.
//!
//! Values cannot be put back once they are reduced. So this is what lets `feed` refuse a token
//! without a trace, and lets recovery start from the stack as the last good token left it.

use super::builder::Setup;
use super::direct::Input;
use super::driver::{Driver, LookaheadOf, Stop, with_states};
use super::error::ParseError;
use super::expected::Expected;
use super::grammar::{Actions, Array, Grammar};
use super::lookahead::Lookahead;
use super::reading::{Parts, Rewrite};
use super::recovery::{Handler, Recovery, Shortcuts};
use super::simulate::States;
use super::stack::{Mark, Stack};
use super::tables::Tables;
use super::trace::Tracer;
use super::values::Marker;
use crate::source::Slicing;
use crate::{Lex, LexError, Span};

/// A token, the end of input or a lexical error.
pub(super) type Item<'s, T> = Result<Lookahead<'s, T>, LexError<<T as Lex<'s>>::Error>>;

/// `Err` if the parse cannot go on or, without recovery, if a token is refused.
pub(super) type Outcome<'s, A> = Result<(), ParseError<<A as Actions<'s>>::Grammar>>;

/// Invariant: the driver acts just while the stack holds values, and the entry point's is an `O`.
pub(super) struct Session<'s, A: Actions<'s>, O, R, W> {
    pub stack: Stack<A::Grammar, A::Values>,
    pub driver: Driver<A, W>,
    pub scratch: <A::Grammar as Grammar>::Scratch,
    pub parts: Parts,
    pub source: &'s <A::Token as Lex<'s>>::Source,
    pub recovery: Recovery<'s, A, R>,
    pub shortcuts: Shortcuts,
    /// The end of the last token that was consumed.
    pub position: usize,
    is_accepted: bool,
    /// False during a call, and for good after a panic or a fatal error. No machine may start then.
    is_usable: bool,
    output: Marker<O>,
}

// SAFETY: the compiler cannot see through `impl Actions` to the stack's values, which are `Send` if
// the actions are. The other bounds cover the fields that are not plain data or a shared text.
unsafe impl<'s, A, O, R: Send, W: Send> Send for Session<'s, A, O, R, W>
where
    A: Actions<'s, Token: Send> + Send,
    ParseError<A::Grammar>: Send,
{
}

impl<'s, A: Actions<'s>, O, R: Handler<A::Grammar>, W: Tracer<'s>> Session<'s, A, O, R, W> {
    /// Traces and `error` alternatives can tell when a pass-through reduction is skipped.
    pub const TABLES: &'static Tables<'static> = if W::IS_ON || (R::IS_ON && A::Grammar::USES_ERROR)
    {
        A::Grammar::PLAIN
    } else {
        A::Grammar::FAST
    };

    pub fn new(
        setup: Setup<A, O, W>,
        handler: R,
        source: &'s <A::Token as Lex<'s>>::Source,
    ) -> Self {
        Self {
            stack: Stack::new(Self::TABLES, setup.entry_point, setup.max_depth),
            driver: Driver { actions: setup.actions, tracer: setup.tracer, is_acting: true },
            scratch: Array::ZEROED,
            parts: Parts::NONE,
            source,
            recovery: Recovery::new(handler),
            shortcuts: Shortcuts::default(),
            position: 0,
            is_accepted: false,
            is_usable: true,
            output: setup.output,
        }
    }

    pub fn parse(
        &mut self,
        mut input: impl Input<'s, A::Token>,
    ) -> Result<O, ParseError<A::Grammar>> {
        loop {
            let Some(item) = self.consume_while_valid(&mut input)? else { continue };
            let is_end = item.as_ref().is_ok_and(Lookahead::is_end);
            self.offer(item)?;
            if is_end {
                return self.output();
            }
        }
    }

    /// Takes tokens on one machine for as long as they fit, which is all that valid input needs.
    /// Gives the item that ended this, unless it has been dealt with.
    #[inline(never)]
    fn consume_while_valid(
        &mut self,
        input: &mut impl Input<'s, A::Token>,
    ) -> Result<Option<Item<'s, A::Token>>, ParseError<A::Grammar>> {
        let has_rewrites = const { !Self::TABLES.rewrites.is_empty() };
        let is_steady =
            self.driver.is_acting && self.recovery.is_idle() && self.shortcuts.is_empty();
        let scratch = self.scratch.as_mut();
        // SAFETY: the session is usable.
        let mut machine = unsafe { self.stack.machine(Self::TABLES) };
        let (stop, lookahead) = loop {
            let mut lookahead = match input.next() {
                Ok(lookahead) if is_steady && !lookahead.is_end() => lookahead,
                item => return Ok(Some(item)),
            };
            let fitting = with_states(&machine, |states| {
                let states = States { tables: Self::TABLES, ..states };
                match has_rewrites {
                    true => states.reading(lookahead.kind, scratch),
                    false => states.takes(lookahead.kind, scratch).then_some(lookahead.kind),
                }
            });
            if fitting.is_none() {
                return Ok(Some(Ok(lookahead)));
            }
            if has_rewrites {
                machine.mark();
            }
            // SAFETY: the driver is acting, the loop ends at the first stop, and each token is new.
            let consumed = unsafe {
                self.driver.consume::<false>(&mut machine, &mut lookahead, fitting, scratch)
            };
            if let Err(stop) = consumed {
                break (stop, lookahead);
            }
            self.position = lookahead.span.end;
            self.recovery.note_progress();
        };
        drop(machine);
        self.stopped(stop, lookahead).map(|()| None)
    }

    pub fn feed(&mut self, token: A::Token, span: Span) -> Outcome<'s, A> {
        self.call(span, |session| {
            session.offer(Ok(Lookahead::given(token, span, session.source)))?;
            if session.recovery.is_idle() { session.reduce_without_lookahead(span) } else { Ok(()) }
        })
    }

    pub fn finish(&mut self) -> Result<O, ParseError<A::Grammar>> {
        let end = Lookahead::end(self.source);
        self.call(end.span, |session| session.offer(Ok(end)))?;
        self.is_usable = false;
        self.output()
    }

    pub fn expected(&self) -> Expected<A::Grammar> {
        Expected::new(if self.is_usable {
            self.stack.expected(self.stack.now(), self.shortcuts.get())
        } else {
            Array::ZEROED
        })
    }

    /// Guards one of the push parser's calls.
    fn call(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self) -> Outcome<'s, A>,
    ) -> Outcome<'s, A> {
        if !core::mem::take(&mut self.is_usable) {
            return Err(self.recovery.first_error().unwrap_or_else(|| ParseError::ended(span)));
        }
        let outcome = work(self);
        match &outcome {
            Err(error) if R::IS_ON || error.kind() != crate::ErrorKind::Syntax => {
                self.recovery.end_with(error)
            }
            _ => self.is_usable = true,
        }
        outcome
    }

    /// The result, after the end of input was offered.
    fn output(&mut self) -> Result<O, ParseError<A::Grammar>> {
        if self.is_accepted && self.stack.holds_values() {
            // SAFETY: an accepted stack has the entry point's value and no other.
            return Ok(unsafe { self.stack.take_output(self.output) });
        }
        Err(self.recovery.first_error().expect("only an error keeps a parse from its value"))
    }

    /// Takes the next item, and works through all that need not wait for a later one.
    #[inline]
    fn offer(&mut self, item: Item<'s, A::Token>) -> Outcome<'s, A> {
        let mut next = self.recovery.admit(item);
        loop {
            match next {
                Some(Ok(lookahead)) => self.read(lookahead)?,
                Some(Err(error)) => {
                    let (now, shortcuts) = (self.stack.now(), self.shortcuts.get());
                    self.pass_over(ParseError::lexical(error, &self.stack, now, shortcuts))?
                }
                None => {}
            }
            next = match self.parts.pop() {
                Some((kind, span)) => Some(Ok(Lookahead::made_up(kind, span, self.source))),
                None => self.next_waiting()?,
            };
            if next.is_none() {
                return Ok(());
            }
        }
    }

    #[inline]
    pub fn read(&mut self, mut lookahead: LookaheadOf<'s, A>) -> Outcome<'s, A> {
        let (now, kind, scratch) = (self.stack.now(), lookahead.kind, self.scratch.as_mut());
        if let Rewrite::Split(parts) = Self::TABLES.rewrite(kind)
            && self.stack.inspect(now, self.shortcuts.get(), |states| {
                states.splits(kind, scratch) && (R::IS_ON || states.takes_parts(kind, scratch))
            })
        {
            self.parts.split(parts, lookahead.span);
            return Ok(());
        }
        let reading = match self.reading(&mut lookahead)? {
            Ok(reading) => reading,
            Err(found) => return self.refuse(lookahead, found, self.stack.now()),
        };
        if !self.driver.is_acting {
            lookahead = Lookahead::made_up(reading, lookahead.span, self.source);
        }
        // SAFETY: the session is usable, and a token without its payload comes only when not acting.
        let consumed = unsafe {
            let mut machine = self.stack.machine(Self::TABLES);
            self.driver.consume::<true>(
                &mut machine,
                &mut lookahead,
                Some(reading),
                self.scratch.as_mut(),
            )
        };
        self.shortcuts.keep_to(self.stack.unchanged_depth());
        if let Err(stop) = consumed {
            return self.stopped(stop, lookahead);
        }
        self.position = lookahead.span.end;
        self.recovery.note_progress();
        Ok(())
    }

    /// Deals with a token that seemed to fit, and yet was not simply consumed.
    #[cold]
    fn stopped(&mut self, stop: Stop<A::Grammar>, lookahead: LookaheadOf<'s, A>) -> Outcome<'s, A> {
        let mark = self.stack.at_last_shift();
        match stop {
            Stop::Accepted => {
                self.is_accepted = true;
                Ok(())
            }
            // A guard has changed its answer, or had not been asked.
            Stop::Refused(found) => self.refuse(lookahead, found, mark),
            Stop::Inconvertible(_) => self.pass_over(self.error(stop, lookahead.span, mark)),
            Stop::TooDeep | Stop::Failed(..) => Err(self.fatal(stop, lookahead.span)),
        }
    }

    /// The kind as which the token would be taken or, as `Err`, refused.
    #[inline]
    fn reading(
        &mut self,
        lookahead: &mut LookaheadOf<'s, A>,
    ) -> Result<Result<usize, usize>, ParseError<A::Grammar>> {
        let mut kind = lookahead.kind;
        // Recovery lets a guard change its answer, since it must accept all that `parse` does.
        // `feed` goes by the present answer, since a refusal must change nothing.
        let asks_now = !R::IS_ON && matches!(Self::TABLES.rewrite(kind), Rewrite::Guards(..));
        if asks_now {
            self.reduce_without_lookahead(lookahead.span)?;
            // SAFETY: the session is usable, and the token has its payload.
            let answer =
                unsafe { self.driver.ask_guards(&mut self.stack.machine(Self::TABLES), lookahead) };
            kind = answer.map_err(|stop| self.fatal(stop, lookahead.span))?;
        }
        let scratch = self.scratch.as_mut();
        let reading = self.stack.inspect(self.stack.now(), self.shortcuts.get(), |states| {
            // The same tables, but as a constant that the optimiser can read.
            let states = States { tables: Self::TABLES, ..states };
            if asks_now || Self::TABLES.rewrites.is_empty() {
                states.takes(kind, scratch).then_some(kind)
            } else {
                states.reading(kind, scratch)
            }
        });
        Ok(reading.ok_or(kind))
    }

    fn reduce_without_lookahead(&mut self, span: Span) -> Outcome<'s, A> {
        self.reduce_while(span, |state| Self::TABLES.needs_no_lookahead(state))
    }

    /// Makes the reductions that `error` as the lookahead causes, as long as the state passes `test`.
    pub fn reduce_while(&mut self, span: Span, test: impl Fn(usize) -> bool) -> Outcome<'s, A> {
        let mut lookahead = Lookahead::end(self.source);
        lookahead.span = span;
        loop {
            let state = self.stack.now().state;
            let operation = Self::TABLES.action(state, Self::TABLES.error_terminal());
            if !test(state) || Self::TABLES.reduction(operation).is_none() {
                return Ok(());
            }
            // SAFETY: the session is usable, and the state has this reduction, which `error` never fuses.
            let reduced = unsafe {
                self.driver.reduce(operation, &mut self.stack.machine(Self::TABLES), &mut lookahead)
            };
            self.shortcuts.keep_to(self.stack.unchanged_depth());
            reduced.map_err(|stop| self.fatal(stop, lookahead.span))?;
        }
    }

    /// The error for a stop at the token at `span`, with the tokens expected as of `mark`.
    pub fn error(&self, stop: Stop<A::Grammar>, span: Span, mark: Mark) -> ParseError<A::Grammar> {
        let shortcuts = self.shortcuts.get().filter(|_| mark == self.stack.now());
        ParseError::stopped(stop, span, self.source.raw_bytes().len(), &self.stack, mark, shortcuts)
    }

    /// The error for a failed action, or for a stack that is too deep.
    pub fn fatal(&self, stop: Stop<A::Grammar>, span: Span) -> ParseError<A::Grammar> {
        self.error(stop, span, self.stack.now())
    }
}
