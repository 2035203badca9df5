//! Traces contests backwards, to learn which lookaheads of which states decide them.

use crate::bit_set::BitSet;
use crate::lr::contest::{Contest, Winner};
use crate::lr::items::ItemId;
use crate::lr::sources::{Source, Sources};
use crate::lr::{Budget, StateId, TooLarge};
use crate::ordered::Map;

/// What one step backwards costs, against one item of a closure.
const STEP: usize = 8;

/// When a reduction takes part in a contest that lies ahead.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Condition {
    Always,
    /// If the terminal is a lookahead of a kernel item at one of these positions.
    Inherited(Vec<usize>),
}

impl Condition {
    fn is_never(&self) -> bool {
        matches!(self, Self::Inherited(positions) if positions.is_empty())
    }
}

/// How a state's lookaheads decide a contest, on each of some terminals.
#[derive(Clone)]
pub(super) struct Note {
    /// A position in [`Notes::contests`].
    pub contest: usize,
    pub terminals: BitSet,
    /// One for each of the contest's reductions.
    pub conditions: Vec<Condition>,
}

pub(super) struct Notes {
    pub contests: Vec<Contest>,
    pub by_state: Vec<Vec<Note>>,
}

pub(super) fn annotate(sources: &mut Sources, budget: &mut Budget) -> Result<Notes, TooLarge> {
    let Sources { items, skeleton, lookaheads, .. } = *sources;
    let nothing = BitSet::new(items.grammar.terminal_count());
    let mut notes =
        Notes { contests: Vec::new(), by_state: vec![Vec::new(); skeleton.states.len()] };
    let mut predecessors = None;
    for (index, state) in skeleton.states.iter().enumerate() {
        let mut contests = Map::new();
        for (terminal, contest) in Contest::all(items, state, &lookaheads.reductions[index]) {
            contests.get_or_insert_with(contest, |_| nothing.clone()).insert(terminal.index());
        }
        for (contest, terminals) in contests {
            let predecessors = predecessors.get_or_insert_with(|| skeleton.predecessors());
            let mut trace = Trace::new(sources, &contest);
            trace.run(StateId::new(index), terminals, predecessors, budget)?;
            for ((state, conditions), terminals) in trace.deciding_notes() {
                let contest = notes.contests.len();
                notes.by_state[state.index()].push(Note { contest, terminals, conditions });
            }
            notes.contests.push(contest);
        }
    }
    Ok(notes)
}

type Place = (StateId, Vec<Condition>);

/// The walk backwards from one contest.
struct Trace<'t, 'a> {
    sources: &'t mut Sources<'a>,
    contest: &'t Contest,
    /// Where the winner still depends on how the state was reached, and for which terminals.
    open: Map<Place, BitSet>,
    pending: Vec<(Place, BitSet)>,
    /// Places that give one winner or none. What comes before them matters only if another path
    /// gives another winner.
    deferred: Vec<(Place, BitSet)>,
    may_defer: bool,
    /// The steps that have not been taken from the budget yet.
    work: usize,
    /// The terminals on which some path makes each action win.
    winners: Vec<(Winner, BitSet)>,
    /// The winner that some conditions make certain, by which of them are always and never met.
    verdicts: Map<Vec<Option<bool>>, Verdict>,
}

#[derive(Clone, Copy)]
enum Verdict {
    Certain(Option<Winner>),
    Depends,
}

impl<'t, 'a> Trace<'t, 'a> {
    fn new(sources: &'t mut Sources<'a>, contest: &'t Contest) -> Self {
        let (open, verdicts) = (Map::new(), Map::new());
        Self {
            sources,
            contest,
            open,
            pending: Vec::new(),
            deferred: Vec::new(),
            may_defer: contest.is_merge_stable(),
            work: 0,
            winners: Vec::new(),
            verdicts,
        }
    }

    fn run(
        &mut self,
        state: StateId,
        terminals: BitSet,
        predecessors: &[Vec<StateId>],
        budget: &mut Budget,
    ) -> Result<(), TooLarge> {
        let skeleton = self.sources.skeleton;
        let complete =
            self.contest.reductions.iter().map(|it| skeleton[state].complete[it.position]);
        self.visit(state, &complete.map(|item| Some(vec![item])).collect::<Vec<_>>(), terminals);
        budget.spend(std::mem::take(&mut self.work))?;
        self.drain(predecessors, budget)?;
        self.may_defer = false;
        let disputed = self.disputed();
        for (place, terminals) in std::mem::take(&mut self.deferred) {
            self.record(place, terminals.intersection(&disputed));
        }
        self.drain(predecessors, budget)
    }

    fn drain(
        &mut self,
        predecessors: &[Vec<StateId>],
        budget: &mut Budget,
    ) -> Result<(), TooLarge> {
        let skeleton = self.sources.skeleton;
        while let Some(((state, conditions), terminals)) = self.pending.pop() {
            let before = |condition: &Condition| match condition {
                Condition::Always => None,
                Condition::Inherited(positions) => Some(
                    positions.iter().map(|&at| skeleton[state].kernel[at].retreated()).collect(),
                ),
            };
            let carriers: Vec<_> = conditions.iter().map(before).collect();
            for &predecessor in &predecessors[state.index()] {
                self.visit(predecessor, &carriers, terminals.clone());
                budget.spend(std::mem::take(&mut self.work))?;
            }
        }
        Ok(())
    }

    /// Each reduction takes part always (`None`), or if one of its carriers has the terminal.
    fn visit(&mut self, state: StateId, carriers: &[Option<Vec<ItemId>>], terminals: BitSet) {
        let mut groups = vec![(Vec::new(), terminals)];
        for carriers in carriers {
            self.work += groups.iter().map(|group| STEP + group.0.len()).sum::<usize>();
            let Some(carriers) = carriers else {
                groups.iter_mut().for_each(|group| group.0.push(Condition::Always));
                continue;
            };
            let cases = self.cases(state, carriers);
            for (conditions, mut terminals) in std::mem::take(&mut groups) {
                for (condition, limit) in &cases {
                    let part = match limit {
                        Some(limit) => terminals.intersection(limit),
                        None => terminals.clone(),
                    };
                    if !part.is_empty() {
                        terminals = terminals.difference(&part);
                        let mut conditions = conditions.clone();
                        conditions.push(condition.clone());
                        groups.push((conditions, part));
                    }
                }
            }
        }
        for (conditions, terminals) in groups {
            self.record((state, conditions), terminals);
        }
    }

    /// The condition for a terminal to be a carrier's lookahead: the first whose set holds it.
    fn cases(&mut self, state: StateId, carriers: &[ItemId]) -> Vec<(Condition, Option<BitSet>)> {
        let (mut direct, mut inherited) = (Vec::new(), Vec::new());
        let mut predicted: Option<(BitSet, BitSet)> = None;
        for &item in carriers {
            match self.sources.of(state, item) {
                Source::Kernel(position) => direct.push(position),
                Source::Predicted(prediction, possible) => {
                    inherited.extend(&prediction.inherited);
                    let sets = predicted
                        .get_or_insert_with(|| (prediction.always.clone(), possible.clone()));
                    sets.0.union_with(&prediction.always);
                    sets.1.union_with(possible);
                }
            }
        }
        self.work += 2 * carriers.len() + inherited.len();
        let mut cases = Vec::new();
        if let Some((always, possible)) = predicted {
            inherited.extend(&direct);
            inherited.sort_unstable();
            inherited.dedup();
            cases.push((Condition::Always, Some(always)));
            cases.push((Condition::Inherited(inherited), Some(possible)));
        }
        cases.push((Condition::Inherited(direct), None));
        cases
    }

    fn record(&mut self, place: Place, terminals: BitSet) {
        match self.verdict(&place.1) {
            Verdict::Certain(None) => {}
            Verdict::Certain(Some(winner)) => self.credit(winner, &terminals),
            Verdict::Depends if self.may_defer && self.is_all_or_nothing(&place.1) => {
                let winner = self.contest.settle(|at| !place.1[at].is_never()).winner();
                winner.into_iter().for_each(|winner| self.credit(winner, &terminals));
                self.deferred.push((place, terminals));
            }
            Verdict::Depends => {
                let fresh = match self.open.get(&place) {
                    Some(seen) => terminals.difference(seen),
                    None => terminals,
                };
                if !fresh.is_empty() {
                    self.open.get_or_insert(place.clone(), fresh.clone()).union_with(&fresh);
                    self.pending.push((place, fresh));
                }
            }
        }
    }

    fn credit(&mut self, winner: Winner, terminals: &BitSet) {
        match self.winners.iter_mut().find(|known| known.0 == winner) {
            Some(known) => _ = known.1.union_with(terminals),
            None => self.winners.push((winner, terminals.clone())),
        }
    }

    fn is_all_or_nothing(&self, conditions: &[Condition]) -> bool {
        let mut possible = conditions.iter().filter(|condition| !condition.is_never());
        let first = possible.next();
        !self.contest.shift && possible.all(|other| Some(other) == first)
    }

    fn verdict(&mut self, conditions: &[Condition]) -> Verdict {
        let is_met = |condition: &Condition| match condition {
            Condition::Always => Some(true),
            Condition::Inherited(_) => condition.is_never().then_some(false),
        };
        let contest = self.contest;
        *self.verdicts.get_or_insert_with(conditions.iter().map(is_met).collect(), |met| {
            self.work += met.len() * met.len();
            let winner_with =
                |extra| contest.settle(|at| met[at] == Some(true) || Some(at) == extra).winner();
            let winner = winner_with(None);
            let is_idle = |at| contest.is_merge_stable() && winner_with(Some(at)) == winner;
            let is_certain = (0..met.len()).filter(|&at| met[at].is_none()).all(is_idle);
            if is_certain { Verdict::Certain(winner) } else { Verdict::Depends }
        })
    }

    /// The terminals whose winner differs between paths.
    fn disputed(&self) -> BitSet {
        let mut won = BitSet::new(self.sources.items.grammar.terminal_count());
        let mut disputed = won.clone();
        for (_, terminals) in &self.winners {
            disputed.union_with(&won.intersection(terminals));
            won.union_with(terminals);
        }
        disputed
    }

    /// The notes, cut down to the terminals for which they matter.
    fn deciding_notes(self) -> Vec<(Place, BitSet)> {
        if !self.contest.is_merge_stable() {
            return self.open.into_iter().collect();
        }
        let disputed = self.disputed();
        let notes = self.open.into_iter().map(|(place, all)| (place, all.intersection(&disputed)));
        notes.filter(|(_, terminals)| !terminals.is_empty()).collect()
    }
}
