//! Parse trees, kept flat so that no depth of nesting can overflow the stack.

use std::ops::Range;

use tablature_automata::grammar::{ProductionId, TerminalId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Token {
    pub terminal: TerminalId,
    /// Empty for a token that a repair inserts.
    pub span: Range<usize>,
}

impl Token {
    /// Each part gets its share of the span.
    pub fn split(&self, parts: &[(TerminalId, usize)]) -> Vec<Self> {
        let total: usize = parts.iter().map(|(_, share)| share).sum();
        let offset = |shares: usize| self.span.start + self.span.len() * shares / total;
        let mut shares = 0;
        let part = |&(terminal, share): &(TerminalId, usize)| {
            shares += share;
            Self { terminal, span: offset(shares - share)..offset(shares) }
        };
        parts.iter().map(part).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Leaf(Token),
    /// The children are indices of nodes.
    Branch(ProductionId, Vec<usize>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tree {
    pub nodes: Vec<Node>,
    pub root: usize,
}

impl Tree {
    /// Adds a node, and gives its index.
    pub fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The nodes from the top down and from left to right, each with its depth. The children of a
    /// branch that is not `is_shown` take its place.
    pub fn walk(
        &self,
        is_shown: impl Fn(ProductionId) -> bool,
    ) -> impl Iterator<Item = (usize, &Node)> {
        let mut pending = vec![(0, self.root)];
        std::iter::from_fn(move || {
            loop {
                let (depth, index) = pending.pop()?;
                let node = &self.nodes[index];
                let Node::Branch(production, children) = node else { return Some((depth, node)) };
                let is_shown = is_shown(*production);
                pending.extend(
                    children.iter().rev().map(|&child| (depth + usize::from(is_shown), child)),
                );
                if is_shown {
                    return Some((depth, node));
                }
            }
        })
    }
}
