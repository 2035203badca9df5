//! Builds a tree: in the hot loop while the text is valid, and else from the steps of a check.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::actions::Actions;
use super::asking::converts;
use super::compiled::Compiled;
use super::driver::{Driver, Hasty, Stop, Tracer};
use super::errors::{Checking, check_text};
use super::lookahead::Lookahead;
use super::machine::{Machine, Performed, Place};
use super::run::{Halt, SourceOf, run};
use super::setup::Setup;
use super::stack::Stack;
use super::step::Engine;
use super::values::One;
use crate::lexer::replay::{Probe, Replay};
use crate::parser::automaton::{Entry, Rewrite, Shortcuts, Terminal};
use crate::parser::error::ParseError;
use crate::parser::error::grammar::Grammar;
use crate::parser::plan::Move;
use crate::parser::plan::reading::Parts;
use crate::parser::shape::{Builder, Drawn, Flat, LONGEST_SOURCE, mended};
use crate::source::Slicing;
use crate::{Lexer, Span};

#[inline(never)]
pub fn tree<'s, A: Actions<'s, Grammar: Drawn>, O, W: Tracer<'s>>(
    setup: Setup<A, O, W>,
    source: &'s SourceOf<'s, A>,
    lexer: impl FnOnce(&'s SourceOf<'s, A>) -> Lexer<'s, A::Token>,
) -> (Flat, Vec<ParseError<A::Grammar>>) {
    let is_too_large = source.raw_bytes().len() > LONGEST_SOURCE;
    let source = if is_too_large { source.cut(Span::default()) } else { source };
    let (mut lexer, limits) = (lexer(source), (setup.entry_point, setup.max_depth));
    let (mut replay, (mut driver, _)) = (Replay::of(&mut lexer), setup.driver(true));
    // Guards need the actions, and a trace must not show a first attempt.
    if const { !W::IS_ON && !A::Grammar::FAST.has_guards() }
        && !is_too_large
        && let Some(flat) = of_valid_text(&mut driver, &mut replay, source, limits)
    {
        return (flat, Vec::new());
    }
    let Driver { actions, mut tracer, .. } = driver;
    let Checking { mut errors, steps } = check_text(actions, &mut replay, source, limits, true);
    let tables = Engine::<A, W>::TABLES;
    let mut trace = |next: Move| match next {
        Move::Shift(it) => {
            tracer.shift::<A::Grammar>(it.terminal, it.span, source.cut(it.span).raw_bytes());
        }
        Move::Error(_, span) => tracer.shift::<A::Grammar>(tables.error_terminal(), span, &[]),
        Move::Reduce { production, .. } => tracer.reduce::<A::Grammar>(production),
        Move::Begin(_) | Move::Pop(_) | Move::Accept => {}
    };
    let start = (tables, tables.start(limits.0));
    let flat = mended(A::Grammar::BLUEPRINT, start, (&steps, replay.trivia()), &mut trace);
    if is_too_large {
        errors = alloc::vec![ParseError::too_large()];
    }
    (flat, errors)
}

/// After `None`, `replay` is back at the start and knows what each callback did.
#[inline(never)]
fn of_valid_text<'s, A: Actions<'s, Grammar: Drawn>, W: Tracer<'s>>(
    real: &mut Driver<A, W>,
    replay: &mut Replay<'_, 's, A::Token>,
    source: &'s SourceOf<'s, A>,
    (entry_point, max_depth): (usize, usize),
) -> Option<Flat> {
    let tables = A::Grammar::FAST;
    let builder = Builder::new(A::Grammar::BLUEPRINT, source.raw_bytes().len());
    let (actions, tracer) =
        (Idle { real, source, probe: PhantomData }, Building::<A::Grammar>(builder, PhantomData));
    let mut driver = Driver { actions, tracer, is_acting: true, awaits_guards: false };
    let mut stack = Stack::new(tables, entry_point, max_depth);
    let (mut parts, mut shortcuts) = (Parts::NONE, Shortcuts::default());
    // SAFETY: the stack and the driver are new.
    let halt = unsafe {
        let (input, readings) = ((replay.hurry(), source), (&mut parts, &mut shortcuts));
        run::<Hasty, _, _>(stack.machine(tables), &mut driver, input, readings, |_| {})
    };
    if let Halt::Stopped(Stop::Accepted, _) = halt {
        return Some(driver.tracer.0.finish(replay.trivia()));
    }
    replay.start_again();
    None
}

/// Actions that make no values, and run the real conversions only to see if they fail.
struct Idle<'a, 'p, 's, A: Actions<'s>, W> {
    real: &'a mut Driver<A, W>,
    source: &'s SourceOf<'s, A>,
    probe: PhantomData<Probe<'p, A::Token>>,
}

// SAFETY: a probe has the kinds of the real lexer. No value is ever read or needs dropping, and a
// slot has room for the text that a shift may put there.
unsafe impl<'p, 's: 'p, A: Actions<'s>, W: Tracer<'s>> Actions<'s> for Idle<'_, 'p, 's, A, W> {
    type Grammar = A::Grammar;
    type Token = Probe<'p, A::Token>;
    type Values = One<&'s SourceOf<'s, A>>;

    #[inline(always)]
    unsafe fn perform(
        &mut self,
        operation: usize,
        machine: &mut Machine<'_, A::Grammar, Self::Values>,
        lookahead: &mut Lookahead<'s, Self::Token>,
    ) -> Performed<A::Grammar> {
        let tables = A::Grammar::FAST;
        if Driver::<A, W>::HAS_REWRITES
            && tables.reduction(Entry::new(operation)).is_none()
            && let Rewrite::Fallback(to, may_fail) = tables.rewrite(lookahead.terminal)
        {
            let holds = !may_fail || converts(self.real, self.source, lookahead.token());
            let token = holds.then(|| Probe::new((to.target.index(), None)));
            // SAFETY: without guards, any operation but a production's is the token's fallback.
            return Ok(unsafe { lookahead.converted(to.target.index(), token) });
        }
        // SAFETY: the tables call for this production, and the stack has no values.
        unsafe { machine.reduce_in_place(operation, lookahead.span) }
    }

    #[inline(always)]
    fn stash(&self, _: Self::Token, _: Place<'_, Self::Values>) {}
}

struct Building<G>(Builder, PhantomData<G>);

impl<G: Compiled + Drawn> Tracer<'_> for Building<G> {
    const IS_ON: bool = true;

    #[inline(always)]
    fn shift<H: Grammar>(&mut self, terminal: Terminal, span: Span, _: &[u8]) {
        self.0.shift(terminal.index(), span);
    }

    #[inline(always)]
    fn reduce<H: Grammar>(&mut self, production: usize) {
        let reduction = G::FAST.reduction(Entry::of_production(production));
        self.0.reduce(G::BLUEPRINT, production, reduction.map_or(0, |it| it.length));
    }
}
