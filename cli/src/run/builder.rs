//! Builds a tree from the steps of the runtime's plan, which reads the very tables that `grammar!` emits.

use std::cell::Cell;
use std::collections::VecDeque;

use tablature_automata::grammar::{ProductionId, TerminalId};
use tablature_codegen::grammar::pack::Program;
use tablature_core::__private::command::{
    self as runtime, Advice, Consumed, Ended, Entry, Follower, Input, Invention, Item, Names,
    Recovery, Shortcuts, State, States, Tables, Terminal,
};

use super::scanner::{Flaw, Scanner};
use super::tree::{Node, Token, Tree};
use super::{Fault, borrowed};
use crate::session::Parser;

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

pub type Observer<'o> = dyn FnMut(&Progress<'_>, Event) + 'o;

/// The tree so far, and the input that is left.
pub struct Progress<'p> {
    tree: Tree,
    /// Each symbol's node, and the state below it.
    stack: Vec<(usize, State)>,
    input: Rest<'p>,
}

struct Rest<'r> {
    items: VecDeque<Result<Token, Flaw>>,
    scanner: &'r Scanner<'r>,
}

struct Builder<'b, 'o> {
    progress: Progress<'b>,
    observe: &'b mut Observer<'o>,
    parser: &'b Parser,
    source: &'b [u8],
    tables: &'b Tables<'b>,
    names: &'b Names<'b>,
    scratch: Vec<Cell<u16>>,
    state: State,
    shortcuts: Shortcuts,
    /// What was expected after the last shift, if reductions have been made since.
    expected: Option<Vec<u8>>,
    refused: Option<Token>,
    faults: Vec<Fault>,
    is_accepted: bool,
}

/// Parses with recovery. The items end with the end of input. The tree is that of the mended text,
/// and the errors include the lexical ones, in the order in which a compiled parser meets them.
pub fn parse(
    (parser, program, entry): (&Parser, &Program, usize),
    (scanner, source, items): (&Scanner<'_>, &[u8], VecDeque<Result<Token, Flaw>>),
    observe: &mut Observer<'_>,
) -> (Option<Tree>, Vec<Fault>) {
    borrowed::with_tables(program, |tables, names| {
        let input = Rest { items, scanner };
        let mut builder = Builder {
            progress: Progress { tree: Tree::default(), stack: Vec::new(), input },
            observe,
            parser,
            source,
            tables,
            names,
            scratch: vec![Cell::new(0); program.scratch_length(&parser.model)],
            state: tables.start(entry),
            shortcuts: Shortcuts::default(),
            expected: None,
            refused: None,
            faults: Vec::new(),
            is_accepted: false,
        };
        let _ = Recovery::default().lead(&mut builder);
        (builder.is_accepted.then_some(builder.progress.tree), builder.faults)
    })
}

impl Progress<'_> {
    /// The symbols on the stack, from the top down.
    pub fn symbols(&self) -> impl Iterator<Item = &Node> {
        self.stack.iter().rev().map(|&(node, _)| &self.tree.nodes[node])
    }

    /// The tokens that are still to be read.
    pub fn input(&self) -> impl Iterator<Item = &Token> {
        self.input.items.iter().flatten()
    }
}

impl Input for Rest<'_> {
    fn item(&mut self, index: usize) -> Option<Item> {
        Some(match self.items.get(index)? {
            Ok(token) => Item::Token(token.into(), None),
            Err(flaw) => Item::Flaw { span: flaw.fault.span(), is_malformed: flaw.is_malformed },
        })
    }

    fn reaches(&self, _: usize) -> bool {
        true
    }

    fn invention(&self, terminal: Terminal) -> Invention {
        let variant = &self.scanner.lexer.declaration.variants[terminal.index()];
        Invention::of(variant.field.is_some(), variant.placeholder.is_some())
    }
}

impl Builder<'_, '_> {
    fn next(&self) -> Token {
        self.progress.input().next().cloned().expect("a plan reads only a token that it has seen")
    }

    /// Whether the payload of the token's fallback is converted from its text.
    fn falls_back_by_text(&self, token: &Token) -> bool {
        let Parser { model, lexer, .. } = self.parser;
        lexer.declaration.variants[token.terminal.index()].field.is_none()
            && model.resolved.rewrites.fallbacks[&token.terminal].payload.is_none()
    }

    fn tell(&mut self, event: Event) {
        (self.observe)(&self.progress, event);
    }

    fn push(&mut self, node: Node, state: State) {
        let Progress { tree, stack, .. } = &mut self.progress;
        tree.root = tree.add(node);
        stack.push((tree.root, std::mem::replace(&mut self.state, state)));
    }

    fn pop_to(&mut self, depth: usize) -> Vec<usize> {
        self.state = self.progress.stack.get(depth).map_or(self.state, |&(_, below)| below);
        self.shortcuts.keep_to(depth);
        self.progress.stack.drain(depth..).map(|(node, _)| node).collect()
    }

    fn reduce(&mut self, entry: Entry) {
        let Some(reduction) = self.tables.reduction(entry) else { return };
        let production = ProductionId::new(entry.production());
        self.tell(Event::Reduce(production));
        let children = self.pop_to(self.progress.stack.len() - reduction.length);
        let state = self.tables.goto(self.state, reduction.nonterminal);
        self.push(Node::Branch(production, children), state);
    }

    /// Makes the reductions that `terminal` causes while the state passes `test`, and gives its entry then.
    fn reduce_while(&mut self, terminal: Terminal, test: impl Fn(State) -> bool) -> Entry {
        loop {
            let entry = self.tables.entry(self.state, terminal);
            if !self.tables.only_reduces(entry) || !test(self.state) {
                return entry;
            }
            self.reduce(entry);
        }
    }

    fn shift(&mut self, entry: Entry, leaf: Token) {
        self.push(Node::Leaf(leaf), self.tables.shift(entry).unwrap_or(self.state));
        // The tables fuse a shift with the reduction that always follows it.
        self.reduce(entry);
        self.expected = None;
    }
}

impl Follower for Builder<'_, '_> {
    fn inspect(&mut self, inspect: &mut dyn FnMut(States<'_>, &mut dyn Input)) {
        let Progress { stack, input, .. } = &mut self.progress;
        let states = States {
            tables: self.tables,
            depth: stack.len(),
            top: self.state,
            below: &|index| stack[index].1,
            shortcuts: self.shortcuts.get().map(|shortcuts| (shortcuts, stack.len())),
            scratch: &self.scratch,
        };
        inspect(states, input);
    }

    fn goes_on_alone(&self) -> bool {
        false
    }

    fn consume(&mut self, fitting: Option<Terminal>) -> Result<Consumed, Ended> {
        let (token, tables, names) = (self.next(), self.tables, self.names);
        let Some(terminal) = fitting else {
            if self.expected.is_none() {
                let mut set = vec![0; (names.terminals.len() + names.rules.len()).div_ceil(8)];
                self.inspect(&mut |states, _| states.expected(names, &mut set));
                self.expected = Some(set);
            }
            self.reduce_while(tables.error_terminal(), |state| tables.needs_no_lookahead(state));
            self.tell(Event::Refuse);
            self.refused = Some(token);
            return Ok(Consumed::Refused);
        };
        let leaf = Token { terminal: TerminalId::new(terminal.index()), span: token.span.clone() };
        if leaf.terminal != token.terminal
            && self.falls_back_by_text(&token)
            && let Err(flaw) = self.progress.input.scanner.convert(&leaf, self.source)
        {
            self.progress.input.items[0] = Err(flaw);
            return Ok(Consumed::Flawed);
        }
        let entry = self.reduce_while(terminal, |_| true);
        self.is_accepted = entry == Entry::ACCEPT;
        if self.is_accepted {
            self.tell(Event::Accept);
            return Err(Ended);
        }
        self.tell(Event::Shift(leaf.terminal));
        self.progress.input.items.pop_front();
        self.shift(entry, leaf);
        Ok(Consumed::Taken)
    }

    fn insert(&mut self, terminal: Terminal) -> Result<Consumed, Ended> {
        let (start, id) = (self.next().span.start, TerminalId::new(terminal.index()));
        self.tell(Event::Insert(id));
        self.progress.input.items.push_front(Ok(Token { terminal: id, span: start..start }));
        self.consume(Some(terminal))
    }

    fn split(&mut self) {
        let parts = runtime::Token::from(&self.next()).parts(self.tables);
        self.progress.input.items.pop_front();
        parts.for_each(|part| self.progress.input.items.push_front(Ok(part.into())));
    }

    fn skip(&mut self) {
        if let Ok(token) = &self.progress.input.items[0] {
            self.tell(Event::Drop(token.terminal));
        }
        let item = self.progress.input.items.pop_front();
        self.faults.extend(item.and_then(Result::err).map(|flaw| flaw.fault));
    }

    fn report(&mut self, advice: Advice) {
        if let (Some(token), Some(expected)) = (&self.refused, &self.expected) {
            self.faults.push(Fault::syntax(self.names, token, expected, advice));
        }
    }

    fn shift_error(&mut self, depth: usize) -> Result<(), Ended> {
        let error = self.tables.error_terminal();
        self.reduce_while(error, |_| true);
        self.pop_to(depth);
        let leaf = Token { terminal: TerminalId::new(error.index()), ..self.next() };
        self.tell(Event::Shift(leaf.terminal));
        self.shift(self.tables.entry(self.state, error), leaf);
        Ok(())
    }
}
