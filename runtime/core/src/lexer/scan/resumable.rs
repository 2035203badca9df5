//! The careful scan, for input that comes in pieces.
//!
//! It pauses before any step that a later byte could change, and goes on from there. So however
//! small the pieces are, it takes the steps that it would take on the whole text, and few more.

use super::careful::{Careful, Match, Scanned};
use super::failures::Failures;
use crate::lexer::tables::{Ahead, Candidate, DEAD, NONE};

/// The bits of [`Candidate::before`], for a pattern without anchors at its end.
const BEFORE_ANYTHING: u8 = 0b111111;

#[derive(Clone, Copy)]
pub struct Bounds {
    /// Whether the input is all there.
    pub is_closed: bool,
    /// How many bytes a match or a context may cover.
    pub limit: usize,
    /// Whether even a match that cannot grow needs the symbol after it.
    pub looks_ahead: bool,
}

pub enum Pause {
    Starved,
    TooLong,
}

/// A scan that is under way.
pub struct Scan {
    pub start: usize,
    pub state: usize,
    pub end: usize,
    /// Its outcome is `NONE` if a context was too long to tell, which matters unless a longer match comes.
    best: Option<Match>,
    /// How many of the next step's contexts are decided, at two for each candidate.
    decided: usize,
    /// The state of the one after those, and how many bytes it has read.
    context: Option<(usize, usize)>,
}

impl Scan {
    /// For an input that has lost its first `bytes`.
    pub fn shift(&mut self, bytes: usize) {
        (self.start, self.end) = (self.start - bytes, self.end - bytes);
        self.best.iter_mut().for_each(|best| best.end -= bytes);
    }
}

impl Careful<'_> {
    pub fn begin(&mut self, start: usize, failures: &mut Failures<'_>) -> Scan {
        self.steps += failures.begin_scan(self.tables, self.input, start);
        let state = self.start_state(self.mode, start);
        Scan { start, state, end: start, best: None, decided: 0, context: None }
    }

    /// What [`scan`](Self::scan) gives on the whole text, if that is known yet.
    pub fn resume(
        &mut self,
        scan: &mut Scan,
        mut failures: Failures<'_>,
        bounds: Bounds,
    ) -> Result<(Scanned, usize), Pause> {
        let tables = self.tables;
        loop {
            let Some((class, length)) = self.next_symbol(scan.end) else {
                // Whether an error is incomplete depends on what follows even a state with no way out.
                let is_final = scan.best.is_some() && scan.state < tables.first_run_state;
                if bounds.is_closed || (is_final && !bounds.looks_ahead) {
                    break;
                }
                return Err(Pause::Starved);
            };
            let (state, end) = (tables.target(scan.state, class), scan.end + length);
            if state == DEAD {
                break;
            }
            if end - scan.start > bounds.limit {
                (scan.state, scan.end) = (state, end);
                return Err(Pause::TooLong);
            }
            let outcome = self.outcome(state, scan.start, end);
            let ready = self.choice(outcome).map(|it| self.await_choice(scan, (it, end), bounds));
            let outcome = match ready {
                Some(Err(Pause::Starved)) => return Err(Pause::Starved),
                Some(Err(Pause::TooLong)) => Some(NONE),
                Some(Ok(())) | None => self.decide(outcome, end),
            };
            (scan.state, scan.end, scan.decided, scan.context) = (state, end, 0, None);
            self.steps += failures.follow(tables, class);
            if let Some(outcome) = outcome {
                scan.best = Some(Match { state, outcome, end });
            }
            if scan.best.is_some()
                && failures.dooms(state)
                && !self.may_be_keyword(end - scan.start)
            {
                break;
            }
        }
        if let Some(Match { outcome: NONE, end, .. }) = scan.best {
            (scan.state, scan.end) = (DEAD, end);
            return Err(Pause::TooLong);
        }
        Ok(self.conclude(scan.best.take(), (scan.state, scan.end), failures))
    }

    /// Sees that there is enough text after `position` to choose among the candidates.
    fn await_choice(
        &mut self,
        scan: &mut Scan,
        (candidates, position): (&[Candidate], usize),
        bounds: Bounds,
    ) -> Result<(), Pause> {
        let is_at_edge = position == self.input.len() && !bounds.is_closed;
        let ahead = Ahead::of(&self.input[position..]) as u8;
        while let Some(candidate) = candidates.get(scan.decided / 2) {
            if is_at_edge && candidate.before != BEFORE_ANYTHING {
                return Err(Pause::Starved);
            }
            let must_hold = scan.decided.is_multiple_of(2);
            let passes = match [candidate.followed_by, candidate.not_followed_by][scan.decided % 2]
            {
                _ if candidate.before >> ahead & 1 == 0 => false,
                Some(context) => {
                    let start = (self.start_state(context, position), 0);
                    let progress = scan.context.get_or_insert(start);
                    self.await_context(progress, position, bounds)? == must_hold
                }
                None => true,
            };
            if passes && !must_hold {
                break;
            }
            (scan.decided, scan.context) = ((scan.decided | usize::from(!passes)) + 1, None);
        }
        Ok(())
    }

    /// Whether the context holds.
    fn await_context(
        &mut self,
        (state, read): &mut (usize, usize),
        start: usize,
        bounds: Bounds,
    ) -> Result<bool, Pause> {
        while *state != DEAD {
            if *read > bounds.limit {
                return Err(Pause::TooLong);
            }
            self.steps += 1;
            let (outcome, symbol) =
                (self.tables.outcome(*state), self.tables.symbol(self.input, start + *read));
            let is_known = symbol.is_some() || self.choice(outcome).is_none();
            if is_known && self.decide(outcome, start + *read).is_some() {
                return Ok(true);
            }
            let Some((class, length)) = symbol else {
                return if bounds.is_closed { Ok(false) } else { Err(Pause::Starved) };
            };
            (*state, *read) = (self.tables.target(*state, class), *read + length);
        }
        Ok(false)
    }
}
