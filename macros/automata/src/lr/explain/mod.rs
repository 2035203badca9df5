//! Examples of conflicts, and verdicts on them.
//!
//! Ambiguity is undecidable, so there are three answers. `search` may find a text with two
//! derivations. It may run out of texts to try, or `disjoint` may prove that there is none. Or the
//! steps may run out first. Without such a text, each side gets a text of its own.

mod derivation;
mod disjoint;
mod estimate;
mod graph;
mod search;
mod stacks;
mod variants;

pub use derivation::{Derivation, Node, Step};

use super::{Conflict, StateId, Tables};
use crate::bit_set::BitSet;
use crate::grammar::{ProductionId, Symbol, TerminalId};
use graph::Graph;
use search::{Event, Failure, Goal, Intent, Parser, Path, Search};
use stacks::Stacks;

/// The least budget of a search for a plain example, which seldom needs a tenth of it.
const EXAMPLE_STEPS: usize = 10_000;

/// The most nodes in the part of a derivation that leads up to the conflict.
const MAX_NODES: usize = 100_000;

/// One side of a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Choice {
    Shift,
    Reduce(ProductionId),
}

/// Two sides of a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fork {
    pub state: StateId,
    pub terminal: TerminalId,
    /// First the one that yacc would prefer.
    pub choices: [Choice; 2],
}

impl Conflict {
    /// The shift against each reduction, then the first reduction against each other one.
    pub fn forks(&self) -> impl Iterator<Item = Fork> {
        let reductions = self.reductions.iter().copied().map(Choice::Reduce);
        let with_shift = reductions.clone().filter(|_| self.shift).map(|it| [Choice::Shift, it]);
        let without = reductions.skip(1).map(|it| [Choice::Reduce(self.reductions[0]), it]);
        let fork = |choices| Fork { state: self.state, terminal: self.terminal, choices };
        with_shift.chain(without).map(fork)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The examples are two derivations of one text.
    Ambiguous,
    /// No text fits both sides, so tokens after the next one decide between them.
    NeedsLookahead,
    /// The steps ran out.
    Undecided,
}

#[derive(Clone, Debug)]
pub struct Explanation {
    pub verdict: Verdict,
    /// One for each choice. Their texts agree up to and including the terminal, unless the
    /// choices meet only because states were merged. `None` if the declarations leave no text, or only huge ones.
    pub examples: Option<[Derivation; 2]>,
}

/// Explains the conflicts of one set of tables.
pub struct Explainer<'t> {
    graph: Graph<'t>,
    stacks: Stacks<'t>,
    steps: usize,
    /// The budget of each search for a plain example.
    example_steps: usize,
}

impl<'t> Explainer<'t> {
    pub fn new(tables: &'t Tables) -> Self {
        Self::favouring(tables, None)
    }

    /// One whose examples use the `favoured` terminals where others would do as well.
    pub fn favouring(tables: &'t Tables, favoured: Option<BitSet>) -> Self {
        let stacks = Stacks::new(tables, favoured);
        Self { graph: Graph::new(tables), stacks, steps: 0, example_steps: 10 * EXAMPLE_STEPS }
    }

    /// The steps that all searches have taken so far.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// Spends about `budget` steps at most on the verdict, and a few more on examples.
    pub fn explain(&mut self, fork: &Fork, budget: usize) -> Explanation {
        self.example_steps = EXAMPLE_STEPS.max(budget / 4);
        let verdict = match self.find_ambiguity(fork, budget) {
            Ok(path) => match self.derivations(fork, [&path.events; 2]) {
                None => Verdict::Undecided,
                examples => return Explanation { verdict: Verdict::Ambiguous, examples },
            },
            Err(Failure::Impossible) => Verdict::NeedsLookahead,
            Err(Failure::OutOfSteps) => Verdict::Undecided,
        };
        let examples = self.similar_examples(fork).or_else(|| self.separate_examples(fork));
        let is_one_text = examples.as_ref().is_some_and(|[left, right]| {
            left.start == right.start
                && left.tokens() == right.tokens()
                && left.steps != right.steps
        });
        let is_lucky = is_one_text && verdict == Verdict::Undecided;
        Explanation { verdict: if is_lucky { Verdict::Ambiguous } else { verdict }, examples }
    }

    /// A shortest text for each side, with no attempt to make them begin alike.
    pub fn separate_examples(&mut self, fork: &Fork) -> Option<[Derivation; 2]> {
        let [left, right] =
            parsers(fork).map(|parser| self.search(&[parser], Some(fork.terminal), Goal::Accept));
        self.derivations(fork, [&left?.events, &right?.events])
    }

    /// A shortest text in which `state` is on top of the stack before `terminal`.
    pub fn example(&mut self, state: StateId, terminal: TerminalId) -> Option<Derivation> {
        let parser = Parser { stack: Stacks::only(state), intent: Intent::Undecided };
        let path = self.search(&[parser], Some(terminal), Goal::Accept)?;
        self.derivation(state, &path.events, 0)
    }

    /// A short text after which `state` is on top of the stack.
    pub fn text_before(&self, state: StateId) -> Option<Vec<TerminalId>> {
        // States are numbered breadth first, so the first predecessor is nearest to a start.
        let stack =
            std::iter::successors(Some(state), |&it| self.graph[it].predecessors.first().copied());
        let steps =
            self.cheapest_steps(stack.filter_map(|state| self.graph.symbol_before(state)))?;
        Some(derivation::shifted(&steps).collect())
    }

    /// Most ambiguities show at once, so the proofs wait until the exact search has failed.
    fn find_ambiguity(&mut self, fork: &Fork, budget: usize) -> Result<Path, Failure> {
        let (graph, parsers, next) = (&self.graph, parsers(fork), Some(fork.terminal));
        let (share, steps) = (budget / 16, &mut self.steps);
        let mut exact = Search::new(graph, &mut self.stacks, &parsers, next, Goal::Accept);
        match metered(steps, 5 * share, |budget| exact.run(budget)) {
            Err(Failure::OutOfSteps) => {}
            decided => return decided,
        }
        let proves = |depth| metered(steps, share, |it| disjoint::prove(graph, fork, depth, it));
        if [1, 3, 8].into_iter().any(proves) {
            return Err(Failure::Impossible);
        }
        let mut rough =
            Search::new(graph, &mut self.stacks, &parsers, next, Goal::Accept).roughly();
        metered(steps, 8 * share, |budget| rough.run(budget))
    }

    fn similar_examples(&mut self, fork: &Fork) -> Option<[Derivation; 2]> {
        let shared = self.search(&parsers(fork), Some(fork.terminal), Goal::Shift)?;
        if fork.terminal == self.graph.grammar.end {
            return self.derivations(fork, [&shared.events; 2]);
        }
        let free = |stack| [Parser { stack, intent: Intent::Undecided }];
        let left = self.search(&free(shared.stacks[0]), None, Goal::Accept)?.events;
        // The second parser must finish on the stack that the first one has put beneath them both.
        let mut events = shared.events.clone();
        let mut stack = shared.stacks[1];
        for &event in &left {
            if let Event::Extend(bottom) = event {
                stack = self.stacks.build(bottom, &self.stacks.states(stack));
                events.push(event);
            }
        }
        events.extend(self.search(&free(stack), None, Goal::Accept)?.events);
        self.derivations(fork, [&[shared.events, left].concat(), &events])
    }

    fn search(&mut self, parsers: &[Parser], next: Option<TerminalId>, goal: Goal) -> Option<Path> {
        let mut exact = Search::new(&self.graph, &mut self.stacks, parsers, next, goal);
        match metered(&mut self.steps, self.example_steps / 4, |budget| exact.run(budget)) {
            Err(Failure::OutOfSteps) => {}
            decided => return decided.ok(),
        }
        let mut rough = Search::new(&self.graph, &mut self.stacks, parsers, next, goal).roughly();
        metered(&mut self.steps, self.example_steps, |budget| rough.run(budget)).ok()
    }

    fn derivations(&self, fork: &Fork, events: [&[Event]; 2]) -> Option<[Derivation; 2]> {
        Some([
            self.derivation(fork.state, events[0], 0)?,
            self.derivation(fork.state, events[1], 1)?,
        ])
    }

    fn derivation(&self, state: StateId, events: &[Event], side: usize) -> Option<Derivation> {
        let grammar = self.graph.grammar;
        let mut stack = vec![state];
        let mut after = Vec::new();
        for &event in events {
            match event {
                Event::Extend(state) => stack.push(state),
                Event::Shift(terminal) if terminal != grammar.end => {
                    after.push(Step::Shift(terminal))
                }
                Event::Reduce(who, production) if who.is_none_or(|who| who == side) => {
                    after.push(Step::Reduce(production));
                }
                _ => {}
            }
        }
        let before = stack.iter().filter_map(|&state| self.graph.symbol_before(state));
        let mut steps = self.cheapest_steps(before)?;
        let fork = steps.len();
        steps.extend(after);
        let Symbol::Nonterminal(start) = steps.last()?.symbol(grammar) else { return None };
        Some(Derivation { start, steps, fork })
    }

    /// The steps that leave some symbols on the stack, which are given from the top down.
    fn cheapest_steps(&self, symbols: impl Iterator<Item = Symbol>) -> Option<Vec<Step>> {
        let mut steps = Vec::new();
        for symbol in symbols {
            let mut pending = vec![symbol];
            while let Some(symbol) = pending.pop() {
                steps.push(match symbol {
                    _ if steps.len() == MAX_NODES => return None,
                    Symbol::Terminal(terminal) => Step::Shift(terminal),
                    Symbol::Nonterminal(id) => {
                        let production = self.stacks.estimates.shortest.production(id)?;
                        pending.extend(&self.graph.grammar.production(production).rhs);
                        Step::Reduce(production)
                    }
                });
            }
        }
        steps.reverse();
        Some(steps)
    }
}

fn parsers(fork: &Fork) -> [Parser; 2] {
    fork.choices.map(|choice| Parser {
        stack: Stacks::only(fork.state),
        intent: match choice {
            Choice::Shift => Intent::Shift,
            Choice::Reduce(production) => Intent::Reduce(production),
        },
    })
}

/// Gives `work` a budget, and adds what it spends to `total`.
fn metered<T>(total: &mut usize, budget: usize, work: impl FnOnce(&mut usize) -> T) -> T {
    let mut left = budget;
    let result = work(&mut left);
    *total += budget - left;
    result
}
