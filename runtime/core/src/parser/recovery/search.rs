//! Finds a cheapest repair, after CPCT+ (Diekmann and Tratt, "Don't Panic!", 2020).
//!
//! Insertions and deletions cost one each. A repair succeeds once three tokens in a row are shifted
//! after it, or the input is accepted. Of the cheapest, the one that parses furthest wins. Where the
//! paper stops on a clock, we count moves, so the result is the same on every machine.

#![allow(missing_docs)]

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::stacks::{Position, Stacks};
use crate::parser::error::advice::Edit;
use crate::parser::simulate::States;

/// How many tokens must fit after a repair.
pub const PROOF: usize = 3;
/// How many tokens a search looks at.
pub const WINDOW: usize = 2_000;

/// The most moves of one search, and what each token of the input earns towards the next.
/// So all the searches of a parse take linear time.
const MOST_STEPS: usize = 200_000;
const STEPS_PER_TOKEN: usize = 64;

/// A token of the input.
#[derive(Clone, Copy)]
pub struct Token {
    pub kind: usize,
    /// What its guards make of it, if they were asked.
    pub guarded: Option<usize>,
}

/// How much inserting a token of some kind invents. It breaks ties among repairs.
#[derive(Clone, Copy)]
pub enum Invention {
    /// It has no payload.
    Nothing = 0,
    Placeholder = 2,
    /// It has no placeholder either, so no further action could run.
    Impossible = 64,
}

/// Losing a token that the user wrote is worse than adding punctuation, and better than a payload.
const DELETION_PENALTY: usize = 1;

/// The moves that searches may still make.
pub struct Budget(usize);

impl Budget {
    pub const FULL: Self = Self(MOST_STEPS);

    #[inline]
    pub fn earn(&mut self) {
        self.0 = MOST_STEPS.min(self.0 + STEPS_PER_TOKEN);
    }
}

/// The input from the error on, by index. `None` lies past the window or the end of input.
pub type Window<'a> = &'a dyn Fn(usize) -> Option<Token>;

#[derive(Clone, Copy)]
struct Attempt {
    position: Position,
    /// The index of the next token.
    next: usize,
    /// The tokens shifted since the last insertion or deletion.
    streak: usize,
    penalty: usize,
    /// The last edit, as an index into the history.
    edit: Option<usize>,
}

struct Search<'a> {
    stacks: Stacks<'a>,
    window: Window<'a>,
    end: usize,
    /// Each edit, and the one before it.
    history: Vec<(Edit, Option<usize>)>,
    seen: BTreeSet<(Position, usize, usize)>,
}

/// The edits of the best repair, or `None` if the budget ran out first.
pub fn repair(
    states: States<'_>,
    window: Window<'_>,
    invention: &dyn Fn(usize) -> Invention,
    budget: &mut Budget,
) -> Option<Vec<Edit>> {
    let end = states.tables.end_of_input();
    // Enough for any single edit to be tried, however many errors came just before.
    let allowance = budget.0.max(8 * end);
    let (stacks, position) = Stacks::new(states);
    let mut search = Search { stacks, window, end, history: Vec::new(), seen: BTreeSet::new() };
    let mut attempts = vec![Attempt { position, next: 0, streak: 0, penalty: 0, edit: None }];
    let best = loop {
        let (successes, failures) = search.follow(attempts);
        if !successes.is_empty() {
            break Some(search.furthest(successes, allowance + MOST_STEPS.min(budget.0)));
        }
        attempts = search.edit(&failures, invention, allowance);
        if attempts.is_empty() {
            break None;
        }
    };
    budget.0 = budget.0.saturating_sub(search.stacks.steps);
    let mut edits: Vec<Edit> = core::iter::successors(best?.edit, |&edit| search.history[edit].1)
        .map(|edit| search.history[edit].0)
        .skip_while(|edit| matches!(edit, Edit::Keep(_)))
        .collect();
    edits.reverse();
    Some(edits)
}

/// Whether the next tokens fit as they are, so that dropping tokens can end.
pub fn resumes(states: States<'_>, window: Window<'_>) -> bool {
    let (mut stacks, position) = Stacks::new(states);
    (0..PROOF)
        .map_while(window)
        .try_fold(position, |position, token| read(&mut stacks, position, token))
        .is_some()
}

/// Whether a repair that starts just after a malformed token makes at most one change for it, and
/// one for each further one that it passes. `gaps` counts the lexical errors before each token.
pub fn only_fills_gaps(edits: &[Edit], gaps: impl Iterator<Item = usize>) -> bool {
    let changes = edits.iter().filter(|edit| !matches!(edit, Edit::Keep(_))).count();
    let passed = edits.iter().filter(|edit| !matches!(edit, Edit::Insert(_))).count();
    changes <= 1 + gaps.take(passed + 1).sum::<usize>()
}

fn read(stacks: &mut Stacks<'_>, position: Position, token: Token) -> Option<Position> {
    match token.guarded {
        Some(kind) => stacks.shift(position, kind),
        None => stacks.read(position, token.kind),
    }
}

impl Search<'_> {
    fn record(&mut self, edit: Edit, after: &Attempt) -> Option<usize> {
        self.history.push((edit, after.edit));
        Some(self.history.len() - 1)
    }

    /// Shifts input after each attempt. Gives those that succeed, and each point at which to edit again.
    fn follow(&mut self, mut attempts: Vec<Attempt>) -> (Vec<Attempt>, Vec<Attempt>) {
        attempts.sort_by_key(|attempt| attempt.penalty);
        let (mut successes, mut failures) = (Vec::new(), Vec::new());
        for mut attempt in attempts {
            while self.seen.insert((attempt.position, attempt.next, attempt.streak)) {
                let Some(token) = (self.window)(attempt.next) else { break };
                failures.push(attempt);
                let Some(position) = read(&mut self.stacks, attempt.position, token) else { break };
                let edit = self.record(Edit::Keep(token.kind as u16), &attempt);
                attempt = Attempt {
                    position,
                    next: attempt.next + 1,
                    streak: attempt.streak + 1,
                    edit,
                    ..attempt
                };
                if attempt.streak == PROOF || token.kind == self.end {
                    successes.push(attempt);
                    break;
                }
            }
        }
        (successes, failures)
    }

    /// Every attempt with one more edit, or as many as the allowance covers.
    fn edit(
        &mut self,
        attempts: &[Attempt],
        invention: &dyn Fn(usize) -> Invention,
        allowance: usize,
    ) -> Vec<Attempt> {
        let mut edited = Vec::new();
        for attempt in attempts {
            // Each new attempt will cost some moves more to follow.
            if self.stacks.steps + 2 * edited.len() > allowance {
                break;
            }
            self.stacks.steps += 1;
            if let Some(token) = (self.window)(attempt.next).filter(|token| token.kind != self.end)
            {
                let edit = self.record(Edit::Delete(token.kind as u16), attempt);
                edited.push(Attempt {
                    next: attempt.next + 1,
                    streak: 0,
                    penalty: attempt.penalty + DELETION_PENALTY,
                    edit,
                    ..*attempt
                });
            }
            // Inserting and then deleting comes to the same.
            if attempt.edit.is_some_and(|edit| matches!(self.history[edit].0, Edit::Delete(_))) {
                continue;
            }
            for kind in 0..self.end {
                if let Some(position) = self.stacks.shift(attempt.position, kind) {
                    let (edit, penalty) = (
                        self.record(Edit::Insert(kind as u16), attempt),
                        attempt.penalty + invention(kind) as usize,
                    );
                    edited.push(Attempt { position, next: attempt.next, streak: 0, penalty, edit });
                }
            }
        }
        edited
    }

    /// Runs the repairs side by side, and gives the first of those that last longest.
    fn furthest(&mut self, mut alive: Vec<Attempt>, allowance: usize) -> Attempt {
        let mut next = alive.iter().map(|attempt| attempt.next).min().unwrap_or_default();
        while alive.len() > 1
            && self.stacks.steps < allowance
            && let Some(token) = (self.window)(next)
        {
            let mut survivors: Vec<Attempt> = Vec::with_capacity(alive.len());
            let mut positions = BTreeSet::new();
            for mut attempt in alive.iter().copied() {
                if attempt.next == next {
                    let Some(position) = read(&mut self.stacks, attempt.position, token) else {
                        continue;
                    };
                    (attempt.position, attempt.next) = (position, next + 1);
                }
                // Repairs that have come to the same stack will fare alike.
                if positions.insert((attempt.position, attempt.next)) {
                    survivors.push(attempt);
                }
            }
            if survivors.is_empty() {
                break;
            }
            (alive, next) = (survivors, next + 1);
        }
        alive[0]
    }
}
