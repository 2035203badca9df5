//! The shifts and reductions that the steps through a text come to.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::check::Step;
use crate::Span;
use crate::parser::automaton::{Entry, Recent, State, Tables, Terminal};
use crate::parser::input::Token;

#[derive(Clone, Copy)]
pub enum Move {
    /// The moves that follow are those of this step.
    Begin(Step),
    Shift(Token),
    Reduce {
        production: usize,
        length: usize,
    },
    /// An `error` takes the place of the symbols above this depth.
    Error(usize, Span),
    /// The symbols above this depth are given up.
    Pop(usize),
    Accept,
}

struct Parser<'a> {
    tables: &'a Tables<'a>,
    /// From the start up. The last is the present state.
    states: Vec<State>,
    recent: Recent,
    choices: VecDeque<u16>,
    visit: &'a mut dyn FnMut(Move),
}

pub fn moves(tables: &Tables<'_>, start: State, steps: &[Step], visit: &mut dyn FnMut(Move)) {
    let mut parser = Parser {
        tables,
        states: alloc::vec![start],
        recent: Recent::NONE,
        choices: VecDeque::new(),
        visit,
    };
    for &step in steps {
        (parser.visit)(Move::Begin(step));
        match step {
            Step::Take(token) | Step::Insert(token) => {
                let entry = parser.reduce_before(token.terminal);
                parser.shift(entry, Move::Shift(token));
            }
            Step::Error(depth, span) => {
                parser.reduce_before(tables.error_terminal());
                parser.states.truncate(depth + 1);
                let entry = parser.entry(tables.error_terminal());
                parser.shift(entry, Move::Error(depth, span));
            }
            Step::Pop(depth) => {
                parser.states.truncate(depth + 1);
                (parser.visit)(Move::Pop(depth));
            }
            Step::Choose(position) => parser.choices.push_back(position),
            Step::Look(recent) => parser.recent = recent,
            Step::Drop(_) | Step::Skip(_) | Step::Refuse => {}
        }
    }
}

impl Parser<'_> {
    fn top(&self) -> State {
        self.states[self.states.len() - 1]
    }

    fn entry(&mut self, terminal: Terminal) -> Entry {
        let top = self.states.len() - 1;
        let entry = self.tables.answered(&mut self.states[top], terminal, self.recent);
        match self.tables.is_fork(entry) {
            true => self.tables.chosen(self.top(), terminal, self.choices.pop_front().unwrap_or(0)),
            false => entry,
        }
    }

    fn reduce(&mut self, entry: Entry) {
        let Some(reduction) = self.tables.reduction(entry) else { return };
        (self.visit)(Move::Reduce { production: entry.production(), length: reduction.length });
        self.states.truncate(self.states.len() - reduction.length);
        self.states.push(self.tables.goto(self.top(), reduction.nonterminal));
    }

    /// Gives the terminal's entry after the reductions.
    fn reduce_before(&mut self, terminal: Terminal) -> Entry {
        loop {
            let entry = self.entry(terminal);
            if !self.tables.only_reduces(entry) {
                return entry;
            }
            self.reduce(entry);
        }
    }

    fn shift(&mut self, entry: Entry, shift: Move) {
        if entry == Entry::ACCEPT {
            return (self.visit)(Move::Accept);
        }
        (self.visit)(shift);
        self.states.push(self.tables.shift(entry).unwrap_or(self.top()));
        // The tables fuse a shift with the reduction that always follows it.
        self.reduce(entry);
    }
}
