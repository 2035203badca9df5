//! The slips that a person may have made before an error, each with a cost: the lower, the likelier.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::outline::{Misfit, Open};
use super::reader::{Point, Reader};
use super::spelling::misspelling;
use super::stacks::Position;
use super::text::is_keyword;
use crate::Span;
use crate::parser::automaton::{Rewrite, Terminal};
use crate::parser::input::{Item, Nature, Token};

/// How many tokens before an error are tried with any edit, and how many as misspelt keywords.
const NEAR: usize = 8;
pub const RECENT: usize = 64;
/// How many lines that are out of place are tried, for a closer that is missing and for a stray one.
const MOST_MISFITS: usize = 12;
/// How many bytes around a line show what ends its neighbours.
const NEIGHBOURHOOD: usize = 400;

const DOUBLED: u32 = 2;
const WRONG_CLOSER: u32 = 3;
const TRAILING_SEPARATOR: u32 = 3;
const USUAL_LINE_END: u32 = 3;
const CLOSER: u32 = 4;
const KEYWORD_AS_NAME: u32 = 4;
const LINE_END: u32 = 5;
const INSERTION: u32 = 6;
const DELETION: u32 = 8;
const REPLACEMENT: u32 = 10;
const RETREAT: u32 = 20;
/// Added for an edit before the error that nothing points to.
const EARLIER: u32 = 2;

/// An item, and the point before it.
#[derive(Clone, Copy)]
pub struct Seen {
    pub point: Point,
    pub item: Item,
    pub read_as: Terminal,
    pub misfit: Option<(Misfit, Option<Open>)>,
    /// Whether it may yet be read as another of its guards' answers.
    pub is_unsure: bool,
    /// How many steps the parse had taken.
    pub steps: usize,
}

/// The text that may still be edited.
#[derive(Default)]
pub struct Past {
    /// The last token is last.
    pub recent: VecDeque<Seen>,
    /// Tokens of any age that are out of place, or that spell a keyword with the next.
    pub suspects: Vec<Seen>,
    /// The offset from which these speak of every token. Before it, little is known.
    pub known_from: usize,
    /// Whether the recent token is on a real stack. It can then be taken off, but not read again.
    pub is_shifted: bool,
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    Plain,
    KeywordAsName,
    /// A token ends at `end` once the text is changed so. It is skipped if none is made for it.
    Retyped {
        end: usize,
        changes: Vec<(Span, String)>,
    },
    /// A flaw is passed over, or stands as a token. There is nothing to advise.
    Flaw,
    /// Symbols are given up, which is no advice either.
    Retreat,
    /// No slip at all: a guarded token is read as something else.
    Reread,
}

/// From `at`, `made` stands for the next `removes` items.
#[derive(Clone)]
pub struct Slip {
    pub at: Seen,
    pub removes: usize,
    pub made: Vec<Terminal>,
    pub cost: u32,
    pub kind: Kind,
}

pub struct Slips<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    pub slips: Vec<Slip>,
}

impl Slips<'_, '_> {
    pub fn add(&mut self, at: &Seen, removes: usize, made: &[Terminal], cost: u32, kind: Kind) {
        let stacks = &mut self.reader.stacks;
        if made
            .iter()
            .try_fold(at.point.position, |position, &it| stacks.shift(position, it))
            .is_some()
        {
            self.slips.push(Slip { at: *at, removes, made: made.to_vec(), cost, kind });
        }
    }

    /// Those for a token that is refused. With little `effort`, only edits of that token itself.
    pub fn of_refusal(&mut self, error: &Seen, past: &Past, has_effort: bool) {
        self.near(error, past.recent.back(), 0);
        self.rereadings(error);
        if !has_effort {
            return;
        }
        self.misspellings(error, true);
        self.block_closers(error, self.reader.innermost(error.point));
        self.unclosed(error, past);
        self.runs_into_mode(error);
        for (distance, seen) in past.recent.iter().rev().enumerate() {
            self.misspellings(seen, distance < NEAR);
            self.rereadings(seen);
            if distance < NEAR {
                self.near(seen, past.recent.iter().rev().nth(distance + 1), EARLIER);
            } else if let Some(open) = self.reader.innermost(seen.point).filter(|it| !it.is_block) {
                self.add(seen, 0, &[open.pair.closer], CLOSER + EARLIER, Kind::Plain);
            }
        }
        let ends_list = self.reader.outlines.is_closer(error.read_as)
            || self.reader.is_separator(error.read_as);
        if let Some(last) =
            past.recent.back().filter(|last| ends_list && self.reader.is_separator(last.read_as))
        {
            self.add(last, 1, &[], TRAILING_SEPARATOR, Kind::Plain);
        }
        self.far(error, past);
        if past.is_shifted {
            self.retreats(error);
        }
    }

    /// Where the slip is out of reach, the symbols that it led to can still be given up.
    fn retreats(&mut self, error: &Seen) {
        let mut at = *error;
        for count in 0..self.reader.stacks.depth(at.point.position.stack).min(NEAR) {
            at.point.position = self.reader.stacks.without_last(at.point.position);
            for removes in 0..2 {
                self.add(&at, removes, &[], RETREAT + (count + removes) as u32, Kind::Retreat);
            }
        }
    }

    /// Every edit of one token at `seen`.
    fn near(&mut self, seen: &Seen, previous: Option<&Seen>, earlier: u32) {
        let Token { terminal: own, span } = seen.item.token;
        let (text, end) = (self.reader.text, seen.point.outline.end);
        let is_line_end =
            text.has_break(Span::new(end, span.start)) || (span.start == text.0.end() && end > 0);
        let (is_last, is_closer) =
            (self.reader.is_end(&seen.item), self.reader.outlines.is_closer(own));
        let awaited = self.reader.innermost(seen.point).map(|open| open.pair.closer);
        let usual = is_line_end.then(|| self.usual_ending(seen.point.position, end)).flatten();
        for terminal in self.reader.kinds() {
            if self.reader.stacks.shift(seen.point.position, terminal).is_none() {
                continue;
            }
            let literal = self.reader.literal(terminal);
            let cost = match literal {
                _ if Some(terminal) == awaited => CLOSER + earlier,
                Some(_) if Some(terminal) == usual => USUAL_LINE_END + earlier / 2,
                Some(_) if is_line_end && self.reader.is_separator(terminal) => LINE_END + earlier,
                _ => INSERTION + earlier,
            };
            self.push(seen, 0, terminal, cost, Kind::Plain);
            let is_keyword_typed = self.reader.literal(own).is_some_and(is_keyword);
            let (cost, kind) = match literal {
                _ if is_last || terminal == own => continue,
                _ if is_closer && Some(terminal) == awaited => {
                    (WRONG_CLOSER + earlier, Kind::Plain)
                }
                None if is_keyword_typed && Some(terminal) == self.reader.setting.word => {
                    (KEYWORD_AS_NAME + earlier, Kind::KeywordAsName)
                }
                _ if earlier == 0 => (REPLACEMENT, Kind::Plain),
                _ => continue,
            };
            self.push(seen, 1, terminal, cost, kind);
        }
        let is_doubled = previous.is_some_and(|it| {
            // Operators that touch are more likely one of another language.
            let is_operator =
                it.item.token.span.end == span.start && !self.reader.is_separator(own);
            earlier == 0
                && !is_operator
                && it.item.token.terminal == own
                && text.of(it.item.token.span) == text.of(span)
        });
        let cost = if is_closer { CLOSER } else { DELETION };
        if !is_last {
            self.add(
                seen,
                1,
                &[],
                if is_doubled && !is_closer { DOUBLED } else { cost } + earlier,
                Kind::Plain,
            );
        }
    }

    /// As [`add`](Self::add), for a terminal that is known to fit.
    fn push(&mut self, at: &Seen, removes: usize, terminal: Terminal, cost: u32, kind: Kind) {
        self.slips.push(Slip { at: *at, removes, made: alloc::vec![terminal], cost, kind });
    }

    /// Of the separators that fit, the one that ends most of the lines near `offset`.
    fn usual_ending(&mut self, position: Position, offset: usize) -> Option<Terminal> {
        let text = self.reader.text;
        let lines: Vec<&[u8]> =
            text.lines(text.around(offset, NEIGHBOURHOOD)).map(|it| it.1).collect();
        let count = |terminal: Terminal| {
            let literal =
                self.reader.literal(terminal).filter(|_| self.reader.is_separator(terminal))?;
            Some((lines.iter().filter(|line| line.ends_with(literal.as_bytes())).count(), terminal))
        };
        let mut counts: Vec<_> =
            self.reader.kinds().filter_map(count).filter(|it| it.0 > 0).collect();
        counts.sort_by_key(|it| Reverse(it.0));
        counts
            .into_iter()
            .map(|it| it.1)
            .find(|&it| self.reader.stacks.shift(position, it).is_some())
    }

    /// The literals that the item at `seen` is nearly like, alone or with those that touch it.
    pub fn misspellings(&mut self, seen: &Seen, is_near: bool) {
        let (text, start) = (self.reader.text, seen.item.token.span.start);
        let is_keyword_typed = !seen.item.is_flaw()
            && self.reader.literal(seen.item.token.terminal).is_some_and(is_keyword);
        let mut end = start;
        for (index, (item, _)) in
            self.reader.items(seen.point.mark, if is_near { 2 } else { 1 }).into_iter().enumerate()
        {
            if item.token.span.start != core::mem::replace(&mut end, item.token.span.end) {
                break;
            }
            let typed = text.of(Span::new(start, end));
            for terminal in self.reader.kinds() {
                let literal = self.reader.literal(terminal).filter(|&it| is_near || is_keyword(it));
                let Some(cost) = literal.and_then(|literal| misspelling(typed, literal)) else {
                    continue;
                };
                // To drop one of two tokens is a deletion, which has its own cost.
                if index == 0 || literal.is_some_and(|literal| literal.len() >= typed.len()) {
                    self.add(
                        seen,
                        index + 1,
                        &[terminal],
                        cost + 3 * u32::from(is_keyword_typed),
                        Kind::Plain,
                    );
                }
            }
        }
    }

    fn rereadings(&mut self, seen: &Seen) {
        let own = seen.item.token.terminal;
        if let (true, Rewrite::Guards(_, conversions)) =
            (seen.is_unsure, self.reader.tables().rewrite(own))
        {
            for terminal in
                conversions.iter().map(|it| it.target).chain([own]).filter(|&it| it != seen.read_as)
            {
                self.add(seen, 1, &[terminal], 0, Kind::Reread);
            }
        }
    }

    /// What was lexed in the wrong mode, up to the token that changed it again.
    fn runs_into_mode(&mut self, error: &Seen) {
        let has_modes = self.reader.kinds().any(|it| self.reader.reel.changes_mode(it));
        let items = self.reader.items(error.point.mark, if has_modes { RECENT } else { 0 });
        let changes = |(item, _): &(Item, _)| {
            item.nature == Nature::Lexed && self.reader.reel.changes_mode(item.token.terminal)
        };
        if let Some(last) = items.iter().position(changes).filter(|&last| last > 0) {
            self.add(error, last + 1, &[], REPLACEMENT, Kind::Plain);
        }
    }

    /// The line that closed a block may be missing, with a separator on it.
    fn block_closers(&mut self, seen: &Seen, open: Option<Open>) {
        let Some(Open { pair, is_block, .. }) = open else { return };
        self.add(seen, 0, &[pair.closer], CLOSER, Kind::Plain);
        let closed =
            self.reader.stacks.shift(seen.point.position, pair.closer).filter(|_| is_block);
        let Some(closed) = closed else { return };
        if let Some(separator) = self.usual_ending(closed, seen.point.outline.end) {
            let is_needless = self.reader.stacks.shift(closed, seen.read_as).is_some();
            let cost = CLOSER + 2 * u32::from(is_needless);
            self.add(seen, 0, &[pair.closer, separator], cost, Kind::Plain);
        }
    }

    /// Closers that the indentation shows to be missing or stray, however far back.
    fn far(&mut self, error: &Seen, past: &Past) {
        // Past a missing closer each later one closes the wrong opener, so one is still open.
        let opened = self.reader.innermost(error.point).and_then(|open| open.span);
        let first = opened.map_or(past.suspects.len(), |opened| {
            past.suspects.partition_point(|it| it.item.token.span.start <= opened.start)
        });
        let inside = &past.suspects[first..];
        self.reader.stacks.tries += inside.len();
        let opener = |seen: &Seen| seen.misfit.and_then(|(_, open)| open?.span);
        let is_grave = |seen: &&Seen| {
            matches!(
                seen.misfit,
                Some((Misfit::Closer { is_deeper: false } | Misfit::Outdented, _))
            )
        };
        let mut openers: Vec<_> =
            inside.iter().filter(is_grave).filter_map(opener).take(RECENT).collect();
        openers.dedup();
        openers.truncate(MOST_MISFITS / 2);
        for blamed in openers.into_iter().chain(opened) {
            let is_shallow = |seen: &&Seen| {
                !matches!(
                    seen.misfit,
                    Some((Misfit::Overhang | Misfit::Closer { is_deeper: true }, _))
                )
            };
            let mut was_grave = false;
            let lines = inside.iter().filter(|it| opener(it) == Some(blamed)).filter(is_shallow);
            for seen in lines
                .take_while(|it| !core::mem::replace(&mut was_grave, is_grave(it)))
                .take(MOST_MISFITS / 2)
            {
                self.block_closers(seen, seen.misfit.and_then(|(_, open)| open));
            }
        }
        for seen in inside.iter().rev().take(4 * RECENT) {
            if let Some(joined) = self.joined(seen) {
                self.add(seen, 2, &[joined], 1, Kind::Plain);
            }
        }
        let is_stray = |seen: &&Seen| self.reader.outlines.is_closer(seen.read_as);
        let strays: Vec<&Seen> = past
            .suspects
            .iter()
            .rev()
            .take(4 * RECENT)
            .filter(is_stray)
            .take(MOST_MISFITS)
            .collect();
        strays.into_iter().for_each(|seen| self.add(seen, 1, &[], CLOSER, Kind::Plain));
    }

    /// The keyword that the token at `seen` spells together with the next, as `else if` does.
    pub fn joined(&mut self, seen: &Seen) -> Option<Terminal> {
        let (first, mark) = self.reader.item(seen.point.mark)?;
        let first = self.reader.literal(first.token.terminal).filter(|it| is_keyword(it))?;
        let (second, _) = self.reader.item(mark).filter(|(item, _)| !item.is_flaw())?;
        let gap = Span::new(seen.item.token.span.end, second.token.span.start);
        let second = self
            .reader
            .literal(second.token.terminal)
            .filter(|it| is_keyword(it) && !self.reader.text.has_break(gap))?;
        self.reader.kinds().find(|&it| {
            self.reader.literal(it).and_then(|it| it.strip_prefix(first)) == Some(second)
        })
    }
}
