//! Many imagined stacks that share their lower parts. Equal stacks have equal IDs.

use alloc::vec;
use alloc::vec::Vec;

use crate::Span;
use crate::parser::reading::{Parts, Rewrite};
use crate::parser::simulate::{Fate, States, Trail, run};

const NONE: u32 = u32::MAX;

/// A parser in some state, over the stack that ends in a node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    node: u32,
    state: u16,
}

/// One symbol of a stack.
struct Node {
    below: u16,
    /// `NONE` only in the lowest real symbol that has a node so far.
    parent: u32,
    first_child: u32,
    next_sibling: u32,
}

pub struct Stacks<'a> {
    real: States<'a>,
    nodes: Vec<Node>,
    /// The number of symbols in the stack of the node that has no parent yet.
    lowest: usize,
    /// The moves made so far, which is the measure of work.
    pub steps: usize,
}

impl<'a> Stacks<'a> {
    /// Also gives the position of the real parser.
    pub fn new(real: States<'a>) -> (Self, Position) {
        let nodes = vec![Self::real_node(&real, real.depth, NONE)];
        (
            Self { real, nodes, lowest: real.depth, steps: 0 },
            Position { node: 0, state: real.state as u16 },
        )
    }

    fn real_node(real: &States<'_>, depth: usize, first_child: u32) -> Node {
        let below = depth.checked_sub(1).map_or(0, real.below) as u16;
        Node { below, parent: NONE, first_child, next_sibling: NONE }
    }

    /// Where `terminal` itself leads. The end of input, if accepted, leads to where it started.
    pub fn shift(&mut self, from: Position, terminal: usize) -> Option<Position> {
        let (tables, mut steps) = (self.real.tables, 0);
        let mut walk = Walk { stacks: self, node: from.node };
        let fate = run(tables, &mut walk, from.state.into(), terminal, |_| steps += 1);
        let node = walk.node;
        self.steps += steps;
        match fate {
            Fate::Shifted(state) => Some(Position { node, state: state as u16 }),
            Fate::Accepted => Some(from),
            Fate::Refused => None,
        }
    }

    /// Where a token leads, under the first of its readings that fits.
    pub fn read(&mut self, mut from: Position, kind: usize) -> Option<Position> {
        let tables = self.real.tables;
        if let Some(to) = tables.readings(kind).find_map(|reading| self.shift(from, reading)) {
            return Some(to);
        }
        let Rewrite::Split(pieces) = tables.rewrite(kind) else { return None };
        let mut parts = Parts::NONE;
        parts.split(pieces, Span::default());
        while let Some((part, span)) = parts.pop() {
            match (self.shift(from, part), tables.rewrite(part)) {
                (Some(to), _) => from = to,
                (None, Rewrite::Split(pieces)) => parts.split(pieces, span),
                (None, _) => return None,
            }
        }
        Some(from)
    }
}

struct Walk<'w, 'a> {
    stacks: &'w mut Stacks<'a>,
    node: u32,
}

impl Trail for Walk<'_, '_> {
    fn push(&mut self, below: usize) {
        let (nodes, parent) = (&mut self.stacks.nodes, self.node);
        let next_sibling = nodes[parent as usize].first_child;
        self.node = next_sibling;
        while self.node != NONE && usize::from(nodes[self.node as usize].below) != below {
            self.node = nodes[self.node as usize].next_sibling;
        }
        if self.node == NONE {
            self.node = nodes.len() as u32;
            nodes.push(Node { below: below as u16, parent, first_child: NONE, next_sibling });
            nodes[parent as usize].first_child = self.node;
        }
    }

    fn pop(&mut self, count: usize) {
        let Stacks { real, nodes, lowest, .. } = self.stacks;
        for _ in 0..count {
            if nodes[self.node as usize].parent == NONE {
                *lowest -= 1;
                nodes[self.node as usize].parent = nodes.len() as u32;
                nodes.push(Stacks::real_node(real, *lowest, self.node));
            }
            self.node = nodes[self.node as usize].parent;
        }
    }

    fn last(&self) -> usize {
        self.stacks.nodes[self.node as usize].below.into()
    }
}
