//! Many imagined stacks that share their lower parts. Equal stacks have equal IDs.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::Span;
use crate::parser::reading::{Parts, Rewrite};
use crate::parser::simulate::{Fate, Leap, States, Trail, run};

/// Up to the real stack's depth, so many of its symbols. Beyond that, a node.
type StackId = usize;

/// A parser in some state, over some stack.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    stack: StackId,
    state: u16,
}

/// An imagined symbol, on top of a stack.
struct Node {
    below: u16,
    parent: StackId,
    first_child: Option<StackId>,
    next_sibling: Option<StackId>,
}

pub struct Stacks<'a> {
    real: States<'a>,
    nodes: Vec<Node>,
    /// For each part of the real stack that has nodes on it.
    first_children: BTreeMap<StackId, Option<StackId>>,
    /// The moves made so far, which is the measure of work.
    pub steps: usize,
}

impl<'a> Stacks<'a> {
    /// Also gives the position of the real parser.
    pub fn new(real: States<'a>) -> (Self, Position) {
        (
            Self { real, nodes: Vec::new(), first_children: BTreeMap::new(), steps: 0 },
            Position { stack: real.depth, state: real.state as u16 },
        )
    }

    fn node(&self, stack: StackId) -> Option<&Node> {
        self.nodes.get(stack.checked_sub(self.real.depth + 1)?)
    }

    fn first_child(&mut self, stack: StackId) -> &mut Option<StackId> {
        match stack.checked_sub(self.real.depth + 1) {
            Some(index) => &mut self.nodes[index].first_child,
            None => self.first_children.entry(stack).or_default(),
        }
    }

    /// `parent` with one more symbol, which has this state below it.
    fn pushed(&mut self, parent: StackId, below: usize) -> StackId {
        if parent < self.real.depth && (self.real.below)(parent) == below {
            return parent + 1;
        }
        let next_sibling = *self.first_child(parent);
        let mut child = next_sibling;
        while let Some(stack) = child
            && let Some(node) = self.node(stack)
        {
            if usize::from(node.below) == below {
                return stack;
            }
            child = node.next_sibling;
        }
        self.nodes.push(Node { below: below as u16, parent, first_child: None, next_sibling });
        let stack = self.real.depth + self.nodes.len();
        *self.first_child(parent).insert(stack)
    }

    /// Where `terminal` itself leads. The end of input, if accepted, leads to where it started.
    pub fn shift(&mut self, from: Position, terminal: usize) -> Option<Position> {
        let (tables, mut steps) = (self.real.tables, 0);
        let mut walk = Walk { stacks: self, stack: from.stack };
        let fate = run(tables, &mut walk, from.state.into(), terminal, |_| steps += 1);
        let stack = walk.stack;
        self.steps += steps;
        match fate {
            Fate::Shifted(state) => Some(Position { stack, state: state as u16 }),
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
    stack: StackId,
}

impl Trail for Walk<'_, '_> {
    fn push(&mut self, below: usize) {
        self.stack = self.stacks.pushed(self.stack, below);
    }

    fn pop(&mut self, mut count: usize) {
        while count > 0
            && let Some(node) = self.stacks.node(self.stack)
        {
            (self.stack, count) = (node.parent, count - 1);
        }
        self.stack -= count;
    }

    fn last(&self) -> usize {
        match self.stacks.node(self.stack) {
            Some(node) => node.below.into(),
            None => (self.stacks.real.below)(self.stack - 1),
        }
    }

    fn shortcuts(&self) -> Option<(&dyn Leap, usize)> {
        let real = &self.stacks.real;
        real.shortcuts.zip((self.stack <= real.depth).then_some(self.stack))
    }
}
