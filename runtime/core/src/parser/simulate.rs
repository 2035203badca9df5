//! Runs the automaton on states alone, to learn what a token would do before it does it.

#![allow(missing_docs)]

use super::tables::{ACCEPT, Reduction, Tables};

/// A walk down the real stack looks for a shortcut once in so many symbols.
const STRIDE: usize = 8;

/// The state below each symbol of a stack that is only imagined.
pub trait Trail {
    fn push(&mut self, below: usize);
    fn pop(&mut self, count: usize);
    /// The state below the last symbol.
    fn last(&self) -> usize;
    /// If there are shortcuts and no symbol is imagined: those, and the number of symbols.
    fn shortcuts(&self) -> Option<(&dyn Leap, usize)>;
}

/// A point in the walk of a terminal, with only real symbols on the stack.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub depth: usize,
    state: usize,
    terminal: usize,
}

/// A memory of earlier walks down the real stack.
pub trait Leap {
    /// Learns that `previous` leads to `here`, and gives the furthest spot that this is known to lead to.
    fn leap(&self, previous: Option<Spot>, here: Spot) -> Spot;
}

/// One walk down a stack.
#[derive(Default)]
pub struct Descent {
    /// The depth below which to look for the next shortcut.
    fence: Option<usize>,
    previous: Option<Spot>,
}

impl Descent {
    /// Pops as far as an earlier walk got from here, if one did, and gives the state there.
    #[inline(always)]
    pub fn hasten(&mut self, trail: &mut impl Trail, state: usize, terminal: usize) -> usize {
        let Some((shortcuts, depth)) = trail.shortcuts() else { return state };
        if depth >= *self.fence.get_or_insert(depth.saturating_sub(STRIDE) / STRIDE * STRIDE) {
            return state;
        }
        let end = shortcuts.leap(self.previous, Spot { depth, state, terminal });
        trail.pop(depth - end.depth);
        (self.fence, self.previous) = (Some(end.depth / STRIDE * STRIDE), Some(end));
        end.state
    }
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
    pub shortcuts: Option<&'a dyn Leap>,
}

/// What is left of a real stack, and what has been imagined on top of it.
pub struct Overlay<'a> {
    below: &'a dyn Fn(usize) -> usize,
    shortcuts: Option<&'a dyn Leap>,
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

    #[inline]
    fn shortcuts(&self) -> Option<(&dyn Leap, usize)> {
        self.shortcuts.zip((self.length == 0).then_some(self.real))
    }
}

impl<'a> States<'a> {
    /// `scratch` needs a word for each state that reduces an empty production, and two more, per token.
    #[inline]
    pub fn overlay<'b>(&self, scratch: &'b mut [u16]) -> Overlay<'b>
    where
        'a: 'b,
    {
        let Self { below, shortcuts, depth, .. } = *self;
        Overlay { below, shortcuts, real: depth, pushed: scratch, length: 0 }
    }

    /// Whether `terminal` itself would be shifted or accepted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn takes(&self, terminal: usize, scratch: &mut [u16]) -> bool {
        run(self.tables, &mut self.overlay(scratch), self.state, terminal, |_| {}) != Fate::Refused
    }
}

/// Makes the moves that `terminal` causes. `visit` sees each state in which it is looked up, but
/// for those that a shortcut passes over.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run(
    tables: &Tables<'_>,
    trail: &mut impl Trail,
    mut state: usize,
    terminal: usize,
    mut visit: impl FnMut(usize),
) -> Fate {
    let mut descent = Descent::default();
    loop {
        state = descent.hasten(trail, state, terminal);
        visit(state);
        let entry = tables.action(state, terminal);
        if entry >= tables.first_state {
            trail.push(state);
            return Fate::Shifted(entry);
        }
        let Some(reduction) = tables.reduction(entry) else {
            return if entry == ACCEPT { Fate::Accepted } else { Fate::Refused };
        };
        state = reduce(tables, trail, state, reduction);
        if reduction.is_fused {
            return Fate::Shifted(state);
        }
    }
}

/// Makes one reduction, and gives the state after it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn reduce(
    tables: &Tables<'_>,
    trail: &mut impl Trail,
    state: usize,
    reduction: Reduction,
) -> usize {
    // The first symbol's slot becomes the result's.
    match reduction.length - usize::from(reduction.is_fused) {
        0 => trail.push(state),
        stacked => trail.pop(stacked - 1),
    }
    tables.goto(trail.last(), reduction.nonterminal)
}
