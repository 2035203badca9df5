//! Settles a fork that closes soon, with a few small stacks in place of the graph.
//!
//! It only ever finds that all readings of some tokens start with one choice. Errors, and readings
//! that meet, are left to the graph.

use super::id::{Entry, State, Terminal};
use super::recent::Recent;
use super::tables::{Reduction, Tables};

const MOST_READINGS: usize = 8;
/// Of all readings together. It bounds what a fork wastes before it goes to the graph.
const MOST_MOVES: usize = 128;

#[derive(Clone, Copy, Default)]
struct Reading {
    /// The state below each symbol that is not on the real stack, with the last in the low word.
    /// No state is 0.
    imagined: u128,
    /// How many symbols of the real stack are left.
    real: usize,
    top: u16,
    /// The choice that it has yet to make, or 0.
    entry: u16,
    /// A bit for the position of its first choice, or 0 before that.
    origin: u32,
}

/// A ring of readings. Those that have yet to take a token come first.
#[derive(Default)]
pub struct Glance {
    ring: [Reading; MOST_READINGS],
    first: usize,
    end: usize,
    moves: usize,
}

/// The readings that took a token.
#[derive(Clone, Copy)]
pub struct Survivors(u32);

impl Survivors {
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The position of the first choice, if all made the same.
    #[inline(always)]
    pub fn choice(self) -> Option<u16> {
        self.0.is_power_of_two().then(|| self.0.trailing_zeros() as u16)
    }
}

impl Glance {
    /// The first token must lead to a fork.
    #[inline(always)]
    pub fn start(&mut self, top: State, depth: usize) {
        self.ring[0] = Reading { real: depth, top: top.index() as u16, ..Reading::default() };
        (self.first, self.end, self.moves) = (0, 1, MOST_MOVES);
    }

    /// `None` if only the graph can tell. `below` is that of the real stack. Once the
    /// survivors agree on a choice, no more can be taken.
    #[inline(always)]
    pub fn take(
        &mut self,
        tables: &Tables<'_>,
        below: impl Fn(usize) -> State,
        (terminal, recent): (Terminal, Recent),
    ) -> Option<Survivors> {
        let (mut first, mut end, mut moves) = (self.first, self.end, self.moves);
        let (waiting_end, mut survivors) = (end, 0);
        while first != waiting_end {
            let Reading { mut imagined, mut real, top, entry, mut origin } =
                self.ring[first % MOST_READINGS];
            first = first.wrapping_add(1);
            let (mut top, mut entry) = (State::new(top.into()), Entry::new(entry.into()));
            if entry == Entry::ERROR {
                entry = tables.answered(&mut top, terminal, recent);
            }
            let is_taken = loop {
                moves = moves.checked_sub(1)?;
                if let Some(target) = tables.shift(entry) {
                    (imagined, top) = (pushed(imagined, top)?, target);
                    break true;
                } else if entry == Entry::ERROR {
                    break false;
                } else if tables.is_fork(entry) {
                    let is_alone = origin != 0 && first == waiting_end && survivors & !origin == 0;
                    if is_alone && tables.fork_shifts(top, terminal) {
                        return Some(Survivors(origin));
                    }
                    let (choices, inherited) = (tables.choices(top, terminal), origin);
                    if end.wrapping_sub(first) + choices.len() > MOST_READINGS {
                        return None;
                    }
                    // This reading goes on with the last choice, and leaves one behind for each other.
                    for (position, choice) in choices.enumerate() {
                        if position > 0 {
                            let [top, entry] = [top.index(), entry.index()].map(|it| it as u16);
                            first = first.wrapping_sub(1);
                            self.ring[first % MOST_READINGS] =
                                Reading { imagined, real, top, entry, origin };
                        }
                        entry = choice.entry;
                        origin = if inherited == 0 { 1 << position } else { inherited };
                    }
                    continue;
                }
                let Reduction { length, nonterminal, is_fused } = tables.reduction(entry)?;
                // The first symbol's slot becomes the result's.
                match (length - usize::from(is_fused)).checked_sub(1) {
                    None => imagined = pushed(imagined, top)?,
                    Some(mut count) => {
                        while count > 0 && imagined != 0 {
                            (imagined, count) = (imagined >> 16, count - 1);
                        }
                        real -= count;
                    }
                }
                let last = match imagined as u16 {
                    0 => below(real - 1),
                    state => State::new(state.into()),
                };
                top = tables.goto(last, nonterminal);
                if is_fused {
                    break true;
                }
                entry = tables.answered(&mut top, terminal, recent);
            };
            if is_taken {
                self.ring[end % MOST_READINGS] =
                    Reading { imagined, real, top: top.index() as u16, entry: 0, origin };
                (end, survivors) = (end.wrapping_add(1), survivors | origin);
            }
        }
        (self.first, self.end, self.moves) = (first, end, moves);
        Some(Survivors(survivors))
    }
}

#[inline(always)]
fn pushed(imagined: u128, below: State) -> Option<u128> {
    (imagined >> 112 == 0).then_some(imagined << 16 | below.index() as u128)
}
