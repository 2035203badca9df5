//! Walks the skeleton forwards with the lookaheads that notes ask about, copying states as needed.

use std::collections::VecDeque;

use super::annotate::{Condition, Note, Notes};
use crate::bit_set::BitSet;
use crate::lr::skeleton::{Renumbering, Skeleton};
use crate::lr::sources::{Source, Sources};
use crate::lr::{Budget, MAX_STATES, StateId, TooLarge};

/// One copy of an LR(0) state: the paper's isocore.
struct Variant {
    core: StateId,
    /// For each kernel item, the lookaheads that matter. `None` until a transition leads here.
    lookaheads: Option<Vec<BitSet>>,
    /// The targets of the core's transitions, in order.
    successors: Vec<StateId>,
    is_queued: bool,
}

struct Rebuilder<'r, 'a> {
    sources: &'r mut Sources<'a>,
    notes: &'r Notes,
    budget: &'r mut Budget,
    /// For each core with notes and each of its kernel items, the terminals that notes ask about.
    filters: Vec<Vec<BitSet>>,
    /// The first ones are the cores themselves.
    variants: Vec<Variant>,
    by_core: Vec<Vec<StateId>>,
    queue: VecDeque<StateId>,
}

pub(super) fn rebuild(
    sources: &mut Sources,
    notes: &Notes,
    budget: &mut Budget,
) -> Result<Skeleton, TooLarge> {
    let skeleton = sources.skeleton;
    let cores = (0..skeleton.states.len()).map(StateId::new);
    let mut rebuilder = Rebuilder {
        filters: cores.clone().map(|core| filter(sources, core, notes)).collect(),
        sources,
        notes,
        budget,
        variants: Vec::new(),
        by_core: vec![Vec::new(); skeleton.states.len()],
        queue: VecDeque::new(),
    };
    for core in cores {
        rebuilder.add_variant(core, None);
    }
    while let Some(variant) = rebuilder.queue.pop_front() {
        rebuilder.connect(variant)?;
    }
    Ok(rebuilder.finish())
}

fn filter(sources: &Sources, core: StateId, notes: &Notes) -> Vec<BitSet> {
    let notes = &notes.by_state[core.index()];
    let size = if notes.is_empty() { 0 } else { sources.skeleton[core].kernel.len() };
    let mut filter = vec![BitSet::new(sources.items.grammar.terminal_count()); size];
    for note in notes {
        for condition in &note.conditions {
            if let Condition::Inherited(positions) = condition {
                positions.iter().for_each(|&at| _ = filter[at].union_with(&note.terminals));
            }
        }
    }
    filter
}

impl Rebuilder<'_, '_> {
    fn add_variant(&mut self, core: StateId, lookaheads: Option<Vec<BitSet>>) -> StateId {
        let id = StateId::new(self.variants.len());
        let successors = self.sources.skeleton[core].successors().collect();
        self.variants.push(Variant { core, lookaheads, successors, is_queued: true });
        self.by_core[core.index()].push(id);
        self.queue.push_back(id);
        id
    }

    /// Points each transition of a variant at a variant that can take its lookaheads.
    fn connect(&mut self, from: StateId) -> Result<(), TooLarge> {
        let variant = &mut self.variants[from.index()];
        variant.is_queued = false;
        let mut successors = std::mem::take(&mut variant.successors);
        self.budget.spend(successors.len())?;
        for target in &mut successors {
            let core = self.variants[target.index()].core;
            if !self.filters[core.index()].is_empty() {
                let sizes = [from, core]
                    .map(|it| self.sources.skeleton[self.variants[it.index()].core].kernel.len());
                self.budget.spend(sizes[1] * (4 + sizes[0] / 4))?;
                let lookaheads = self.carry(from, core);
                *target = self.place(*target, lookaheads)?;
            }
        }
        self.variants[from.index()].successors = successors;
        Ok(())
    }

    /// The lookaheads that `from` gives to the kernel of its successor `core`.
    fn carry(&mut self, from: StateId, core: StateId) -> Vec<BitSet> {
        let from = &self.variants[from.index()];
        let known = from.lookaheads.as_deref().unwrap_or_default();
        let mut carried = self.filters[core.index()].clone();
        for (filter, item) in carried.iter_mut().zip(&self.sources.skeleton[core].kernel) {
            if filter.is_empty() {
                continue;
            }
            let mut all = BitSet::new(self.sources.items.grammar.terminal_count());
            let inherited = match self.sources.of(from.core, item.retreated()) {
                Source::Kernel(position) => &[position][..],
                Source::Predicted(prediction, _) => {
                    all.union_with(&prediction.always);
                    &prediction.inherited
                }
            };
            inherited.iter().filter_map(|&at| known.get(at)).for_each(|it| _ = all.union_with(it));
            *filter = filter.intersection(&all);
        }
        carried
    }

    /// Merges lookaheads into `current` or else another variant of its core, or makes a new one.
    fn place(&mut self, current: StateId, new: Vec<BitSet>) -> Result<StateId, TooLarge> {
        let core = self.variants[current.index()].core;
        let others = self.by_core[core.index()].iter().copied().filter(|&other| other != current);
        for candidate in [current].into_iter().chain(others) {
            let variant = &mut self.variants[candidate.index()];
            let mut has_grown = variant.lookaheads.is_none();
            let old = variant.lookaheads.get_or_insert_with(|| new.clone());
            if !are_compatible(self.notes, core, old, &new, self.budget)? {
                continue;
            }
            old.iter_mut().zip(&new).for_each(|(old, new)| has_grown |= old.union_with(new));
            if has_grown && !std::mem::replace(&mut variant.is_queued, true) {
                self.queue.push_front(candidate);
            }
            return Ok(candidate);
        }
        if self.variants.len() >= MAX_STATES {
            return Err(TooLarge::States);
        }
        Ok(self.add_variant(core, Some(new)))
    }

    /// Leaves out the variants that lost all their transitions to others.
    fn finish(self) -> Skeleton {
        let start_count = self.sources.items.grammar.starts.len();
        let mut numbers = Renumbering::new(self.variants.len(), start_count);
        let mut states = Vec::new();
        while let Some(old) = numbers.old_ids.get(states.len()) {
            let variant = &self.variants[old.index()];
            let mut state = self.sources.skeleton[variant.core].clone();
            for (slot, &target) in state.successors_mut().zip(&variant.successors) {
                *slot = numbers.meet(target);
            }
            states.push(state);
        }
        Skeleton { states }
    }
}

fn are_compatible(
    notes: &Notes,
    core: StateId,
    old: &[BitSet],
    new: &[BitSet],
    budget: &mut Budget,
) -> Result<bool, TooLarge> {
    budget.spend(old.len())?;
    if old == new {
        return Ok(true);
    }
    for note in &notes.by_state[core.index()] {
        let contest = &notes.contests[note.contest];
        for terminal in note.terminals.iter() {
            budget.spend(4 * note.conditions.len())?;
            let [old, new] = [old, new].map(|sets| contenders(note, sets, terminal));
            if old == new {
                continue;
            }
            let [old, new] = [old, new].map(|met| contest.settle(|at| met[at]).winner());
            // Where one side has no action, the other's reduction only delays the error.
            if old.is_some() && new.is_some() && (old != new || !contest.is_merge_stable()) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Whether each reduction of the note's contest takes part, given a kernel's lookaheads.
fn contenders(note: &Note, lookaheads: &[BitSet], terminal: usize) -> Vec<bool> {
    let is_met = |condition: &Condition| match condition {
        Condition::Always => true,
        Condition::Inherited(from) => from.iter().any(|&at| lookaheads[at].contains(terminal)),
    };
    note.conditions.iter().map(is_met).collect()
}
