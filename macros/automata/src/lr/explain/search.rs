//! Runs one or two parsers on from a conflict, over the shortest text that takes them to a goal.
//!
//! The parsers start with only the conflict's state on their stacks. They read the same tokens, and
//! when one pops more than is known, both get the same state put beneath them. So the text grows
//! outwards in both directions, as in Isradisaikul and Myers (2015). Their search moves items of
//! the grammar, where ours runs the tables: it never branches inside a chain of unit rules, and it
//! uses no reading that precedence has ruled out.
//!
//! The search is A*, by the bounds of [`estimate`](super::estimate). The lookahead is a set that
//! each action narrows, so that all the terminals that fare alike cost one step.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::estimate::Length;
use super::graph::Graph;
use super::stacks::{StackId, Stacks};
use crate::bit_set::BitSet;
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::lr::StateId;

/// Longer examples would help nobody.
const MAX_TOKENS: Length = 2_000;

/// What a rough search charges for a context that must end too, before the first token fits.
const DETOUR: Length = 3;

/// What a parser is about to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Intent {
    Undecided,
    Shift,
    Reduce(ProductionId),
}

#[derive(Clone, Copy)]
pub(super) struct Parser {
    pub stack: StackId,
    pub intent: Intent,
}

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// This state was put beneath the stacks.
    Extend(StateId),
    /// One parser reduced, or both did if they had become one.
    Reduce(Option<usize>, ProductionId),
    Shift(TerminalId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// Shifting any token.
    Shift,
    /// Shifting the end of input.
    Accept,
}

pub(super) struct Path {
    pub events: Vec<Event>,
    pub stacks: [StackId; 2],
}

pub(super) enum Failure {
    /// There is no path.
    Impossible,
    OutOfSteps,
}

#[derive(Clone)]
struct Position {
    parsers: [Parser; 2],
    /// Once their stacks are equal, the parsers move as one, and only the first is kept up.
    count: usize,
    /// The tokens that may be next.
    lookaheads: BitSet,
    spent: Length,
    /// The last event, in [`Search::events`].
    trail: Option<usize>,
    /// A state that is still to be put beneath the stacks.
    beneath: Option<StateId>,
    has_shifted: bool,
    is_goal: bool,
}

pub(super) struct Search<'s, 't> {
    graph: &'s Graph<'t>,
    stacks: &'s mut Stacks<'t>,
    goal: Goal,
    is_rough: bool,
    positions: Vec<Option<Position>>,
    /// See [`Search::offer_with`].
    queue: BinaryHeap<Reverse<u64>>,
    /// The lookaheads with which each pair of parsers has been expanded.
    seen: HashMap<(u128, u64), BitSet>,
    /// Each with the one before it.
    events: Vec<(Event, Option<usize>)>,
    has_dropped_long_texts: bool,
}

impl<'s, 't> Search<'s, 't> {
    /// A search for one parser or two, with `next` as the first token if it is given.
    pub fn new(
        graph: &'s Graph<'t>,
        stacks: &'s mut Stacks<'t>,
        parsers: &[Parser],
        next: Option<TerminalId>,
        goal: Goal,
    ) -> Self {
        let mut lookaheads = graph[stacks[parsers[0].stack].top].accepts.clone();
        if let Some(next) = next {
            lookaheads = BitSet::new(graph.grammar.terminal_count());
            lookaheads.insert(next.index());
        }
        let mut search = Self {
            graph,
            stacks,
            goal,
            is_rough: false,
            positions: Vec::new(),
            queue: BinaryHeap::new(),
            seen: HashMap::new(),
            events: Vec::new(),
            has_dropped_long_texts: false,
        };
        let (count, parsers) = (parsers.len(), [parsers[0], parsers[parsers.len() - 1]]);
        search.offer(Position {
            parsers,
            count,
            lookaheads,
            spent: 0,
            trail: None,
            beneath: None,
            has_shifted: false,
            is_goal: false,
        });
        search
    }

    /// Tries only one of all the stacks that look alike near their ends. This gets much further,
    /// but may miss the shortest text, or every text.
    pub fn roughly(self) -> Self {
        Self { is_rough: true, ..self }
    }

    /// Searches on, and takes the steps that it needs from `budget`.
    pub fn run(&mut self, budget: &mut usize) -> Result<Path, Failure> {
        while *budget > 0 {
            let Some(Reverse(key)) = self.queue.pop() else {
                let is_complete = !self.has_dropped_long_texts && !self.is_rough;
                return Err(if is_complete { Failure::Impossible } else { Failure::OutOfSteps });
            };
            let Some(position) = self.positions[key as u32 as usize].take() else { continue };
            if position.is_goal {
                return Ok(self.path_to(&position));
            }
            let work_before = self.positions.len() + self.stacks.work();
            self.expand(position);
            let work = self.positions.len() + self.stacks.work() - work_before;
            *budget = budget.saturating_sub(1 + work);
        }
        Err(Failure::OutOfSteps)
    }

    fn offer(&mut self, position: Position) {
        self.offer_with(position, 0);
    }

    /// Queues by the bound on the whole text, then by what is left of it, then by age.
    fn offer_with(&mut self, position: Position, surcharge: Length) {
        let remaining = |side: usize| self.stacks[position.parsers[side].stack].remaining;
        let remaining = remaining(0).max(remaining(position.count - 1));
        let total = remaining.saturating_add(position.spent).saturating_add(surcharge);
        if total > MAX_TOKENS {
            self.has_dropped_long_texts = true;
            return;
        }
        let rank = u64::from(total) << 16 | u64::from(remaining) << 1 | (position.count as u64 - 1);
        self.queue.push(Reverse(rank << 32 | self.positions.len() as u64));
        self.positions.push(Some(position));
    }

    fn record(&mut self, position: &mut Position, event: Event) {
        self.events.push((event, position.trail));
        position.trail = Some(self.events.len() - 1);
    }

    fn path_to(&self, position: &Position) -> Path {
        let trail = std::iter::successors(position.trail, |&at| self.events[at].1);
        let mut events: Vec<_> = trail.map(|at| self.events[at].0).collect();
        events.reverse();
        Path { events, stacks: [0, position.count - 1].map(|side| position.parsers[side].stack) }
    }

    /// Guessing at the stack beneath comes last, as the other moves may show it to be needless.
    fn expand(&mut self, mut position: Position) {
        if let Some(beneath) = position.beneath.take() {
            return self.put_beneath(position, beneath);
        }
        if !self.is_new(&mut position) {
            return;
        }
        let mut is_short = false;
        for side in 0..position.count {
            match position.parsers[side].intent {
                Intent::Undecided => return self.decide(position, side),
                Intent::Reduce(production) if self.can_reduce(&position, side, production) => {
                    return self.reduce(position, side, production);
                }
                Intent::Reduce(_) => is_short = true,
                Intent::Shift => {}
            }
        }
        if is_short { self.extend(&position) } else { self.shift(&position) }
    }

    /// Drops the lookaheads that have been tried here, and tells whether any is left.
    fn is_new(&mut self, position: &mut Position) -> bool {
        let mut key = (0, 0);
        for &Parser { stack, intent } in &position.parsers[..position.count] {
            let stack = if self.is_rough { self.likeness(stack) } else { stack.index() as u64 };
            let intent = match intent {
                Intent::Undecided => 1,
                Intent::Shift => 2,
                Intent::Reduce(production) => 3 + production.index() as u64,
            };
            key = (key.0 << 64 | u128::from(stack), key.1 << 32 | intent);
        }
        let mut is_new = true;
        self.seen
            .entry(key)
            .and_modify(|seen| {
                position.lookaheads = position.lookaheads.difference(seen);
                is_new = seen.union_with(&position.lookaheads);
            })
            .or_insert_with(|| position.lookaheads.clone());
        is_new
    }

    /// All that a rough search sees of a stack. The limits on states and tokens make it fit.
    fn likeness(&self, id: StackId) -> u64 {
        let stack = &self.stacks[id];
        let beneath = self.stacks.pop(id, 1).map_or(stack.top, |beneath| self.stacks[beneath].top);
        let future = |state: StateId| self.graph[state].future as u64;
        future(stack.top) << 48
            | future(beneath) << 32
            | future(stack.bottom) << 16
            | (stack.height.min(15) as u64) << 12
            | u64::from(stack.remaining)
    }

    fn decide(&mut self, position: Position, side: usize) {
        let moves = &self.graph[self.stacks[position.parsers[side].stack].top];
        let reductions = moves.reductions.iter().map(|it| (Intent::Reduce(it.0), &it.1));
        for (intent, terminals) in [(Intent::Shift, &moves.shifts)].into_iter().chain(reductions) {
            let lookaheads = position.lookaheads.intersection(terminals);
            if lookaheads.is_empty() {
                continue;
            }
            let mut next = Position { lookaheads, ..position };
            next.parsers[side].intent = intent;
            match intent {
                Intent::Reduce(production) if self.can_reduce(&next, side, production) => {
                    self.reduce(next, side, production);
                }
                _ => self.offer(next),
            }
        }
    }

    fn can_reduce(&self, position: &Position, side: usize, production: ProductionId) -> bool {
        let height = self.stacks[position.parsers[side].stack].height;
        self.graph.grammar.production(production).rhs.len() <= height
    }

    fn reduce(&mut self, mut position: Position, side: usize, id: ProductionId) {
        let production = self.graph.grammar.production(id);
        let popped = self.stacks.pop(position.parsers[side].stack, production.rhs.len());
        let Some(beneath) = popped else { return };
        let top = self.graph.after(self.stacks[beneath].top, Symbol::Nonterminal(production.lhs));
        // Empty symbols could pile up without end, and at no cost.
        if production.rhs.is_empty() && self.stacks.holds(beneath, top) {
            position.spent += 1;
        }
        let stack = self.stacks.push(beneath, top);
        position.parsers[side] = Parser { stack, intent: Intent::Undecided };
        let who = (position.count == 2).then_some(side);
        self.record(&mut position, Event::Reduce(who, id));
        self.offer(position);
    }

    /// A state can have hundreds of predecessors, so their stacks are built only when they are due.
    fn extend(&mut self, position: &Position) {
        let bottom = self.stacks[position.parsers[0].stack].bottom;
        let Some(symbol) = self.graph.symbol_before(bottom) else { return };
        let length = self.stacks.estimates.length(symbol);
        let goal = position.parsers[..position.count].iter().find_map(|parser| {
            let Intent::Reduce(id) = parser.intent else { return None };
            let production = self.graph.grammar.production(id);
            (production.rhs.len() == self.stacks[parser.stack].height + 1).then_some(production.lhs)
        });
        // As in `reduce`, a repeated empty symbol has a price.
        let is_repeat = length == 0
            && position.parsers[..position.count]
                .iter()
                .any(|it| self.stacks.states(it.stack)[1..].contains(&bottom));
        for &predecessor in &self.graph[bottom].predecessors {
            let mut next = Position { beneath: Some(predecessor), ..position.clone() };
            next.spent += Length::from(is_repeat);
            if let Some(lhs) = goal.filter(|_| self.is_rough && !position.has_shifted)
                && !self.stacks.can_follow(predecessor, lhs, &position.lookaheads)
            {
                next.spent += DETOUR;
            }
            let surcharge = self.stacks.surcharge(predecessor, bottom, length);
            self.offer_with(next, surcharge);
        }
    }

    fn put_beneath(&mut self, mut position: Position, beneath: StateId) {
        let bottom = self.stacks[position.parsers[0].stack].bottom;
        let Some(symbol) = self.graph.symbol_before(bottom) else { return };
        position.spent = position.spent.saturating_add(self.stacks.estimates.length(symbol));
        for parser in &mut position.parsers[..position.count] {
            parser.stack = self.stacks.build(beneath, &self.stacks.states(parser.stack));
        }
        self.record(&mut position, Event::Extend(beneath));
        self.offer(position);
    }

    fn shift(&mut self, position: &Position) {
        let stacks = [0, position.count - 1].map(|side| position.parsers[side].stack);
        let mut tried = Vec::new();
        let (favoured, others): (Vec<_>, Vec<_>) =
            (position.lookaheads.iter().map(TerminalId::new))
                .partition(|&terminal| self.stacks.estimates.shortest.favours(terminal));
        for terminal in favoured.into_iter().chain(others) {
            let symbol = Symbol::Terminal(terminal);
            let tops = stacks.map(|stack| self.graph.after(self.stacks[stack].top, symbol));
            let length = self.stacks.estimates.length(symbol);
            let future = (tops.map(|top| self.graph[top].future), length);
            if tried.contains(&future) {
                continue;
            }
            tried.push(future);
            let pushed = [0, 1].map(|side| self.stacks.push(stacks[side], tops[side]));
            let mut next = Position {
                parsers: pushed.map(|stack| Parser { stack, intent: Intent::Undecided }),
                count: if pushed[0] == pushed[1] { 1 } else { 2 },
                lookaheads: self.graph[tops[0]].accepts.intersection(&self.graph[tops[1]].accepts),
                spent: position.spent.saturating_add(length),
                trail: position.trail,
                beneath: None,
                has_shifted: true,
                is_goal: self.goal == Goal::Shift || terminal == self.graph.grammar.end,
            };
            self.record(&mut next, Event::Shift(terminal));
            self.offer(next);
        }
    }
}
