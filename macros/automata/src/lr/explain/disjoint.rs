//! Proves that no text can go on from both sides of a conflict.
//!
//! A parser that remembers only the top of its stack, and guesses the rest, accepts all that the
//! real one does, and has finitely many configurations. If two such parsers cannot finish on one
//! text, the conflict is no ambiguity, and the tokens after it always decide it.

use std::collections::VecDeque;
use std::rc::Rc;

use super::graph::Graph;
use super::{Choice, Fork};
use crate::bit_set::BitSet;
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::lr::StateId;
use crate::ordered::{Map, Set};

/// The top of a stack.
type Top = Vec<StateId>;

/// For each terminal, the tops after shifting it.
type Shifts = Map<TerminalId, Set<Top>>;

/// Whether the proof succeeds for parsers that remember `depth` states, within `budget` steps.
pub(super) fn prove(graph: &Graph, fork: &Fork, depth: usize, budget: &mut usize) -> bool {
    Prover { graph, depth, budget, known: Map::new() }.prove(fork).is_some()
}

struct Prover<'p, 't> {
    graph: &'p Graph<'t>,
    depth: usize,
    budget: &'p mut usize,
    known: Map<Top, Rc<Shifts>>,
}

impl Prover<'_, '_> {
    fn prove(&mut self, fork: &Fork) -> Option<()> {
        let [left, right] = fork.choices.map(|choice| self.first_shifts(fork, choice));
        let mut pending = VecDeque::from([(Rc::new(left?), Rc::new(right?))]);
        let mut seen = Set::new();
        while let Some((left, right)) = pending.pop_front() {
            for (terminal, left) in left.iter() {
                let Some(right) = right.get(terminal) else { continue };
                if *terminal == self.graph.grammar.end || !left.is_disjoint(right) {
                    return None;
                }
                for (left, right) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
                    self.spend(1)?;
                    if seen.insert((left.clone(), right.clone())) {
                        pending.push_back((self.later_shifts(left)?, self.later_shifts(right)?));
                    }
                }
            }
        }
        Some(())
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        *self.budget = self.budget.saturating_sub(steps);
        (*self.budget > 0).then_some(())
    }

    fn first_shifts(&mut self, fork: &Fork, choice: Choice) -> Option<Shifts> {
        let Choice::Reduce(production) = choice else {
            let top = self.pushed(&[fork.state], Symbol::Terminal(fork.terminal));
            return Some(Shifts::from_iter([(fork.terminal, Set::from_iter([top]))]));
        };
        let mut next = BitSet::new(self.graph.grammar.terminal_count());
        next.insert(fork.terminal.index());
        let tops = self.reduced(&[fork.state], production)?;
        self.shifts(tops.into_iter().map(|top| (top, next.clone())).collect())
    }

    fn later_shifts(&mut self, top: &Top) -> Option<Rc<Shifts>> {
        if !self.known.contains_key(top) {
            let anything = self.graph[top[top.len() - 1]].accepts.clone();
            let shifts = self.shifts(vec![(top.clone(), anything)])?;
            self.known.insert(top.clone(), Rc::new(shifts));
        }
        self.known.get(top).cloned()
    }

    /// Makes every reduction that the lookaheads allow, and then shifts them.
    fn shifts(&mut self, mut pending: Vec<(Top, BitSet)>) -> Option<Shifts> {
        let nothing = BitSet::new(self.graph.grammar.terminal_count());
        let mut seen = Map::new();
        let mut shifts = Shifts::new();
        while let Some((top, lookaheads)) = pending.pop() {
            self.spend(1)?;
            let seen = seen.get_or_insert_with(top.clone(), |_| nothing.clone());
            let lookaheads = lookaheads.difference(seen);
            seen.union_with(&lookaheads);
            let moves = &self.graph[top[top.len() - 1]];
            for terminal in lookaheads.intersection(&moves.shifts).iter().map(TerminalId::new) {
                self.spend(1)?;
                let shifted = self.pushed(&top, Symbol::Terminal(terminal));
                shifts.get_or_default(terminal).insert(shifted);
            }
            for (production, terminals) in &moves.reductions {
                let lookaheads = lookaheads.intersection(terminals);
                if !lookaheads.is_empty() {
                    let tops = self.reduced(&top, *production)?;
                    pending.extend(tops.into_iter().map(|top| (top, lookaheads.clone())));
                }
            }
        }
        Some(shifts)
    }

    fn reduced(&mut self, top: &[StateId], production: ProductionId) -> Option<Set<Top>> {
        let production = self.graph.grammar.production(production);
        let lhs = Symbol::Nonterminal(production.lhs);
        if production.rhs.len() < top.len() {
            let beneath = &top[..top.len() - production.rhs.len()];
            return Some(Set::from_iter([self.pushed(beneath, lhs)]));
        }
        let mut states = vec![top[0]];
        for _ in top.len()..=production.rhs.len() {
            states = states.iter().flat_map(|&it| &self.graph[it].predecessors).copied().collect();
            self.spend(1 + states.len() / 4)?;
            states.sort_unstable();
            states.dedup();
        }
        let targets: Set<_> = states.iter().map(|&state| self.graph.after(state, lhs)).collect();
        Some(targets.into_iter().map(|target| vec![target]).collect())
    }

    fn pushed(&self, top: &[StateId], symbol: Symbol) -> Top {
        let mut pushed = top[(top.len() + 1).saturating_sub(self.depth)..].to_vec();
        pushed.push(self.graph.after(top[top.len() - 1], symbol));
        pushed
    }
}
