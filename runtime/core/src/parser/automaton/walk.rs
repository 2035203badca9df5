//! Runs the automaton on states alone, to learn what a token would do before it does it.

use super::id::{Entry, Nonterminal, State, Terminal};
use super::recent::Recent;
use super::shortcuts::{Leap, Spot};
use super::tables::{Reduction, Tables};

/// A walk down the real stack looks for a shortcut once in so many symbols.
const STRIDE: usize = 8;

/// The state below each symbol of a stack that is only imagined.
pub trait Trail {
    fn push(&mut self, below: State);
    fn pop(&mut self, count: usize);
    /// The state below the last symbol.
    fn last(&self) -> State;
    /// If there are shortcuts that hold for all the symbols: those, and the number of symbols.
    fn shortcuts(&self) -> Option<(&dyn Leap, usize)>;
    /// That of the token which is tried.
    fn recent(&self) -> Recent;
    /// Told what made the last symbol, leaving aside reductions of one symbol, which tables may skip.
    fn made(&mut self, _: Nonterminal) {}
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// The terminal was taken, which led to this state.
    Shifted(State),
    Accepted,
    Refused,
    /// This state has several choices.
    Forked(State),
}

/// One walk down a stack.
#[derive(Default)]
pub struct Descent {
    /// The depth below which to look for the next shortcut.
    fence: Option<usize>,
    previous: Option<Spot>,
}

impl Descent {
    /// Pops as far as an earlier walk got from here, if one did, and gives the last symbol there.
    #[inline]
    pub fn hasten(
        &mut self,
        tables: &Tables<'_>,
        trail: &mut impl Trail,
        last: Nonterminal,
        terminal: Terminal,
    ) -> Nonterminal {
        let Some((shortcuts, depth)) = trail.shortcuts() else { return last };
        if depth >= *self.fence.get_or_insert(depth.saturating_sub(STRIDE) / STRIDE * STRIDE) {
            return last;
        }
        let answers = trail.recent().seen_by(tables.tests);
        let end = shortcuts.leap(self.previous, Spot { depth, last, terminal, answers });
        trail.pop(depth - end.depth);
        (self.fence, self.previous) = (Some(end.depth / STRIDE * STRIDE), Some(end));
        end.last
    }

    /// Makes one reduction that `terminal` causes, or more by a shortcut, and gives the state after.
    #[inline]
    pub fn reduce(
        &mut self,
        tables: &Tables<'_>,
        trail: &mut impl Trail,
        state: State,
        Reduction { length, mut nonterminal, is_fused }: Reduction,
        terminal: Terminal,
    ) -> State {
        // The first symbol's slot becomes the result's.
        match length - usize::from(is_fused) {
            0 => trail.push(state),
            stacked => trail.pop(stacked - 1),
        }
        if length > 1 && !is_fused {
            nonterminal = self.hasten(tables, trail, nonterminal, terminal);
        }
        if length != 1 || is_fused {
            trail.made(nonterminal);
        }
        tables.goto(trail.last(), nonterminal)
    }
}

/// Makes the moves that `terminal` causes. `visit` sees each state in which it is looked up, but
/// for those that a shortcut passes over.
#[inline]
pub fn run(
    tables: &Tables<'_>,
    trail: &mut impl Trail,
    mut state: State,
    terminal: Terminal,
    mut visit: impl FnMut(State),
) -> Fate {
    visit(state);
    let entry = tables.answered(&mut state, terminal, trail.recent());
    run_from(tables, trail, (state, entry), terminal, visit)
}

/// As [`run`], where the first move is given.
#[inline]
pub fn run_from(
    tables: &Tables<'_>,
    trail: &mut impl Trail,
    (mut state, mut entry): (State, Entry),
    terminal: Terminal,
    mut visit: impl FnMut(State),
) -> Fate {
    let mut descent = Descent::default();
    loop {
        if let Some(target) = tables.shift(entry) {
            trail.push(state);
            return Fate::Shifted(target);
        }
        let Some(reduction) = tables.reduction(entry) else {
            return match entry {
                Entry::ACCEPT => Fate::Accepted,
                _ if tables.is_fork(entry) => Fate::Forked(state),
                _ => Fate::Refused,
            };
        };
        state = descent.reduce(tables, trail, state, reduction, terminal);
        if reduction.is_fused {
            return Fate::Shifted(state);
        }
        visit(state);
        entry = tables.answered(&mut state, terminal, trail.recent());
    }
}
