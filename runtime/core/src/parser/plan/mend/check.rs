//! Parses a whole text on states alone. With no action to undo, a repair may go back anywhere.

use alloc::vec::Vec;

use super::outline::Misfit;
use super::planner::{Planner, Verdict, Way, retreat, touching_flaws, unreported};
use super::race::Repair;
use super::reader::{Point, Reader, Scripted, Setting, Taken};
use super::search::finish;
use super::slips::{Past, RECENT, Seen, Slips};
use super::way_out::Distances;
use crate::Span;
use crate::parser::automaton::{Ambiguity, Behind, Recent, Rewrite, State, States, Terminal};
use crate::parser::error::advice::{Advice, Opener};
use crate::parser::input::{Item, Mark, Nature, Reel, Spot, Tape, Token};
use crate::parser::plan::alternative::after_error;
use crate::parser::plan::fork::Fork;
use crate::parser::plan::reading::Reading;

/// How much text after each of how many errors may have misled the guards.
const DOUBTED_BYTES: usize = 2_000;
const DOUBTED_ERRORS: usize = 8;

/// One step through the repaired text.
#[derive(Clone, Copy)]
pub enum Step {
    /// What the tables' questions are told of the next token.
    Look(Recent),
    /// The position of the choice at the next fork.
    Choose(u16),
    /// With the terminal that it is read as. One that `insert` puts in is empty.
    Take(Token),
    /// It is empty, unless it stands for text that is malformed or misspelt.
    Insert(Token),
    Drop(Token),
    /// Text that is no token.
    Skip(Span),
    Refuse,
    /// Reduce as `error` calls for, pop down to this depth, and shift it.
    Error(usize, Span),
    /// Give up the symbols above this depth.
    Pop(usize),
}

pub enum Trouble {
    /// With what was found there, and whether the parse failed at the end of input.
    Syntax(Terminal, bool),
    Flaw(Item),
    /// The text is no payload for this terminal.
    Inconvertible(Terminal),
    TooDeep,
    Ambiguous(Ambiguity),
    TooForked,
}

pub struct Fault {
    pub trouble: Trouble,
    pub span: Span,
    pub expected: Vec<u8>,
    pub advice: Advice,
    pub opener: Option<Opener>,
}

pub struct Checked {
    pub faults: Vec<Fault>,
    /// Empty unless they were asked for.
    pub steps: Vec<Step>,
    pub is_accepted: bool,
}

/// Gives an error's set of expected tokens.
pub type Expect<'e> = dyn Fn(States<'_>) -> Vec<u8> + 'e;

struct Checker<'a> {
    reader: Reader<'a>,
    planner: Planner,
    distances: Distances,
    past: Past,
    point: Point,
    checked: Checked,
    expected: &'a Expect<'a>,
    keeps_steps: bool,
    /// The phrases in which errors began.
    doubted: Vec<Span>,
    /// The last token whose fallback failed, which is a flaw on the tape from then on.
    inconvertible: Option<(Mark, Terminal)>,
    /// The place that no reading of a fork gets past, and what any would have taken there.
    dead_end: Option<(u64, Vec<u8>)>,
}

/// `start` are the states before any token, and `spot` is the place of the first.
pub fn check(
    setting: Setting<'_>,
    (start, max_depth): (States<'_>, usize),
    (reel, spot): (&mut dyn Reel, Spot),
    (expected, keeps_steps): (&Expect<'_>, bool),
) -> Checked {
    let mut tape = Tape::default();
    let mark = tape.mark(spot);
    let (reader, point) =
        Reader::new(setting, (start, &|_| None), (&mut tape, reel), (mark, 0, Behind::START));
    let mut checker = Checker {
        reader,
        planner: Planner::default(),
        distances: Distances::default(),
        past: Past::default(),
        point,
        checked: Checked { faults: Vec::new(), steps: Vec::new(), is_accepted: false },
        expected,
        keeps_steps,
        doubted: Vec::new(),
        inconvertible: None,
        dead_end: None,
    };
    while checker.advance(max_depth).is_some() {}
    if keeps_steps && !checker.checked.is_accepted {
        checker.conclude();
    }
    checker.checked
}

impl Checker<'_> {
    fn step(&mut self, step: Step) {
        if self.keeps_steps {
            self.checked.steps.push(step);
        }
    }

    /// `step` is for the token itself.
    #[inline]
    fn take(&mut self, taken: &Taken, step: Step) {
        self.look(taken.recent);
        taken.inserted.into_iter().for_each(|it| self.step(Step::Take(it)));
        self.step(step);
    }

    fn look(&mut self, recent: Recent) {
        if !self.reader.tables().tests.is_empty() {
            self.step(Step::Look(recent));
        }
        if self.keeps_steps && !self.reader.stacks.choices.is_empty() {
            self.checked.steps.extend(self.reader.stacks.choices.drain(..).map(Step::Choose));
        }
    }

    /// Drops the rest of the text, and finishes the stack.
    fn conclude(&mut self) -> Option<()> {
        let (item, point) = (self.reader.item(self.point.mark)?.0, self.point);
        let (read_as, steps) = (item.token.terminal, 0);
        let here = Seen { point, item, read_as, misfit: None, is_unsure: false, steps };
        let (at, repair) = match finish(&mut self.reader, &mut self.distances, point) {
            None => retreat(&mut self.reader, &mut self.distances, &here)?,
            repair => (here, repair),
        };
        self.apply(&here, &at, &repair?, true)?;
        let (end, length) = (self.reader.tables().end_of_input(), self.reader.text.0.end());
        let taken = self
            .reader
            .shift(&mut self.point, Token { terminal: end, span: Span::new(length, length) })?;
        self.take(&taken, Step::Take(taken.token));
        Some(())
    }

    /// Makes a repair. Unless it `is_change`, it only reads a token as another terminal.
    fn apply(&mut self, error: &Seen, at: &Seen, repair: &Repair, is_change: bool) -> Option<()> {
        let (mut point, position) =
            (Point { scripted: Scripted::default(), ..at.point }, at.point.position);
        if at.point.mark == error.point.mark && position.stack != error.point.position.stack {
            self.step(Step::Pop(self.reader.stacks.depth(position.stack)));
        }
        let stands_in = !is_change || self.reader.stands_in(repair);
        for item in repair.removed.iter().filter(|_| !stands_in) {
            let Span { start, end } = item.token.span;
            self.set_aside(*item, Span::new(start, repair.cut.unwrap_or(end)));
        }
        for &(mut token) in &repair.made {
            let taken = self.reader.shift(&mut point, token)?;
            token.span.end = if stands_in { token.span.end } else { token.span.start };
            self.take(&taken, if is_change { Step::Insert(token) } else { Step::Take(token) });
        }
        self.point = repair.after;
        Some(())
    }

    fn set_aside(&mut self, item: Item, span: Span) {
        match item.nature {
            Nature::Lexed | Nature::MadeUp => self.step(Step::Drop(Token { span, ..item.token })),
            Nature::Flaw { .. } => self.step(Step::Skip(span)),
            Nature::Unclosed => {}
        }
    }

    /// Moves past one item or one error. `None` at the end.
    fn advance(&mut self, max_depth: usize) -> Option<()> {
        let (item, next) = self.reader.item(self.point.mark)?;
        if self.reader.tables().forks.is_some() {
            self.explore(item)?;
        }
        let (point, steps) = (self.point, self.checked.steps.len());
        let mut seen = Seen {
            point,
            item,
            read_as: item.token.terminal,
            misfit: None,
            is_unsure: false,
            steps,
        };
        let is_plain = matches!(self.reader.tables().rewrite(seen.read_as), Rewrite::None);
        if !item.is_flaw() && !is_plain && !self.choose_reading(&mut seen, next) {
            return Some(());
        }
        self.reader.stacks.peak = 0;
        let shift = || self.reader.shift_as(&mut self.point, item.token, seen.read_as);
        let Some(taken @ Taken { token, misfit, .. }) = (!item.is_flaw()).then(shift).flatten()
        else {
            return self.mend(&seen, max_depth);
        };
        if self.refuse_depth(token.span, max_depth).is_none() {
            self.point = point;
            return None;
        }
        self.take(&taken, Step::Take(token));
        self.checked.is_accepted = self.reader.is_end(&item);
        self.point.mark = next;
        self.planner.advance(1);
        self.remember(Seen { misfit, ..seen });
        (!self.checked.is_accepted).then_some(())
    }

    fn explore(&mut self, item: Item) -> Option<()> {
        let (Setting { names, text, .. }, mut dead_end) = (self.reader.setting, None);
        let dead = &mut |fork: &mut Fork, real: &States<'_>, mark, span| {
            let mut set = (self.expected)(*real);
            set.fill(0);
            fork.expected(real, (span, text), names, &mut set);
            dead_end = Some((mark, set));
        };
        let explored = self.reader.explore(&mut self.point, (item, usize::MAX), dead);
        if let Some((mark, set)) = dead_end.filter(|it| it.0 != self.point.mark) {
            self.dead_end = Some((self.reader.tape.rank(mark), set));
        }
        match explored {
            Ok(None) => {}
            // A repair has made this one.
            Ok(Some(tie))
                if self.checked.faults.last().is_some_and(|it| tie.span.start < it.span.start) => {}
            Ok(Some(tie)) => {
                self.past = Past { known_from: tie.span.end, ..Past::default() };
                self.add_plain(Trouble::Ambiguous(tie), tie.span);
            }
            Err(_) => self.add_plain(Trouble::TooForked, item.token.span),
        }
        explored.ok().map(drop)
    }

    fn add_plain(&mut self, trouble: Trouble, span: Span) {
        let (expected, advice) = (Vec::new(), Advice::default());
        self.checked.faults.push(Fault { trouble, span, expected, advice, opener: None });
    }

    fn refuse_depth(&mut self, span: Span, max_depth: usize) -> Option<()> {
        if self.reader.stacks.peak <= max_depth {
            return Some(());
        }
        self.add_plain(Trouble::TooDeep, span);
        None
    }

    /// Tells whether the item stays as it is on the tape.
    fn choose_reading(&mut self, seen: &mut Seen, next: Mark) -> bool {
        let (reader, Item { token, .. }) = (&mut self.reader, seen.item);
        reader.stacks.follow(seen.point.position.stack);
        match (reader.reading(&mut self.point, seen.item), reader.tables().rewrite(token.terminal))
        {
            (Some(Reading::Split), _) => {
                let parts = reader.tape.prepend(token.parts(reader.tables()), next);
                if let Some((first, rest)) = reader.item(parts) {
                    reader.tape.set(seen.point.mark, first, rest);
                }
                return false;
            }
            (Some(Reading::Relexed(mode)), _) => {
                let branch = reader.tape.lex_again(seen.point.mark, reader.reel, mode);
                self.point.mark = branch.unwrap_or(next);
                return false;
            }
            (Some(Reading::After(terminal)), _) => {
                let recent = reader.recent(&seen.point, token);
                let inserted = reader.insert(&mut self.point, terminal, token);
                self.look(recent);
                inserted.into_iter().for_each(|it| self.step(Step::Take(it)));
                return inserted.is_none();
            }
            (Some(Reading::Whole(terminal)), Rewrite::Fallback(to, true))
                if terminal != token.terminal && !reader.reel.converts(token) =>
            {
                let nature = Nature::Flaw { is_malformed: true, meant: Some(to.target) };
                reader.tape.set(seen.point.mark, Item { token, nature, slot: None }, next);
                self.inconvertible = Some((seen.point.mark, to.target));
                return false;
            }
            (Some(Reading::Whole(terminal)), _) => seen.read_as = terminal,
            (None, _) => {}
        }
        seen.is_unsure = !matches!(reader.tables().rewrite(token.terminal), Rewrite::Relex(_));
        true
    }

    /// Whether a guard's answer may be wrong for want of actions, or because they ran on another repair.
    fn is_unsure(&mut self, seen: &Seen) -> bool {
        let (text, word) = (self.reader.text, self.reader.text.of(seen.item.token.span));
        seen.is_unsure
            && (self.reader.reel.guarded(seen.item).is_none()
                || self
                    .doubted
                    .iter()
                    .rev()
                    .take(DOUBTED_ERRORS)
                    .any(|&it| text.words(it).any(|it| it == word)))
    }

    fn remember(&mut self, seen: Seen) {
        if let Some(&last) = self.past.recent.back() {
            let follows_keyword = self.reader.literal(last.read_as).is_some()
                && self.reader.literal(seen.read_as).is_some();
            let is_suspect = matches!(seen.misfit, Some((Misfit::Overhang, _)))
                || (follows_keyword
                    && (Slips { reader: &mut self.reader, slips: Vec::new() })
                        .joined(&last)
                        .is_some());
            if is_suspect && last.misfit.is_none() {
                self.past.suspects.push(last);
            }
        }
        if seen.misfit.is_some_and(|it| it.0 != Misfit::Overhang) {
            self.past.suspects.push(seen);
        }
        if self.past.recent.len() == RECENT {
            self.past.recent.pop_front();
        }
        self.past.recent.push_back(seen);
    }

    fn expected(&mut self, point: Point, item: Item) -> Vec<u8> {
        let recent = self.reader.recent(&point, item.token);
        self.reader.stacks.inspect((point.position, recent), self.expected)
    }

    #[cold]
    fn mend(&mut self, error: &Seen, max_depth: usize) -> Option<()> {
        let mut past = core::mem::take(&mut self.past);
        past.recent.iter_mut().for_each(|seen| seen.is_unsure = self.is_unsure(seen));
        let error = &Seen { is_unsure: self.is_unsure(error), ..*error };
        let dead_end =
            self.dead_end.take().filter(|it| it.0 == self.reader.tape.rank(error.point.mark));
        let expected = dead_end.map_or_else(|| self.expected(error.point, error.item), |it| it.1);
        let verdict = self.planner.decide(
            &mut self.reader,
            &mut self.distances,
            (error, &expected),
            &past,
        )?;
        let at = if let Way::Repair(at, _) = &verdict.way { *at } else { *error };
        let is_reported = verdict.advice.is_some();
        let way = self.report(error, &at, expected, verdict);
        self.checked.steps.truncate(at.steps);
        if is_reported && !error.item.is_flaw() {
            self.step(Step::Refuse);
        }
        self.reader.stacks.peak = 0;
        match way {
            Way::GiveUp => return None,
            Way::Alternative { resume, .. } => self.take_alternative(error, resume)?,
            Way::Repair(_, repair) => {
                unreported(error, &repair).for_each(|flaw| self.report_flaw(flaw, error.point));
                let is_reading = !is_reported && at.is_unsure && at.item.nature == Nature::Lexed;
                let is_change = !is_reading || repair.made.len() != 1 || repair.removed.len() != 1;
                self.apply(error, &at, &repair, is_change)?;
            }
        }
        self.refuse_depth(error.item.token.span, max_depth)?;
        // A word that was only read otherwise leaves the text before it as it is.
        let kept =
            |seen: &Seen| !is_reported && seen.item.token.span.end <= at.item.token.span.start;
        past.suspects.truncate(past.suspects.partition_point(kept));
        past.recent.clear();
        past.known_from = if is_reported { self.point.outline.end.max(1) } else { past.known_from };
        self.past = past;
        Some(())
    }

    /// Adds the fault, at the slip if that is known, and gives the way on.
    fn report(&mut self, error: &Seen, at: &Seen, mut expected: Vec<u8>, verdict: Verdict) -> Way {
        let Verdict { way, advice, opener, title } = verdict;
        let Some(mut advice) = advice else { return way };
        let (text, mut span) = (self.reader.text, error.item.token.span);
        let is_at_end =
            self.reader.is_end(&error.item) || (text.0.end() > 0 && span.start == text.0.end());
        let mut trouble = Trouble::Syntax(error.read_as, is_at_end);
        if error.item.is_flaw() {
            span = touching_flaws(&mut self.reader, error).1;
            let inconvertible = self.inconvertible.filter(|it| it.0 == error.point.mark);
            trouble =
                inconvertible.map_or(Trouble::Flaw(error.item), |it| Trouble::Inconvertible(it.1));
        } else if let (Some(title), Way::Repair(_, repair)) = (title, &way) {
            let (end, own) = (at.point.outline.end, at.item.token.span);
            let is_after_break = text.has_break(Span::new(end, own.start));
            if at.point.mark != error.point.mark {
                (expected, trouble) =
                    (self.expected(at.point, at.item), Trouble::Syntax(at.read_as, is_at_end));
                advice.title = Some(title);
            }
            span = match repair.removed.last() {
                Some(last) => Span::new(own.start, last.token.span.end),
                None if is_after_break => Span::new(end, end),
                None => own,
            };
            advice.is_at_slip = advice.title.is_some()
                || is_after_break
                || advice.edits.iter().any(|it| it.0.is_empty()) && !repair.removed.is_empty();
        }
        // A token that begins before the last error was lexed so only because of that repair.
        if self.checked.faults.last().is_some_and(|last| span.start < last.span.start) {
            return way;
        }
        let line = span.start - text.line_before(span.start).len();
        self.doubted.push(phrase(text, line));
        self.checked.faults.push(Fault { trouble, span, expected, advice, opener });
        way
    }

    fn report_flaw(&mut self, flaw: Item, point: Point) {
        let (span, expected, advice) =
            (flaw.token.span, self.expected(point, flaw), Advice::default());
        self.checked.faults.push(Fault {
            trouble: Trouble::Flaw(flaw),
            span,
            expected,
            advice,
            opener: None,
        });
    }

    fn take_alternative(&mut self, error: &Seen, resume: Mark) -> Option<()> {
        let from = error.point.position;
        self.point.scripted = Scripted::default();
        let (shared, belows, top) = self.reader.stacks.inspect((from, Recent::NONE), |before| {
            after_error(before, |after| {
                // Only empty reductions, for which the scratch has room, can have changed any state.
                let shared = after.depth.min(before.depth).saturating_sub(before.scratch.len());
                (shared, (shared..after.depth).map(after.below).collect::<Vec<State>>(), after.top)
            })
        })?;
        self.point.position = self.reader.stacks.adopt(from.stack, shared, &belows, top);
        self.step(Step::Error(shared + belows.len() - 1, error.item.token.span));
        while self.point.mark != resume {
            let (item, next) = self.reader.item(self.point.mark)?;
            if item.is_flaw() {
                self.report_flaw(item, self.point);
            }
            self.set_aside(item, item.token.span);
            self.point.behind.pass(self.reader.recent(&self.point, item.token), item.token.span);
            self.point.mark = next;
        }
        Some(())
    }
}

/// From the start of a line up to the end of the next that is no deeper, but for a lone opener.
fn phrase(text: super::text::Text<'_>, line: usize) -> Span {
    let rest = Span::new(line, text.0.end().min(line + DOUBTED_BYTES));
    let level = text.indentation(line + text.line_after(line).len());
    let next = text.lines(rest).find(|(indentation, line)| *indentation <= level && line.len() > 1);
    let end = next.map_or(rest.end, |(_, next)| {
        let start = next.as_ptr().addr() - text.0.text.as_ptr().addr();
        // Only a line that begins with a closer still belongs to the phrase.
        if next[0].is_ascii_punctuation() { start + next.len() } else { start }
    });
    Span::new(line, end)
}
