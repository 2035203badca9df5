//! Finds the rules that can never win.
//!
//! A rule wins a lexeme if no better rule matches it too. Where anchors or contexts take part, that
//! depends on the text that follows, so we search for one, running all the contexts side by side.

use super::{Ahead, Automaton, Match, RuleId, Samples, StateId};
use crate::ordered::Set;

/// Once the searches have cost this much, every rule that remains is taken to win.
const MAX_STEPS: usize = 500_000;

pub struct Loser {
    pub rule: RuleId,
    /// A text that it matches, and the rule that takes it. `None` if it matches nothing at all.
    pub example: Option<(Vec<u8>, RuleId)>,
}

impl Automaton {
    pub fn losers(&self, samples: &Samples<'_>) -> Vec<Loser> {
        let mut wins = vec![false; self.rules.len()];
        let mut defeats = vec![None; self.rules.len()];
        let mut steps = 0;
        for &state in &samples.order {
            let matches = &self.dfa.matches[state.index()];
            let contenders = self.contenders(matches);
            let rule = |found: &Match| found.rule.expect("modes hold no contexts");
            if contenders.iter().any(|found| !wins[rule(found).index()]) {
                let behind = samples.behinds[state.index()] as usize;
                let mut contest = Contest::new(self, contenders, behind);
                contest.search(&mut steps);
                for (found, fate) in contenders.iter().zip(contest.fates) {
                    match fate {
                        Fate::Wins => wins[rule(found).index()] = true,
                        Fate::LosesTo(winner) => {
                            defeats[rule(found).index()]
                                .get_or_insert((state, rule(&contenders[winner])));
                        }
                        Fate::NeverHolds => {}
                    }
                }
            }
            for found in &matches[contenders.len()..] {
                defeats[rule(found).index()]
                    .get_or_insert((state, rule(&matches[contenders.len() - 1])));
            }
        }
        let loser = |index: usize| Loser {
            rule: RuleId::new(index),
            example: defeats[index].map(|(state, winner)| (samples.text(state), winner)),
        };
        (0..self.rules.len()).filter(|&index| !wins[index]).map(loser).collect()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    NeverHolds,
    LosesTo(usize),
    Wins,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Context {
    Running(StateId),
    Matched,
}

/// The rules that match one lexeme.
struct Contest<'a> {
    automaton: &'a Automaton,
    contenders: &'a [Match],
    /// Two for each contender: its `followed_by` and its `not_followed_by`.
    starts: Vec<Context>,
    fates: Vec<Fate>,
}

impl<'a> Contest<'a> {
    fn new(automaton: &'a Automaton, contenders: &'a [Match], behind: usize) -> Self {
        let start = |group: usize| Context::Running(automaton.dfa.starts[group][behind]);
        let mut starts = Vec::new();
        for rule in contenders.iter().filter_map(|found| found.rule) {
            let [wanted, refused] = automaton.contexts[rule.index()];
            starts.push(wanted.map_or(Context::Matched, start));
            starts.push(refused.map_or(Context::Running(StateId::DEAD), start));
        }
        Self { automaton, contenders, starts, fates: vec![Fate::NeverHolds; contenders.len()] }
    }

    fn search(&mut self, steps: &mut usize) {
        let classes = self.automaton.dfa.classes;
        // A node is the kind of the first symbol, once there is one, and the state of each context.
        let mut pending = vec![(None, self.starts.clone())];
        let mut seen = Set::new();
        while let Some((first, contexts)) = pending.pop() {
            self.judge(first.unwrap_or(Ahead::End), &self.read(&contexts, None));
            if self.fates.iter().all(|&fate| fate == Fate::Wins) {
                return;
            }
            *steps += classes * (4 + contexts.len());
            if *steps > MAX_STEPS {
                return self.fates.fill(Fate::Wins);
            }
            for class in 0..classes {
                let first = first.unwrap_or(self.automaton.alphabet.sides(class).0);
                let node = (Some(first), self.read(&contexts, Some(class)));
                if seen.insert(node.clone()) {
                    pending.push(node);
                }
            }
        }
    }

    /// The contexts after a symbol of `class`, or with `None` at the end of the input.
    fn read(&self, contexts: &[Context], class: Option<usize>) -> Vec<Context> {
        let Automaton { dfa, alphabet, .. } = self.automaton;
        let ahead = class.map_or(Ahead::End, |class| alphabet.sides(class).0);
        let holds = |found: &Match| found.before & ahead.bit() != 0;
        let read = |&context: &Context| match context {
            Context::Running(state) if !dfa.matches[state.index()].iter().any(holds) => {
                Context::Running(class.map_or(StateId::DEAD, |class| dfa.row(state)[class]))
            }
            _ => Context::Matched,
        };
        contexts.iter().map(read).collect()
    }

    fn judge(&mut self, first: Ahead, contexts: &[Context]) {
        let mut winner = None;
        for (index, (found, pair)) in self.contenders.iter().zip(contexts.chunks(2)).enumerate() {
            if found.before & first.bit() != 0
                && matches!(pair, [Context::Matched, Context::Running(_)])
            {
                self.fates[index] = match (winner, self.fates[index]) {
                    (None, _) | (_, Fate::Wins) => Fate::Wins,
                    (Some(winner), _) => Fate::LosesTo(winner),
                };
                winner.get_or_insert(index);
            }
        }
    }
}
