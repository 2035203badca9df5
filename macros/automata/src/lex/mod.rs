//! Patterns to the tables of a scanner.
//!
//! The stages are `pattern` (text to a tree), `nfa` (Thompson's construction), `determinize` (subset
//! construction) and `pack`, which minimises and lays out tables. `winners` and `samples` read the
//! automaton for messages, and `captures` finds named groups.
//!
//! The automata read *classes* of symbols, and a symbol is a character, or a byte under `bytes`.
//! Automata over UTF-8 lost: each Unicode class costs them hundreds of states, wherever it is used.

mod alphabet;
pub mod captures;
mod determinize;
mod dfa;
mod look;
mod minimize;
mod nfa;
pub mod pack;
pub mod pattern;
mod samples;
mod winners;

pub use alphabet::Alphabet;
pub use dfa::{Dfa, Match, StateId};
pub use look::{Ahead, Behind, Look};
pub use nfa::{Fragment, Nfa, NfaState, NfaStateId, Role};
pub use samples::Samples;
pub use winners::Loser;

use crate::ordered::Map;
use pattern::{Pattern, Patterns};

crate::id!(
    /// A rule, by its position. Earlier rules win ties.
    pub RuleId
);

pub struct Rule {
    pub pattern: Pattern,
    /// Literals win ties against patterns.
    pub is_literal: bool,
    /// The modes in which the rule is declared, by position.
    pub modes: Vec<usize>,
    pub followed_by: Option<Pattern>,
    pub not_followed_by: Option<Pattern>,
    pub except: Option<Pattern>,
}

/// A size limit, with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Classes(usize),
    NfaStates(usize),
    DfaStates(usize),
    TableStates(usize),
    Transitions(usize),
    Steps(usize),
}

impl std::fmt::Display for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Classes(limit) => write!(f, "{limit} classes of characters"),
            Self::NfaStates(limit) => write!(f, "{limit} NFA states"),
            Self::DfaStates(limit) => {
                write!(f, "{limit} DFA states more than its patterns are long")
            }
            Self::TableStates(limit) => write!(f, "{limit} states in its tables"),
            Self::Transitions(limit) => write!(f, "{limit} transitions"),
            Self::Steps(limit) => write!(f, "{limit} steps to build"),
        }
    }
}

/// A limit was passed, and this rule did the most to pass it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge {
    pub rule: RuleId,
    pub limit: Limit,
}

/// The rules of a lexer as automata.
pub struct Automaton {
    pub rules: Vec<Rule>,
    pub modes: usize,
    pub alphabet: Alphabet,
    pub nfa: Nfa,
    /// Not minimal. Its groups are the modes, then the contexts.
    pub dfa: Dfa,
    /// By rule: the groups of its `followed_by` and of its `not_followed_by`.
    contexts: Vec<[Option<usize>; 2]>,
}

impl Automaton {
    /// `parents` gives the mode that each mode extends, and has no cycle.
    pub fn build(
        patterns: &Patterns,
        rules: Vec<Rule>,
        parents: &[Option<usize>],
    ) -> Result<Self, TooLarge> {
        let nfa = Nfa::build(&rules)?;
        let alphabet = Alphabet::new(patterns, &nfa)?;
        let mut groups: Vec<_> =
            (0..parents.len()).map(|mode| mode_fragments(&nfa, &rules, parents, mode)).collect();
        let mut contexts = vec![[None; 2]; rules.len()];
        for (index, fragment) in nfa.fragments.iter().enumerate() {
            if matches!(fragment.role, Role::FollowedBy | Role::NotFollowedBy) {
                let is_negative = fragment.role == Role::NotFollowedBy;
                contexts[fragment.rule.index()][usize::from(is_negative)] = Some(groups.len());
                groups.push(vec![(index, 0)]);
            }
        }
        let dfa = determinize::determinize(&nfa, &alphabet, &groups)?;
        Ok(Self { rules, modes: parents.len(), alphabet, nfa, dfa, contexts })
    }

    /// The smallest automaton that still tells which rules may win in each state.
    pub fn minimal_dfa(&self) -> Dfa {
        let mut dfa = self.dfa.clone();
        for matches in &mut dfa.matches {
            matches.truncate(self.contenders(matches).len());
        }
        let mut numbers = Map::new();
        let mut number = |matches| {
            let next = numbers.len();
            *numbers.get_or_insert(matches, next)
        };
        let labels: Vec<_> = dfa.matches.iter().map(&mut number).collect();
        minimize::minimize(&dfa, &labels).0
    }

    /// Whether a match holds whatever text follows it.
    fn is_certain(&self, found: &Match) -> bool {
        found.before == Ahead::ANY
            && found.rule.is_none_or(|rule| self.contexts[rule.index()] == [None; 2])
    }

    /// The matches up to the first certain one, behind which none can win.
    fn contenders<'a>(&self, matches: &'a [Match]) -> &'a [Match] {
        let certain = matches.iter().position(|found| self.is_certain(found));
        &matches[..certain.map_or(matches.len(), |index| index + 1)]
    }
}

/// The fragments that run in `mode`, each with its rank in a tie: lower wins, then the earlier rule.
fn mode_fragments(
    nfa: &Nfa,
    rules: &[Rule],
    parents: &[Option<usize>],
    mode: usize,
) -> determinize::Group {
    let mut distances = vec![None; parents.len()];
    for (distance, mode) in std::iter::successors(Some(mode), |&mode| parents[mode]).enumerate() {
        distances[mode] = Some(distance);
    }
    let ranked = |(index, fragment): (usize, &Fragment)| {
        let rule = &rules[fragment.rule.index()];
        let distance = rule.modes.iter().filter_map(|&mode| distances[mode]).min()?;
        matches!(fragment.role, Role::Pattern | Role::Except)
            .then_some((index, 2 * distance + usize::from(!rule.is_literal)))
    };
    nfa.fragments.iter().enumerate().filter_map(ranked).collect()
}
