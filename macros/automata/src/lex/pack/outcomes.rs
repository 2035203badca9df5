//! Reduces the matches of a state to one number.

use std::borrow::Cow;

use super::{Meaning, NONE, SKIP};
use crate::lex::{Ahead, Automaton, Dfa, Match, StateId};
use crate::ordered::Map;

/// Later choices are always left to the careful path.
const MOST_SETTLED: usize = 256;

/// By state: its matches, each also allowed before whatever always leads on to a longer one. So
/// beside a rule for names, `if\b` is just `if`.
pub fn without_idle_anchors(automaton: &Automaton) -> Cow<'_, [Vec<Match>]> {
    let Automaton { dfa, alphabet, .. } = automaton;
    let mut matches = Cow::from(&dfa.matches);
    for (state, own) in dfa.matches.iter().enumerate() {
        if own.iter().all(|found| found.before == Ahead::ANY) {
            continue;
        }
        let mut idle = Ahead::ANY & !Ahead::End.bit();
        for (class, target) in dfa.row(StateId::new(state)).iter().enumerate() {
            if !dfa.matches[target.index()].iter().any(|found| automaton.is_certain(found)) {
                idle &= !alphabet.sides(class).0.bit();
            }
        }
        // Without `$` in any pattern, a carriage return is one class whatever follows it.
        if alphabet.return_before_line_feed.is_none() {
            idle &= !Ahead::ReturnAndLineFeed.bit();
        }
        matches.to_mut()[state].iter_mut().for_each(|found| found.before |= idle);
    }
    matches
}

/// A match that holds if the text after it allows.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub outcome: usize,
    pub before: u8,
    pub followed_by: Option<usize>,
    pub not_followed_by: Option<usize>,
}

impl Candidate {
    fn is_certain(&self) -> bool {
        self.before == Ahead::ANY && self.followed_by.is_none() && self.not_followed_by.is_none()
    }
}

pub struct Outcomes<'a> {
    automaton: &'a Automaton,
    meanings: &'a [Meaning],
    first_choice: usize,
    pub choices: Vec<Vec<Candidate>>,
    numbers: Map<Vec<Candidate>, usize>,
}

impl<'a> Outcomes<'a> {
    pub fn new(automaton: &'a Automaton, meanings: &'a [Meaning], first_choice: usize) -> Self {
        Self { automaton, meanings, first_choice, choices: Vec::new(), numbers: Map::new() }
    }

    pub fn of(&mut self, matches: &[Match]) -> usize {
        let candidates: Vec<_> =
            self.automaton.contenders(matches).iter().map(|found| self.candidate(found)).collect();
        match &candidates[..] {
            [] => NONE,
            [only] if only.is_certain() => only.outcome,
            _ => *self.numbers.get_or_insert_with(candidates, |candidates| {
                self.choices.push(candidates.clone());
                self.first_choice + self.choices.len() - 1
            }),
        }
    }

    /// Whether some rule matches in a state with this outcome, whatever follows.
    pub fn is_certain(&self, outcome: usize) -> bool {
        match self.choice(outcome) {
            Some(candidates) => candidates.iter().any(Candidate::is_certain),
            None => outcome != NONE,
        }
    }

    /// By state: the kind of the nearest token that could still match, or else [`SKIP`].
    pub fn nearest_kinds(&self, dfa: &Dfa, outcomes: &[usize]) -> Vec<usize> {
        let kinds: Map<_, _> = self.meanings.iter().map(|it| (it.outcome, it.kind)).collect();
        let kind = |state: usize| {
            let outcome = outcomes[state];
            *kinds.get(&self.choice(outcome).map_or(outcome, |candidates| candidates[0].outcome))?
        };
        dfa.nearest_matches()
            .into_iter()
            .map(|state| state.and_then(kind).unwrap_or(SKIP))
            .collect()
    }

    /// For each choice and each ASCII byte after the match: the outcome, if that byte decides it,
    /// and else the choice's own.
    pub fn by_next_byte(&self) -> Vec<usize> {
        let mut settled = Vec::new();
        for (index, candidates) in self.choices.iter().enumerate().take(MOST_SETTLED) {
            settled.extend((0..128).map(|byte| {
                let mut verdicts = candidates.iter().map(|it| (it.outcome, self.allows(it, byte)));
                match verdicts.find(|verdict| verdict.1 != Some(false)) {
                    Some((outcome, Some(true))) => outcome,
                    _ => self.first_choice + index,
                }
            }));
        }
        settled
    }

    /// `None` if `byte` alone does not tell.
    fn allows(&self, candidate: &Candidate, byte: u8) -> Option<bool> {
        let Automaton { dfa, alphabet, .. } = self.automaton;
        let class = alphabet.class_of(byte.into());
        let holds_from = |start: &StateId| match dfa.row(*start)[class] {
            _ if !dfa.matches[start.index()].is_empty() => None,
            StateId::DEAD => Some(false),
            next => {
                dfa.matches[next.index()].iter().any(|it| it.before == Ahead::ANY).then_some(true)
            }
        };
        let holds = |context: usize| {
            let [first, rest @ ..] = dfa.starts[context].each_ref().map(holds_from);
            first.filter(|_| rest.iter().all(|it| *it == first))
        };
        // After a carriage return, the next byte counts too.
        if byte == b'\r'
            && (alphabet.return_before_line_feed.is_some() || candidate.before != Ahead::ANY)
        {
            return None;
        }
        Some(
            (candidate.before == Ahead::ANY
                || candidate.before & alphabet.sides(class).0.bit() != 0)
                && candidate.followed_by.map_or(Some(true), holds)?
                && !candidate.not_followed_by.map_or(Some(false), holds)?,
        )
    }

    fn choice(&self, outcome: usize) -> Option<&Vec<Candidate>> {
        self.choices.get(outcome.checked_sub(self.first_choice)?)
    }

    fn candidate(&self, &Match { rule, before }: &Match) -> Candidate {
        // Of a context, the scanner asks only whether there is any outcome.
        let outcome = rule.map_or(SKIP, |rule| self.meanings[rule.index()].outcome);
        let [followed_by, not_followed_by] =
            rule.map_or([None; 2], |rule| self.automaton.contexts[rule.index()]);
        Candidate { outcome, before, followed_by, not_followed_by }
    }
}
