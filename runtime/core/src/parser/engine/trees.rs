//! Builds a tree: in the hot loop while the text is valid, and else from the steps of a check.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::actions::Actions;
use super::actions::SourceOf;
use super::asking::converts;
use super::compiled::Compiled;
use super::driver::{Driver, Hasty, Stop, Tracer};
use super::effect::Performed;
use super::errors::{Checking, check_text};
use super::halt::Halt;
use super::lookahead::Lookahead;
use super::machine::{Machine, Place};
use super::run::run;
use super::setup::Setup;
use super::stack::Stack;
use super::step::Engine;
use super::values::{One, Values};
use crate::lexer::replay::{Probe, Replay};
use crate::parser::automaton::{Entry, Reduction, Rewrite, Shortcuts};
use crate::parser::error::ParseError;
use crate::parser::input::Token;
use crate::parser::plan::Move;
use crate::parser::plan::reading::Parts;
use crate::parser::shape::{Direct, Drawn, Flat, LONGEST_SOURCE, Specialized, mended};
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
    let Checking { mut errors, steps } =
        check_text(actions, &mut replay, source.into(), limits, true);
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
    let builder = Direct::new(source.raw_bytes().len());
    let actions = Building { builder, real, source, probe: PhantomData };
    let mut driver =
        Driver { actions, tracer: (), is_acting: true, awaits_guards: false, recovers: false };
    let mut stack = Stack::new(tables, entry_point, max_depth);
    let (mut parts, mut shortcuts) = (Parts::NONE, Shortcuts::default());
    let mut room = Default::default();
    // SAFETY: the stack and the driver are new.
    let halt = unsafe {
        let (input, readings) =
            ((replay.hurry(), source.into()), (&mut parts, &mut shortcuts, &mut room));
        run::<Hasty, _, _>((&mut stack, || A::Grammar::FAST), &mut driver, input, readings, |_| {})
    };
    if let Halt::Stopped(Stop::Accepted, _) = halt
        && let Some(flat) =
            driver.actions.builder.finish(A::Grammar::BLUEPRINT.tokens, replay.trivia())
    {
        return Some(flat);
    }
    replay.start_again();
    None
}

/// Actions that build a tree and no values. They run the real conversions only to see if they fail.
struct Building<'a, 'p, 's, A: Actions<'s>, W> {
    builder: Direct,
    real: &'a mut Driver<A, W>,
    source: &'s SourceOf<'s, A>,
    probe: PhantomData<Probe<'p, A::Token>>,
}

// SAFETY: a probe has the kinds of the real lexer. No value is ever read or needs dropping, and a
// slot has room for the text that a shift may put there.
unsafe impl<'p, 's: 'p, A: Actions<'s, Grammar: Drawn>, W: Tracer<'s>> Actions<'s>
    for Building<'_, 'p, 's, A, W>
{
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
            let holds = !may_fail || converts(self.real, self.source.into(), lookahead.token());
            let token = holds.then(|| Probe::new((to.target.index(), None)));
            // SAFETY: without guards, any operation but a production's is the token's fallback.
            return Ok(unsafe { lookahead.converted(to.target.index(), token) });
        }
        let (builder, token) = (&mut self.builder, lookahead.token());
        let production = Entry::new(operation).production();
        let job = Reducing { builder, machine, token, production };
        if const { A::Grammar::IS_SPECIALIZED } {
            return A::Grammar::specialize(production, job).expect("it has every production");
        }
        let reduction = tables.reduction(Entry::new(operation)).expect("it is a production's");
        job.reduce(production, reduction, false)
    }

    #[inline(always)]
    fn stash(&self, _: Self::Token, _: Place<'_, Self::Values>) {}

    #[inline(always)]
    fn note_shift(&mut self, lookahead: &Lookahead<'s, Self::Token>) {
        self.builder.shift(lookahead.terminal.index(), lookahead.span);
    }
}

/// Invariant: the tables call for `production`, and the stack has no values.
struct Reducing<'a, 'm, G: Compiled, V: Values> {
    builder: &'a mut Direct,
    machine: &'a mut Machine<'m, G, V>,
    token: Token,
    production: usize,
}

impl<G: Compiled + Drawn, V: Values> Specialized for Reducing<'_, '_, G, V> {
    type Output = Performed<G>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<const PRODUCTION: usize>(self) -> Performed<G> {
        let (reduction, is_simple) = const {
            let reduction = G::FAST.reduction(Entry::of_production(PRODUCTION)).unwrap();
            (reduction, G::BLUEPRINT.is_simple(PRODUCTION, reduction.length))
        };
        self.reduce(PRODUCTION, reduction, is_simple)
    }
}

impl<G: Compiled + Drawn, V: Values> Reducing<'_, '_, G, V> {
    /// Apart from `run`, so that a debug build has one copy.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(self, production: usize, reduction: Reduction, is_simple: bool) -> Performed<G> {
        let Self { builder, machine, token, .. } = self;
        assert!(production == self.production);
        if reduction.is_fused {
            builder.shift(token.terminal.index(), token.span);
        }
        match is_simple {
            true => builder.reduce_simple(G::BLUEPRINT, production, reduction.length),
            false => builder.reduce(G::BLUEPRINT, production, reduction.length),
        }
        // SAFETY: by the invariant, as the reduction is that of `production`.
        unsafe { machine.make_in_place(reduction, token.span) }
    }
}
