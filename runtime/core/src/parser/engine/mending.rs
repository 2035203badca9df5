//! Recovery with an allocator: asks a plan what to do at each error, and reads on from its tape.

use alloc::collections::BTreeMap;
use core::iter::Empty;

use super::actions::Actions;
use super::asking::{Asking, setting};
use super::driver::{Driver, LookaheadOf, Stop, Tracer};
use super::lookahead::Lookahead;
use super::run::Halt;
use super::step::{Ended, Engine, Handler, Stuck};
use super::supply::{Supply, unpack};
use crate::parser::automaton::{Rewrite, Script, Terminal};
use crate::parser::error::ParseError;
use crate::parser::error::grammar::Grammar;
use crate::parser::input::{Item, Mark, Nature, Queue, Shelved, Spot, Store, Tape};
use crate::parser::plan::fork::Fork;
use crate::parser::plan::{Blocked, Explored, Planner, Remedy, explore};
use crate::source::Slicing;

pub struct Mending<'s, A: Actions<'s>> {
    progress: Progress<'s, A>,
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
        Self { planner: Planner::default(), tape, mark, error: None, scripted: 0, answers }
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
                let Some(blocked) = self.plan(engine, store, mark) else { break };
                self.follow(blocked, engine, store, handler)?;
            } else if self.may_leave(engine, mark) && store.release(self.tape.spot(mark)) {
                (self.tape, self.mark) = (Tape::default(), None);
                self.planner.leave_tape();
            } else {
                let Some((item, rest)) = self.tape.next(mark, store) else { break };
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
        let (input, most) =
            ((&mut self.tape, &mut reel as _, mark), (source.raw_bytes(), usize::MAX));
        let explored = stack.view().inspect(None, |real| {
            explore((&mut fork, &mut script), (&real, stack.behind()), input, most)
        });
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
        let Engine { stack, driver, shortcuts, source, position, .. } = engine;
        let (expected, spans) =
            (self.error.as_ref()?.expected_set(), |index| stack.view().span(index));
        let mut reel = Asking { store, driver, source: *source, answers: None };
        stack.view().inspect(shortcuts.get(), |states| {
            let (setting, input) = (setting::<A>(source), (&mut self.tape, &mut reel as _));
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
        if let Some(advice) = advice {
            error.advise(advice, opener);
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
