//! Many imagined stacks that share their lower parts.

use alloc::vec::Vec;

use super::reading::{Parts, Reading, Token, choose};
use crate::parser::automaton::walk::{Fate, Trail, run};
use crate::parser::automaton::{Leap, Nonterminal, Rewrite, State, States, Terminal};

/// Up to the real stack's depth, so many of its symbols. Beyond that, a node.
type StackId = usize;

/// A hash of a stack's states, and of what made each symbol. By states alone, the fast tables would
/// tell other stacks apart than the plain ones, and a search would get further on one than the other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Print(u64);

impl Print {
    fn with(self, word: usize) -> Self {
        let mixed = (self.0 ^ word as u64).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        Self((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9))
    }
}

/// A parser in some state, over some stack.
#[derive(Clone, Copy)]
pub struct Position {
    stack: StackId,
    top: State,
    pub print: Print,
}

/// An imagined symbol, on top of a stack.
struct Node {
    parent: StackId,
    below: State,
    /// That of the symbols under it.
    print: Print,
}

pub struct Stacks<'a> {
    real: States<'a>,
    nodes: Vec<Node>,
    /// The terminals tried so far, which is the measure of work.
    pub tries: usize,
}

impl<'a> Stacks<'a> {
    /// Also gives the position of the real parser.
    pub fn new(real: States<'a>) -> (Self, Position) {
        let position = Position { stack: real.depth, top: real.top, print: Print(0) };
        (Self { real, nodes: Vec::new(), tries: 0 }, position)
    }

    fn node(&self, stack: StackId) -> Option<&Node> {
        self.nodes.get(stack.checked_sub(self.real.depth + 1)?)
    }

    /// Where `terminal` itself leads. The end of input, if accepted, leads to where it started.
    pub fn shift(&mut self, from: Position, terminal: Terminal) -> Option<Position> {
        self.tries += 1;
        let (tables, nodes) = (self.real.tables, self.nodes.len());
        let mut walk = Walk { stacks: self, stack: from.stack, print: from.print, terminal };
        match run(tables, &mut walk, from.top, terminal, |_| {}) {
            Fate::Shifted(top) => {
                Some(Position { stack: walk.stack, top, print: walk.print.with(top.index()) })
            }
            fate => {
                self.nodes.truncate(nodes);
                (fate == Fate::Accepted).then_some(from)
            }
        }
    }

    /// Where a token leads, under the best of its readings.
    pub fn read(&mut self, mut from: Position, token: Token) -> Option<Position> {
        let tables = self.real.tables;
        if let Rewrite::None = tables.rewrite(token.terminal) {
            return self.shift(from, token.terminal);
        }
        let mut pending = Parts::NONE;
        pending.push(token);
        while let Some(part) = pending.pop() {
            let mut to = None;
            let takes = &mut |terminal| {
                to = self.shift(from, terminal);
                to.is_some()
            };
            match choose(tables, part.terminal, takes)? {
                Reading::Whole(_) => from = to?,
                Reading::Split => pending.split(part, tables),
            }
        }
        Some(from)
    }
}

struct Walk<'w, 'a> {
    stacks: &'w mut Stacks<'a>,
    stack: StackId,
    print: Print,
    terminal: Terminal,
}

impl Trail for Walk<'_, '_> {
    fn push(&mut self, below: State) {
        self.print = self.print.with(below.index());
        self.stacks.nodes.push(Node { parent: self.stack, below, print: self.print });
        self.stack = self.stacks.real.depth + self.stacks.nodes.len();
        self.print = self.print.with(2 * self.terminal.index());
    }

    fn pop(&mut self, mut count: usize) {
        while count > 0
            && let Some(node) = self.stacks.node(self.stack)
        {
            (self.stack, count) = (node.parent, count - 1);
        }
        self.stack -= count;
    }

    fn last(&self) -> State {
        match self.stacks.node(self.stack) {
            Some(node) => node.below,
            None => (self.stacks.real.below)(self.stack - 1),
        }
    }

    fn shortcuts(&self) -> Option<(&dyn Leap, usize)> {
        let real = &self.stacks.real;
        let (shortcuts, reach) = real.shortcuts?;
        (self.stack <= real.depth.min(reach)).then_some((shortcuts, self.stack))
    }

    fn made(&mut self, nonterminal: Nonterminal) {
        let under = self.stacks.node(self.stack).map_or(Print(1).with(self.stack), |it| it.print);
        self.print = under.with(2 * nonterminal.index() + 1);
    }
}
