//! Every error of a text, from a plan that runs on states alone.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::actions::Actions;
use super::actions::WindowOf;
use super::asking::{Asking, setting};
use super::compiled::Compiled;
use super::driver::{Driver, Tracer};
use super::lookahead::Lookahead;
use super::mending::Progress;
use super::setup::Setup;
use super::stack::Stack;
use super::step::Engine;
use super::view::expected;
use crate::Lexer;
use crate::lexer::payload::invalid_payload;
use crate::lexer::replay::{Replay, Shelf};
use crate::parser::automaton::States;
use crate::parser::error::grammar::{Array, Grammar};
use crate::parser::error::{ErrorKind, ParseError};
use crate::parser::plan::{Fault, Step, Trouble, check};

pub struct Checking<G: Grammar> {
    pub errors: Vec<ParseError<G>>,
    /// Empty unless they were asked for.
    #[cfg_attr(not(feature = "tree"), expect(dead_code))]
    pub steps: Vec<Step>,
}

#[inline(never)]
pub fn errors<'s, A: Actions<'s>, O, W: Tracer<'s>>(
    setup: Setup<A, O, W>,
    mut lexer: Lexer<'s, A::Token>,
) -> Vec<ParseError<A::Grammar>> {
    let (source, limits) = (lexer.own_source().into(), (setup.entry_point, setup.max_depth));
    let actions = setup.driver(true).0.actions;
    check_text(actions, &mut Replay::of(&mut lexer), source, limits, false).errors
}

/// The steps hold for either set of tables.
#[inline(never)]
pub fn check_text<'s, A: Actions<'s>>(
    actions: A,
    replay: &mut Replay<'_, 's, A::Token>,
    source: WindowOf<'s, A>,
    (entry_point, max_depth): (usize, usize),
    keeps_steps: bool,
) -> Checking<A::Grammar> {
    let (tables, spot) = (Engine::<A, ()>::TABLES, replay.spot(replay.here()));
    let [start, stack] = [(); 2].map(|()| Stack::new(tables, entry_point, max_depth));
    let driver =
        Driver { actions, tracer: (), is_acting: true, awaits_guards: true, recovers: true };
    let mut engine = Engine::new(stack, driver, source);

    // Guards need the actions, which can only go forwards. So they run first, and their answers are kept.
    let (mut answers, mut first) = (BTreeMap::new(), None);
    if const { A::Grammar::FAST.has_guards() } {
        let mut progress = Progress::new(Some(spot));
        let _ = progress.work(&mut engine, None, replay, &mut |_| ControlFlow::Continue(()));
        replay.settle();
        // A failed action is the end, whatever errors came before it.
        let ending = engine.ending.take().and_then(Result::err);
        let failure =
            ending.filter(|it| it.kind() == ErrorKind::Action || engine.first_error.is_none());
        first = failure.or(engine.first_error.take());
        if first.is_none() && !keeps_steps {
            return Checking { errors: Vec::new(), steps: Vec::new() };
        }
        answers = progress.answers.unwrap_or_default();
    }
    // The engine makes no further move, so only conversions are run from here on.
    let Engine { mut driver, .. } = engine;
    driver.is_acting = true;

    let mut reel = Asking { store: replay, driver: &mut driver, source, answers: Some(&answers) };
    let expected = |states: States<'_>| expected::<A::Grammar>(states).as_ref().to_vec();
    let checked = start.view().inspect(None, |start| {
        check(setting::<A>(source), (start, max_depth), (&mut reel, spot), (&expected, keeps_steps))
    });
    let error = |fault| error::<A>(fault, replay.shelf(), source, max_depth);
    let mut errors: Vec<_> = checked.faults.into_iter().filter_map(error).collect();
    if let Some(first) =
        first.filter(|first| errors.is_empty() || first.kind() == ErrorKind::Action)
    {
        errors.insert(errors.partition_point(|it| it.span().start < first.span().start), first);
    }
    Checking { errors, steps: checked.steps }
}

fn error<'s, A: Actions<'s>>(
    Fault { trouble, span, expected: set, advice, opener }: Fault,
    shelf: &mut Shelf<'s, A::Token>,
    source: WindowOf<'s, A>,
    max_depth: usize,
) -> Option<ParseError<A::Grammar>> {
    let mut expected = <A::Grammar as Grammar>::Set::ZEROED;
    expected.as_mut().iter_mut().zip(set).for_each(|(to, from)| *to = from);
    let mut error = match trouble {
        Trouble::Syntax(found, is_at_end) => ParseError::syntax(found, span, is_at_end, expected),
        Trouble::Flaw(item) => {
            ParseError::lexical(Lookahead::of_item(item, shelf, source).err()?, expected).over(span)
        }
        Trouble::Inconvertible(terminal) => ParseError::lexical(
            invalid_payload(&A::Grammar::NAMES.terminals[terminal.index()], span),
            expected,
        ),
        Trouble::Ambiguous(it) => ParseError::ambiguous(it, A::Grammar::FAST),
        Trouble::TooForked => ParseError::too_forked(span),
        Trouble::TooDeep => ParseError::too_deep(max_depth, span),
    };
    error.advise(advice, opener);
    Some(error)
}
