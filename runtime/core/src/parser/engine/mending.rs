//! Recovery with an allocator: asks a plan what to do at each error, and reads on from its tape.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::iter::Empty;

use super::actions::Actions;
use super::asking::{Asking, setting};
use super::driver::{Driver, LookaheadOf, Stop, Tracer};
use super::effect::Ended;
use super::halt::Halt;
use super::lookahead::Lookahead;
use super::step::{Engine, Handler, Stuck};
use super::supply::{Supply, unpack};
use crate::parser::automaton::{Rewrite, Script, Terminal};
use crate::parser::error::ParseError;
use crate::parser::error::grammar::Grammar;
use crate::parser::input::{Item, Mark, Nature, Queue, Shelved, Spot, Store, Stream, Tape};
use crate::parser::plan::fork::Fork;
use crate::parser::plan::{Blocked, Explored, Opening, Planner, Remedy, Setting, explore};

pub struct Mending<'s, A: Actions<'s>> {
    pub progress: Progress<'s, A>,
    /// The tokens that a push parser holds back.
    queue: Queue<'s, A::Token, Empty<Shelved<'s, A::Token>>>,
}

pub struct Progress<'s, A: Actions<'s>> {
    planner: Planner,
    tape: Tape,
    /// Where the parser reads, unless it has gone on alone.
    mark: Option<Mark>,
    /// The error of the item there, until there is a plan for it.
    error: Option<ParseError<A::Grammar>>,
    /// The rank up to which the stack's script holds the choices at forks.
    scripted: u64,
    /// That of the last error. Beyond it, the tape has what the lexer would give again.
    last_rank: u64,
    /// As in a [`Setting`].
    pub openings: Vec<(usize, Opening)>,
    /// If they are wanted: what guarded tokens were read as, by their starts. The parser then stays on the tape.
    pub answers: Option<BTreeMap<usize, Terminal>>,
}

impl<'s, A: Actions<'s>> Mending<'s, A> {
    #[inline]
    pub fn new() -> Self {
        Self { progress: Progress::new(None), queue: Queue::new(None, A::Grammar::NAMES.terminals) }
    }

    #[inline]
    pub fn advance(&mut self, tokens: usize) {
        self.progress.planner.advance(tokens);
    }

    #[inline]
    pub fn is_idle(&self) -> bool {
        self.progress.mark.is_none()
    }

    /// Goes on until the hot loop can.
    pub fn pull<W: Tracer<'s>>(
        &mut self,
        engine: &mut Engine<'s, A, W>,
        mut stuck: Option<Stuck<'s, A>>,
        supply: &mut impl Supply<'s, A::Token>,
        handler: &mut Handler<'_, A::Grammar>,
    ) -> Result<(), Ended> {
        supply.lend(A::Grammar::NAMES.terminals, &mut |store| {
            self.progress.work(engine, stuck.take(), store, handler)
        })
    }

    /// Goes on as far as the tokens that a push parser was fed allow.
    pub fn feed<W: Tracer<'s>>(
        &mut self,
        engine: &mut Engine<'s, A, W>,
        stuck: Option<Stuck<'s, A>>,
        fed: Option<LookaheadOf<'s, A>>,
        handler: &mut Handler<'_, A::Grammar>,
    ) -> Result<(), Ended> {
        fed.into_iter().for_each(|fed| self.queue.push(unpack(Ok(fed))));
        self.progress.work(engine, stuck, &mut self.queue, handler)
    }
}

impl<'s, A: Actions<'s>> Progress<'s, A> {
    /// With a `start`, it reads from there and keeps the guards' answers.
    #[inline]
    pub fn new(start: Option<Spot>) -> Self {
        let mut tape = Tape::default();
        let (mark, answers) = (start.map(|spot| tape.mark(spot)), start.map(|_| BTreeMap::new()));
        Self {
            planner: Planner::default(),
            tape,
            mark,
            error: None,
            scripted: 0,
            last_rank: 0,
            openings: Vec::new(),
            answers,
        }
    }

    #[inline(never)]
    pub fn work<W: Tracer<'s>>(
        &mut self,
        engine: &mut Engine<'s, A, W>,
        stuck: Option<Stuck<'s, A>>,
        store: &mut dyn Store<'s, A::Token>,
        handler: &mut Handler<'_, A::Grammar>,
    ) -> Result<(), Ended> {
        if let Some(Stuck { item, error }) = stuck {
            let (before, item, after) = store.take_back(unpack(item), engine.position);
            let (mark, rest) = (self.tape.mark(before), self.tape.mark(after));
            let rest = self.tape.prepend(engine.parts.drain(), rest);
            self.tape.set(mark, item, rest);
            (self.mark, self.error, self.scripted) = (Some(mark), Some(error), 0);
        }
        while let Some(mark) = self.mark {
            if self.error.is_some() {
                self.last_rank = self.tape.rank(mark);
                let Some(blocked) = self.plan(engine, store, mark) else { break };
                self.follow(blocked, engine, store, handler)?;
            } else if self.may_leave(engine, mark) && store.release(self.tape.spot(mark)) {
                (self.tape, self.mark) = (Tape::default(), None);
                self.planner.leave_tape();
            } else if store.stream().is_some_and(|stream| self.should_pause(stream, mark)) {
                break;
            } else {
                let Some((item, rest)) = self.tape.next(mark, store) else { break };
                let Some(_) = catch_up(engine, store) else { break };
                if Driver::<A, W>::HAS_FORKS
                    && !self.explore(engine, store, (mark, item), handler)?
                {
                    break;
                }
                self.read(engine, store, (mark, item, rest), handler)?;
            }
        }
        Ok(())
    }

    /// Gives the stack its script for the next item, unless it has one. False if more must be fed first.
    fn explore<W: Tracer<'s>>(
        &mut self,
        engine: &mut Engine<'s, A, W>,
        store: &mut dyn Store<'s, A::Token>,
        (mark, item): (Mark, Item),
        handler: &mut Handler<'_, A::Grammar>,
    ) -> Result<bool, Ended> {
        if self.tape.rank(mark) < self.scripted {
            return Ok(true);
        }
        let (Engine { stack, driver, source, .. }, mut script) = (&mut *engine, Script::default());
        let (mut reel, mut fork) =
            (Asking { store, driver, source: *source, answers: None }, Fork::default());
        let (input, most) = ((&mut self.tape, &mut reel as _, mark), (source.bytes(), usize::MAX));
        let explored = stack.view().inspect(None, |real| {
            explore((&mut fork, &mut script), (&real, stack.behind()), input, most)
        });
        match catch_up(engine, store) {
            Some(true) => return self.explore(engine, store, (mark, item), handler),
            Some(false) => {}
            None => return Ok(false),
        }
        let explored = explored.and_then(|it| match it {
            Explored::Dead(last, _) => {
                fork.close(&mut script).map(|_| Explored::Closed(self.tape.rank(last), None))
            }
            _ => Ok(it),
        });
        let Explored::Closed(rank, tie) =
            explored.map_err(|_| engine.end(Stop::TooForked, item.token.span))?
        else {
            return Ok(false);
        };
        self.scripted = rank;
        engine.stack.follow(&mut script);
        tie.map_or(Ok(()), |it| engine.report_tie(&Halt::Ambiguous(it), handler)).map(|()| true)
    }

    fn may_leave<W>(&self, engine: &Engine<'s, A, W>, mark: Mark) -> bool {
        let is_steady = engine.driver.is_acting && !engine.is_resuming && self.answers.is_none();
        is_steady
            && self.tape.ends_at(mark)
            && self.tape.rank(mark) >= self.scripted
            && !self.planner.is_wary(mark)
    }

    /// Whether to drop the tape here and lex the rest of it anew, so that memory does not follow the input.
    fn should_pause(&self, stream: &dyn Stream<'s, A::Token>, mark: Mark) -> bool {
        (self.tape.is_spent(mark) || stream.is_due())
            && stream.may_pause(self.tape.spot(mark))
            && self.tape.rank(mark) > self.last_rank
            && self.tape.rank(mark) >= self.scripted
            && self.tape.is_as_lexed(mark)
            && !self.planner.is_wary(mark)
    }

    /// Where the parser has stopped on the tape, and the error there that it has not handed over.
    #[cfg(feature = "std")]
    pub fn pause(&mut self) -> Option<(Spot, Option<ParseError<A::Grammar>>)> {
        Some((self.tape.spot(self.mark?), self.error.take()))
    }

    /// Goes on with a new tape, from `spot`.
    #[cfg(feature = "std")]
    pub fn resume(&mut self, spot: Spot) {
        (self.tape, self.scripted, self.last_rank) = (Tape::default(), 0, spot.rank);
        self.mark = Some(self.tape.mark(spot));
        self.planner.leave_tape();
    }

    fn read<W: Tracer<'s>>(
        &mut self,
        engine: &mut Engine<'s, A, W>,
        store: &mut dyn Store<'s, A::Token>,
        (mark, item, rest): (Mark, Item, Mark),
        handler: &mut Handler<'_, A::Grammar>,
    ) -> Result<(), Ended> {
        if !item.is_flaw()
            && let Some(mode) =
                engine.prepare(item.token, &mut |it| self.tape.match_again(mark, store, it))?
            && let Some(branch) = self.tape.lex_again(mark, store, mode)
        {
            self.mark = Some(branch);
            return Ok(());
        }
        if catch_up(engine, store).is_none() {
            return Ok(());
        }
        let (lexed, mut answer) = (Lookahead::of_item(item, store.shelf(), engine.source), None);
        let stuck = engine.step(lexed, handler, &mut |token| answer = Some(token.terminal))?;
        self.planner.advance(answer.is_some().into());
        let answer = answer.or_else(|| stuck.as_ref()?.error.refused());
        let rewrite = engine.stack.tables.rewrite(item.token.terminal);
        let is_guarded = matches!(rewrite, Rewrite::Fallback(..) | Rewrite::Guards(..));
        if let (Some(answers), Some(answer)) = (&mut self.answers, answer)
            && is_guarded
            && engine.driver.is_acting
            && item.nature == Nature::Lexed
        {
            answers.insert(item.token.span.start, answer);
        }
        let Some(Stuck { item: lexed, error }) = stuck else {
            self.mark = Some(self.tape.prepend(engine.parts.drain(), rest));
            return Ok(());
        };
        if !item.is_flaw() {
            self.tape.set(mark, item.put_back(unpack(lexed), store.shelf()), rest);
        }
        self.error = Some(error);
        Ok(())
    }

    fn plan<W: Tracer<'s>>(
        &mut self,
        engine: &mut Engine<'s, A, W>,
        store: &mut dyn Store<'s, A::Token>,
        mark: Mark,
    ) -> Option<Blocked> {
        // A stream may read on while the plan is made, which then lacks the text of those tokens.
        loop {
            let planner = self.planner.before_end();
            let blocked = self.plan_once(engine, store, mark);
            if !catch_up(engine, store)? {
                return blocked;
            }
            self.planner = planner;
        }
    }

    fn plan_once<W: Tracer<'s>>(
        &mut self,
        engine: &mut Engine<'s, A, W>,
        store: &mut dyn Store<'s, A::Token>,
        mark: Mark,
    ) -> Option<Blocked> {
        let Engine { stack, driver, shortcuts, source, position, .. } = engine;
        let setting = Setting { openings: &self.openings, ..setting::<A>(*source) };
        let (expected, spans) =
            (self.error.as_ref()?.expected_set(), |index| stack.view().span(index));
        let mut reel = Asking { store, driver, source: *source, answers: None };
        stack.view().inspect(shortcuts.get(), |states| {
            let input = (&mut self.tape, &mut reel as _);
            self.planner.mend(
                setting,
                (states, &spans),
                input,
                (mark, *position, stack.behind()),
                expected,
            )
        })
    }

    fn follow<W: Tracer<'s>>(
        &mut self,
        Blocked { remedy, advice, opener }: Blocked,
        engine: &mut Engine<'s, A, W>,
        store: &mut dyn Store<'s, A::Token>,
        handler: &mut Handler<'_, A::Grammar>,
    ) -> Result<(), Ended> {
        let Some(mut error) = self.error.take() else { return Ok(()) };
        self.scripted = 0;
        let is_news = advice.map(|advice| error.advise(advice, opener)).is_some();
        store.stream().into_iter().for_each(|it| error.locate(&mut |offset| it.locate(offset)));
        if is_news {
            engine.report(&error, handler)?;
        }
        match remedy {
            Remedy::Alternative { depth, gap } => {
                engine.shift_error(depth, error)?;
                gap.into_iter().for_each(|gap| engine.cover(gap));
            }
            Remedy::Resume { pops, mark, flaws } => {
                for flaw in flaws {
                    let halt = Lookahead::of_item(flaw, store.shelf(), engine.source)
                        .err()
                        .map(Halt::Flaw);
                    if let Some(flaw) = engine.stuck(halt.unwrap_or(Halt::Starved))? {
                        engine.report(&flaw.error, handler)?;
                    }
                }
                (0..pops).for_each(|_| engine.pop());
                self.mark = Some(mark);
            }
            Remedy::GiveUp => return Err(Ended),
        }
        Ok(())
    }
}

/// Gives the engine all the text that a stream has read, and tells whether that is more than it
/// had. `None` if the stream has failed.
fn catch_up<'s, A: Actions<'s>, W>(
    engine: &mut Engine<'s, A, W>,
    store: &dyn Store<'s, A::Token>,
) -> Option<bool> {
    let Some(stream) = store.stream() else { return Some(false) };
    let end = core::mem::replace(&mut engine.source, stream.window()).end();
    (!stream.has_failed()).then(|| engine.source.end() > end)
}
