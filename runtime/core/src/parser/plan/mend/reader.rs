//! Reads the input on states alone, from any point that it has been at.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::explore::{Explored, explore};
use super::outline::{Misfit, Open, Opening, Outline, Outlines};
use super::stacks::{Position, Stacks};
use super::text::Text;
use crate::Span;
use crate::parser::automaton::{
    Ambiguity, Behind, Exhausted, Names, Recent, Rewrite, Script, States, Tables, Terminal, has_bit,
};
use crate::parser::input::{Item, Mark, Nature, Reel, Tape, Token};
use crate::parser::plan::fork::Fork;
use crate::parser::plan::reading::{Parts, Reading, choose};
use crate::source::Window;

/// How far a fork is followed to compare repairs.
const FORK_HORIZON: usize = 64;

/// The source, and what the grammar's tokens look like in it.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub text: Window<'a>,
    /// Those of the symbols on the stack whose text a stream has discarded, by their starts.
    pub openings: &'a [(usize, Opening)],
    pub names: &'a Names<'a>,
    /// The first literal of each kind.
    pub literals: &'a [Option<&'a str>],
    /// The kind that a word has unless it is a keyword.
    pub word: Option<Terminal>,
}

/// A parser at some place of the input.
#[derive(Clone, Copy)]
pub struct Point {
    pub position: Position,
    pub mark: Mark,
    pub outline: Outline,
    pub behind: Behind,
    pub scripted: Scripted,
}

/// The choices that are yet to be made of an explored fork.
#[derive(Clone, Copy, Default)]
pub struct Scripted {
    /// A range of the stacks' script.
    next: u32,
    end: u32,
    /// The rank up to which it holds.
    rank: u64,
}

/// A token that was taken.
#[derive(Clone, Copy)]
pub struct Taken {
    /// With the terminal that it, or its last part, was read as.
    pub token: Token,
    pub misfit: Option<(Misfit, Option<Open>)>,
    /// What `insert` put in before it.
    pub inserted: Option<Token>,
    pub recent: Recent,
}

pub struct Reader<'a> {
    pub setting: Setting<'a>,
    pub text: Text<'a>,
    pub stacks: Stacks<'a>,
    pub outlines: Outlines<'a>,
    pub tape: &'a mut Tape,
    pub reel: &'a mut dyn Reel,
    /// What words have proved to be, where no guard could say.
    pub learnt: BTreeMap<&'a [u8], Terminal>,
    pub fork: Option<Box<Fork>>,
}

impl<'a> Reader<'a> {
    /// Also gives the point of the real parser, which is at `mark`, after a token that ends at `end`.
    pub fn new(
        setting: Setting<'a>,
        (states, real_span): (States<'a>, &'a dyn Fn(usize) -> Option<Span>),
        (tape, reel): (&'a mut Tape, &'a mut dyn Reel),
        (mark, end, behind): (Mark, usize, Behind),
    ) -> (Self, Point) {
        let (text, (stacks, position)) = (Text(setting.text), Stacks::new(states));
        let (outlines, outline) = Outlines::new((text, setting.openings), &stacks, real_span, end);
        let reader = Self {
            setting,
            text,
            stacks,
            outlines,
            tape,
            reel,
            learnt: BTreeMap::new(),
            fork: None,
        };
        (reader, Point { position, mark, outline, behind, scripted: Scripted::default() })
    }

    pub fn tables(&self) -> &'a Tables<'a> {
        self.stacks.tables()
    }

    /// The lexer's kinds, but those that only `insert` makes.
    pub fn kinds(&self) -> impl Iterator<Item = Terminal> + use<'a> {
        let tables = self.tables();
        (0..tables.end_of_input().index()).map(Terminal::new).filter(|&it| !tables.hides(it))
    }

    /// That of `token` as the next at `point`.
    #[inline]
    pub fn recent(&self, point: &Point, token: Token) -> Recent {
        match self.tables().minds_context() {
            true => point.behind.before(token.terminal, token.span.start, self.text.0),
            false => Recent::NONE,
        }
    }

    pub fn literal(&self, terminal: Terminal) -> Option<&'a str> {
        self.setting.literals.get(terminal.index()).copied().flatten()
    }

    /// Whether it ends or separates something, and is no closer of a pair.
    pub fn is_separator(&self, terminal: Terminal) -> bool {
        has_bit(self.setting.names.closers, terminal.index()) && !self.outlines.is_closer(terminal)
    }

    #[inline]
    pub fn item(&mut self, mark: Mark) -> Option<(Item, Mark)> {
        self.tape.next(mark, self.reel)
    }

    pub fn is_end(&self, item: &Item) -> bool {
        !item.is_flaw() && item.token.terminal == self.tables().end_of_input()
    }

    /// The items from `mark` on, up to `count` of them and short of the end, and the place after each.
    pub fn items(&mut self, mut mark: Mark, count: usize) -> Vec<(Item, Mark)> {
        let mut items = Vec::new();
        while items.len() < count
            && let Some((item, next)) = self.item(mark).filter(|(item, _)| !self.is_end(item))
        {
            items.push((item, next));
            mark = next;
        }
        items
    }

    pub fn innermost(&self, mut point: Point) -> Option<Open> {
        self.outlines.innermost(&self.stacks, point.position, &mut point.outline)
    }

    /// Shifts a token as the very terminal that it has.
    #[inline]
    pub fn shift(&mut self, point: &mut Point, token: Token) -> Option<Taken> {
        self.shift_as(point, token, token.terminal)
    }

    #[inline]
    pub fn shift_as(
        &mut self,
        point: &mut Point,
        lexed: Token,
        terminal: Terminal,
    ) -> Option<Taken> {
        let (recent, token) = (self.recent(point, lexed), Token { terminal, ..lexed });
        let shift = |stacks: &mut Stacks<'_>, from| stacks.shift_after(from, terminal, recent);
        let (after, inserted) = self.scripted(point, shift)?;
        let inserted = inserted.map(|terminal| Token { terminal, span: point.behind.place() });
        let before = core::mem::replace(&mut point.position, after);
        let misfit =
            self.outlines.advance(&self.stacks, &mut point.outline, [before, after], token);
        point.behind.pass(recent, token.span);
        Some(Taken { token, misfit, inserted, recent })
    }

    /// Makes a move with the point's choices at forks. The stacks then have those that it made.
    #[inline]
    fn scripted<R>(
        &mut self,
        point: &mut Point,
        step: impl FnOnce(&mut Stacks<'a>, Position) -> Option<R>,
    ) -> Option<R> {
        let Scripted { next, end, .. } = &mut point.scripted;
        self.stacks.choices.clear();
        self.stacks.scripted = *next as usize..*end as usize;
        let result = step(&mut self.stacks, point.position);
        (*next, self.stacks.scripted) =
            ((*end).min(*next + self.stacks.choices.len() as u32), 0..0);
        result
    }

    /// Gives the point its choices, if its next item meets a fork for which it has none. After a dead
    /// end, `dead` is shown the fork before that is closed.
    pub fn explore(
        &mut self,
        point: &mut Point,
        (item, most): (Item, usize),
        dead: &mut dyn FnMut(&mut Fork, &States<'_>, Mark, Span),
    ) -> Result<Option<Ambiguity>, Exhausted> {
        if self.tables().forks.is_none()
            || item.is_flaw()
            || self.tape.rank(point.mark) < point.scripted.rank
        {
            return Ok(None);
        }
        (point.scripted, self.stacks.has_forked) = (Scripted::default(), false);
        self.reading(point, item);
        let rewrite = self.tables().rewrite(item.token.terminal);
        if !self.stacks.has_forked && matches!(rewrite, Rewrite::None) {
            return Ok(None);
        }
        let (fork, mut script) = (&mut **self.fork.get_or_insert_default(), Script::default());
        let input = (&mut *self.tape, &mut *self.reel as _, point.mark);
        let explored = self.stacks.glimpse(point.position, |real| {
            let explored =
                explore((fork, &mut script), (&real, point.behind), input, (self.text.0, most))?;
            if let Explored::Dead(mark, span) = explored {
                dead(fork, &real, mark, span);
                fork.close(&mut script)?;
            }
            Ok(explored)
        });
        self.stacks.tries += fork.steps();
        let (rank, tie) = match explored? {
            Explored::Closed(rank, tie) => (rank, tie),
            Explored::Dead(mark, _) => (self.tape.rank(mark), None),
            Explored::Starved => (0, None),
        };
        let next = self.stacks.script.len() as u32;
        self.stacks.script.extend(core::iter::from_fn(|| script.pop()));
        point.scripted = Scripted { next, end: self.stacks.script.len() as u32, rank };
        Ok(tie)
    }

    /// Puts a terminal in before `next`, as `insert` does.
    pub fn insert(&mut self, point: &mut Point, terminal: Terminal, next: Token) -> Option<Token> {
        let recent = self.recent(point, next);
        point.position =
            self.scripted(point, |stacks, from| stacks.shift_only(from, terminal, recent))?;
        Some(Token { terminal, span: point.behind.place() })
    }

    /// What the guards of a token say, or else what its word has proved to be.
    pub fn guarded(&mut self, item: Item) -> Option<Terminal> {
        let learnt = self.learnt.get(self.text.of(item.token.span)).copied();
        learnt.or_else(|| self.reel.guarded(item))
    }

    /// Reads the token after the point's mark under the best of its readings, and moves on to `next`.
    /// If it is to be lexed again, only moves to that branch. After a refusal, the point is spoilt.
    fn read(&mut self, point: &mut Point, item: Item, next: Mark) -> Option<()> {
        let (tables, mut pending) = (self.tables(), Parts::NONE);
        pending.push(item.token);
        while let Some(part) = pending.pop() {
            match self.reading(point, Item { token: part, ..item })? {
                Reading::Whole(terminal) => _ = self.shift_as(point, part, terminal)?,
                Reading::Split => pending.split(part, tables),
                Reading::After(terminal) => {
                    self.insert(point, terminal, part)?;
                    pending.push(part);
                }
                Reading::Relexed(mode) => {
                    point.mark = self.tape.lex_again(point.mark, self.reel, mode)?;
                    return Some(());
                }
            }
        }
        point.mark = next;
        Some(())
    }

    /// A guard's answer counts even if it does not fit. A token that is read whole after an `insert`
    /// is just `Whole`, as shifting it puts the other in.
    pub fn reading(&mut self, point: &mut Point, item: Item) -> Option<Reading> {
        let (tables, own, recent) =
            (self.tables(), item.token.terminal, self.recent(point, item.token));
        let is_guarded = |terminal| matches!(tables.rewrite(terminal), Rewrite::Guards(..));
        if is_guarded(own)
            && let Some(answer) = self.guarded(item)
        {
            return Some(Reading::Whole(answer));
        }
        if let (true, Rewrite::Fallback(to, _)) = (tables.forks_fallback(own), tables.rewrite(own))
            && point.scripted.next < point.scripted.end
        {
            point.scripted.next += 1;
            let falls_back = self.stacks.script[point.scripted.next as usize - 1] == 1;
            return Some(Reading::Whole(if falls_back { to.target } else { own }));
        }
        let mut best = |from: Position| {
            let takes = &mut |inserted: Option<Terminal>, terminal| {
                let from =
                    inserted.map_or(Some(from), |it| self.stacks.shift_only(from, it, recent));
                from.is_some_and(|from| self.stacks.shift_only(from, terminal, recent).is_some())
            };
            let reading = choose(tables, (own, recent), takes, &mut |it| {
                self.tape.match_again(point.mark, self.reel, it)
            })?;
            let Reading::After(inserted) = reading else { return Some((reading, from)) };
            Some((reading, self.stacks.shift_only(from, inserted, recent)?))
        };
        let reading = match best(point.position)? {
            (after @ Reading::After(_), between) => match best(between)?.0 {
                whole @ Reading::Whole(_) => whole,
                _ => after,
            },
            (reading, _) => reading,
        };
        match (reading, tables.rewrite(own)) {
            (Reading::Whole(terminal), Rewrite::Fallback(to, _))
                if terminal != own && is_guarded(to.target) =>
            {
                Some(Reading::Whole(self.guarded(item).unwrap_or(terminal)))
            }
            (reading, _) => Some(reading),
        }
    }

    /// Moves past the next item, and tells whether that was the end of input. A flaw stands as the
    /// token that it was meant to be, if that fits.
    #[inline]
    pub fn advance(&mut self, point: &mut Point) -> Option<bool> {
        let (item, next) = self.item(point.mark)?;
        self.explore(point, (item, FORK_HORIZON), &mut |_, _, _, _| {}).ok()?;
        match item.nature {
            Nature::Flaw { meant: Some(terminal), .. } => {
                _ = self.shift(point, Token { terminal, ..item.token })
            }
            Nature::Flaw { .. } | Nature::Unclosed => self.stacks.tries += 1,
            Nature::Lexed | Nature::MadeUp => match self.tables().rewrite(item.token.terminal) {
                Rewrite::None => _ = self.shift(point, item.token)?,
                _ => return self.read(point, item, next).map(|()| false),
            },
        }
        point.mark = next;
        Some(self.is_end(&item))
    }
}
