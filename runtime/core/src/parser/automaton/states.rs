//! A stack seen as states, and the questions that can be put to it.

use core::cell::Cell;

use super::id::{State, Terminal};
use super::names::Names;
use super::recent::Recent;
use super::shortcuts::Leap;
use super::tables::{Bracket, Insertion, Pair, Tables, has_bit};
use super::walk::{Fate, Trail, run};

/// A walk that passes more symbols than this, and changes nothing, is worth remembering.
const LONG_WALK: usize = 64;

#[derive(Clone, Copy)]
pub struct States<'a> {
    pub tables: &'a Tables<'a>,
    pub depth: usize,
    pub top: State,
    /// That of the next token.
    pub recent: Recent,
    /// The state below the symbol at an index.
    pub below: &'a dyn Fn(usize) -> State,
    /// With the depth up to which they speak of this stack.
    pub shortcuts: Option<(&'a dyn Leap, usize)>,
    /// For each part of a token: a word for each state that reduces an empty production, and two more.
    pub scratch: &'a [Cell<u16>],
}

impl<'a> States<'a> {
    /// Only one at a time may be in use, as they share the scratch.
    pub(crate) fn overlay(&self) -> Overlay<'_> {
        Overlay { base: self, real: self.depth, imagined: 0, recent: self.recent }
    }

    /// Whether `terminal` itself would be shifted or accepted.
    pub fn takes(&self, terminal: Terminal) -> bool {
        let mut overlay = self.overlay();
        let fate = overlay.walk(terminal, None);
        if fate == Fate::Refused {
            self.note_walk(self.depth - overlay.real);
        }
        match (fate, self.tables.forks) {
            (Fate::Forked(_), Some(forks)) => (forks.takes)(*self, None, terminal),
            _ => fate != Fate::Refused,
        }
    }

    /// As [`takes`](Self::takes), once `inserted` is shifted.
    pub fn takes_after(&self, inserted: Terminal, terminal: Terminal) -> bool {
        let mut overlay = self.overlay();
        let fate = overlay.walk(inserted, None);
        self.note_walk(self.depth - overlay.real);
        match (fate, self.tables.forks) {
            (Fate::Shifted(top), _) => overlay.inspect(top, |after| after.takes(terminal)),
            (Fate::Forked(_), Some(forks)) => (forks.takes)(*self, Some(inserted), terminal),
            _ => false,
        }
    }

    /// Whether a token of this kind in place of the next would be taken, and a person could type it.
    fn expects(&self, terminal: Terminal) -> bool {
        let states = Self { recent: self.recent.with_kind(terminal), ..*self };
        let lets_in = |it: &Insertion<'_>| {
            it.lists(states.recent) && states.takes_after(it.terminal, terminal)
        };
        (states.takes(terminal) && !self.tables.hides(terminal))
            || (terminal == self.tables.end_of_input()
                && self.tables.insertions.iter().any(lets_in))
    }

    /// Has walks remembered from now on, if one of this length may well be repeated.
    pub(crate) fn note_walk(&self, length: usize) {
        if let Some((shortcuts, _)) = self.shortcuts.filter(|_| length > LONG_WALK) {
            shortcuts.wake();
        }
    }

    /// Sets a bit for each terminal that would be taken and, after those, for each named rule that
    /// can start here. As each is tried, the set is that of a canonical LR(1) parser, whatever states
    /// were merged and whatever default reductions there are.
    pub fn expected(&self, names: &Names<'_>, set: &mut [u8]) {
        self.note_walk(self.depth);
        let mut add = |index: usize| set[index / 8] |= 1 << (index % 8);
        let terminals = (0..=self.tables.end_of_input().index()).map(Terminal::new);
        for terminal in terminals.filter(|&terminal| self.expects(terminal)) {
            add(terminal.index());
            for (index, rule) in names.rules.iter().enumerate() {
                if has_bit(rule.first, terminal.index()) && self.predicts(index, terminal) {
                    add(names.terminals.len() + index);
                }
            }
        }
    }

    fn predicts(&self, named_rule: usize, terminal: Terminal) -> bool {
        let mut is_predicted = false;
        let visit = &mut |state| is_predicted |= self.tables.predicts(state, named_rule);
        self.overlay().walk(terminal, Some(visit));
        is_predicted
    }
}

/// The innermost opener that is not yet closed, among `states` from the top down, and how many
/// symbols lie above it. It gives up on a long walk.
pub fn innermost_open(
    tables: &Tables<'_>,
    states: impl Iterator<Item = State>,
) -> Option<(usize, Pair)> {
    let mut closed = 0;
    for (above, state) in states.take(LONG_WALK).enumerate() {
        match tables.bracket(state) {
            Bracket::Opens(pair) if closed == 0 => return Some((above, pair)),
            Bracket::Opens(_) => closed -= 1,
            Bracket::Closes => closed += 1,
            Bracket::None => {}
        }
    }
    None
}

/// What is left of a stack, and what has been imagined on top of it.
pub struct Overlay<'a> {
    base: &'a States<'a>,
    real: usize,
    imagined: usize,
    pub recent: Recent,
}

impl Overlay<'_> {
    pub fn depth(&self) -> usize {
        self.real + self.imagined
    }

    /// Makes the moves of `terminal` from the real top. Out of line, as every parser links three uses.
    #[inline(never)]
    fn walk(&mut self, terminal: Terminal, mut visit: Option<&mut dyn FnMut(State)>) -> Fate {
        let States { tables, top, .. } = *self.base;
        run(tables, self, top, terminal, |state| visit.iter_mut().for_each(|visit| visit(state)))
    }

    #[inline]
    fn below(&self, index: usize) -> State {
        match index.checked_sub(self.real) {
            Some(index) => State::new(self.base.scratch[index].get().into()),
            None => (self.base.below)(index),
        }
    }

    /// Shows `inspect` the imagined stack, with `top` as its state.
    pub fn inspect<R>(&self, top: State, inspect: impl FnOnce(States<'_>) -> R) -> R {
        inspect(States {
            tables: self.base.tables,
            depth: self.depth(),
            top,
            recent: self.recent,
            below: &|index| self.below(index),
            shortcuts: self.base.shortcuts.map(|(links, reach)| (links, reach.min(self.real))),
            scratch: &self.base.scratch[self.imagined..],
        })
    }
}

impl Trail for Overlay<'_> {
    #[inline]
    fn push(&mut self, below: State) {
        self.base.scratch[self.imagined].set(below.index() as u16);
        self.imagined += 1;
    }

    #[inline]
    fn pop(&mut self, count: usize) {
        let imagined = count.min(self.imagined);
        self.imagined -= imagined;
        self.real -= count - imagined;
    }

    #[inline]
    fn last(&self) -> State {
        self.below(self.depth() - 1)
    }

    #[inline]
    fn recent(&self) -> Recent {
        self.recent
    }

    #[inline]
    fn shortcuts(&self) -> Option<(&dyn Leap, usize)> {
        let (shortcuts, reach) = self.base.shortcuts?;
        (self.imagined == 0 && self.real <= reach).then_some((shortcuts, self.real))
    }
}
