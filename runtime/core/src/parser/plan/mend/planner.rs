//! Decides how to go on from an error.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::outline::Open;
use super::precedent::weigh;
use super::race::{HORIZON, PROOF, Repair, race};
use super::reader::{Point, Reader, Setting};
use super::search::{finish, search};
use super::slips::{Kind, Past, Seen, Slip, Slips};
use super::text::{is_keyword, is_word};
use super::trust::{ends_here, trusted};
use super::way_out::Distances;
use crate::Span;
use crate::parser::automaton::{Behind, Recent, States, Terminal};
use crate::parser::error::advice::{Advice, Opener};
use crate::parser::input::{Invention, Item, Mark, Nature, Reel, Tape, Token};
use crate::parser::plan::alternative::after_error;
use crate::parser::plan::reading::reading;

/// How many items after an error a push parser must have been fed, so that it repairs as `parse` would.
const WINDOW: usize = HORIZON + 500;
/// The most tokens tried for one error, and what each token of the input earns towards the next.
/// So all the repairs of a parse take linear time.
const MOST_TRIES: usize = 150_000;
const TRIES_PER_TOKEN: usize = 48;
/// With fewer tries left than this for each terminal, only the offending token is edited.
const LEAST_EFFORT: usize = 32;
/// A token that was shifted is taken back only for a slip as likely as this.
const MOST_COST_TO_POP: u32 = 4;

#[derive(Default)]
pub struct Planner {
    spent: usize,
    /// An error here only echoes the last one. With it, how many repairs there have come to nothing.
    wary: Option<(Mark, usize)>,
    /// A malformed token that was passed over just before that.
    gap: Option<Span>,
    /// Whether an error was at the very end, where layout and modes may cause more.
    has_met_end: bool,
    /// Where the last error was found.
    last_error: Option<usize>,
    /// The end of the last edit.
    floor: usize,
    /// How far it is known that no `error` alternative resumes, while a push parser waits.
    scanned: Option<(Mark, Behind)>,
    /// Once that was so up to the end: for each kind and gap, the rank after the last such token.
    last_ranks: BTreeMap<Recent, u64>,
}

/// How a parse goes on.
pub enum Remedy {
    /// Pop down to `depth`, shift `error`, and drop tokens until one fits. It also covers `gap`.
    Alternative {
        depth: usize,
        gap: Option<Span>,
    },
    /// Read on from `mark`, after popping so many symbols. The `flaws` are dropped unread.
    Resume {
        pops: usize,
        mark: Mark,
        flaws: Vec<Item>,
    },
    GiveUp,
}

/// What to do about an error, and what to say of it unless it is an echo.
pub struct Blocked {
    pub remedy: Remedy,
    pub advice: Option<Advice>,
    pub opener: Option<Opener>,
}

#[expect(clippy::large_enum_variant, reason = "nearly every way is a repair")]
pub(super) enum Way {
    Alternative { gap: Option<Span>, resume: Mark },
    Repair(Seen, Repair),
    GiveUp,
}

pub(super) struct Verdict {
    pub way: Way,
    pub advice: Option<Advice>,
    pub opener: Option<Opener>,
    /// Words for the error if it is moved to where the repair begins, which is then known to be the slip.
    pub title: Option<alloc::string::String>,
}

impl Planner {
    /// Notes that the parser has consumed so many tokens.
    pub fn advance(&mut self, tokens: usize) {
        self.spent = self.spent.saturating_sub(tokens.saturating_mul(TRIES_PER_TOKEN));
    }

    /// Whether an error at `mark` needs what is known of the last one.
    pub fn is_wary(&self, mark: Mark) -> bool {
        self.wary.is_some_and(|wary| wary.0 == mark)
    }

    /// Forgets all marks, as their tape is done with.
    pub fn leave_tape(&mut self) {
        (self.wary, self.scanned) = (None, None);
    }

    /// A copy for planning again, which does not know what has been seen of the end of input.
    pub fn before_end(&self) -> Self {
        Self { last_ranks: BTreeMap::new(), ..*self }
    }

    /// For a parser that runs actions, and is stopped by the item at `mark`, after a token that ends at
    /// `end`. `spans` gives those of its symbols. `None` if more of the input must be fed first.
    pub fn mend<'a>(
        &mut self,
        setting: Setting<'a>,
        stack: (States<'a>, &'a dyn Fn(usize) -> Option<Span>),
        input: (&'a mut Tape, &'a mut dyn Reel),
        (mark, end, behind): (Mark, usize, Behind),
        expected: &[u8],
    ) -> Option<Blocked> {
        let (mut reader, point) = Reader::new(setting, stack, input, (mark, end, behind));
        let item = reader.item(mark)?.0;
        let error = Seen {
            point,
            item,
            read_as: item.token.terminal,
            misfit: None,
            is_unsure: false,
            steps: 0,
        };
        let mut past = Past { known_from: end, is_shifted: true, ..Past::default() };
        if let Some(last) = self.last_token(&mut reader, point) {
            past.known_from = last.item.token.span.start;
            past.recent.push_back(last);
        }
        let Verdict { way, advice, opener, .. } =
            self.decide(&mut reader, &mut Distances::default(), (&error, expected), &past)?;
        let advice = advice.map(|advice| {
            let before = |edit: &(Span, _)| Span::new(edit.0.start, item.token.span.start);
            let edit = advice.edits.first().filter(|edit| edit.0.start < item.token.span.start);
            let is_elsewhere =
                edit.is_some_and(|it| !it.0.is_empty() || reader.text.has_break(before(it)));
            Advice { is_elsewhere, ..advice }
        });
        let remedy = match way {
            Way::Alternative { gap, .. } => {
                let depth = after_error(stack.0, |after| after.depth - 1)?;
                Remedy::Alternative { depth, gap }
            }
            Way::Repair(at, repair) => Remedy::Resume {
                pops: stack.0.depth - reader.stacks.depth(at.point.position.stack),
                flaws: unreported(&error, &repair).collect(),
                mark: reader.tape.prepend(repair.made.into_iter().rev(), repair.after.mark),
            },
            Way::GiveUp => Remedy::GiveUp,
        };
        Some(Blocked { remedy, advice, opener })
    }

    /// The last token, if it is still on the stack as it was shifted. No action has seen it then.
    fn last_token(&self, reader: &mut Reader<'_>, point: Point) -> Option<Seen> {
        let (tables, text, end) = (reader.tables(), reader.text, point.outline.end);
        let position =
            (point.position.stack > 0).then(|| reader.stacks.without_last(point.position))?;
        let leads_here = |&it: &Terminal| {
            tables.shift(tables.entry(position.top, it)) == Some(point.position.top)
        };
        let terminal =
            reader.kinds().find(leads_here).filter(|&it| !reader.reel.changes_mode(it))?;
        let line = text.line_before(end);
        let length = match reader.literal(terminal) {
            Some(literal) => Some(literal.len()).filter(|_| line.ends_with(literal.as_bytes())),
            None if Some(terminal) == reader.setting.word => {
                Some(line.iter().rev().take_while(|&&it| is_word(it)).count())
            }
            None => None,
        };
        let span = Span::new(end - length.filter(|&it| it > 0 && end - it >= self.floor)?, end);
        let (token, mut outline) = (Token { terminal, span }, point.outline);
        outline.end = span.start
            - (line.len() - span.len() - line[..line.len() - span.len()].trim_ascii_end().len());
        outline.end = if outline.end + line.len() == end { span.start } else { outline.end };
        let mark = reader.tape.prepend([token].into_iter(), point.mark);
        let point = Point { position, mark, outline, ..point };
        Some(Seen {
            point,
            item: Item::made_up(token),
            read_as: terminal,
            misfit: None,
            is_unsure: false,
            steps: 0,
        })
    }

    pub(super) fn decide(
        &mut self,
        reader: &mut Reader<'_>,
        distances: &mut Distances,
        (error, expected): (&Seen, &[u8]),
        past: &Past,
    ) -> Option<Verdict> {
        let (mark, tries) = (error.point.mark, reader.stacks.tries);
        let stalls = self.wary.filter(|wary| wary.0 == mark).map(|wary| wary.1);
        let (span, is_made_up) = (error.item.token.span, error.item.nature == Nature::MadeUp);
        let is_echo = match error.item.is_flaw() {
            // A mode that is never closed is found at the end, after the errors that it has caused.
            true => {
                error.item.nature == Nature::Unclosed
                    && (span.is_empty() || self.last_error >= Some(span.start))
            }
            false => self.has_met_end || stalls.is_some() || (is_made_up && span.is_empty()),
        };
        let alternative = reader
            .stacks
            .inspect((error.point.position, Recent::NONE), |states| after_error(states, |_| ()))
            .is_some();
        let mut verdict = match alternative {
            true if error.item.is_flaw() => Some(self.pass_over(reader, error)?),
            true => self.resumption(reader, error)?.map(|resume| {
                let way = Way::Alternative { gap: self.gap.filter(|_| stalls.is_some()), resume };
                Verdict { way, advice: Some(Advice::default()), opener: None, title: None }
            }),
            false => None,
        };
        if verdict.is_none() {
            reader.reel.reaches(reader.tape.spot(mark), WINDOW).then_some(())?;
            let allowance = tries + MOST_TRIES.saturating_sub(self.spent);
            verdict = Some(self.repair(
                reader,
                distances,
                (error, expected),
                past,
                (allowance, stalls.unwrap_or(0)),
            ));
            self.spent = MOST_TRIES.min(self.spent + reader.stacks.tries - tries);
        }
        let mut verdict = verdict?;
        self.scanned = None;
        (self.wary, self.gap) = (None, None);
        if let Way::Repair(at, repair) = &verdict.way {
            self.advance(repair.removed.len());
            let is_stray = matches!(error.item.nature, Nature::Flaw { is_malformed: false, .. })
                && repair.made.is_empty();
            let has_moved = reader.tape.rank(repair.after.mark) > reader.tape.rank(mark);
            let stalls = if has_moved { 0 } else { stalls.unwrap_or(0) + 1 };
            let is_ahead = reader.tape.rank(repair.after.mark) >= reader.tape.rank(mark);
            self.wary = (!is_stray && is_ahead).then_some((repair.after.mark, stalls));
            self.gap =
                (error.item.is_flaw() && repair.made.is_empty()).then_some(error.item.token.span);
            let edits = verdict.advice.iter().flat_map(|it| &it.edits).map(|it| it.0.end);
            self.floor = edits.fold(repair.after.outline.end.max(at.point.outline.end), usize::max);
        }
        self.last_error = self.last_error.max(Some(span.start));
        self.has_met_end |= is_at_end(reader, error);
        verdict.advice = verdict.advice.filter(|_| !is_echo);
        Some(verdict)
    }

    fn pass_over(&self, reader: &mut Reader<'_>, flaw: &Seen) -> Option<Verdict> {
        let count = touching_flaws(reader, flaw).0;
        let repair = Repair::new(reader, flaw.point, (count, &[]), (None, false))?;
        Some(Verdict {
            way: Way::Repair(*flaw, repair),
            advice: Some(Advice::default()),
            opener: None,
            title: None,
        })
    }

    /// The place of the first token that fits after `error`, if there is one. `None` to wait for more.
    fn resumption(&mut self, reader: &mut Reader<'_>, error: &Seen) -> Option<Option<Mark>> {
        let (position, rank) = (error.point.position, reader.tape.rank(error.point.mark));
        let mut known = BTreeMap::new();
        let mut fits = |reader: &mut Reader<'_>, next: Recent| {
            let fitting =
                |states: States<'_>| after_error(states, |it| reading(it, next.kind()).is_some());
            *known
                .entry(next)
                .or_insert_with(|| reader.stacks.inspect((position, next), fitting) == Some(true))
        };
        if !self.last_ranks.is_empty()
            && !self.last_ranks.iter().any(|(&next, &last)| last > rank && fits(reader, next))
        {
            return Some(None);
        }
        let (mut mark, mut behind) = self.scanned.unwrap_or((error.point.mark, error.point.behind));
        let mut last_ranks = BTreeMap::new();
        loop {
            self.scanned = Some((mark, behind));
            let (item, next) = reader.item(mark)?;
            let recent = reader.recent(&Point { behind, ..error.point }, item.token);
            if !item.is_flaw() {
                let token = recent.with_kind(item.token.terminal).alone();
                if fits(reader, token) {
                    return Some(Some(mark));
                }
                last_ranks.insert(token, reader.tape.rank(next));
            }
            if reader.is_end(&item) {
                self.last_ranks = last_ranks;
                return Some(None);
            }
            behind.pass(recent, item.token.span);
            mark = next;
        }
    }

    fn repair(
        &mut self,
        reader: &mut Reader<'_>,
        distances: &mut Distances,
        (error, expected): (&Seen, &[u8]),
        past: &Past,
        (allowance, stalls): (usize, usize),
    ) -> Verdict {
        let has_effort = allowance > reader.stacks.tries + LEAST_EFFORT * reader.tables().terminals;
        let is_last = is_at_end(reader, error);
        let mut slips = Slips { reader, slips: Vec::new() };
        match error.item.is_flaw() {
            true => {
                let flaws = touching_flaws(slips.reader, error);
                slips.of_flaw(error, flaws, past, has_effort);
            }
            // A guard can undo a repair by changing its answer. Dropping the token makes sure of progress.
            false if stalls > 0 => {}
            false => slips.of_refusal(error, past, has_effort),
        }
        let mut slips = slips.slips;
        let is_back = |it: &Slip| past.is_shifted && it.at.point.mark != error.point.mark;
        slips.retain(|it| !is_back(it) || (it.removes > 0 && it.cost <= MOST_COST_TO_POP));
        let fallback =
            slips.iter().filter(|it| it.kind == Kind::Flaw).min_by_key(|it| it.cost).cloned();
        let near = reader.tape.rank(past.recent.front().unwrap_or(error).point.mark);
        let mut runners = race(reader, slips, (error.point.mark, near), allowance);
        weigh(reader, &mut runners);
        runners.sort_by_key(|it| (it.invention == Invention::Impossible, it.score()));
        let rule = trusted(reader, &runners, (error, expected), past);
        // What is only a guess must not reach back, where the plain way is to finish the text.
        if rule.is_none() && is_last && !error.item.is_flaw() {
            runners.retain(|it| {
                it.slip.kind == Kind::Reread
                    || reader.closed_by(it.slip.at.point, &it.repair).is_some()
            });
        }

        let mut verdict = Verdict {
            way: Way::GiveUp,
            advice: Some(Advice::default()),
            opener: None,
            title: None,
        };
        let (at, repair) = match (runners.into_iter().next(), fallback) {
            (Some(best), _) => {
                if let Some(rule) = rule {
                    let (advice, title) = reader.advise(&best.slip, &best.repair, rule);
                    (verdict.advice, verdict.title) = (Some(advice), Some(title));
                } else if best.slip.kind == Kind::Reread {
                    reader
                        .learnt
                        .insert(reader.text.of(best.slip.at.item.token.span), best.slip.made[0]);
                    verdict.advice = None;
                }
                (best.slip.at, Some(best.repair))
            }
            (None, Some(slip)) => (
                *error,
                Repair::new(reader, error.point, (slip.removes, &slip.made), (None, false)),
            ),
            (None, None) if is_last && stalls > 1 => (*error, None),
            (None, None) if is_last => {
                let repair = finish(reader, distances, error.point);
                verdict.advice = Some(
                    repair
                        .as_ref()
                        .and_then(|it| advise_ending(reader, error, it, past))
                        .unwrap_or_default(),
                );
                (*error, repair)
            }
            (None, None) => {
                (*error, search(reader, distances, error.point, stalls.min(1), allowance))
            }
        };
        let (at, repair) = match repair {
            None if stalls < 2 => retreat(reader, distances, error).unwrap_or((at, None)),
            _ => (at, repair),
        };
        if let Some(repair) = repair {
            let is_at_error = at.point.mark == error.point.mark && repair.removed.is_empty();
            let is_sure = verdict.title.is_some() || is_last || is_at_error;
            verdict.opener =
                reader.closed_by(at.point, &repair).filter(|_| is_sure).and_then(opener);
            verdict.way = Way::Repair(at, repair);
        }
        if only_minds_break(reader, error) {
            let note = Some("this must be on the line before".into());
            let advice = Some(Advice { note, ..Advice::default() });
            return Verdict { way: verdict.way, advice, opener: None, title: None };
        }
        verdict
    }
}

/// Whether only a `same_line` keeps the refused token out, and the text would parse on without the break.
fn only_minds_break(reader: &mut Reader<'_>, error: &Seen) -> bool {
    let (mut point, token) = (error.point, error.item.token);
    let recent = reader.recent(&point, token);
    if error.item.is_flaw()
        || !recent.follows_break()
        || reader.stacks.shift_only(point.position, error.read_as, recent.unbroken()).is_none()
    {
        return false;
    }
    point.behind.end = token.span.start;
    let end = (0..=PROOF).map(|_| reader.advance(&mut point)).find(|it| *it != Some(false));
    end != Some(None)
}

/// Precedence can leave a stack that no text finishes. Gives up ever more of it, and the rest of the text.
pub(super) fn retreat(
    reader: &mut Reader<'_>,
    distances: &mut Distances,
    error: &Seen,
) -> Option<(Seen, Option<Repair>)> {
    let (mut at, mut count) = (*error, 1);
    while at.point.position.stack > 0 {
        for _ in 0..count.min(reader.stacks.depth(at.point.position.stack)) {
            at.point.position = reader.stacks.without_last(at.point.position);
        }
        if let Some(repair) = finish(reader, distances, at.point) {
            return Some((at, Some(repair)));
        }
        count *= 2;
    }
    None
}

fn opener(open: Open) -> Option<Opener> {
    Some(Opener { span: open.span.filter(|span| !span.is_empty())?, terminal: open.pair.opener })
}

/// Whether only the end of input, and what layout and modes make of it, is left.
fn is_at_end(reader: &mut Reader<'_>, error: &Seen) -> bool {
    let (length, span) = (reader.text.0.end(), error.item.token.span);
    reader.is_end(&error.item)
        || (length > 0 && span == Span::new(length, length))
        || error.item.nature == Nature::Unclosed
}

/// How many flaws touch one another from `flaw` on, and what they cover.
pub(super) fn touching_flaws(reader: &mut Reader<'_>, flaw: &Seen) -> (usize, Span) {
    let (mut count, mut mark, mut span) = (0, flaw.point.mark, flaw.item.token.span);
    while let Some((item, next)) = reader.item(mark).filter(|(item, _)| item.is_flaw())
        && (count == 0 || (item.token.span.start == span.end && !span.is_empty()))
    {
        (count, mark, span.end) = (count + 1, next, item.token.span.end);
    }
    (count, span)
}

/// The flaws that a repair for a refused token drops, which no error has spoken of.
pub(super) fn unreported<'r>(
    error: &Seen,
    repair: &'r Repair,
) -> impl Iterator<Item = Item> + use<'r> {
    let is_long = !error.item.is_flaw() && repair.removed.len() > 2;
    let mut end = None;
    let is_new = move |it: &Item| end.replace(it.token.span.end) != Some(it.token.span.start);
    repair
        .removed
        .iter()
        .copied()
        .filter(move |it| is_long && matches!(it.nature, Nature::Flaw { .. }))
        .filter(is_new)
}

/// The way out is advice if it only closes and ends things, and nothing suggests an earlier place.
fn advise_ending(
    reader: &mut Reader<'_>,
    error: &Seen,
    repair: &Repair,
    past: &Past,
) -> Option<Advice> {
    let made: Vec<Terminal> = repair.made.iter().map(|it| it.terminal).collect();
    let is_ending = |&it: &Terminal| {
        reader.literal(it).is_some_and(|literal| {
            !literal.trim().is_empty() && (reader.outlines.is_closer(it) || !is_keyword(literal))
        }) && (reader.outlines.is_closer(it) || reader.is_separator(it))
    };
    let is_in_place = reader.innermost(error.point).is_none_or(|open| {
        ends_here(reader, error.point, open, &Past { known_from: usize::MAX, ..Past::default() })
    });
    let is_one_line =
        reader.text.line_before(error.point.outline.end).len() == error.point.outline.end;
    let is_plain = is_one_line || (past.known_from == 0 && error.point.outline.misfits == 0);
    (!made.is_empty() && made.iter().all(is_ending) && is_in_place && is_plain)
        .then(|| reader.advise_insertion(error.point, &made, None))
}
