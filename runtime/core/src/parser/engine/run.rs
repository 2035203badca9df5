//! The hot loop, into which the lexer, the driver and the actions inline.

use super::actions::Actions;
use super::actions::{Parsed, SourceOf, WindowOf};
use super::compiled::{Compiled, Presence};
use super::driver::{Driver, Hasty, Pace, Stop, Tracer, at_a_fork};
use super::forking::{Forking, ForkingOf};
use super::halt::{Halt, dead_end};
use super::lookahead::Lookahead;
use super::setup::Setup;
use super::stack::Stack;
use super::supply::Supply;
use super::values::{Marker, Values};
use crate::Span;
use crate::lexer::payload::invalid_payload;
use crate::parser::automaton::{Leap, Script, Shortcuts, Tables};
use crate::parser::error::ParseError;
use crate::parser::input::Token;
use crate::parser::plan::reading::{Parts, Reading, needed_before, reading_with};
use crate::source::Window;

#[inline(always)]
pub fn forking<'a, 's, A: Actions<'s>>(
    room: &'a mut ForkingOf<'s, A>,
) -> Option<&'a mut Forking<'s, A>> {
    <A::Grammar as Compiled>::Forked::get_mut(room)
}

/// Consumes tokens for as long as they are taken, and tells `taken` of each. `tables_of` gives a
/// constant, which so stays one in code that is out of line.
///
/// Each rare feature stands behind a constant that the branch itself names. Only then does a debug
/// build of a grammar without the feature leave its generic code uncompiled.
///
/// # Safety
/// The stack must hold values and be fit for a machine with those tables, and the driver be acting.
#[inline(always)]
pub unsafe fn run<'s, P: Pace, A: Actions<'s>, W: Tracer<'s>>(
    (stack, tables_of): (
        &mut Stack<A::Grammar, A::Values>,
        impl Fn() -> &'static Tables<'static> + Copy,
    ),
    driver: &mut Driver<A, W>,
    (supply, source): (&mut impl Supply<'s, A::Token>, WindowOf<'s, A>),
    (parts, shortcuts, room): (&mut Parts, &mut Shortcuts, &mut ForkingOf<'s, A>),
    mut taken: impl FnMut(Span),
) -> Halt<'s, A> {
    // SAFETY: the caller vouches for the stack and its tables.
    let mut machine = unsafe { stack.machine(tables_of()) };
    let tables = machine.tables;
    // A token that waits for an inserted one or was lexed again, and where the last of those began.
    let (mut held, mut relexed) = (None, usize::MAX);
    // What a fork has learnt of the token: its guards' answer, and the choice for its fallback.
    let (mut answer, mut choice) = (None, None);
    loop {
        if held.is_none() {
            (answer, choice) = (None, None);
        }
        let source = supply.window().unwrap_or(source);
        let part = if Driver::<A, W>::TRIES_TOKENS && held.is_none() { parts.pop() } else { None };
        let is_free = part.is_none() && held.is_none();
        let mut lookahead = match forking::<A>(room) {
            Some(forking) if Driver::<A, W>::HAS_FORKS && is_free && forking.holds_any() => {
                at_a_fork();
                if forking.is_open()
                    && let (view, Some(script)) = machine.view_and_script()
                    && let Some(halt) = view.inspect(None, |real| {
                        forking.explore(&real, (driver, script), (supply, source))
                    })
                {
                    return halt;
                }
                let Some((lookahead, given)) = forking.next() else {
                    let (halt, token) = forking.last();
                    machine.look_at(token, supply.window().unwrap_or(source).bytes());
                    return halt;
                };
                answer = given;
                if Driver::<A, W>::TRIES_TOKENS && tables.forks_fallback(lookahead.terminal) {
                    choice = machine.script().and_then(Script::pop);
                }
                lookahead
            }
            _ => {
                let next = match part {
                    Some(part) => Some(Ok(Lookahead::made_up(part, source))),
                    None if Driver::<A, W>::HOLDS_TOKENS && held.is_some() => held.take(),
                    None => supply.next(),
                };
                match next {
                    Some(Ok(lookahead)) => lookahead,
                    Some(Err(error)) => {
                        let token = Token { terminal: tables.end_of_input(), span: error.span() };
                        machine.look_at(token, supply.window().unwrap_or(source).bytes());
                        return Halt::Flaw(error);
                    }
                    None => return Halt::Starved,
                }
            }
        };
        let (Token { terminal: own, span }, mut fitting) = (lookahead.token(), None);
        machine.look_at(lookahead.token(), supply.window().unwrap_or(source).bytes());
        let (mut stop, mut best) = (None, None);
        if Driver::<A, W>::TRIES_TOKENS && tables.forks_fallback(own) {
            stop = choice.is_none().then_some(Stop::Forked);
            best = choice.map(|it| tables.chosen_reading(own, it)).map(|terminal| {
                let needed = Driver::<A, W>::HOLDS_TOKENS
                    .then(|| machine.view().inspect(None, |it| needed_before(it, terminal)));
                needed.flatten().map_or(Reading::Whole(terminal), Reading::After)
            });
        } else if Driver::<A, W>::TRIES_TOKENS && tables.tries(own, machine.recent()) {
            // SAFETY: the state is of these tables, and the grammar was checked against the lexer's kinds.
            let entry = unsafe { tables.entry_unchecked(machine.state, own) };
            let rematch = &mut |mode| {
                if Driver::<A, W>::HOLDS_TOKENS && relexed != span.start {
                    supply.match_again(span, mode)
                } else {
                    None
                }
            };
            best = match machine.simply_takes(entry, own) {
                true => Some(Reading::Whole(own)),
                false => {
                    machine.view().inspect(shortcuts.get(), |it| reading_with(it, own, rematch))
                }
            };
        }
        if Driver::<A, W>::TRIES_TOKENS {
            match best {
                Some(Reading::Split) => {
                    parts.split(lookahead.token(), tables);
                    continue;
                }
                Some(Reading::Relexed(mode)) if Driver::<A, W>::HOLDS_TOKENS => {
                    (held, relexed) = (supply.lex_again(mode, own), span.start);
                    continue;
                }
                Some(Reading::After(terminal)) if Driver::<A, W>::HOLDS_TOKENS => {
                    let inserted = Token { terminal, span: machine.behind().place() };
                    held = Some(Ok(core::mem::replace(
                        &mut lookahead,
                        Lookahead::made_up(inserted, source),
                    )));
                    fitting = Some(terminal);
                }
                Some(Reading::Whole(terminal)) => fitting = Some(terminal),
                _ => {}
            }
        }
        let consumed = match stop {
            Some(stop) => Err(stop),
            None => loop {
                // SAFETY: the loop ends at the first stop but a fork, which consumes nothing.
                let consumed = unsafe {
                    driver.consume::<P>(&mut machine, &mut lookahead, fitting, (shortcuts, answer))
                };
                // Only a token that is read as itself, and has come straight from the input.
                if Driver::<A, W>::HAS_FORKS
                    && let Err(Stop::Forked) = consumed
                    && (!Driver::<A, W>::TRIES_TOKENS || (fitting.is_none() && part.is_none()))
                    && lookahead.terminal == own
                    && let Some(forking) = forking::<A>(room)
                    && let Some(choice) = forking.glance(
                        (tables_of, machine.view(), machine.behind()),
                        lookahead.token(),
                        (supply, source),
                    )
                    && machine.script().is_some_and(|script| script.push(choice).is_ok())
                {
                    continue;
                }
                break consumed;
            },
        };
        match consumed {
            Ok(()) if Driver::<A, W>::HOLDS_TOKENS && held.is_some() => {}
            Ok(()) => {
                machine.pass(lookahead.span);
                taken(lookahead.span);
            }
            Err(Stop::Forked) if Driver::<A, W>::HAS_FORKS => {
                // An inserted token is put in again when the one after it is read.
                let lookahead = held.take().and_then(Result::ok).unwrap_or(lookahead);
                let span = lookahead.span;
                let Some(forking) = forking::<A>(room) else { continue };
                let unread =
                    parts.drain().try_for_each(|it| forking.unread(Lookahead::made_up(it, source)));
                if unread.and_then(|()| forking.unread(lookahead)).is_err() {
                    return Halt::Stopped(
                        Stop::TooForked,
                        Lookahead::made_up(Token { terminal: tables.end_of_input(), span }, source),
                    );
                }
                forking.open(machine.behind());
            }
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
    let source = Window::from(source);
    let tables_of = || const { if W::IS_ON { A::Grammar::PLAIN } else { A::Grammar::FAST } };
    let tables = tables_of();
    let mut stack = setup.stack(tables);
    let (mut driver, output) = setup.driver(false);
    let (mut supply, mut parts, mut shortcuts) = (supply(), Parts::NONE, Shortcuts::default());
    let mut room = ForkingOf::<A>::default();
    // SAFETY: the stack and the driver are new.
    let halt = unsafe {
        let (input, readings) = ((&mut supply, source), (&mut parts, &mut shortcuts, &mut room));
        run::<Hasty, _, _>((&mut stack, tables_of), &mut driver, input, readings, |_| {})
    };
    // SAFETY: `Setup` promises that the entry point's value is an `O`.
    unsafe { outcome::<A, O, W>(halt, &mut stack, output, source.end()) }
}

/// The result of a parse without recovery, in a source of `length` bytes.
///
/// # Safety
/// The loop must have halted so on this stack, and its entry point's value be an `O`.
#[inline(always)]
pub unsafe fn outcome<'s, A: Actions<'s>, O, W: Tracer<'s>>(
    halt: Halt<'s, A>,
    stack: &mut Stack<A::Grammar, A::Values>,
    output: Marker<O>,
    length: usize,
) -> Parsed<'s, A, O> {
    let tables = const { if W::IS_ON { A::Grammar::PLAIN } else { A::Grammar::FAST } };
    match halt {
        // SAFETY: the caller vouches for the value.
        Halt::Stopped(Stop::Accepted, _) => Ok(unsafe { stack.take_output(output) }),
        Halt::Stopped(stop, lookahead) => Err(stack.error(stop, lookahead.span, length, None)),
        Halt::Flaw(error) => Err(ParseError::lexical(error, stack.marked().expected(None))),
        Halt::Dead(item, expected) if Driver::<A, W>::HAS_FORKS => {
            Err(dead_end::<A>(&item, expected, length))
        }
        Halt::Ambiguous(it) if Driver::<A, W>::HAS_FORKS => Err(ParseError::ambiguous(it, tables)),
        _ => unreachable!("only a push parser waits for tokens, and only a fork ends otherwise"),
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
            Stop::TooForked => ParseError::too_forked(span),
            Stop::Accepted | Stop::Forked => unreachable!("accepting and forking are no errors"),
        }
    }
}
