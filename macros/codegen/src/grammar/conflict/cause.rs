//! Works out all that is said about each cause of conflicts, within a budget for the whole grammar.

use tablature_automata::grammar::TerminalId;
use tablature_automata::lr::explain::{self, Derivation, Explainer, Explanation, Fork};
use tablature_automata::ordered::{Map, Set, sort_by_key};

use super::Subject;
use super::edit::{Fix, Remedy};
use super::group::{self, Group, Kind, Member};
use super::illustration::Illustration;
use super::site::{self, Site};
use crate::grammar::resolve::AlternativeId;

/// The steps of all searches together, beyond those that each cause is sure of.
const SEARCH_STEPS: usize = 1_200_000;
/// The most and the least steps for one cause.
const STEPS_PER_CAUSE: (usize, usize) = (400_000, 8_000);
/// How many conflicts of one cause are looked into, for the shortest example and to test fixes.
const SAMPLES: usize = 8;
/// The most causes that are explained.
pub const MAX_CAUSES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// The examples are two derivations of one text.
    Ambiguous,
    /// No text fits both sides, but the next token does not tell which it is.
    NeedsLookahead,
    /// The sides meet only because `#[tables(lalr)]` merges states.
    Merged,
    /// The search ran out of steps.
    Undecided,
}

/// One reason for one or more conflicts.
pub struct Cause {
    /// The conflict that shows it best.
    pub fork: Fork,
    pub verdict: Verdict,
    /// A text with its tree for each of the fork's choices, unless none could be found.
    pub examples: Option<[Derivation; 2]>,
    pub remedy: Remedy,
    /// Other fixes, which take another reading or have another price.
    pub options: Vec<Fix>,
    pub(super) group: Group,
    /// Examples of its other conflicts, which a fix must keep valid too.
    pub(super) witnesses: Vec<Derivation>,
    /// For an ambiguity, a shortest text for each side alone. Settling it may make one an error.
    pub(super) bystanders: Vec<Derivation>,
}

/// Without remedies. The number is that of the conflicts left out, past [`MAX_CAUSES`].
pub(super) fn find(subject: &Subject) -> (Vec<Cause>, usize) {
    let mut groups = group::groups(subject);
    let left_out = groups.split_off(groups.len().min(MAX_CAUSES));
    let mut explainer = Explainer::favouring(subject.tables, subject.plain_tokens());
    let mut causes: Vec<Cause> = Vec::new();
    let mut by_culprit = Map::new();
    for (still_to_come, group) in (1..=groups.len()).rev().zip(groups) {
        // Most causes need far less than their share, so each may take several.
        let left = SEARCH_STEPS.saturating_sub(explainer.steps());
        let budget = (3 * left / (still_to_come + 2)).clamp(STEPS_PER_CAUSE.1, STEPS_PER_CAUSE.0);
        let cause = examine(&mut explainer, group, budget);
        let culprits = culprits(subject, &cause);
        let index =
            culprits.iter().find_map(|it| by_culprit.get(it).copied()).unwrap_or(causes.len());
        by_culprit.extend(culprits.into_iter().map(|culprit| (culprit, index)));
        match causes.get_mut(index) {
            Some(earlier) => earlier.absorb(cause),
            None => causes.push(cause),
        }
    }
    let unsorted = site::forks(subject.tables).skip(group::MAX_SORTED).count();
    (causes, unsorted + left_out.iter().map(|group| group.members.len()).sum::<usize>())
}

/// Puts proven ambiguities first, the shortest ahead. Other conflicts are often their echoes.
pub(super) fn rank(causes: &mut [Cause]) {
    sort_by_key(causes, |cause| match (&cause.examples, cause.verdict) {
        (Some([example, _]), Verdict::Ambiguous) => example.tokens().len(),
        _ => usize::MAX,
    });
}

fn examine(explainer: &mut Explainer, group: Group, budget: usize) -> Cause {
    let halfway = explainer.steps() + budget / 2;
    let mut samples = samples(&group.members);
    let fork = samples.remove(0);
    let (verdict, examples) = match group.kind {
        Kind::Merged => (Verdict::Merged, explainer.separate_examples(&fork)),
        _ => judged(explainer.explain(&fork, budget)),
    };
    let kind = group.kind;
    let mut cause = Cause {
        fork,
        verdict,
        examples,
        remedy: Remedy::Untried,
        options: Vec::new(),
        group,
        witnesses: Vec::new(),
        bystanders: Vec::new(),
    };
    if verdict == Verdict::Ambiguous && kind == Kind::Other && explainer.steps() < halfway {
        cause.bystanders.extend(explainer.separate_examples(&fork).into_iter().flatten());
    }
    let limit = explainer.steps() + budget / 4;
    for fork in samples {
        if kind == Kind::Merged || explainer.steps() >= limit {
            break;
        }
        let (verdict, examples) = judged(explainer.explain(&fork, budget / (2 * SAMPLES)));
        cause.consider(fork, verdict, examples);
    }
    cause
}

fn judged(explanation: Explanation) -> (Verdict, Option<[Derivation; 2]>) {
    let verdict = match explanation.verdict {
        explain::Verdict::Ambiguous => Verdict::Ambiguous,
        explain::Verdict::NeedsLookahead => Verdict::NeedsLookahead,
        explain::Verdict::Undecided => Verdict::Undecided,
    };
    (verdict, explanation.examples)
}

/// The first conflicts, with those of different productions ahead of repeats.
fn samples(members: &[Member]) -> Vec<Fork> {
    let mut seen = Set::new();
    let forks = members.iter().map(|member| member.fork);
    let (novel, repeats): (Vec<_>, Vec<_>) = forks.partition(|fork| seen.insert(fork.choices));
    novel.into_iter().chain(repeats).take(SAMPLES).collect()
}

/// What an example shows to be at fault. It may be so in other groups too.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Culprit {
    /// A phrase that ends in an open way clashes with every layer of rules beneath it.
    Ended(Site),
    /// A token that may follow some phrases clashes with each of them that it could also continue.
    Follower(Site, TerminalId),
    /// Two alternatives that match alike clash at their ends, and again in each of their lists.
    Rivals(AlternativeId, AlternativeId, Verdict),
}

fn culprits(subject: &Subject, cause: &Cause) -> Vec<Culprit> {
    let Group { kind, members } = &cause.group;
    let Some(examples) = &cause.examples else { return Vec::new() };
    let [other, reduction] = examples.each_ref().map(|it| Illustration::new(subject, it));
    if cause.fork.choices[0] != explain::Choice::Shift {
        let hosts = other.within(|_| true).zip(reduction.within(|_| true));
        let rivals = hosts.map(|(a, b)| Culprit::Rivals(a.min(b), a.max(b), cause.verdict));
        return rivals.into_iter().collect();
    }
    // An infix operator needs a precedence of its own, whatever else stands around it.
    let is_one_form = members.iter().all(|it| it.clash.second == members[0].clash.second)
        && !group::is_infix(subject.production(site::reduction(&cause.fork)));
    if cause.verdict != Verdict::Ambiguous || !(*kind == Kind::Other || is_one_form) {
        return Vec::new();
    }
    let ended = reduction.ended_phrase().map(Culprit::Ended);
    let follower = reduction.taker().map(|site| Culprit::Follower(site, cause.fork.terminal));
    ended.into_iter().chain(follower).collect()
}

impl Cause {
    /// Takes another conflict as the one to show, if it has a firmer verdict or a shorter example.
    fn consider(&mut self, fork: Fork, verdict: Verdict, mut examples: Option<[Derivation; 2]>) {
        // Among operators the first conflict is the telling one, even if a shorter text exists.
        let weight = usize::from(self.group.kind != Kind::Operators);
        let rank = |verdict: Verdict, examples: &Option<[Derivation; 2]>| {
            let length = examples.iter().flatten().map(|it| it.tokens().len()).sum::<usize>();
            (examples.is_none(), verdict, weight * length)
        };
        if rank(verdict, &examples) < rank(self.verdict, &self.examples) {
            (self.fork, self.verdict) = (fork, verdict);
            std::mem::swap(&mut self.examples, &mut examples);
        }
        self.witnesses.extend(examples.into_iter().flatten());
    }

    fn absorb(&mut self, other: Self) {
        if self.group.kind == Kind::Operators {
            self.group.kind = Kind::Other;
        }
        self.group.members.extend(other.group.members);
        self.witnesses.extend(other.witnesses);
        self.bystanders.extend(other.bystanders);
        self.consider(other.fork, other.verdict, other.examples);
    }
}
