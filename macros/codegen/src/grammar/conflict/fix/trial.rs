//! Rebuilds the tables with some edits, and judges what that does for a cause.

use tablature_automata::lr::explain::Derivation;
use tablature_automata::lr::{self, Method, Tables};
use tablature_automata::ordered::Set;

use super::{Edit, Fix};
use crate::diagnostic::Diagnostics;
use crate::grammar::Model;
use crate::grammar::conflict::site::{Clash, written};
use crate::grammar::conflict::unused::dead_alternatives;
use crate::grammar::conflict::{Cause, Subject};
use crate::grammar::resolve::AlternativeId;

/// What a trial costs for each production, state and conflict, beside the steps of the tables.
const STEPS_PER_PART: usize = 60;

/// The grammar as it is, which each trial is compared with.
pub struct Baseline<'a> {
    pub subject: &'a Subject<'a>,
    pub clashes: Set<Clash>,
    dead: Vec<AlternativeId>,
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
        Self { subject, clashes: subject.clashes(), dead: dead_alternatives(subject), steps: 0 }
    }

    /// `None` if the edits make the grammar invalid or too large.
    pub fn try_out(&mut self, edits: &[Edit]) -> Option<Trial> {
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
    pub fn judge(&self, trial: &Trial, cause: &Cause, edits: Vec<Edit>) -> Option<Fix> {
        let Subject { model, tables, .. } = self.subject;
        let own = || cause.group.members.iter().map(|member| member.clash);
        let is_cured = trial.new_clashes.is_empty() && !own().any(|it| trial.clashes.contains(&it));
        // Conflicts that are still to be fixed may cause loops and dead alternatives of their own.
        let is_last = trial.clashes.is_empty();
        let loops = trial.tables.endless.is_some() && (is_last || tables.endless.is_none());
        let is_valid = |example: &Derivation| {
            let start = self.subject.grammar().starts.iter().position(|&it| it == example.start);
            start.is_some_and(|start| trial.tables.accepts(start, &example.tokens()))
        };
        let mut examples = cause.examples.iter().flatten().chain(&cause.witnesses);
        if !is_cured || loops || !examples.all(is_valid) {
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
        let casualty = cause.bystanders.iter().find(|it| !is_valid(it)).cloned();
        Some(Fix { edits, orphans, casualty })
    }
}
