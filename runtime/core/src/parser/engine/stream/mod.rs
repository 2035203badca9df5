//! Parsing a stream: the ordinary loops, which stop whenever the lexer needs more text.
//!
//! Text is discarded only between two runs of a loop, by `holders`. Within a run the stream may
//! grow, and the windows that were handed out stay valid.

mod holders;
mod rewinding;
mod supply;

use core::cell::RefCell;
use std::io;

use super::actions::Actions;
use super::actions::Parsed;
use super::compiled::{Compiled, Textless};
use super::driver::{Careful, Hasty};
use super::effect::Ended;
use super::forking::ForkingOf;
use super::halt::Halt;
use super::mending::Progress;
use super::run::{outcome, run};
use super::session::Session;
use super::setup::Setup;
use super::step::{Engine, Handler, Stuck};
use crate::lexer::stream::DEFAULT_MAX_TOKEN;
use crate::lexer::stream::edge::Edge;
use crate::lexer::stream::inlet::{Failure, Inlet};
use crate::parser::automaton::Shortcuts;
use crate::parser::error::ParseError;
use crate::parser::error::grammar::{Array, Grammar};
use crate::parser::plan::reading::Parts;
use crate::{Lex, Lexer, Streamable};
use holders::{Holders, Positions, locate};
use rewinding::Rewinding;
use supply::Reading;

/// A reader, the lexer's extras and `max_token`.
type Input<'r, 's, T> = (&'r mut dyn io::Read, <T as Lex<'s>>::Extras, Option<usize>);

fn open<'r, 's, A: Actions<'s, Token: Streamable, Grammar: Textless>>(
    (reader, extras, limit): Input<'r, 's, A::Token>,
) -> (Lexer<'s, A::Token>, Inlet<'r>) {
    // SAFETY: by the bounds no code of the user's can keep text, and the lexer stays in this module.
    let (edge, lexer) = unsafe { Edge::new(extras, limit.unwrap_or(DEFAULT_MAX_TOKEN)) };
    (lexer, Inlet { edge, reader, failure: None })
}

/// Parses up to the first error.
#[inline(never)]
pub fn parse<'s, A: Actions<'s, Token: Streamable, Grammar: Textless>, O>(
    setup: Setup<A, O, ()>,
    input: Input<'_, 's, A::Token>,
) -> io::Result<Parsed<'s, A, O>> {
    let (lexer, inlet) = &mut open::<A>(input);
    let tables_of = || const { A::Grammar::FAST };
    let mut stack = setup.stack(tables_of());
    let (mut driver, output) = setup.driver(false);
    let (mut parts, mut shortcuts) = (Parts::NONE, Shortcuts::default());
    let (mut room, mut positions) = (ForkingOf::<A>::default(), Positions::new());
    let parsed = loop {
        let window = inlet.edge.window::<A::Token>();
        // SAFETY: the stack and the driver are new, or the loop has only waited for a token.
        let halt = unsafe {
            let input = (&mut Reading { lexer, inlet }, window);
            let readings = (&mut parts, &mut shortcuts, &mut room);
            run::<Hasty, _, _>((&mut stack, tables_of), &mut driver, input, readings, |_| {})
        };
        if let Some(error) = failure(inlet)? {
            break Err(error);
        } else if !matches!(halt, Halt::Starved) {
            let length = inlet.edge.window::<A::Token>().end();
            // SAFETY: `Setup` promises that the entry point's value is an `O`.
            break unsafe { outcome::<A, O, ()>(halt, &mut stack, output, length) };
        }
        Holders::<A> {
            stack: &mut stack,
            room: &mut room,
            positions: &mut positions,
            openings: None,
        }
        .refill(lexer, inlet);
    };
    Ok(parsed.map_err(|error| locate(error, &positions, &mut inlet.edge)))
}

/// Parses to the end, with recovery.
#[inline(never)]
pub fn recover<'s, A: Actions<'s, Token: Streamable, Grammar: Textless>, O>(
    setup: Setup<A, O, ()>,
    input: Input<'_, 's, A::Token>,
    handler: &mut Handler<'_, A::Grammar>,
) -> io::Result<Parsed<'s, A, O>> {
    let (mut lexer, inlet) = open::<A>(input);
    let (lexer, inlet) = (&mut lexer, &RefCell::new(inlet));
    let mut session = Session::new::<true>(setup, inlet.borrow().edge.window::<A::Token>());
    let positions = &RefCell::new(Positions::new());
    let located = |error| locate(error, &positions.borrow(), &mut inlet.borrow_mut().edge);
    let handler = &mut |error| handler(located(error));
    while inlet.borrow().failure.is_none() {
        let halt =
            session.run::<Careful, true>(&mut Reading { lexer, inlet: &mut inlet.borrow_mut() });
        let Session { engine, mending, .. } = &mut session;
        if inlet.borrow().failure.is_some() {
            break;
        } else if let Halt::Starved = halt {
            engine.source = Holders::of(engine, &mut mending.progress, &mut positions.borrow_mut())
                .refill(lexer, &mut inlet.borrow_mut());
            continue;
        }
        engine.source = inlet.borrow().edge.window::<A::Token>();
        let went_on =
            engine.report_tie(&halt, handler).and_then(|()| engine.stuck(halt)).and_then(|stuck| {
                let Some(stuck) = stuck else { return Ok(()) };
                mend((engine, &mut mending.progress), stuck, (lexer, inlet), positions, handler)
            });
        if went_on.is_err() {
            break;
        }
    }
    let failure = failure(&mut inlet.borrow_mut())?;
    if let Some(error) = &failure {
        _ = handler(error.duplicate());
    }
    Ok(failure.map_or_else(|| session.output(), Err).map_err(located))
}

/// Goes on from an error until the hot loop can. With many errors that may be never.
fn mend<'s, A: Actions<'s>>(
    (engine, progress): (&mut Engine<'s, A, ()>, &mut Progress<'s, A>),
    stuck: Stuck<'s, A>,
    (lexer, inlet): (&mut Lexer<'s, A::Token>, &RefCell<Inlet<'_>>),
    positions: &RefCell<Positions>,
    handler: &mut Handler<'_, A::Grammar>,
) -> Result<(), Ended> {
    if stuck.error.lex_error().is_some_and(|it| it.is_too_long()) {
        _ = engine.report(&stuck.error, handler);
        engine.ending = Some(Err(stuck.error));
        return Err(Ended);
    }
    let (mut stuck, mut ahead) = (Some(stuck), None);
    loop {
        let mut store = Rewinding::new(lexer, inlet);
        if let Some((ahead, discarded)) = ahead.take() {
            progress.resume(store.resume(ahead, discarded));
        }
        progress.work(engine, stuck.take(), &mut store, handler)?;
        let Some((spot, error)) = progress.pause() else {
            drop(store);
            inlet.borrow_mut().edge.show(lexer);
            return Ok(());
        };
        if inlet.borrow().failure.is_some() {
            return Err(
                error.map_or(Ended, |error| engine.report(&error, handler).err().unwrap_or(Ended))
            );
        }
        let (paused, start) = (store.pause(spot), engine.source.start);
        let (positions, edge) = (&mut positions.borrow_mut(), &mut inlet.borrow_mut().edge);
        let mut holders = Holders::of(engine, progress, positions);
        holders.discard(lexer, edge);
        engine.source = holders.release(lexer, edge);
        ahead = Some((paused, engine.source.start - start));
    }
}

/// What ends the parse, if the stream can go no further.
fn failure<G: Grammar>(inlet: &mut Inlet<'_>) -> io::Result<Option<ParseError<G>>> {
    match inlet.failure.take() {
        Some(Failure::Io(error)) => Err(error),
        Some(Failure::TooLong(span)) => {
            Ok(Some(ParseError::lexical(inlet.too_long(span), G::Set::ZEROED)))
        }
        None => Ok(None),
    }
}
