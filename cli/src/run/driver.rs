//! A parser with no actions, which builds a tree.
//!
//! It reads the very tables that `grammar!` emits. What is expected, the wording and the search for
//! repairs are the runtime's own. Only the loop around them is written again, as the runtime's is
//! generic over constants. A test holds the two to the same errors.

use std::collections::VecDeque;

use tablature_automata::grammar::{ProductionId, TerminalId};
use tablature_automata::pack;
use tablature_codegen::grammar::emit::Program;
use tablature_codegen::vocabulary::Shape;
use tablature_core::__private::parser::search::{self, Budget, Invention, WINDOW};
use tablature_core::__private::parser::{
    self as runtime, Advice, Edit, Names, Shortcuts, States, Tables,
};

use super::scanner::{Gap, Scanned};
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

/// Parses with recovery. The tokens end with the end of input. The tree is that of the mended text,
/// and the errors include the lexical ones, in the order in which a compiled parser meets them.
pub fn parse(
    parser: &Parser,
    program: &Program,
    entry: usize,
    Scanned { tokens, gaps, faults, .. }: Scanned,
    observe: &mut Observer<'_>,
) -> (Option<Tree>, Vec<Fault>) {
    let gap = |index| gaps.get(&index).copied().unwrap_or_default();
    let input = tokens.into_iter().enumerate().map(|(index, token)| (gap(index), token));
    borrowed::with_tables(program, |tables, names| {
        let mut driver = Driver {
            parser,
            tables,
            names,
            scratch_length: program.scratch_length(&parser.model),
            set_length: program.set_length(),
            state: tables.start(entry),
            stack: Vec::new(),
            input: input.collect(),
            tree: Tree::default(),
            lexical_faults: faults.into_iter(),
            faults: Vec::new(),
            is_accepted: false,
            is_resuming: false,
            follows_malformed_token: false,
            shortcuts: Shortcuts::default(),
            budget: Budget::FULL,
        };
        driver.pass_gap();
        while let Some((_, token)) = driver.input.front().cloned() {
            if !driver.read(observe) {
                driver.refuse(&token, observe);
            }
        }
        (driver.is_accepted.then_some(driver.tree), driver.faults)
    })
}

pub type Observer<'o> = dyn FnMut(&Driver<'_>, Event) + 'o;

pub struct Driver<'d> {
    parser: &'d Parser,
    tables: &'d Tables<'d>,
    names: &'d Names<'d>,
    scratch_length: usize,
    set_length: usize,
    state: usize,
    /// Each symbol's node, and the state below it.
    stack: Vec<(usize, usize)>,
    /// Each token with the lexical errors before it that have not been passed.
    input: VecDeque<(Gap, Token)>,
    tree: Tree,
    lexical_faults: std::vec::IntoIter<Fault>,
    faults: Vec<Fault>,
    is_accepted: bool,
    /// Whether `error` was just shifted, so that tokens are dropped until one fits.
    is_resuming: bool,
    /// Whether one was passed over since the last shift.
    follows_malformed_token: bool,
    budget: Budget,
    shortcuts: Shortcuts,
}

impl Driver<'_> {
    /// The symbols on the stack, from the top down.
    pub fn symbols(&self) -> impl Iterator<Item = &Node> {
        self.stack.iter().rev().map(|&(node, _)| &self.tree.nodes[node])
    }

    /// The tokens that are still to be read.
    pub fn input(&self) -> impl Iterator<Item = &Token> {
        self.input.iter().map(|(_, token)| token)
    }

    /// Passes the lexical errors before the next token.
    fn pass_gap(&mut self) {
        let gap = self.input.front_mut().map(|(gap, _)| std::mem::take(gap)).unwrap_or_default();
        self.faults.extend(self.lexical_faults.by_ref().take(gap.errors));
        self.follows_malformed_token |= gap.lacks_token;
        if gap.errors > 0 {
            self.shortcuts.turn_on();
        }
    }

    fn put_back(&mut self, token: Token) {
        self.input.push_front((Gap::default(), token));
    }

    fn inspect<R>(&self, inspect: impl FnOnce(States<'_>, &mut [u16]) -> R) -> R {
        let below = |index: usize| self.stack[index].1;
        let states = States {
            tables: self.tables,
            depth: self.stack.len(),
            state: self.state,
            below: &below,
            shortcuts: self.shortcuts.get(),
        };
        inspect(states, &mut vec![0; self.scratch_length])
    }

    /// Consumes the next token or the first of its parts, unless it does not fit.
    fn read(&mut self, observe: &mut Observer<'_>) -> bool {
        let splits = &self.parser.model.resolved.rewrites.splits;
        while let Some(split) = splits.get(&self.input[0].1.terminal)
            && self
                .inspect(|states, scratch| states.splits(self.input[0].1.terminal.index(), scratch))
        {
            let parts = self.input.pop_front().map(|(_, token)| token.split(&split.parts));
            parts.into_iter().flatten().rev().for_each(|part| self.put_back(part));
        }
        let Some(kind) = self
            .inspect(|states, scratch| states.reading(self.input[0].1.terminal.index(), scratch))
        else {
            return false;
        };
        let token = Token { terminal: TerminalId::new(kind), ..self.input[0].1.clone() };
        self.reduce_before(kind, observe);
        let entry = self.tables.action(self.state, kind);
        self.is_accepted = entry == pack::ACCEPT;
        observe(self, if self.is_accepted { Event::Accept } else { Event::Shift(token.terminal) });
        self.input.pop_front();
        if !self.is_accepted {
            self.push(Node::Leaf(token), entry);
            // The tables fuse a shift with the reduction that always follows it.
            self.reduce(entry, observe);
            self.budget.earn();
            (self.is_resuming, self.follows_malformed_token) = (false, false);
            self.pass_gap();
        }
        true
    }

    fn push(&mut self, node: Node, state: usize) {
        self.tree.root = self.tree.add(node);
        self.stack.push((self.tree.root, std::mem::replace(&mut self.state, state)));
    }

    fn pop_to(&mut self, depth: usize) -> Vec<usize> {
        self.state = self.stack.get(depth).map_or(self.state, |&(_, below)| below);
        self.shortcuts.keep_to(depth);
        self.stack.drain(depth..).map(|(node, _)| node).collect()
    }

    fn reduce_before(&mut self, kind: usize, observe: &mut Observer<'_>) {
        loop {
            let entry = self.tables.action(self.state, kind);
            if self.tables.consumes(entry) || !self.reduce(entry, observe) {
                return;
            }
        }
    }

    /// Tells whether the entry is a reduction.
    fn reduce(&mut self, entry: usize, observe: &mut Observer<'_>) -> bool {
        let Some(reduction) = self.tables.reduction(entry) else { return false };
        let production = ProductionId::new(entry - pack::operation(ProductionId::new(0)));
        observe(self, Event::Reduce(production));
        let children = self.pop_to(self.stack.len() - reduction.length);
        self.push(
            Node::Branch(production, children),
            self.tables.goto(self.state, reduction.nonterminal),
        );
        true
    }

    fn drop_token(&mut self, observe: &mut Observer<'_>) {
        observe(self, Event::Drop(self.input[0].1.terminal));
        self.input.pop_front();
        self.pass_gap();
    }

    fn refuse(&mut self, token: &Token, observe: &mut Observer<'_>) {
        if self.is_resuming {
            return self.drop_token(observe);
        }
        observe(self, Event::Refuse);
        self.shortcuts.turn_on();
        let mut expected = vec![0; self.set_length];
        self.inspect(|states, scratch| {
            runtime::collect_expected(states, self.names, scratch, &mut expected)
        });
        let uses_error = self.parser.model.lowered.grammar.error.is_some();
        // A repair passes later lexical errors.
        let place = self.faults.len();
        let advice = match uses_error.then(|| self.inspect(runtime::error_depth)).flatten() {
            Some(depth) => Some(self.shift_error(depth, token, observe)),
            None => self.mend(token, observe),
        };
        if let Some(advice) = advice {
            self.faults.insert(place, Fault::syntax(self.names, token, &expected, advice));
        }
    }

    fn shift_error(&mut self, depth: usize, refused: &Token, observe: &mut Observer<'_>) -> Advice {
        let terminal = TerminalId::new(self.tables.error_terminal());
        self.reduce_before(terminal.index(), observe);
        self.pop_to(depth);
        observe(self, Event::Shift(terminal));
        let state = self.tables.action(self.state, terminal.index());
        self.push(Node::Leaf(Token { terminal, ..refused.clone() }), state);
        self.is_resuming = true;
        Advice::NONE
    }

    fn window(&self, index: usize) -> Option<search::Token> {
        let (_, token) = self.input.get(index).filter(|_| index < WINDOW)?;
        Some(search::Token { kind: token.terminal.index(), guarded: None })
    }

    fn invention(&self, kind: usize) -> Invention {
        let variant = &self.parser.lexer.declaration.variants[kind];
        match (variant.shape, &variant.placeholder) {
            (Shape::Bare, _) => Invention::Nothing,
            (_, Some(_)) => Invention::Placeholder,
            (_, None) => Invention::Impossible,
        }
    }

    /// Applies a cheapest repair or, if none is found, drops tokens until a few fit.
    /// `None` if the error only echoes a lexical one.
    fn mend(&mut self, refused: &Token, observe: &mut Observer<'_>) -> Option<Advice> {
        let mut budget = std::mem::replace(&mut self.budget, Budget::FULL);
        let repair = self.inspect(|states, _| {
            search::repair(states, &|at| self.window(at), &|kind| self.invention(kind), &mut budget)
        });
        self.budget = budget;
        let Some(edits) = repair else {
            while !self.input.is_empty()
                && !self.inspect(|states, _| search::resumes(states, &|at| self.window(at)))
            {
                self.budget.earn();
                self.drop_token(observe);
            }
            return Some(Advice::NONE);
        };
        let gaps = self.input.iter().map(|(gap, _)| gap.errors);
        let is_echo = self.follows_malformed_token && search::only_fills_gaps(&edits, gaps);
        for &edit in &edits {
            if let Edit::Insert(kind) = edit {
                let terminal = TerminalId::new(kind.into());
                observe(self, Event::Insert(terminal));
                self.put_back(Token { terminal, span: refused.span.start..refused.span.start });
            }
            if let Edit::Delete(_) = edit {
                self.budget.earn();
                self.drop_token(observe);
            } else {
                let rest = self.input.len() - 1;
                while self.input.len() > rest && self.read(observe) {}
            }
        }
        (!is_echo).then(|| Advice::new(&edits))
    }
}
