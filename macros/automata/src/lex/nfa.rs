//! Thompson's construction (1968), built from the end of each pattern to its start, so that every
//! state knows its successor when it is made. The size is known beforehand and checked first.

use super::pattern::{Node, Pattern, SetId};
use super::{Limit, Look, Rule, RuleId, TooLarge};

const MAX_STATES: usize = 200_000;

crate::id!(pub NfaStateId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NfaState {
    Symbol {
        set: SetId,
        next: NfaStateId,
    },
    /// The first way is preferred, which matters only to a lazy pattern and to groups.
    Split(NfaStateId, NfaStateId),
    Look {
        look: Look,
        next: NfaStateId,
    },
    Match,
}

/// Which of a rule's patterns a fragment is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Pattern,
    Except,
    FollowedBy,
    NotFollowedBy,
}

/// The states of one pattern. They are consecutive, and the first is its only `Match`.
#[derive(Clone, Debug)]
pub struct Fragment {
    pub rule: RuleId,
    pub role: Role,
    pub start: NfaStateId,
    pub states: std::ops::Range<usize>,
    /// Whether it matches as a backtracking engine would, rather than at every possible length.
    pub is_lazy: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Nfa {
    pub states: Vec<NfaState>,
    /// In the order of the rules. An `Except` comes straight after its `Pattern`.
    pub fragments: Vec<Fragment>,
    /// The groups whose edges get states of their own, and those states.
    marked: Vec<String>,
    marks: Vec<Mark>,
}

/// A state that stands for a group's edge, the next one, and twice the group's index plus 1 at its end.
pub(super) type Mark = (NfaStateId, NfaStateId, usize);

impl Nfa {
    pub(super) fn build(rules: &[Rule]) -> Result<Self, TooLarge> {
        check_size(rules)?;
        let mut nfa = Self::default();
        for (index, rule) in rules.iter().enumerate() {
            for (role, pattern) in patterns(rule) {
                let end = nfa.add(NfaState::Match);
                let start = nfa.compile(pattern, end);
                nfa.fragments.push(Fragment {
                    rule: RuleId::new(index),
                    role,
                    start,
                    states: end.index()..nfa.states.len(),
                    is_lazy: role == Role::Pattern && pattern.is_lazy(),
                });
            }
        }
        Ok(nfa)
    }

    /// The states of one pattern, its start, and which of them stand for the edges of `groups`.
    pub(super) fn with_marks(
        pattern: &Pattern,
        groups: &[String],
    ) -> (Vec<NfaState>, NfaStateId, Vec<Mark>) {
        let mut nfa = Self { marked: groups.to_vec(), ..Self::default() };
        let end = nfa.add(NfaState::Match);
        let start = nfa.compile(pattern, end);
        (nfa.states, start, nfa.marks)
    }

    pub(super) fn looks(&self) -> impl Iterator<Item = Look> {
        self.states.iter().filter_map(|state| match state {
            NfaState::Look { look, .. } => Some(*look),
            _ => None,
        })
    }

    /// Blames a limit on the rule with the largest pattern.
    pub(super) fn too_large(&self, limit: Limit) -> TooLarge {
        let largest = self.fragments.iter().max_by_key(|fragment| fragment.states.len());
        TooLarge { rule: largest.map_or(RuleId::new(0), |fragment| fragment.rule), limit }
    }

    fn add(&mut self, state: NfaState) -> NfaStateId {
        self.states.push(state);
        NfaStateId::new(self.states.len() - 1)
    }

    /// Returns the start of `pattern`, followed by `next`.
    fn compile(&mut self, pattern: &Pattern, next: NfaStateId) -> NfaStateId {
        match pattern.node() {
            &Node::Set(set) => self.add(NfaState::Symbol { set, next }),
            &Node::Look(look) => self.add(NfaState::Look { look, next }),
            Node::Sequence(parts) => {
                parts.iter().rfold(next, |next, part| self.compile(part, next))
            }
            Node::Choice(parts) => {
                let starts: Vec<_> = parts.iter().map(|part| self.compile(part, next)).collect();
                let split = |later, start| self.add(NfaState::Split(start, later));
                starts.into_iter().rev().reduce(split).unwrap_or(next)
            }
            Node::Repeat { body, min, max, is_lazy } => {
                self.repeat(body, (*min, *max), *is_lazy, next)
            }
            Node::Group { name, body } => {
                let Some(group) = self.marked.iter().position(|it| it == name) else {
                    return self.compile(body, next);
                };
                let end = self.mark(2 * group + 1, next);
                let start = self.compile(body, end);
                self.mark(2 * group, start)
            }
        }
    }

    fn mark(&mut self, edge: usize, next: NfaStateId) -> NfaStateId {
        let state = self.add(NfaState::Split(next, next));
        self.marks.push((state, next, edge));
        state
    }

    fn repeat(
        &mut self,
        body: &Pattern,
        (mut min, max): (usize, Option<usize>),
        is_lazy: bool,
        next: NfaStateId,
    ) -> NfaStateId {
        let either =
            |body| if is_lazy { NfaState::Split(next, body) } else { NfaState::Split(body, next) };
        let mut start = next;
        if let Some(max) = max {
            for _ in min..max {
                let copy = self.compile(body, start);
                start = self.add(either(copy));
            }
        } else {
            // The shape decides what a lazy pattern prefers inside another loop, so it is that of the
            // `regex` crate: `x*` is one split, or `(x+)?` if `x` can be empty.
            let again = self.add(NfaState::Match);
            start = self.compile(body, again);
            self.states[again.index()] = either(start);
            match min.checked_sub(1) {
                Some(rest) => min = rest,
                None if body.may_be_empty() => start = self.add(either(start)),
                None => start = again,
            }
        }
        (0..min).fold(start, |next, _| self.compile(body, next))
    }
}

fn patterns(rule: &Rule) -> impl Iterator<Item = (Role, &Pattern)> {
    let all = [
        (Role::Pattern, Some(&rule.pattern)),
        (Role::Except, rule.except.as_ref()),
        (Role::FollowedBy, rule.followed_by.as_ref()),
        (Role::NotFollowedBy, rule.not_followed_by.as_ref()),
    ];
    all.into_iter().filter_map(|(role, pattern)| Some((role, pattern?)))
}

fn check_size(rules: &[Rule]) -> Result<(), TooLarge> {
    let size =
        |rule| patterns(rule).map(|(_, pattern)| pattern.size()).fold(1, usize::saturating_add);
    if rules.iter().map(size).fold(0, usize::saturating_add) <= MAX_STATES {
        return Ok(());
    }
    let largest = (0..rules.len()).max_by_key(|&index| size(&rules[index])).unwrap_or(0);
    Err(TooLarge { rule: RuleId::new(largest), limit: Limit::NfaStates(MAX_STATES) })
}
