//! Rebuilds the tables with some edits, and judges what that does for a cause.

use tablature_automata::lr::explain::{Choice, Derivation};
use tablature_automata::lr::{self, Method, Tables};
use tablature_automata::ordered::Set;

use super::loss::Losses;
use super::{Edit, Fix};
use crate::diagnostic::Diagnostics;
use crate::grammar::Model;
use crate::grammar::conflict::site::{Clash, written};
use crate::grammar::conflict::unused::dead_alternatives;
use crate::grammar::conflict::{Cause, Subject, Verdict};
use crate::grammar::resolve::AlternativeId;

/// What a trial costs for each production, state and conflict, beside the steps of the tables.
const STEPS_PER_PART: usize = 60;

/// The grammar as it is, which each trial is compared with.
pub struct Baseline<'a> {
    pub subject: &'a Subject<'a>,
    pub clashes: Set<Clash>,
    dead: Vec<AlternativeId>,
    losses: Losses<'a>,
    /// The cost of all trials so far, in the unit of [`Tables::steps`].
    pub steps: usize,
}

/// The grammar after some edits.
pub struct Trial {
    tables: Tables,
    clashes: Set<Clash>,
    dead: Vec<AlternativeId>,
    pub new_clashes: Vec<Clash>,
}

impl<'a> Baseline<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        let (clashes, dead) = (subject.clashes(), dead_alternatives(subject));
        Self { subject, clashes, dead, losses: Losses::new(subject), steps: 0 }
    }

    /// `None` if the edits make the grammar invalid or too large.
    pub fn try_out(&mut self, edits: &[Edit]) -> Option<Trial> {
        // The tables and all trials together may take about as long as the largest tables.
        if self.steps + 2 * self.subject.tables.steps > lr::MAX_STEPS {
            self.steps += lr::MAX_STEPS;
            return None;
        }
        let original = self.subject.model;
        let mut syntax = original.syntax.clone();
        edits.iter().for_each(|edit| edit.apply(original, &mut syntax));
        self.steps += STEPS_PER_PART * original.lowered.recipes.len();
        let model = Model::new(syntax, original.vocabulary.clone(), &mut Diagnostics::default())?;
        // Splitting that was given up once would only be given up again.
        let method = self.subject.tables.abandoned.map_or(model.method(), |_| Method::Lalr);
        let Ok(mut tables) = lr::build(&model.lowered.grammar, method) else {
            self.steps += lr::MAX_STEPS;
            return None;
        };
        model.add_forks(&mut tables);
        let parts = tables.automaton.states.len() + tables.conflicts.len();
        self.steps += tables.steps + STEPS_PER_PART * parts;
        let changed = Subject::new(&model, &tables);
        let (clashes, dead) = (changed.clashes(), dead_alternatives(&changed));
        let new_clashes = clashes.difference(&self.clashes).copied().collect();
        Some(Trial { tables, clashes, dead, new_clashes })
    }

    /// Makes a fix of the edits, if the trial shows that they are one.
    pub fn judge(&mut self, trial: &Trial, cause: &Cause, edits: Vec<Edit>) -> Option<Fix> {
        let Subject { model, tables, .. } = self.subject;
        let own = || cause.group.members.iter().map(|member| member.clash);
        let is_cured = trial.new_clashes.is_empty() && !own().any(|it| trial.clashes.contains(&it));
        // Conflicts that are still to be fixed may cause loops and dead alternatives of their own.
        let is_last = trial.clashes.is_empty();
        let loops = trial.tables.endless.is_some() && (is_last || tables.endless.is_none());
        let adds_forks = edits.iter().any(|it| matches!(it, Edit::Fork { .. } | Edit::ForkAll));
        let ties = |tables: &Tables| tables.conflicts.iter().filter(|it| it.may_tie()).count();
        let is_refused = || {
            trial.tables.looping_rule().is_some()
                || cause.verdict == Verdict::Ambiguous && ties(&trial.tables) > ties(tables)
        };
        if !is_cured || loops || adds_forks && is_refused() {
            return None;
        }
        let involved = own().flat_map(Clash::sites).filter_map(|site| site.alternative());
        let involved: Set<_> = involved.map(|id| written(model, id)).collect();
        let contested = trial.clashes.iter().flat_map(|clash| clash.sites());
        let contested: Set<_> = contested.filter_map(|site| site.alternative()).collect();
        let is_orphan = |id: &&AlternativeId| {
            let is_involved = involved.contains(&written(model, **id)) && !contested.contains(id);
            is_last || is_involved || !self.dead.contains(id)
        };
        let orphans = trial.dead.iter().filter(is_orphan).copied().collect();
        let takes_sides = |edit: &Edit| match edit {
            Edit::Precedence(_) | Edit::Level(..) | Edit::Prefer { .. } => true,
            Edit::Inline(_) => cause.verdict == Verdict::Ambiguous,
            _ => false,
        };
        let can_lose = edits.iter().any(takes_sides);
        let casualty = can_lose.then(|| self.losses.find(cause, &trial.tables)).flatten();
        Some(Fix { edits, orphans, casualty })
    }

    pub fn is_valid(&self, trial: &Trial, example: &Derivation) -> bool {
        let start = self.subject.grammar().starts.iter().position(|&it| it == example.start);
        start.is_some_and(|start| trial.tables.accepts(start, &example.tokens()))
    }

    pub fn keeps_examples(&self, trial: &Trial, cause: &Cause) -> bool {
        cause.examples.iter().flatten().chain(&cause.witnesses).all(|it| self.is_valid(trial, it))
    }

    /// Whether both sides of the conflict are still taken somewhere, after a trial of preferences.
    pub fn keeps_sides(&self, trial: &Trial, cause: &Cause) -> bool {
        let is_made = |choice: &Choice| {
            let Choice::Reduce(production) = *choice else { return true };
            let reduction = Some(lr::Move::Reduce(production));
            trial
                .tables
                .automaton
                .states
                .iter()
                .any(|it| it.action(cause.fork.terminal) == reduction)
        };
        cause.fork.choices.iter().all(is_made)
            && trial.tables.never_reduced().len() <= self.subject.tables.never_reduced().len()
    }
}
