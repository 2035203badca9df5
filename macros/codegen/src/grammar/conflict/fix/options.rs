//! The fixes that are offered beside the first: the other reading, or the same at another price.

use tablature_automata::lr::explain::Choice;

use super::trial::Baseline;
use super::{Edit, Fix, Remedy, TRIAL_STEPS, proposals, try_proposal};
use crate::grammar::conflict::{Cause, Verdict};

pub fn find(baseline: &mut Baseline, cause: &Cause) -> Vec<Fix> {
    let Remedy::Fix(first) = &cause.remedy else { return Vec::new() };
    if baseline.steps >= TRIAL_STEPS {
        return Vec::new();
    }
    let subject = baseline.subject;
    let sides = proposals::preferences(subject, cause, &baseline.clashes);
    let mut options = Vec::new();
    match (cause.verdict, &first.edits[0]) {
        (Verdict::Ambiguous, chosen @ (Edit::Prefer { .. } | Edit::Fork { .. })) => {
            if first.casualty.is_some() {
                options.extend(attempt(baseline, cause, proposals::as_forks(&first.edits)));
            }
            let differs = |edits: &Vec<Edit>| {
                edits.first().is_some_and(|edit| !is_same_side(cause, edit, chosen))
            };
            let Some(other) = sides.into_iter().find(differs) else { return options };
            let forks = proposals::as_forks(&other);
            options.extend(
                sacrifice(baseline, cause, other).or_else(|| attempt(baseline, cause, forks)),
            );
        }
        (Verdict::NeedsLookahead | Verdict::Undecided, Edit::Fork { .. } | Edit::ForkAll) => {
            options.extend(sides.into_iter().filter_map(|it| sacrifice(baseline, cause, it)));
        }
        (Verdict::NeedsLookahead | Verdict::Undecided, _) => {
            let forks = proposals::forks(subject, cause, &baseline.clashes);
            options.extend(attempt(baseline, cause, forks));
        }
        _ => {}
    }
    options
}

fn attempt(baseline: &mut Baseline, cause: &Cause, edits: Vec<Edit>) -> Option<Fix> {
    if edits.is_empty() { None } else { try_proposal(baseline, cause, edits) }
}

/// Tries preferences that may make some of the examples errors.
fn sacrifice(baseline: &mut Baseline, cause: &Cause, edits: Vec<Edit>) -> Option<Fix> {
    let is_due = !edits.is_empty() && baseline.steps < TRIAL_STEPS;
    let trial = is_due.then(|| baseline.try_out(&edits))??;
    let fix = baseline.judge(&trial, cause, edits)?;
    let has_reading = cause.examples.iter().flatten().any(|it| baseline.is_valid(&trial, it));
    // Where no text reads both ways a side loses outright, which is only bearable in some contexts.
    let is_bearable = cause.verdict == Verdict::Ambiguous
        || fix.casualty.is_some() && fix.orphans.is_empty() && baseline.keeps_sides(&trial, cause);
    (has_reading && is_bearable).then_some(fix)
}

fn is_same_side(cause: &Cause, one: &Edit, other: &Edit) -> bool {
    let is_shift = cause.fork.choices[0] == Choice::Shift;
    let side = |edit: &Edit| match *edit {
        Edit::Prefer { alternative, reduce, .. }
        | Edit::Fork { alternative, reduce: Some(reduce), .. } => {
            Some((reduce, (!is_shift).then_some(alternative)))
        }
        _ => None,
    };
    side(one) == side(other)
}
