//! Parse trees, kept flat so that no depth of nesting can overflow the stack.

use std::ops::Range;

use tablature_automata::grammar::{ProductionId, TerminalId};
use tablature_core::__private::command::{self as runtime, Part, Terminal};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Token {
    pub terminal: TerminalId,
    /// Empty for a token that a repair inserts.
    pub span: Range<usize>,
}

impl Token {
    /// The last part comes first.
    pub fn split(&self, parts: &[(TerminalId, u16)]) -> Vec<Self> {
        let part =
            |&(id, share): &(TerminalId, u16)| Part { terminal: Terminal::new(id.index()), share };
        let parts: Vec<Part> = parts.iter().map(part).collect();
        runtime::Token::from(self).split(&parts).map(Self::from).collect()
    }
}

impl From<&Token> for runtime::Token {
    fn from(token: &Token) -> Self {
        Self { terminal: Terminal::new(token.terminal.index()), span: token.span.clone().into() }
    }
}

impl From<runtime::Token> for Token {
    fn from(token: runtime::Token) -> Self {
        Self { terminal: TerminalId::new(token.terminal.index()), span: token.span.into() }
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
