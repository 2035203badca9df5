//! Longest match as in the textbook: a symbol at a time, remembering the last match.

use super::failures::Failures;
use super::fast::Stop;
use super::keywords;
use crate::lexer::error::{Cause, Problem};
use crate::lexer::tables::{Ahead, Candidate, DEAD, NONE, Tables, entry};

pub enum Scanned {
    Outcome(usize),
    /// Nothing matched, and the automaton got as far as this state.
    Stuck(usize),
}

pub struct Careful<'a> {
    pub(super) tables: &'static Tables,
    pub(super) input: &'a [u8],
    pub(super) mode: usize,
    /// Whether a match or a context was cut short by the end of the input.
    wanted_more: bool,
    pub steps: usize,
}

/// A state in which some rule matched.
pub(super) struct Match {
    pub state: usize,
    pub outcome: usize,
    pub end: usize,
}

impl<'a> Careful<'a> {
    #[inline]
    pub fn new(tables: &'static Tables, input: &'a [u8], mode: usize) -> Self {
        Self { tables, input, mode, wanted_more: false, steps: 0 }
    }

    /// Finishes a scan of the fast path's if that takes no backing up, and says where it ends.
    #[inline(always)]
    pub fn finish(&mut self, stop: Stop) -> Option<(Scanned, usize)> {
        let Stop { mut outcome, start, mut end } = stop;
        let met_wide = self.tables.reads_utf8 && end > start && !self.input[end - 1].is_ascii();
        if outcome == NONE && met_wide {
            let mut state = self.start_state(self.mode, start);
            end = start;
            while let Some((class, length)) = self.next_symbol(end) {
                match self.tables.target(state, class) {
                    DEAD => break,
                    target => (state, end) = (target, end + length),
                }
            }
            outcome = self.outcome(state, start, end);
        }
        Some((Scanned::Outcome(self.decide(outcome, end)?), end))
    }

    /// Scans from `start`, which is before the end of the input, and says where that ended.
    pub fn scan(&mut self, start: usize, mut failures: Failures<'_>) -> (Scanned, usize) {
        let (tables, input, mode) = (self.tables, self.input, self.mode);
        self.steps += failures.begin_scan(tables, input, start);
        let (mut state, mut end) = (self.start_state(mode, start), start);
        let mut best = None;
        while let Some((class, length)) = self.next_symbol(end) {
            let target = tables.target(state, class);
            if target == DEAD {
                break;
            }
            (state, end) = (target, end + length);
            self.steps += failures.follow(tables, class);
            if let Some(outcome) = self.decide(self.outcome(state, start, end), end) {
                best = Some(Match { state, outcome, end });
            }
            // With no match so far, the scan goes on all the same, to find the error's extent.
            if best.is_some() && failures.dooms(state) && !self.may_be_keyword(end - start) {
                break;
            }
        }
        self.conclude(best, (state, end), failures)
    }

    /// What comes of a scan that got as far as `state` at `end`.
    #[inline]
    pub(super) fn conclude(
        &mut self,
        best: Option<Match>,
        (state, end): (usize, usize),
        mut failures: Failures<'_>,
    ) -> (Scanned, usize) {
        let (tables, input) = (self.tables, self.input);
        let Some(best) = best else { return (Scanned::Stuck(state), end) };
        self.steps += failures.record(tables, input, (best.state, best.end), end);
        (Scanned::Outcome(best.outcome), best.end)
    }

    /// The outcome of the keyword at `start..end`, or else that of `state`.
    #[inline]
    pub(super) fn outcome(&self, state: usize, start: usize, end: usize) -> usize {
        let own = self.tables.outcome(state);
        keywords::refine_any(self.tables, self.input, (self.mode, start), end, own)
    }

    /// Whether a scan of so many bytes could yet find a keyword where its host has failed before.
    pub(super) fn may_be_keyword(&self, length: usize) -> bool {
        self.tables.keywords.as_ref().is_some_and(|keywords| {
            let widest = if keywords.folds_wide { 3 } else { 1 };
            self.choice(keywords.host).is_some()
                && length < widest * keywords.lengths.ilog2() as usize
        })
    }

    #[inline]
    pub(super) fn start_state(&self, group: usize, position: usize) -> usize {
        self.tables.starts[self.tables.start_index(group, self.input, position)].into()
    }

    #[inline(always)]
    pub(super) fn next_symbol(&mut self, position: usize) -> Option<(usize, usize)> {
        self.steps += 1;
        let symbol = self.tables.symbol(self.input, position);
        self.wanted_more |= symbol.is_none();
        symbol
    }

    /// What a state's outcome comes to, given the text from `position` on.
    #[inline]
    pub(super) fn decide(&mut self, outcome: usize, position: usize) -> Option<usize> {
        match self.choice(outcome) {
            Some(candidates) => candidates
                .iter()
                .find(|candidate| self.allows(candidate, position))
                .map(|candidate| candidate.outcome),
            None => (outcome != NONE).then_some(outcome),
        }
    }

    #[inline]
    pub(super) fn choice(&self, outcome: usize) -> Option<&'static [Candidate]> {
        self.tables.choices.get(outcome.wrapping_sub(self.tables.first_choice)).copied()
    }

    fn allows(&mut self, candidate: &Candidate, position: usize) -> bool {
        candidate.before >> Ahead::of(&self.input[position..]) as u8 & 1 != 0
            && candidate.followed_by.is_none_or(|context| self.holds(context, position))
            && candidate.not_followed_by.is_none_or(|context| !self.holds(context, position))
    }

    /// Whether a context matches at `position`. Contexts have none of their own, so the recursion
    /// through `decide` ends here.
    fn holds(&mut self, context: usize, mut position: usize) -> bool {
        let mut state = self.start_state(context, position);
        while state != DEAD {
            if self.decide(self.tables.outcome(state), position).is_some() {
                return true;
            }
            let Some((class, length)) = self.next_symbol(position) else { break };
            (state, position) = (self.tables.target(state, class), position + length);
        }
        false
    }

    /// The error for a scan that got as far as `state` at `end`, and where that error ends.
    pub fn error<E>(&self, state: usize, start: usize, end: usize) -> (Cause<E>, usize) {
        let tables = self.tables;
        if end == start {
            let length = tables.symbol(self.input, start).map_or(1, |(_, length)| length);
            let mut bytes = [0; 4];
            bytes[..length].copy_from_slice(&self.input[start..][..length]);
            return (Cause::Unexpected { bytes, length: length as u8 }, start + length);
        }
        let name = tables.names.get(entry(tables.unfinished, state));
        let problem =
            self.choice(tables.outcome(state)).map_or(Problem::Unfinished, |_| Problem::Misplaced);
        (Cause::Rule { problem, name, is_incomplete: self.wanted_more }, end)
    }
}
