//! The hot loop, into which the lexer, the driver and the actions inline.

use super::actions::Actions;
use super::compiled::Compiled;
use super::driver::{Driver, Hasty, LookaheadOf, Pace, Stop, Tracer};
use super::lookahead::Lookahead;
use super::machine::Machine;
use super::setup::Setup;
use super::stack::Stack;
use super::supply::Supply;
use super::values::Values;
use crate::lexer::payload::invalid_payload;
use crate::parser::automaton::{Leap, Rewrite, Shortcuts, States};
use crate::parser::error::ParseError;
use crate::parser::error::grammar::Grammar;
use crate::parser::plan::reading::{Parts, Reading, reading};
use crate::source::Slicing;
use crate::{Lex, LexError, Span};

pub type SourceOf<'s, A> = <<A as Actions<'s>>::Token as Lex<'s>>::Source;
pub type Parsed<'s, A, O> = Result<O, ParseError<<A as Actions<'s>>::Grammar>>;

/// Why the loop ended.
pub enum Halt<'s, A: Actions<'s>> {
    /// The next token has yet to be fed.
    Starved,
    Flaw(LexError<<A::Grammar as Grammar>::LexerError>),
    Stopped(Stop<A::Grammar>, LookaheadOf<'s, A>),
}

/// Consumes tokens for as long as they are taken, and tells `taken` of each.
///
/// # Safety
/// The machine must have a free slot and hold values, and the driver must be acting.
#[inline(always)]
pub unsafe fn run<'s, P: Pace, A: Actions<'s>, W: Tracer<'s>>(
    mut machine: Machine<'_, A::Grammar, A::Values>,
    driver: &mut Driver<A, W>,
    (supply, source): (&mut impl Supply<'s, A::Token>, &'s SourceOf<'s, A>),
    (parts, shortcuts): (&mut Parts, &mut Shortcuts),
    mut taken: impl FnMut(Span),
) -> Halt<'s, A> {
    let (tables, tries_tokens) = (machine.tables, Driver::<A, W>::TRIES_TOKENS);
    loop {
        let part = if tries_tokens { parts.pop() } else { None };
        let mut lookahead = match part {
            Some(part) => Lookahead::made_up(part, source),
            None => match supply.next() {
                Some(Ok(lookahead)) => lookahead,
                Some(Err(error)) => return Halt::Flaw(error),
                None => return Halt::Starved,
            },
        };
        let (own, mut fitting) = (lookahead.terminal, None);
        if tries_tokens && let Rewrite::Fallback(..) | Rewrite::Split(_) = tables.rewrite(own) {
            // SAFETY: the state is of these tables, and so is a terminal that has a rewrite.
            let entry = unsafe { tables.entry_unchecked(machine.state, own) };
            let best = match machine.simply_takes(entry, own) {
                true => Some(Reading::Whole(own)),
                false => machine.view().inspect(shortcuts.get(), |it: States<'_>| reading(it, own)),
            };
            match best {
                Some(Reading::Split) => {
                    parts.split(lookahead.token(), tables);
                    continue;
                }
                Some(Reading::Whole(terminal)) => fitting = Some(terminal),
                None => {}
            }
        }
        // SAFETY: the loop ends at the first stop, and each token is consumed once.
        match unsafe { driver.consume::<P>(&mut machine, &mut lookahead, fitting, shortcuts) } {
            Ok(()) => taken(lookahead.span),
            Err(stop) => return Halt::Stopped(stop, lookahead),
        }
    }
}

/// Parses up to the first error. Out of line, so that a program with many calls has one copy of the loop.
#[inline(never)]
pub fn parse<'s, A: Actions<'s>, O, W: Tracer<'s>, S: Supply<'s, A::Token>>(
    setup: Setup<A, O, W>,
    source: &'s SourceOf<'s, A>,
    supply: impl FnOnce() -> S,
) -> Parsed<'s, A, O> {
    let tables = const { if W::IS_ON { A::Grammar::PLAIN } else { A::Grammar::FAST } };
    let mut stack = setup.stack(tables);
    let (mut driver, output) = setup.driver(false);
    let (mut supply, mut parts, mut shortcuts) = (supply(), Parts::NONE, Shortcuts::default());
    // SAFETY: the stack and the driver are new.
    let halt = unsafe {
        let (input, readings) = ((&mut supply, source), (&mut parts, &mut shortcuts));
        run::<Hasty, _, _>(stack.machine(tables), &mut driver, input, readings, |_| {})
    };
    match halt {
        // SAFETY: `Setup` promises that the entry point's value is an `O`.
        Halt::Stopped(Stop::Accepted, _) => Ok(unsafe { stack.take_output(output) }),
        Halt::Stopped(stop, lookahead) => {
            Err(stack.error(stop, lookahead.span, source.raw_bytes().len(), None))
        }
        Halt::Flaw(error) => Err(ParseError::lexical(error, stack.marked().expected(None))),
        Halt::Starved => unreachable!("only a push parser waits for tokens"),
    }
}

impl<G: Compiled, V: Values> Stack<G, V> {
    /// The error for a stop at the token at `span`, in a source of `length` bytes.
    #[cold]
    #[inline(never)]
    pub(super) fn error(
        &self,
        stop: Stop<G>,
        span: Span,
        length: usize,
        shortcuts: Option<&dyn Leap>,
    ) -> ParseError<G> {
        let expected = || self.marked().expected(shortcuts);
        match stop {
            Stop::Refused(terminal) => {
                let mut error = ParseError::refusal(terminal, span, length, expected());
                error.set_opener(self.marked().opener(terminal, error.expected_set()));
                error
            }
            Stop::Inconvertible(terminal) => {
                let error = invalid_payload(&G::NAMES.terminals[terminal.index()], span);
                ParseError::lexical(error, expected())
            }
            Stop::Failed(error, span) => ParseError::failed(error, span),
            Stop::TooDeep => ParseError::too_deep(self.depth_limit(), span),
            Stop::Accepted => unreachable!("accepting is no error"),
        }
    }
}
