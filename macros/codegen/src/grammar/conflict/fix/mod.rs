//! Proposes changes to the grammar, and keeps those that the rebuilt tables bear out.

mod loss;
mod operators;
mod options;
mod precedence;
mod proposals;
mod trial;

use super::cause::{Cause, Verdict};
use super::group::Kind;
use super::{Edit, Fix, Remedy, Subject};
use trial::Baseline;

/// The steps of all trials together, but for a last one.
const TRIAL_STEPS: usize = 7_000_000;
/// Past so many conflicts no fix is tried, as each proposal is compared with them all.
const MOST_CONFLICTS: usize = 100_000;
/// The most layers of rules that are inlined.
const INLINE_ROUNDS: usize = 4;

/// Gives each cause its remedy.
pub(super) fn find_remedies(subject: &Subject, causes: &mut [Cause]) {
    if super::site::forks(subject.tables).nth(MOST_CONFLICTS).is_some() {
        return;
    }
    let mut baseline = Baseline::new(subject);
    for cause in causes.iter_mut() {
        cause.remedy = match best_fix(&mut baseline, cause) {
            Some(fix) => Remedy::Fix(fix),
            None if baseline.steps >= TRIAL_STEPS => Remedy::Untried,
            None => Remedy::Restructure,
        };
    }
    fix_the_rest_at_once(&mut baseline, causes);
    // Every cause has its first fix before any has a second.
    for cause in causes {
        cause.options = options::find(&mut baseline, cause);
    }
}

/// The likeliest first.
fn proposals(baseline: &Baseline, cause: &Cause) -> Vec<Vec<Edit>> {
    let subject = baseline.subject;
    let mut all = Vec::new();
    match cause.verdict {
        Verdict::Merged => all.push(vec![Edit::AllowSplitting]),
        Verdict::Ambiguous => {
            if cause.group.kind == Kind::Operators {
                all.push(operators::propose(subject, &cause.group));
            }
            all.extend(proposals::preferences(subject, cause, &baseline.clashes));
        }
        Verdict::NeedsLookahead | Verdict::Undecided => {
            all.extend(proposals::moves(subject, cause));
            let clashes = cause.group.members.iter().map(|member| member.clash);
            all.push(proposals::inlining(subject, clashes));
            all.push(proposals::forks(subject, cause, &baseline.clashes));
        }
    }
    all.retain(|edits| !edits.is_empty());
    all
}

/// The first proposal that works and does no harm, or else the first that works.
fn best_fix(baseline: &mut Baseline, cause: &Cause) -> Option<Fix> {
    let mut fallback = None;
    for edits in proposals(baseline, cause) {
        match try_proposal(baseline, cause, edits) {
            Some(fix) if fix.is_harmless() => return Some(fix),
            fix => fallback = fallback.or(fix),
        }
    }
    fallback.or_else(|| {
        let mut rest = last_resorts(baseline, cause).into_iter().filter(|edits| !edits.is_empty());
        rest.find_map(|edits| try_proposal(baseline, cause, edits))
    })
}

fn last_resorts(baseline: &Baseline, cause: &Cause) -> Vec<Vec<Edit>> {
    match cause.verdict {
        Verdict::Merged => Vec::new(),
        Verdict::Ambiguous => {
            let sides = proposals::preferences(baseline.subject, cause, &baseline.clashes);
            sides.iter().map(|edits| proposals::as_forks(edits)).collect()
        }
        Verdict::NeedsLookahead | Verdict::Undecided => vec![vec![Edit::ForkAll]],
    }
}

/// Inlining a rule puts its reduction off until its user ends, which may then need inlining too.
fn try_proposal(baseline: &mut Baseline, cause: &Cause, mut edits: Vec<Edit>) -> Option<Fix> {
    let mut clashes: Vec<_> = cause.group.members.iter().map(|member| member.clash).collect();
    for _ in 0..INLINE_ROUNDS {
        let trial = (baseline.steps < TRIAL_STEPS).then(|| baseline.try_out(&edits))??;
        let is_inlining =
            cause.verdict != Verdict::Ambiguous && matches!(edits[0], Edit::Inline(_));
        clashes.extend(&trial.new_clashes);
        let wider = proposals::inlining(baseline.subject, clashes.iter().copied());
        if !is_inlining || wider.len() == edits.len() {
            return baseline
                .judge(&trial, cause, edits)
                .filter(|_| baseline.keeps_examples(&trial, cause));
        }
        edits = wider;
    }
    None
}

/// Among very many causes most are unrelated, so one trial can test a proposal for each.
fn fix_the_rest_at_once(baseline: &mut Baseline, causes: &mut [Cause]) {
    let mut plans = Vec::new();
    let mut has_precedence = false;
    for cause in causes.iter_mut().filter(|cause| matches!(cause.remedy, Remedy::Untried)) {
        let Some(edits) = proposals(baseline, cause).into_iter().next() else { continue };
        // A second block would replace the first.
        if !matches!(edits[0], Edit::Precedence(_)) || !std::mem::replace(&mut has_precedence, true)
        {
            plans.push((cause, edits));
        }
    }
    let all: Vec<Edit> = plans.iter().flat_map(|(_, edits)| edits).cloned().collect();
    let Some(trial) = (!all.is_empty()).then(|| baseline.try_out(&all)).flatten() else { return };
    for (cause, edits) in plans {
        let fix = baseline.judge(&trial, cause, edits).filter(Fix::is_harmless);
        if let Some(fix) = fix.filter(|_| baseline.keeps_examples(&trial, cause)) {
            cause.remedy = Remedy::Fix(fix);
        }
    }
}
