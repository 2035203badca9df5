//! Keeps backing up from taking quadratic time.
//!
//! Reps ("Maximal-munch" tokenization in linear time, 1998) marks each pair of a state and a
//! position from which no match lies ahead, and stops any scan that reaches one. His table is as
//! long as the input. But the successor of a failed pair has failed too, so we keep only the states
//! that fail at one position, and step that set along beside the scan. A pair is entered once
//! before it is known, so the cost for each byte is bounded by the automaton, not by the input.

use crate::lexer::tables::{DEAD, Tables};

/// Backing up this far or less costs a constant for each token, and is not worth remembering.
const TOLERATED: usize = 32;

pub struct Failures<'a> {
    /// The states from which no match lies beyond `position`.
    known: &'a mut [u64],
    /// `None` while `known` is empty.
    position: &'a mut Option<usize>,
    /// `known`, stepped as far as the current scan.
    ahead: &'a mut [u64],
    spare: &'a mut [u64],
}

impl<'a> Failures<'a> {
    /// `words` is three sets of one size.
    #[inline]
    pub fn new(words: &'a mut [u64], position: &'a mut Option<usize>) -> Self {
        let (known, rest) = words.split_at_mut(words.len() / 3);
        let (ahead, spare) = rest.split_at_mut(known.len());
        Self { known, position, ahead, spare }
    }

    /// Prepares for a scan from `start`. Like the next two methods, returns the steps taken.
    pub fn begin_scan(&mut self, tables: &Tables, input: &[u8], start: usize) -> usize {
        let steps = self.catch_up(tables, input, start);
        if self.position.is_some() {
            self.ahead.copy_from_slice(self.known);
        }
        steps
    }

    /// Keeps up with a scan that has read a symbol of `class`.
    #[inline]
    pub fn follow(&mut self, tables: &Tables, class: usize) -> usize {
        if self.position.is_some() { step(tables, class, self.ahead, self.spare) } else { 0 }
    }

    /// Notes that a scan went on from its last match to `reached`, and found nothing.
    pub fn record(
        &mut self,
        tables: &Tables,
        input: &[u8],
        (state, end): (usize, usize),
        reached: usize,
    ) -> usize {
        if reached - end <= TOLERATED || self.known.is_empty() {
            return 0;
        }
        let steps = self.catch_up(tables, input, end);
        self.known[state / 64] |= 1 << (state % 64);
        *self.position = Some(end);
        steps
    }

    /// Whether a scan that is now in `state` can find no further match.
    #[inline]
    pub fn dooms(&self, state: usize) -> bool {
        self.position.is_some() && self.ahead[state / 64] >> (state % 64) & 1 != 0
    }

    fn catch_up(&mut self, tables: &Tables, input: &[u8], goal: usize) -> usize {
        let mut steps = 0;
        while let Some(position) = self.position.filter(|&position| position < goal) {
            let Some((class, length)) = tables.symbol(input, position) else { break };
            steps += step(tables, class, self.known, self.spare);
            let is_alive = self.known.iter().any(|&word| word != 0);
            *self.position = is_alive.then_some(position + length);
        }
        steps
    }
}

/// Replaces each of `states` by its target on `class`, and returns how many there were.
fn step(tables: &Tables, class: usize, states: &mut [u64], spare: &mut [u64]) -> usize {
    spare.copy_from_slice(states);
    states.fill(0);
    let mut count = 0;
    for (index, mut bits) in spare.iter().copied().enumerate() {
        while bits != 0 {
            let target = tables.target(index * 64 + bits.trailing_zeros() as usize, class);
            states[target / 64] |= u64::from(target != DEAD) << (target % 64);
            bits &= bits - 1;
            count += 1;
        }
    }
    count
}
