//! Reduces the matches of a state to one number.

use super::{Meaning, NONE, SKIP};
use crate::lex::{Ahead, Automaton, Dfa, Match};
use crate::ordered::Map;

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
