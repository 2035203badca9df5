//! The subset construction (Rabin and Scott, 1959), with three additions.
//!
//! - Anchors: a state remembers what kind of symbol it read last, and its closure is taken once for
//!   each kind of symbol that may come next.
//! - Lazy patterns: their NFA states stay in order of preference, and a match drops those behind it.
//! - `except`: its fragment runs beside the rule's own, and its match cancels the rule's.

use std::collections::HashMap;
use std::rc::Rc;

use super::{
    Ahead, Alphabet, Behind, Dfa, Fragment, Limit, Match, Nfa, NfaState, NfaStateId, Role, StateId,
    TooLarge,
};
use crate::ordered::{Map, Set, sort};

/// Beyond one for each NFA state. Growth up to there is linear, as with a long list of keywords.
const MAX_EXTRA_STATES: usize = 30_000;
const MAX_TRANSITIONS: usize = 8_000_000;
const MAX_STEPS: usize = 40_000_000;

/// The fragments that start together, in order, each with its rank in a tie.
pub type Group = Vec<(usize, usize)>;

/// What a DFA state stands for: NFA states, before their closure is taken.
#[derive(PartialEq, Eq, Hash)]
struct Subset {
    group: usize,
    behind: Behind,
    threads: Vec<u32>,
}

pub fn determinize(nfa: &Nfa, alphabet: &Alphabet, groups: &[Group]) -> Result<Dfa, TooLarge> {
    let mut builder = Builder::new(nfa, alphabet, groups);
    for (group, fragments) in groups.iter().enumerate() {
        let start = |&(fragment, _): &(usize, usize)| nfa.fragments[fragment].start.index() as u32;
        let threads: Vec<_> = fragments.iter().map(start).collect();
        let starts = Behind::ALL.map(|behind| builder.state(group, behind, &threads));
        builder.dfa.starts.push(starts);
        builder.check_limits()?;
    }
    while builder.dfa.states() < builder.subsets.len() {
        builder.expand_next();
        builder.check_limits()?;
    }
    if builder.has_looks || nfa.fragments.iter().any(|fragment| fragment.role == Role::Except) {
        builder.dfa.trim();
    }
    Ok(builder.dfa)
}

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    groups: &'a [Group],
    has_looks: bool,
    /// By class.
    sides: Vec<(Ahead, Behind)>,
    /// By NFA state: its fragment.
    owners: Vec<usize>,
    /// By NFA state: its place in a subset. All of a lazy fragment's states tie, to keep their order.
    places: Vec<u32>,
    subsets: Vec<Rc<Subset>>,
    ids: HashMap<Rc<Subset>, StateId>,
    dfa: Dfa,
    steps: usize,
    /// By NFA state: the number of the last closure that met it.
    visits: Vec<usize>,
    closures: usize,
    /// By class: the threads that follow the state being expanded.
    successors: Vec<Vec<u32>>,
}

impl<'a> Builder<'a> {
    fn new(nfa: &'a Nfa, alphabet: &'a Alphabet, groups: &'a [Group]) -> Self {
        let (mut owners, mut places) = (Vec::new(), Vec::new());
        for (index, fragment) in nfa.fragments.iter().enumerate() {
            for state in fragment.states.clone() {
                owners.push(index);
                places.push(if fragment.is_lazy { fragment.states.start } else { state } as u32);
            }
        }
        let classes = alphabet.classes.len();
        let has_looks = nfa.looks().next().is_some();
        let sides =
            |class| if has_looks { alphabet.sides(class) } else { (Ahead::Other, Behind::Other) };
        let dead = Subset { group: 0, behind: Behind::Other, threads: Vec::new() };
        Self {
            nfa,
            alphabet,
            groups,
            has_looks,
            sides: (0..classes).map(sides).collect(),
            owners,
            places,
            subsets: vec![Rc::new(dead)],
            ids: HashMap::new(),
            dfa: Dfa { classes, targets: Vec::new(), matches: Vec::new(), starts: Vec::new() },
            steps: 0,
            visits: vec![0; nfa.states.len()],
            closures: 0,
            successors: vec![Vec::new(); classes],
        }
    }

    fn state(&mut self, group: usize, behind: Behind, threads: &[u32]) -> StateId {
        if threads.is_empty() {
            return StateId::DEAD;
        }
        // Sorting and hashing cost several steps for each thread.
        self.steps += 20 + 6 * threads.len();
        let mut threads = threads.to_vec();
        let places = &self.places[..];
        threads.sort_by(|&a, &b| places[a as usize].cmp(&places[b as usize]));
        threads.dedup();
        let behind = if self.has_looks { behind } else { Behind::Other };
        let subset = Subset { group, behind, threads };
        if let Some(&id) = self.ids.get(&subset) {
            return id;
        }
        let (subset, id) = (Rc::new(subset), StateId::new(self.subsets.len()));
        self.subsets.push(subset.clone());
        self.ids.insert(subset, id);
        id
    }

    /// Finds the matches and the row of the first state that lacks them.
    fn expand_next(&mut self) {
        let subset = self.subsets[self.dfa.states()].clone();
        let mut matched = Map::new();
        if !self.close(&subset, None, &mut matched) {
            matched = Map::new();
            self.successors.iter_mut().for_each(Vec::clear);
            for ahead in Ahead::ALL {
                self.close(&subset, Some(ahead), &mut matched);
            }
        }
        let matches = self.matches(subset.group, &matched);
        // A context asks only whether some text matches.
        let is_settled = matches == [Match { rule: None, before: Ahead::ANY }];
        self.dfa.matches.push(matches);

        let mut successors = std::mem::take(&mut self.successors);
        // Most classes of a row share a target, so the last two are tried first.
        let mut recent: [Option<(usize, StateId)>; 2] = [None; 2];
        for (class, threads) in successors.iter().enumerate() {
            let behind = self.sides[class].1;
            let is_same =
                |other: usize| self.sides[other].1 == behind && successors[other] == *threads;
            let target = match recent {
                _ if is_settled || threads.is_empty() => StateId::DEAD,
                [Some((other, target)), _] if is_same(other) => target,
                [latest, Some((other, target))] if is_same(other) => {
                    recent = [Some((other, target)), latest];
                    target
                }
                [latest, _] => {
                    let target = self.state(subset.group, behind, threads);
                    recent = [Some((class, target)), latest];
                    target
                }
            };
            self.dfa.targets.push(target);
        }
        successors.iter_mut().for_each(Vec::clear);
        self.successors = successors;
    }

    /// Adds to `successors`, and to the `Ahead` bits in `matched` of each fragment, what the closure
    /// of `subset` gives before a symbol of kind `ahead`. With `None`, which stands for any kind,
    /// gives up and returns false on meeting an anchor.
    fn close(
        &mut self,
        subset: &Subset,
        ahead: Option<Ahead>,
        matched: &mut Map<usize, u8>,
    ) -> bool {
        self.closures += 1;
        let (states, owners, sides) = (&self.nfa.states[..], &self.owners[..], &self.sides[..]);
        let (visits, successors) = (&mut self.visits[..], &mut self.successors[..]);
        let mut pending: Vec<_> =
            subset.threads.iter().rev().map(|&id| NfaStateId::new(id as usize)).collect();
        let mut finished = usize::MAX;
        // One closure alone can pass the limit. It is then cut short, and its result is never used.
        while let Some(id) = pending.pop()
            && self.steps <= MAX_STEPS
        {
            self.steps += 2;
            let owner = owners[id.index()];
            if visits[id.index()] == self.closures || owner == finished {
                continue;
            }
            visits[id.index()] = self.closures;
            match states[id.index()] {
                NfaState::Split(first, second) => {
                    pending.push(second);
                    pending.push(first);
                }
                NfaState::Look { look, next } => match ahead {
                    Some(ahead) if look.holds(subset.behind, ahead) => pending.push(next),
                    Some(_) => {}
                    None => return false,
                },
                NfaState::Symbol { set, next } => {
                    let classes = self.alphabet.members(set);
                    self.steps += classes.len();
                    for &class in classes {
                        if !matches!(ahead, Some(ahead) if ahead != sides[class].0) {
                            successors[class].push(next.index() as u32);
                        }
                    }
                }
                NfaState::Match => {
                    *matched.get_or_default(owner) |= ahead.map_or(Ahead::ANY, Ahead::bit);
                    if self.nfa.fragments[owner].is_lazy {
                        finished = owner;
                    }
                }
            }
        }
        true
    }

    fn matches(&self, group: usize, matched: &Map<usize, u8>) -> Vec<Match> {
        let (fragments, members) = (&self.nfa.fragments, &self.groups[group]);
        let mut ranked = Vec::new();
        for (&index, &before) in matched {
            let excepted = match matched.get(&(index + 1)) {
                Some(&before) if fragments[index + 1].role == Role::Except => before,
                _ => 0,
            };
            let Fragment { rule, role, .. } = fragments[index];
            let found =
                Match { rule: (role == Role::Pattern).then_some(rule), before: before & !excepted };
            if role != Role::Except && found.before != 0 {
                ranked.push((members[members.partition_point(|member| member.0 < index)].1, found));
            }
        }
        sort(&mut ranked);
        ranked.into_iter().map(|(_, found)| found).collect()
    }

    fn check_limits(&self) -> Result<(), TooLarge> {
        let limit = if self.subsets.len()
            > MAX_EXTRA_STATES + self.groups.len().min(8) * self.nfa.states.len()
        {
            Limit::DfaStates(MAX_EXTRA_STATES)
        } else if self.dfa.targets.len() > MAX_TRANSITIONS {
            Limit::Transitions(MAX_TRANSITIONS)
        } else if self.steps > MAX_STEPS {
            Limit::Steps(MAX_STEPS)
        } else {
            return Ok(());
        };
        let blame = |fragment: usize| TooLarge { rule: self.nfa.fragments[fragment].rule, limit };
        Err(self.most_varied_fragment().map_or(self.nfa.too_large(limit), blame))
    }

    /// The fragment that takes the most different forms in the latest states.
    fn most_varied_fragment(&self) -> Option<usize> {
        let mut forms: Map<usize, Set<&[u32]>> = Map::new();
        let owner = |thread: &u32| self.owners[*thread as usize];
        let mut budget = 100_000usize;
        for subset in self.subsets.iter().rev().take(1000) {
            for part in subset.threads.chunk_by(|a, b| owner(a) == owner(b)) {
                forms.get_or_default(owner(&part[0])).insert(part);
            }
            let Some(rest) = budget.checked_sub(subset.threads.len()) else { break };
            budget = rest;
        }
        forms.into_iter().max_by_key(|(_, forms)| forms.len()).map(|(fragment, _)| fragment)
    }
}
