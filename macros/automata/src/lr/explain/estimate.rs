//! Lower bounds on the tokens that a stack still needs to become a whole text.
//!
//! The *outside* of an item in a stack is the fewest tokens that must come after its production
//! ends, plus the fewest that must come before the known part of the stack. The outsides of a
//! state's kernel follow from those of the state beneath it, so a push updates them cheaply.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::bit_set::BitSet;
use crate::grammar::{NonterminalId, Symbol};
use crate::lr::items::{ItemId, Items};
use crate::lr::{StateId, Tables};
use crate::shortest::Shortest;

/// A number of tokens. Sums saturate, as shortest texts can double with each rule.
pub(super) type Length = u32;

pub(super) struct Estimates<'t> {
    tables: &'t Tables,
    pub shortest: Shortest<'t>,
    /// For each item, the fewest tokens after its dot.
    rests: Box<[Length]>,
    /// For each state and kernel item, the least outside in any stack.
    pub outsides: Vec<Vec<Length>>,
    /// For each nonterminal and each that can begin it, the fewest tokens after that one. On demand.
    corners: Box<[Box<[Length]>]>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Point {
    /// A position in the kernel.
    Kernel(usize),
    /// The items predicted for a nonterminal.
    Predicted(NonterminalId),
}

impl<'t> Estimates<'t> {
    pub fn new(tables: &'t Tables, favoured: Option<BitSet>) -> Self {
        let items = &tables.items;
        let mut estimates = Self {
            tables,
            shortest: Shortest::favouring(&items.grammar, favoured),
            rests: vec![0; items.info.len()].into(),
            outsides: Vec::new(),
            corners: vec![Box::default(); items.grammar.nonterminal_count].into(),
        };
        for (at, item) in items.info.iter().enumerate().rev() {
            if let Some(next) = item.next {
                estimates.rests[at] =
                    estimates.length(next).saturating_add(estimates.rests[at + 1]);
            }
        }
        estimates.outsides = estimates.least_outsides();
        estimates
    }

    /// The fewest tokens in a symbol.
    pub fn length(&self, symbol: Symbol) -> Length {
        self.shortest.length(symbol).try_into().unwrap_or(Length::MAX)
    }

    /// The bound for a stack with `state` on top, whose kernel has these outsides.
    pub fn remaining(&self, state: StateId, outsides: &[Length]) -> Length {
        let mut least = Length::MAX;
        for (at, item) in self.tables.item_set(state).kernel.iter().enumerate() {
            least = least.min(outsides[at].saturating_add(self.rests[item.index()]));
        }
        least
    }

    /// The outsides of the kernel of `top`, given those of the state beneath it.
    pub fn push(&mut self, beneath: StateId, outsides: &[Length], top: StateId) -> Vec<Length> {
        let (items, beneath) = (&self.tables.items, self.tables.item_set(beneath));
        let mut pushed = Vec::new();
        // Items of one rule are mostly neighbours, and share their outside.
        let mut last = None;
        for &item in &self.tables.item_set(top).kernel {
            let lhs = items[item].lhs;
            pushed.push(match last {
                _ if items.is_kernel(item.retreated()) => {
                    outsides[beneath.kernel_position(item.retreated())]
                }
                Some((same, outside)) if same == lhs => outside,
                _ => last.insert((lhs, self.predicted(&beneath.kernel, outsides, lhs))).1,
            });
        }
        pushed
    }

    fn predicted(&mut self, kernel: &[ItemId], outsides: &[Length], lhs: NonterminalId) -> Length {
        let mut least = Length::MAX;
        for (at, &item) in kernel.iter().enumerate() {
            if let Some(Symbol::Nonterminal(next)) = self.tables.items[item].next {
                if self.corners[next.index()].is_empty() {
                    self.corners[next.index()] = corners(&self.tables.items, &self.rests, next);
                }
                let after = outsides[at].saturating_add(self.rests[item.index() + 1]);
                least = least.min(after.saturating_add(self.corners[next.index()][lhs.index()]));
            }
        }
        least
    }

    /// Dijkstra's algorithm, from the starts.
    fn least_outsides(&self) -> Vec<Vec<Length>> {
        let (tables, items) = (self.tables, &self.tables.items);
        let mut frontier = Frontier::new(tables);
        for &start in &tables.automaton.starts {
            frontier.offer(start, Point::Kernel(0), 0);
        }
        while let Some((state, point, outside)) = frontier.pop() {
            let here = match point {
                Point::Kernel(at) => &tables.item_set(state).kernel[at..=at],
                Point::Predicted(lhs) => &items.initial[lhs.index()],
            };
            for &item in here {
                let Some(next) = items[item].next else { continue };
                if let Symbol::Nonterminal(inner) = next {
                    let outside = outside.saturating_add(self.rests[item.index() + 1]);
                    frontier.offer(state, Point::Predicted(inner), outside);
                }
                if let Some(target) = tables.automaton.states[state.index()].after(next) {
                    let at = tables.item_set(target).kernel_position(item.advanced());
                    frontier.offer(
                        target,
                        Point::Kernel(at),
                        outside.saturating_add(self.length(next)),
                    );
                }
            }
        }
        frontier.kernels
    }
}

struct Frontier<'t> {
    tables: &'t Tables,
    kernels: Vec<Vec<Length>>,
    gotos: Vec<Vec<Length>>,
    queue: BinaryHeap<Reverse<(Length, StateId, Point)>>,
}

impl<'t> Frontier<'t> {
    fn new(tables: &'t Tables) -> Self {
        let sets = (0..tables.automaton.states.len()).map(|at| tables.item_set(StateId::new(at)));
        let kernels = sets.clone().map(|set| vec![Length::MAX; set.kernel.len()]).collect();
        let gotos = sets.map(|set| vec![Length::MAX; set.gotos.len()]).collect();
        Self { tables, kernels, gotos, queue: BinaryHeap::new() }
    }

    fn best(&mut self, state: StateId, point: Point) -> &mut Length {
        match point {
            Point::Kernel(at) => &mut self.kernels[state.index()][at],
            Point::Predicted(lhs) => {
                &mut self.gotos[state.index()][self.tables.item_set(state).goto_position(lhs)]
            }
        }
    }

    fn offer(&mut self, state: StateId, point: Point, length: Length) {
        let best = self.best(state, point);
        if length < *best {
            *best = length;
            self.queue.push(Reverse((length, state, point)));
        }
    }

    fn pop(&mut self) -> Option<(StateId, Point, Length)> {
        loop {
            let Reverse((length, state, point)) = self.queue.pop()?;
            if length == *self.best(state, point) {
                return Some((state, point, length));
            }
        }
    }
}

fn corners(items: &Items, rests: &[Length], outer: NonterminalId) -> Box<[Length]> {
    let mut after = vec![Length::MAX; items.grammar.nonterminal_count];
    let mut queue = BinaryHeap::from([Reverse((0, outer))]);
    while let Some(Reverse((length, lhs))) = queue.pop() {
        if length < after[lhs.index()] {
            after[lhs.index()] = length;
            for &item in &items.initial[lhs.index()] {
                if let Some(Symbol::Nonterminal(first)) = items[item].next
                    && after[first.index()] == Length::MAX
                {
                    queue.push(Reverse((length.saturating_add(rests[item.index() + 1]), first)));
                }
            }
        }
    }
    after.into()
}
