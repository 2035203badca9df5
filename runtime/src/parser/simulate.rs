//! Runs the automaton on states alone, to learn what a token would do before it does it.

#![allow(missing_docs)]

use super::tables::{ACCEPT, Tables};

/// The state below each symbol of a stack that is only imagined.
pub trait Trail {
    fn push(&mut self, below: usize);
    fn pop(&mut self, count: usize);
    /// The state below the last symbol.
    fn last(&self) -> usize;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// The terminal was taken, which led to this state.
    Shifted(usize),
    Accepted,
    Refused,
}

/// A real stack, seen as states.
#[derive(Clone, Copy)]
pub struct States<'a> {
    pub tables: &'a Tables<'a>,
    pub depth: usize,
    pub state: usize,
    /// The state below the symbol at an index.
    pub below: &'a dyn Fn(usize) -> usize,
}

/// What is left of a real stack, and what has been imagined on top of it.
pub struct Overlay<'a> {
    below: &'a dyn Fn(usize) -> usize,
    real: usize,
    pushed: &'a mut [u16],
    length: usize,
}

impl Overlay<'_> {
    pub fn depth(&self) -> usize {
        self.real + self.length
    }
}

impl Trail for Overlay<'_> {
    #[inline]
    fn push(&mut self, below: usize) {
        self.pushed[self.length] = below as u16;
        self.length += 1;
    }

    #[inline]
    fn pop(&mut self, count: usize) {
        let imagined = count.min(self.length);
        self.length -= imagined;
        self.real -= count - imagined;
    }

    #[inline]
    fn last(&self) -> usize {
        match self.length {
            0 => (self.below)(self.real - 1),
            length => self.pushed[length - 1].into(),
        }
    }
}

impl<'a> States<'a> {
    /// `scratch` needs a word for each state that reduces an empty production, and two more, per token.
    #[inline]
    pub fn overlay<'b>(&self, scratch: &'b mut [u16]) -> Overlay<'b>
    where
        'a: 'b,
    {
        Overlay { below: self.below, real: self.depth, pushed: scratch, length: 0 }
    }

    /// Whether `terminal` itself would be shifted or accepted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn takes(&self, terminal: usize, scratch: &mut [u16]) -> bool {
        run(self.tables, &mut self.overlay(scratch), self.state, terminal, |_| {}) != Fate::Refused
    }
}

/// Makes the moves that `terminal` causes. `visit` sees each state in which it is looked up.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run(
    tables: &Tables<'_>,
    trail: &mut impl Trail,
    mut state: usize,
    terminal: usize,
    mut visit: impl FnMut(usize),
) -> Fate {
    loop {
        visit(state);
        let entry = tables.action(state, terminal);
        if entry >= tables.first_state {
            trail.push(state);
            return Fate::Shifted(entry);
        }
        let Some(reduction) = tables.reduction(entry) else {
            return if entry == ACCEPT { Fate::Accepted } else { Fate::Refused };
        };
        // The first symbol's slot becomes the result's.
        match reduction.length - usize::from(reduction.is_fused) {
            0 => trail.push(state),
            stacked => trail.pop(stacked - 1),
        }
        state = tables.goto(trail.last(), reduction.nonterminal);
        if reduction.is_fused {
            return Fate::Shifted(state);
        }
    }
}
