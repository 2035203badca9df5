//! Finds a cheapest repair, after CPCT+ (Diekmann and Tratt, "Don't Panic!", 2020).
//!
//! Insertions and deletions cost one each. A repair succeeds once three tokens in a row are shifted
//! after it, or the input is accepted. Of the cheapest, the one that parses furthest wins. Where the
//! paper stops on a clock, we count the tokens tried, so the result is the same on every machine.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::follower::{Input, Item};
use super::reading::Token;
use super::stacks::{Position, Print, Stacks};
use crate::parser::automaton::{States, Terminal};
use crate::parser::error::advice::Edit;

/// How many tokens must fit after a repair.
pub const PROOF: usize = 3;
/// How many items a search looks at.
pub const WINDOW: usize = 2_000;

/// The most tries of one search, and what each token of the input earns towards the next.
/// So all the searches of a parse take linear time.
const MOST_TRIES: usize = 150_000;
const TRIES_PER_TOKEN: usize = 48;

/// Losing a token that the user wrote is worse than adding punctuation, and better than a payload.
const DELETION_PENALTY: usize = 1;

/// The tries that searches may still make.
pub struct Budget(usize);

impl Default for Budget {
    fn default() -> Self {
        Self(MOST_TRIES)
    }
}

impl Budget {
    pub fn earn(&mut self, tokens: usize) {
        self.0 = MOST_TRIES.min(self.0.saturating_add(tokens.saturating_mul(TRIES_PER_TOKEN)));
    }
}

pub struct Repair {
    pub edits: Vec<Edit>,
    /// Whether it makes at most one change, and one more for each flaw that it passes. If it follows
    /// a malformed token, it then only stands in for what was reported already.
    pub only_fills_gaps: bool,
}

/// The tokens from the error on, which are lexed only when a search gets to them.
struct Window<'a> {
    input: &'a mut dyn Input,
    tokens: Vec<Upcoming>,
    flaws: usize,
}

#[derive(Clone, Copy)]
struct Upcoming {
    token: Token,
    guarded: Option<Terminal>,
    /// All those in the window before it.
    flaws: usize,
}

impl<'a> Window<'a> {
    fn new(input: &'a mut dyn Input) -> Self {
        Self { input, tokens: Vec::new(), flaws: 0 }
    }

    fn get(&mut self, index: usize) -> Option<Upcoming> {
        while self.tokens.len() <= index {
            let next = Some(self.tokens.len() + self.flaws).filter(|&next| next < WINDOW)?;
            match self.input.item(next)? {
                Item::Token(token, guarded) => {
                    self.tokens.push(Upcoming { token, guarded, flaws: self.flaws });
                }
                Item::Flaw { .. } => self.flaws += 1,
            }
        }
        Some(self.tokens[index])
    }
}

impl Upcoming {
    fn read(self, stacks: &mut Stacks<'_>, position: Position) -> Option<Position> {
        match self.guarded {
            Some(terminal) => stacks.shift(position, terminal),
            None => stacks.read(position, self.token),
        }
    }
}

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
    end: Terminal,
    /// Each edit, and the one before it.
    history: Vec<(Edit, Option<usize>)>,
    seen: BTreeSet<(Print, usize, usize)>,
}

/// The best repair, or `None` if the budget ran out first.
pub fn repair(states: States<'_>, input: &mut dyn Input, budget: &mut Budget) -> Option<Repair> {
    let end = states.tables.end_of_input();
    // Enough for any single edit to be tried, however many errors came just before.
    let allowance = budget.0.max(8 * end.index());
    let ((stacks, position), window) = (Stacks::new(states), Window::new(input));
    let mut search = Search { stacks, window, end, history: Vec::new(), seen: BTreeSet::new() };
    let mut attempts = vec![Attempt { position, next: 0, streak: 0, penalty: 0, edit: None }];
    let best = loop {
        let (successes, failures) = search.follow(attempts);
        if !successes.is_empty() {
            break Some(search.furthest(successes, allowance + budget.0));
        }
        attempts = search.edit(&failures, allowance);
        if attempts.is_empty() {
            break None;
        }
    };
    budget.0 = budget.0.saturating_sub(search.stacks.tries);
    let mut edits: Vec<Edit> = core::iter::successors(best?.edit, |&edit| search.history[edit].1)
        .map(|edit| search.history[edit].0)
        .skip_while(|edit| matches!(edit, Edit::Keep(_)))
        .collect();
    edits.reverse();
    let changes = edits.iter().filter(|edit| !matches!(edit, Edit::Keep(_))).count();
    let passed = edits.iter().filter(|edit| !matches!(edit, Edit::Insert(_))).count();
    let flaws = search.window.get(passed).map_or(0, |after| after.flaws);
    Some(Repair { edits, only_fills_gaps: changes <= 1 + flaws })
}

/// Whether the next tokens fit as they are, so that dropping tokens can end.
pub fn resumes(states: States<'_>, input: &mut dyn Input) -> bool {
    let ((mut stacks, position), mut window) = (Stacks::new(states), Window::new(input));
    (0..PROOF)
        .map_while(|index| window.get(index))
        .try_fold(position, |position, next| stacks.read(position, next.token))
        .is_some()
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
            while self.seen.insert((attempt.position.print, attempt.next, attempt.streak)) {
                let Some(next) = self.window.get(attempt.next) else { break };
                failures.push(attempt);
                let Some(position) = next.read(&mut self.stacks, attempt.position) else { break };
                let edit = self.record(Edit::Keep(next.token.terminal), &attempt);
                attempt = Attempt {
                    position,
                    next: attempt.next + 1,
                    streak: attempt.streak + 1,
                    edit,
                    ..attempt
                };
                if attempt.streak == PROOF || next.token.terminal == self.end {
                    successes.push(attempt);
                    break;
                }
            }
        }
        (successes, failures)
    }

    /// Every attempt with one more edit, or as many as the allowance covers.
    fn edit(&mut self, attempts: &[Attempt], allowance: usize) -> Vec<Attempt> {
        let mut edited = Vec::new();
        for attempt in attempts {
            // Each new attempt will cost a try more to follow.
            if self.stacks.tries + edited.len() > allowance {
                break;
            }
            let next = self.window.get(attempt.next).map(|next| next.token.terminal);
            if let Some(terminal) = next.filter(|&terminal| terminal != self.end) {
                edited.push(Attempt {
                    next: attempt.next + 1,
                    streak: 0,
                    penalty: attempt.penalty + DELETION_PENALTY,
                    edit: self.record(Edit::Delete(terminal), attempt),
                    ..*attempt
                });
            }
            // Inserting and then deleting comes to the same.
            if attempt.edit.is_some_and(|edit| matches!(self.history[edit].0, Edit::Delete(_))) {
                continue;
            }
            for terminal in (0..self.end.index()).map(Terminal::new) {
                if let Some(position) = self.stacks.shift(attempt.position, terminal) {
                    let edit = self.record(Edit::Insert(terminal), attempt);
                    let penalty = attempt.penalty + self.window.input.invention(terminal) as usize;
                    edited.push(Attempt { position, next: attempt.next, streak: 0, penalty, edit });
                }
            }
        }
        edited
    }

    /// Runs the repairs side by side, and gives the first of those that last longest.
    fn furthest(&mut self, mut alive: Vec<Attempt>, allowance: usize) -> Attempt {
        let mut index = alive.iter().map(|attempt| attempt.next).min().unwrap_or_default();
        while alive.len() > 1
            && self.stacks.tries < allowance
            && let Some(next) = self.window.get(index)
        {
            let mut survivors: Vec<Attempt> = Vec::with_capacity(alive.len());
            let mut positions = BTreeSet::new();
            for mut attempt in alive.iter().copied() {
                if attempt.next == index {
                    let Some(position) = next.read(&mut self.stacks, attempt.position) else {
                        continue;
                    };
                    (attempt.position, attempt.next) = (position, index + 1);
                }
                // Repairs that have come to the same stack will fare alike.
                if positions.insert((attempt.position.print, attempt.next)) {
                    survivors.push(attempt);
                }
            }
            if survivors.is_empty() {
                break;
            }
            (alive, index) = (survivors, index + 1);
        }
        alive[0]
    }
}
