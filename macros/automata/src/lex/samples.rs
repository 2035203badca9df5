//! Short, readable texts that reach the states of a lexer.

use super::{Automaton, Behind, RuleId, StateId};

/// The symbols to use in samples, best first. Any other comes after them.
const READABLE: &str = concat!(
    "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "_\"'+-*/.,:;=<>()[]{}!?#$%&@^|~`\\ \n\t"
);

/// A breadth-first search from the start of each mode in turn.
pub struct Samples<'a> {
    automaton: &'a Automaton,
    /// The states of all modes, in the order found.
    pub(super) order: Vec<StateId>,
    /// By state: the state and the symbol before it.
    parents: Vec<Option<(StateId, u32)>>,
    /// By state: what anchors see behind it, on its sample.
    pub(super) behinds: Vec<Behind>,
}

impl Automaton {
    pub fn samples(&self) -> Samples<'_> {
        let states = self.dfa.states();
        let mut samples = Samples {
            automaton: self,
            order: Vec::new(),
            parents: vec![None; states],
            behinds: vec![Behind::Start; states],
        };
        let symbols = self.readable_symbols();
        let mut is_seen = vec![false; states];
        is_seen[StateId::DEAD.index()] = true;
        for starts in &self.dfa.starts[..self.modes] {
            for &start in starts {
                samples.search(start, &symbols, &mut is_seen);
            }
        }
        samples
    }

    /// The rule that takes the whole of `text` in `mode`, whatever follows.
    pub fn winner(&self, mode: usize, text: &[u8]) -> Option<RuleId> {
        let start = self.dfa.starts[mode][Behind::Word as usize];
        let state = self.dfa.run(start, &self.alphabet.classify(text));
        self.dfa.matches[state.index()].first().filter(|found| self.is_certain(found))?.rule
    }

    /// Each class with its best symbol, best first.
    fn readable_symbols(&self) -> Vec<(usize, u32)> {
        let is_plain = |&symbol: &u32| char::from_u32(symbol).is_some_and(char::is_alphanumeric);
        let other = |(class, ranges): (usize, &Vec<(u32, u32)>)| {
            let mut symbols = ranges.iter().flat_map(|&(first, last)| first..=last).take(300);
            (class, symbols.find(is_plain).unwrap_or(ranges[0].0))
        };
        let readable = READABLE.chars().map(|c| (self.alphabet.class_of(c.into()), c.into()));
        let mut is_taken = vec![false; self.dfa.classes];
        let all = readable.chain(self.alphabet.classes.iter().enumerate().map(other));
        all.filter(|&(class, _)| !std::mem::replace(&mut is_taken[class], true)).collect()
    }
}

impl Samples<'_> {
    fn search(&mut self, start: StateId, symbols: &[(usize, u32)], is_seen: &mut [bool]) {
        let Automaton { dfa, alphabet, .. } = self.automaton;
        let mut done = self.order.len();
        if !std::mem::replace(&mut is_seen[start.index()], true) {
            self.order.push(start);
        }
        while let Some(&state) = self.order.get(done) {
            let row = dfa.row(state);
            for &(class, symbol) in symbols {
                let target = row[class].index();
                if !is_seen[target] {
                    is_seen[target] = true;
                    self.parents[target] = Some((state, symbol));
                    self.behinds[target] = alphabet.sides(class).1;
                    self.order.push(row[class]);
                }
            }
            done += 1;
        }
    }

    /// By rule: a shortest text that it wins, if possible one that it wins whatever follows.
    pub fn of_rules(&self) -> Vec<Option<Vec<u8>>> {
        let automaton = self.automaton;
        let mut best = vec![None; automaton.rules.len()];
        for &state in &self.order {
            let matches = automaton.contenders(&automaton.dfa.matches[state.index()]);
            for (rank, found) in matches.iter().enumerate() {
                let Some(rule) = found.rule else { continue };
                let doubt = rank + usize::from(!automaton.is_certain(found));
                if best[rule.index()].is_none_or(|(least, _)| doubt < least) {
                    best[rule.index()] = Some((doubt, state));
                }
            }
        }
        best.into_iter().map(|best| Some(self.text(best?.1))).collect()
    }

    pub(super) fn text(&self, state: StateId) -> Vec<u8> {
        let parent = |state: StateId| self.parents[state.index()];
        let steps: Vec<_> =
            std::iter::successors(parent(state), |&(state, _)| parent(state)).collect();
        let symbols = steps.into_iter().rev().map(|(_, symbol)| symbol);
        if self.automaton.alphabet.reads_bytes {
            symbols.map(|byte| byte as u8).collect()
        } else {
            symbols.filter_map(char::from_u32).collect::<String>().into_bytes()
        }
    }
}
