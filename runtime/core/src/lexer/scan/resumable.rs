//! The careful scan, for input that comes in pieces.
//!
//! It pauses before any step that a later byte could change, and goes on from there. So however
//! small the pieces are, it takes the steps that it would take on the whole text, and few more.

use super::careful::{Careful, Match, Scanned};
use super::failures::Failures;
use crate::lexer::tables::{Candidate, DEAD};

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
    best: Option<Match>,
    /// How many of the next step's contexts are decided.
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
            let outcome = self.outcome(state, scan.start, end);
            let ready = match self.choice(outcome) {
                _ if end - scan.start > bounds.limit => Err(Pause::TooLong),
                Some(candidates) => self.await_choice(scan, (candidates, end), bounds),
                None => Ok(()),
            };
            if !matches!(ready, Err(Pause::Starved)) {
                (scan.state, scan.end) = (state, end);
            }
            ready?;
            self.steps += failures.follow(tables, class);
            if let Some(outcome) = self.decide(outcome, end) {
                scan.best = Some(Match { state, outcome, end });
            }
            if scan.best.is_some()
                && failures.dooms(state)
                && !self.may_be_keyword(end - scan.start)
            {
                break;
            }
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
        if is_at_edge && candidates.iter().any(|it| it.before != BEFORE_ANYTHING) {
            return Err(Pause::Starved);
        }
        let contexts = candidates.iter().flat_map(|it| [it.followed_by, it.not_followed_by]);
        for context in contexts.flatten().skip(scan.decided) {
            let progress = scan.context.get_or_insert((self.start_state(context, position), 0));
            self.await_context(progress, position, bounds)?;
            (scan.decided, scan.context) = (scan.decided + 1, None);
        }
        scan.decided = 0;
        Ok(())
    }

    fn await_context(
        &mut self,
        (state, read): &mut (usize, usize),
        start: usize,
        bounds: Bounds,
    ) -> Result<(), Pause> {
        while *state != DEAD {
            if *read > bounds.limit {
                return Err(Pause::TooLong);
            }
            self.steps += 1;
            let (outcome, symbol) =
                (self.tables.outcome(*state), self.tables.symbol(self.input, start + *read));
            let is_known = symbol.is_some() || self.choice(outcome).is_none();
            if is_known && self.decide(outcome, start + *read).is_some() {
                break;
            }
            let Some((class, length)) = symbol else {
                return if bounds.is_closed { Ok(()) } else { Err(Pause::Starved) };
            };
            (*state, *read) = (self.tables.target(*state, class), *read + length);
        }
        Ok(())
    }
}
