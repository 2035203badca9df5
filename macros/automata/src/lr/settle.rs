//! Gives each state one action per terminal, and drops the states that this cuts off.

use super::contest::{Contest, Outcome, Winner};
use super::items::Items;
use super::lookaheads::Lookaheads;
use super::skeleton::{Renumbering, Skeleton};
use super::{Automaton, Budget, Standing, State, StateId, TooLarge};
use crate::bit_set::BitSet;
use crate::grammar::{Grammar, ProductionId, TerminalId};

/// For each reduction in a contest that is settled, and in one that is left for others to go through.
const STEPS_PER_RIVAL: usize = 6;
const STEPS_PER_CONFLICT: usize = 27;

/// Actions that no declaration chooses between.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub terminal: TerminalId,
    /// Whether a shift is among them.
    pub shift: bool,
    /// In order, and at least one.
    pub reductions: Vec<ProductionId>,
    /// If it is a fork: one for each reduction.
    pub standings: Option<Vec<Standing>>,
}

/// The declarations that settled something.
#[derive(Clone, Debug)]
pub struct Usage {
    /// Those of [`Grammar::levels`] that took part.
    pub levels: BitSet,
    /// The terminals whose level took part.
    pub terminal_levels: BitSet,
    /// The productions whose level took part.
    pub production_levels: BitSet,
    /// For each production, whether each of its preferences did.
    pub preferences: Vec<Vec<bool>>,
}

impl Usage {
    fn new(items: &Items) -> Self {
        let productions = &items.grammar.productions[..items.user_production_count()];
        Self {
            levels: BitSet::new(items.grammar.levels.len()),
            terminal_levels: BitSet::new(items.grammar.terminal_count()),
            production_levels: BitSet::new(productions.len()),
            preferences: productions.iter().map(|it| vec![false; it.preferences.len()]).collect(),
        }
    }

    fn record(&mut self, grammar: &Grammar, terminal: TerminalId, outcome: &Outcome) {
        for &production in &outcome.by_level {
            self.terminal_levels.insert(terminal.index());
            self.production_levels.insert(production.index());
            let own = grammar.production(production).level;
            for level in [own, grammar.terminal_levels[terminal.index()]].into_iter().flatten() {
                self.levels.insert(level.index());
            }
        }
        for &production in &outcome.by_preference {
            if let Some(index) = grammar.production(production).preference_on(terminal) {
                self.preferences[production.index()][index] = true;
            }
        }
    }
}

pub(super) struct Settled {
    pub automaton: Automaton,
    /// For each state of the automaton, its ID in the skeleton.
    pub origins: Vec<StateId>,
    pub conflicts: Vec<Conflict>,
    pub usage: Usage,
}

pub(super) fn settle(
    items: &Items,
    skeleton: &Skeleton,
    lookaheads: &Lookaheads,
    budget: &mut Budget,
) -> Result<Settled, TooLarge> {
    let start_count = items.grammar.starts.len();
    let mut numbers = Renumbering::new(skeleton.states.len(), start_count);
    let mut states = Vec::new();
    let mut conflicts = Vec::new();
    let mut usage = Usage::new(items);
    while let Some(&origin) = numbers.old_ids.get(states.len()) {
        let (set, lookaheads) = (&skeleton[origin], &lookaheads.reductions[origin.index()]);
        let productions = set.complete.iter().map(|&item| items[item].production);
        let mut state = State {
            shifts: set.shifts.clone(),
            gotos: set.gotos.clone(),
            reductions: productions.zip(lookaheads.iter().cloned()).collect(),
            question: set.question.clone(),
            ..State::default()
        };
        for (terminal, contest) in Contest::all(items, set, lookaheads) {
            let outcome = contest.settle(|_| true);
            keep_only(outcome.winner(), &mut state, terminal, &contest);
            let rivals = contest.reductions.len();
            budget.spend(
                rivals * if outcome.is_conflict() { STEPS_PER_CONFLICT } else { STEPS_PER_RIVAL },
            )?;
            usage.record(&items.grammar, terminal, &outcome);
            if outcome.is_conflict() {
                let Outcome { shift, reductions, .. } = outcome;
                let state = StateId::new(states.len());
                conflicts.push(Conflict { state, terminal, shift, reductions, standings: None });
            }
        }
        state.reductions.retain(|(_, lookaheads)| !lookaheads.is_empty());
        state.shifts.iter_mut().for_each(|shift| shift.1 = numbers.meet(shift.1));
        state.gotos.iter_mut().for_each(|goto| goto.1 = numbers.meet(goto.1));
        state.question.iter_mut().for_each(|it| it.twins = it.twins.map(|twin| numbers.meet(twin)));
        states.push(state);
    }
    let automaton = Automaton { states, starts: (0..start_count).map(StateId::new).collect() };
    Ok(Settled { automaton, origins: numbers.old_ids, conflicts, usage })
}

fn keep_only(winner: Option<Winner>, state: &mut State, terminal: TerminalId, contest: &Contest) {
    if contest.shift && winner != Some(Winner::Shift) {
        state.shifts.remove(state.shifts.partition_point(|shift| shift.0 < terminal));
    }
    for contender in &contest.reductions {
        if winner != Some(Winner::Reduce(contender.production)) {
            state.reductions[contender.position].1.remove(terminal.index());
        }
    }
    if winner == Some(Winner::Barred) {
        state.barred.push(terminal);
    }
}
