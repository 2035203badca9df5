//! A deterministic automaton over classes of symbols.

use std::fmt;

use super::{Ahead, Behind, RuleId};

crate::id!(pub StateId);

impl StateId {
    /// The state from which nothing can match.
    pub const DEAD: Self = Self::new(0);
}

/// A pattern that matches the text read so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Match {
    /// `None` in the states of a context.
    pub rule: Option<RuleId>,
    /// A bit for each [`Ahead`] before which its anchors hold.
    pub before: u8,
}

#[derive(Clone)]
pub struct Dfa {
    pub classes: usize,
    /// A row of `classes` targets for each state.
    pub(super) targets: Vec<StateId>,
    /// By state, from the winner of a tie down.
    pub matches: Vec<Vec<Match>>,
    /// By group, and then by [`Behind`].
    pub starts: Vec<[StateId; Behind::ALL.len()]>,
}

impl Dfa {
    pub fn states(&self) -> usize {
        self.matches.len()
    }

    /// The state's targets, by class.
    #[inline(always)]
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.targets[state.index() * self.classes..][..self.classes]
    }

    pub(super) fn run(&self, start: StateId, classes: &[usize]) -> StateId {
        classes.iter().fold(start, |state, &class| self.row(state)[class])
    }

    /// The states that `roots` lead to, themselves included, nearest first and without the dead one.
    pub fn reachable(&self, roots: impl IntoIterator<Item = StateId>) -> Vec<StateId> {
        let mut is_seen = vec![false; self.states()];
        is_seen[StateId::DEAD.index()] = true;
        let mut is_new = |state: &StateId| !std::mem::replace(&mut is_seen[state.index()], true);
        let mut found: Vec<_> = roots.into_iter().filter(&mut is_new).collect();
        let mut done = 0;
        while let Some(&state) = found.get(done) {
            found.extend(self.row(state).iter().copied().filter(&mut is_new));
            done += 1;
        }
        found
    }

    /// For each state, the nearest state with a match that it leads to.
    pub(super) fn nearest_matches(&self) -> Vec<Option<usize>> {
        self.nearest(|state| !self.matches[state].is_empty())
    }

    /// For each state, the nearest goal that it leads to.
    pub(super) fn nearest(&self, is_goal: impl Fn(usize) -> bool) -> Vec<Option<usize>> {
        let mut nearest: Vec<_> =
            (0..self.states()).map(|state| is_goal(state).then_some(state)).collect();
        if nearest.iter().all(Option::is_none) {
            return nearest;
        }
        let incoming = Incoming::of(self);
        let mut queue: std::collections::VecDeque<_> = nearest.iter().copied().flatten().collect();
        while let Some(state) = queue.pop_front() {
            for &(source, _) in incoming.to(state) {
                if nearest[source as usize].is_none() {
                    nearest[source as usize] = nearest[state];
                    queue.push_back(source as usize);
                }
            }
        }
        nearest
    }

    /// Sends whatever can never reach a match to the dead state, so that errors end where they should.
    pub(super) fn trim(&mut self) {
        let nearest = self.nearest_matches();
        for target in self.targets.iter_mut().chain(self.starts.iter_mut().flatten()) {
            if nearest[target.index()].is_none() {
                *target = StateId::DEAD;
            }
        }
    }
}

/// One state a line: its matches, then each live class with its target.
impl fmt::Debug for Dfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (state, matches) in self.matches.iter().enumerate().skip(1) {
            let id = StateId::new(state);
            let is_start = self.starts.iter().any(|starts| starts.contains(&id));
            write!(f, "{}{state}:", if is_start { ">" } else { " " })?;
            for found in matches {
                let condition = if found.before == Ahead::ANY { "" } else { "?" };
                match found.rule {
                    Some(rule) => write!(f, " [rule {}{condition}]", rule.index())?,
                    None => write!(f, " [context{condition}]")?,
                }
            }
            for (class, target) in self.row(id).iter().enumerate() {
                if *target != StateId::DEAD {
                    write!(f, " {class}->{}", target.index())?;
                }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

/// The transitions by target, without those to the dead state.
pub(super) struct Incoming {
    starts: Vec<usize>,
    /// Sources and classes.
    edges: Vec<(u32, u32)>,
}

impl Incoming {
    pub fn of(dfa: &Dfa) -> Self {
        let targets = &dfa.targets[..];
        let mut starts = vec![0; dfa.states() + 1];
        let ends = &mut starts[..];
        for target in targets {
            ends[target.index()] += 1;
        }
        ends[StateId::DEAD.index()] = 0;
        for state in 1..ends.len() {
            ends[state] += ends[state - 1];
        }
        let mut edges = vec![(0, 0); ends[dfa.states()]];
        let slots = &mut edges[..];
        let mut cell = targets.len();
        while cell > 0 {
            cell -= 1;
            let target = targets[cell].index();
            if target != StateId::DEAD.index() {
                ends[target] -= 1;
                slots[ends[target]] = ((cell / dfa.classes) as u32, (cell % dfa.classes) as u32);
            }
        }
        Self { starts, edges }
    }

    pub fn to(&self, state: usize) -> &[(u32, u32)] {
        &self.edges[self.starts[state]..self.starts[state + 1]]
    }
}
