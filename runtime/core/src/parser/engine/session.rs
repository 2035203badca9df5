//! A parse that outlives an error: one that recovers, or one that is fed.
//!
//! The handler is a `dyn` closure, so that each call of `recover` does not compile a parser again.

use super::actions::Actions;
use super::actions::{Parsed, SourceOf, WindowOf};
use super::driver::{Careful, Driver, Eager, LookaheadOf, Pace, Shared, Stop, Tracer};
use super::halt::{Halt, dead_end};
use super::lookahead::Lookahead;
use super::mending::Mending;
use super::run::run;
use super::setup::Setup;
use super::step::{Engine, Handler};
use super::supply::Supply;
use super::values::Marker;
use super::view::expected;
use crate::Span;
use crate::parser::automaton::{Rewrite, States};
use crate::parser::error::ParseError;
use crate::parser::error::expected::Expected;
use crate::parser::error::grammar::{Array, Grammar};
use crate::parser::input::Token;
use crate::parser::plan::fork::Fork;
use crate::parser::plan::reading::try_parts;

/// Invariant: the entry point's value is an `O`, and every method gets the `RECOVERS` that `new` got.
pub struct Session<'s, A: Actions<'s>, O, W> {
    pub(super) engine: Engine<'s, A, W>,
    pub(super) mending: Mending<'s, A>,
    /// False during a call, and for good after a panic or the end. No machine may start then.
    is_usable: bool,
    /// That of the last token that was fed and not refused.
    last_end: usize,
    output: Marker<O>,
}

// SAFETY: the compiler cannot see through `impl Actions` to the stack's values, which are `Send` if
// the actions are. The other bounds cover the fields that are not plain data or a shared text.
unsafe impl<'s, A, O, W: Send> Send for Session<'s, A, O, W>
where
    A: Actions<'s, Token: Send> + Send,
    ParseError<A::Grammar>: Send,
{
}

/// Parses a whole input, with recovery.
#[inline(never)]
pub fn recover<'s, A: Actions<'s>, O, W: Tracer<'s>, S: Supply<'s, A::Token>>(
    setup: Setup<A, O, W>,
    source: &'s SourceOf<'s, A>,
    supply: impl FnOnce() -> S,
    handler: &mut Handler<'_, A::Grammar>,
) -> Parsed<'s, A, O> {
    let (mut session, mut supply) = (Session::new::<true>(setup, source.into()), supply());
    loop {
        let halt = session.run::<Careful, true>(&mut supply);
        let Session { engine, mending, .. } = &mut session;
        if engine
            .report_tie(&halt, handler)
            .and_then(|()| engine.stuck(halt))
            .and_then(|stuck| mending.pull(engine, stuck, &mut supply, handler))
            .is_err()
        {
            return session.output();
        }
    }
}

impl<'s, A: Actions<'s>, O, W: Tracer<'s>> Session<'s, A, O, W> {
    #[inline]
    pub fn new<const RECOVERS: bool>(setup: Setup<A, O, W>, source: WindowOf<'s, A>) -> Self {
        let (engine, output) = setup.engine(Engine::<A, W>::TABLES, source, RECOVERS);
        Self { engine, mending: Mending::new(), is_usable: true, last_end: 0, output }
    }

    /// Runs the hot loop. The parse must not have ended, and must be able to go on alone.
    #[inline(always)]
    pub(super) fn run<P: Pace, const RECOVERS: bool>(
        &mut self,
        supply: &mut impl Supply<'s, A::Token>,
    ) -> Halt<'s, A> {
        let Engine { stack, driver, parts, shortcuts, forking, source, position, .. } =
            &mut self.engine;
        let (tables, mut count) = (|| Engine::<A, W>::TABLES, 0);
        debug_assert!(driver.is_acting && stack.tables.first_state == tables().first_state);
        let taken = |span: Span| {
            if RECOVERS {
                (*position, count) = (span.end, count + 1);
            }
        };
        let (input, readings) = ((supply, *source), (parts, shortcuts, forking));
        // SAFETY: the callers see to it that the parse has not ended, and that the driver is acting.
        let halt = unsafe { run::<P, _, _>((stack, tables), driver, input, readings, taken) };
        if RECOVERS {
            self.mending.advance(count);
        }
        halt
    }

    /// The result, once the parse is over.
    pub(super) fn output(&mut self) -> Parsed<'s, A, O> {
        // Dropped tokens go first. If one's `Drop` panicked later, the value would be leaked.
        self.mending = Mending::new();
        let Engine { stack, driver, ending, first_error, .. } = &mut self.engine;
        match ending.take() {
            Some(Ok(())) if driver.is_acting => {
                *first_error = None;
                // SAFETY: an accepted stack has the entry point's value and no other.
                Ok(unsafe { stack.take_output(self.output) })
            }
            Some(Err(error)) => Err(self.end_with(error)),
            _ => Err(first_error
                .as_ref()
                .expect("only an error keeps a parse from its value")
                .duplicate()),
        }
    }

    /// Keeps the error that ended a push parser, for its later calls.
    fn end_with(&mut self, error: ParseError<A::Grammar>) -> ParseError<A::Grammar> {
        self.engine.first_error = Some(error.duplicate());
        error
    }

    #[inline]
    pub fn feed<const RECOVERS: bool>(
        &mut self,
        token: A::Token,
        span: Span,
        handler: &mut Handler<'_, A::Grammar>,
    ) -> Parsed<'s, A, ()> {
        if !(Lookahead::is_trivia(&token) && self.is_usable) {
            let lookahead = Lookahead::given(token, span, self.engine.source);
            self.offer::<Eager, RECOVERS>(lookahead, handler)?;
        }
        self.last_end = span.end;
        Ok(())
    }

    pub fn finish<const RECOVERS: bool>(
        &mut self,
        handler: &mut Handler<'_, A::Grammar>,
    ) -> Parsed<'s, A, O> {
        let end = Lookahead::end_after(self.last_end, self.engine.source);
        self.offer::<Shared, RECOVERS>(end, handler)?;
        self.is_usable = false;
        self.output()
    }

    pub fn expected(&self) -> Expected<A::Grammar> {
        let (Engine { stack, shortcuts, source, .. }, mut set) = (&self.engine, Array::ZEROED);
        if self.is_usable {
            let next = (Span::default(), source.bytes());
            let ask = |fork: &mut Fork, real: &States<'_>| {
                fork.expected(
                    real,
                    next,
                    A::Grammar::NAMES,
                    <A::Grammar as Grammar>::Set::as_mut(&mut set),
                );
            };
            if self.engine.ask_fork(ask).is_none() {
                set = stack.before_any().tokens(shortcuts.get());
            }
        }
        Expected::new(set)
    }

    pub fn accepts(&mut self, token: &A::Token, span: Span) -> bool {
        let was_usable = core::mem::replace(&mut self.is_usable, false);
        // SAFETY: a usable parse has not ended, and a guard that panics leaves it unusable.
        let fits = was_usable
            && (Lookahead::is_trivia(token) || unsafe { self.engine.accepts(token, span) });
        self.is_usable = was_usable;
        fits
    }

    /// One call of a push parser. The end of input gives `Ok` if it ends the parse.
    #[inline(always)]
    fn offer<P: Pace, const RECOVERS: bool>(
        &mut self,
        lookahead: LookaheadOf<'s, A>,
        handler: &mut Handler<'_, A::Grammar>,
    ) -> Parsed<'s, A, ()> {
        let (token, is_end) = (lookahead.token(), lookahead.is_end());
        if !self.is_usable {
            return Err(self.refuse_call(token.span));
        }
        let tables = Engine::<A, W>::TABLES;
        if !RECOVERS
            && let Rewrite::Split(_) = tables.rewrite(token.terminal)
            && self.engine.ask_fork(|_, _| ()).is_none()
        {
            self.try_parts(token)?;
        }
        self.is_usable = false;
        let (mut fed, mut halt) = (Some(lookahead), Halt::Starved);
        if !RECOVERS || self.mending.is_idle() && !self.engine.is_resuming {
            halt = loop {
                let halt = self.run::<P, RECOVERS>(&mut fed);
                let goes_on =
                    RECOVERS && Driver::<A, W>::HAS_FORKS && matches!(halt, Halt::Ambiguous(_));
                if !goes_on {
                    break halt;
                } else if self.engine.report_tie(&halt, handler).is_err() {
                    return if is_end { Ok(()) } else { self.output().map(drop) };
                }
            };
            if let Halt::Starved = halt {
                self.is_usable = true;
                return Ok(());
            }
        }
        if const { !RECOVERS } {
            return self.stop(halt);
        }
        let Self { engine, mending, .. } = self;
        let went_on =
            engine.stuck(halt).and_then(|stuck| mending.feed(engine, stuck, fed, handler));
        self.is_usable = went_on.and_then(|()| engine.settle(token.span)).is_ok();
        if self.is_usable || is_end { Ok(()) } else { self.output().map(drop) }
    }

    #[cold]
    fn refuse_call(&self, span: Span) -> ParseError<A::Grammar> {
        let error = self.engine.first_error.as_ref().map(ParseError::duplicate);
        error.unwrap_or_else(|| ParseError::ended(span))
    }

    /// Refuses a token that is to be split before any of its parts is consumed, if one would be refused.
    #[cold]
    fn try_parts(&mut self, token: Token) -> Parsed<'s, A, ()> {
        self.engine.stack.look_at(token, self.engine.source.bytes());
        let Engine { stack, shortcuts, source, .. } = &self.engine;
        let (length, mut outcome) = (source.end(), Ok(()));
        stack.marked().inspect(shortcuts.get(), |states| {
            try_parts(states, token, &mut |states, part| {
                let expected = expected::<A::Grammar>(states);
                outcome = Err(ParseError::refusal(part.terminal, part.span, length, expected));
            });
        });
        outcome
    }

    /// Without recovery, only a refused token leaves a push parser usable.
    #[cold]
    fn stop(&mut self, halt: Halt<'s, A>) -> Parsed<'s, A, ()> {
        let (stop, lookahead) = match halt {
            Halt::Stopped(stop, lookahead) => (stop, lookahead),
            Halt::Dead(item, expected) if Driver::<A, W>::HAS_FORKS => {
                self.is_usable = true;
                return Err(dead_end::<A>(&item, expected, self.engine.source.end()));
            }
            Halt::Ambiguous(it) if Driver::<A, W>::HAS_FORKS => {
                return Err(self.end_with(ParseError::ambiguous(it, self.engine.stack.tables)));
            }
            _ => return Ok(()),
        };
        match stop {
            Stop::Accepted => self.engine.ending = Some(Ok(())),
            Stop::Refused(_) => {
                self.is_usable = true;
                return Err(self.engine.error(stop, lookahead.token()));
            }
            _ => {
                let error = self.engine.error(stop, lookahead.token());
                return Err(self.end_with(error));
            }
        }
        Ok(())
    }
}
