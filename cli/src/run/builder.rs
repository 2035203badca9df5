//! Builds a tree from the steps that the runtime's plan has found through a text.

use tablature_automata::grammar::{ProductionId, TerminalId};
use tablature_core::__private::command::{Entry, State, Step, Tables, Terminal};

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
    tables: &'b Tables<'b>,
    tree: Tree,
    /// Each symbol's node, and the state below it.
    stack: Vec<(usize, State)>,
    state: State,
    steps: &'b [Step],
}

pub fn build(
    tables: &Tables<'_>,
    state: State,
    steps: &[Step],
    observe: &mut Observer<'_>,
) -> Tree {
    let mut builder = Builder { tables, tree: Tree::default(), stack: Vec::new(), state, steps };
    while let [step, later @ ..] = builder.steps {
        let id = |terminal: Terminal| TerminalId::new(terminal.index());
        match *step {
            Step::Refuse => observe(&builder, Event::Refuse),
            Step::Drop(token) => observe(&builder, Event::Drop(id(token.terminal))),
            Step::Take(token) => builder.shift(token.into(), later, observe),
            Step::Insert(token) => {
                observe(&builder, Event::Insert(id(token.terminal)));
                builder.shift(token.into(), later, observe);
            }
            Step::Pop(depth) => drop(builder.pop_to(depth)),
            Step::Error(depth, span) => {
                builder.reduce_before(tables.error_terminal(), observe);
                builder.pop_to(depth);
                builder.shift(
                    Token { terminal: id(tables.error_terminal()), span: span.into() },
                    later,
                    observe,
                );
            }
        }
        builder.steps = later;
    }
    builder.tree
}

impl<'b> Builder<'b> {
    /// The symbols on the stack, from the top down.
    pub fn symbols(&self) -> impl Iterator<Item = &Node> {
        self.stack.iter().rev().map(|&(node, _)| &self.tree.nodes[node])
    }

    /// The tokens of the text that are still to be read.
    pub fn input(&self) -> impl Iterator<Item = Token> {
        self.steps.iter().filter_map(|step| match *step {
            Step::Take(token) | Step::Drop(token) => Some(token.into()),
            _ => None,
        })
    }

    fn push(&mut self, node: Node, state: State) {
        self.tree.root = self.tree.add(node);
        self.stack.push((self.tree.root, std::mem::replace(&mut self.state, state)));
    }

    fn pop_to(&mut self, depth: usize) -> Vec<usize> {
        self.state = self.stack.get(depth).map_or(self.state, |&(_, below)| below);
        self.stack.drain(depth..).map(|(node, _)| node).collect()
    }

    fn reduce(&mut self, entry: Entry, observe: &mut Observer<'_>) {
        let Some(reduction) = self.tables.reduction(entry) else { return };
        let production = ProductionId::new(entry.production());
        observe(self, Event::Reduce(production));
        let children = self.pop_to(self.stack.len() - reduction.length);
        let state = self.tables.goto(self.state, reduction.nonterminal);
        self.push(Node::Branch(production, children), state);
    }

    /// Makes the reductions that `terminal` causes, and gives its entry then.
    fn reduce_before(&mut self, terminal: Terminal, observe: &mut Observer<'_>) -> Entry {
        loop {
            let entry = self.tables.entry(self.state, terminal);
            if !self.tables.only_reduces(entry) {
                return entry;
            }
            self.reduce(entry, observe);
        }
    }

    fn shift(&mut self, leaf: Token, later: &'b [Step], observe: &mut Observer<'_>) {
        let entry = self.reduce_before(Terminal::new(leaf.terminal.index()), observe);
        if entry == Entry::ACCEPT {
            return observe(self, Event::Accept);
        }
        observe(self, Event::Shift(leaf.terminal));
        self.steps = later;
        self.push(Node::Leaf(leaf), self.tables.shift(entry).unwrap_or(self.state));
        // The tables fuse a shift with the reduction that always follows it.
        self.reduce(entry, observe);
    }
}
