//! Builds a tree from the steps that the runtime's plan has found through a text.

use tablature_automata::grammar::{ProductionId, TerminalId};
use tablature_core::__private::command::{Move, State, Step, Tables, Terminal, moves};

use super::tree::{Node, Token, Tree};

/// What the parser is about to do.
#[derive(Clone, Copy)]
pub enum Event {
    Shift(TerminalId),
    Reduce(ProductionId),
    Accept,
    Refuse,
    Insert(TerminalId),
    Drop(TerminalId),
}

pub type Observer<'o> = dyn FnMut(&Builder<'_>, Event) + 'o;

pub struct Builder<'b> {
    tree: Tree,
    stack: Vec<usize>,
    /// Those whose token is not yet shifted or dropped.
    steps: &'b [Step],
}

pub fn build(
    tables: &Tables<'_>,
    state: State,
    steps: &[Step],
    observe: &mut Observer<'_>,
) -> Tree {
    let (mut builder, mut begun) = (Builder { tree: Tree::default(), stack: Vec::new(), steps }, 0);
    let id = |terminal: Terminal| TerminalId::new(terminal.index());
    moves(tables, state, steps, &mut |next| match next {
        Move::Begin(step) => {
            (builder.steps, begun) = (&steps[begun..], begun + 1);
            match step {
                Step::Refuse => observe(&builder, Event::Refuse),
                Step::Drop(token) => observe(&builder, Event::Drop(id(token.terminal))),
                Step::Insert(token) => observe(&builder, Event::Insert(id(token.terminal))),
                _ => {}
            }
        }
        Move::Shift(token) => builder.shift(token.into(), observe),
        Move::Error(depth, span) => {
            builder.stack.truncate(depth);
            builder
                .shift(Token { terminal: id(tables.error_terminal()), span: span.into() }, observe);
        }
        Move::Reduce { production, length } => {
            observe(&builder, Event::Reduce(ProductionId::new(production)));
            let children = builder.stack.split_off(builder.stack.len() - length);
            builder.push(Node::Branch(ProductionId::new(production), children));
        }
        Move::Pop(depth) => builder.stack.truncate(depth),
        Move::Accept => observe(&builder, Event::Accept),
    });
    builder.tree
}

impl Builder<'_> {
    /// The symbols on the stack, from the top down.
    pub fn symbols(&self) -> impl Iterator<Item = &Node> {
        self.stack.iter().rev().map(|&node| &self.tree.nodes[node])
    }

    /// The tokens of the text that are still to be read.
    pub fn input(&self) -> impl Iterator<Item = Token> {
        self.steps.iter().filter_map(|step| match *step {
            Step::Take(token) | Step::Drop(token) => Some(token.into()),
            _ => None,
        })
    }

    fn push(&mut self, node: Node) {
        self.tree.root = self.tree.add(node);
        self.stack.push(self.tree.root);
    }

    fn shift(&mut self, leaf: Token, observe: &mut Observer<'_>) {
        observe(self, Event::Shift(leaf.terminal));
        self.steps = &self.steps[1..];
        self.push(Node::Leaf(leaf));
    }
}
