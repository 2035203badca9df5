//! One way to read one text, as the steps of a bottom-up parser.

use std::ops::Range;

use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Shift(TerminalId),
    Reduce(ProductionId),
}

/// A whole text's derivation from an entry point, through a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub start: NonterminalId,
    /// The tree's nodes, each after its children. The end of input is not among them.
    pub steps: Vec<Step>,
    /// How many steps come before the conflict. The next one, if any, is the side taken in it.
    pub fork: usize,
}

/// A node of a derivation's tree. Its position in [`Derivation::tree`] is that of its step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    pub step: Step,
    /// The positions of the tokens that it covers.
    pub tokens: Range<usize>,
    pub children: Vec<usize>,
    pub parent: Option<usize>,
}

impl Step {
    /// The symbol that the step leaves on the stack.
    pub fn symbol(self, grammar: &Grammar) -> Symbol {
        match self {
            Self::Shift(terminal) => Symbol::Terminal(terminal),
            Self::Reduce(production) => Symbol::Nonterminal(grammar.production(production).lhs),
        }
    }
}

impl Derivation {
    /// The text.
    pub fn tokens(&self) -> Vec<TerminalId> {
        shifted(&self.steps).collect()
    }

    /// How many tokens come before the conflict.
    pub fn dot(&self) -> usize {
        shifted(&self.steps[..self.fork]).count()
    }

    /// The nodes, with the root last.
    pub fn tree(&self, grammar: &Grammar) -> Vec<Node> {
        let mut nodes: Vec<Node> = Vec::new();
        let mut stack = Vec::new();
        let mut read = 0;
        for (position, &step) in self.steps.iter().enumerate() {
            let mut node = Node { step, tokens: read..read, children: Vec::new(), parent: None };
            match step {
                Step::Shift(_) => {
                    read += 1;
                    node.tokens.end = read;
                }
                Step::Reduce(production) => {
                    let length = grammar.production(production).rhs.len();
                    node.children = stack.split_off(stack.len() - length);
                    for &child in node.children.iter().rev() {
                        nodes[child].parent = Some(position);
                        node.tokens.start = nodes[child].tokens.start;
                    }
                }
            }
            stack.push(position);
            nodes.push(node);
        }
        nodes
    }
}

pub(super) fn shifted(steps: &[Step]) -> impl Iterator<Item = TerminalId> {
    steps.iter().filter_map(|step| match step {
        Step::Shift(terminal) => Some(*terminal),
        Step::Reduce(_) => None,
    })
}
