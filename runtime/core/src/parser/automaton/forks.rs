//! Reads the cells of the tables that have several choices.

use super::glance::Glance;
use super::graph::{Graph, Heads};
use super::id::{Entry, State, Terminal};
use super::states::States;
use super::tables::{Rewrite, Tables, has_bit, word};
use crate::Span;

#[derive(Clone, Copy)]
pub struct Forks<'t> {
    /// For each state (wide): where its forks start in `cells`.
    starts: &'t [u8],
    /// For each fork: its terminal, its number of choices, and each one's entry and standing.
    cells: &'t [u8],
    /// A bit for each terminal whose fallback is a fork.
    fallbacks: &'t [u8],
    /// Whether a terminal would be taken, perhaps after another. Only a grammar with forks links it.
    pub(super) takes: fn(States<'_>, Option<Terminal>, Terminal) -> bool,
}

/// One of a fork's choices. The best comes first.
#[derive(Clone, Copy)]
pub struct Choice {
    pub entry: Entry,
    /// If two readings part by choices of one standing, neither wins.
    pub standing: usize,
}

impl<'t> Forks<'t> {
    pub const fn new(starts: &'t [u8], cells: &'t [u8], fallbacks: &'t [u8]) -> Self {
        Self { starts, cells, fallbacks, takes }
    }
}

fn takes(states: States<'_>, inserted: Option<Terminal>, terminal: Terminal) -> bool {
    let mut glance = Glance::default();
    glance.start(states.top, states.depth);
    match inserted
        .is_none()
        .then(|| glance.take(states.tables, states.below, (terminal, states.recent)))
    {
        Some(Some(survivors)) => !survivors.is_empty(),
        _ => graph_takes(states, inserted, terminal),
    }
}

#[inline(never)]
fn graph_takes(states: States<'_>, inserted: Option<Terminal>, terminal: Terminal) -> bool {
    let mut graph = Graph::default();
    let terminals = inserted.into_iter().chain([terminal]);
    let heads = graph.open(&states).and_then(|start| {
        terminals.into_iter().try_fold(start, |from, terminal| {
            let mut into = Heads::default();
            graph
                .shift(&states, &from, &mut into, (terminal, states.recent, Span::default()))
                .map(|()| into)
        })
    });
    // The parse itself will meet the limit, and name it.
    heads.map_or(true, |heads| !heads.is_empty())
}

impl<'t> Tables<'t> {
    #[inline(always)]
    pub fn is_fork(&self, entry: Entry) -> bool {
        self.forks.is_some() && entry.index() + 2 == self.first_state
    }

    #[inline(always)]
    pub fn forks_fallback(&self, terminal: Terminal) -> bool {
        self.forks.is_some_and(|forks| has_bit(forks.fallbacks, terminal.index()))
    }

    /// The array with a fork's cell, and where that starts.
    #[inline(always)]
    fn cell(&self, state: State, terminal: Terminal) -> (&'t [u8], usize) {
        let (starts, cells) = self.forks.map_or((&[][..], &[][..]), |it| (it.starts, it.cells));
        let row = 2 * (state.index() - self.first_state);
        let mut at = word(starts, row) | word(starts, row + 1) << 16;
        while word(cells, at) != terminal.index() {
            at += 2 + 2 * word(cells, at + 1);
        }
        (cells, at)
    }

    /// What a choice at its fallback's fork makes of a token.
    #[inline]
    pub fn chosen_reading(&self, own: Terminal, position: u16) -> Terminal {
        match self.rewrite(own) {
            Rewrite::Fallback(to, _) if position == 1 => to.target,
            _ => own,
        }
    }

    /// The state's entry for the terminal must be a fork.
    #[inline(always)]
    pub fn choices(
        &self,
        state: State,
        terminal: Terminal,
    ) -> impl ExactSizeIterator<Item = Choice> + Clone + use<'t> {
        let (cells, at) = self.cell(state, terminal);
        (1..word(cells, at + 1) + 1).map(move |nth| Choice {
            entry: Entry::new(word(cells, at + 2 * nth)),
            standing: word(cells, at + 2 * nth + 1),
        })
    }

    /// The entry of the choice at a position, or of the best if there is none.
    #[inline(always)]
    pub fn chosen(&self, state: State, terminal: Terminal, position: u16) -> Entry {
        let (cells, at) = self.cell(state, terminal);
        let position = Some(position.into()).filter(|&it| it < word(cells, at + 1)).unwrap_or(0);
        Entry::new(word(cells, at + 2 + 2 * position))
    }

    /// Whether one of the fork's choices takes the terminal at once.
    #[inline(always)]
    pub fn fork_shifts(&self, state: State, terminal: Terminal) -> bool {
        self.choices(state, terminal).any(|choice| !self.only_reduces(choice.entry))
    }
}
