//! Hopcroft's algorithm (1971), in O(m log n) for m live transitions and n states.
//!
//! As in Valmari and Lehtinen (2008), transitions to the dead state are never looked at, which is
//! right as long as every other state can reach a match. A block splits others on all classes at once.

use super::dfa::Incoming;
use super::{Dfa, StateId};
use crate::ordered::sort_by_key;

/// Merges the states that no text leads to different `labels`, and drops those out of reach.
/// Also returns, for each new state, an old one that it stands for.
pub fn minimize(dfa: &Dfa, labels: &[usize]) -> (Dfa, Vec<usize>) {
    let blocks = refine(dfa, labels);
    // Numbering from the start states makes the result independent of the order of splitting.
    let mut numbers = vec![None; blocks.ranges.len()];
    numbers[blocks.block_of[StateId::DEAD.index()]] = Some(StateId::DEAD);
    let mut originals = vec![StateId::DEAD.index()];
    let mut number = |state: StateId, originals: &mut Vec<usize>| {
        *numbers[blocks.block_of[state.index()]].get_or_insert_with(|| {
            originals.push(state.index());
            StateId::new(originals.len() - 1)
        })
    };
    let starts =
        dfa.starts.iter().map(|row| row.map(|state| number(state, &mut originals))).collect();
    let (mut targets, mut matches) = (Vec::new(), Vec::new());
    while let Some(&original) = originals.get(matches.len()) {
        for &target in dfa.row(StateId::new(original)) {
            targets.push(number(target, &mut originals));
        }
        matches.push(dfa.matches[original].clone());
    }
    (Dfa { classes: dfa.classes, targets, matches, starts }, originals)
}

fn refine(dfa: &Dfa, labels: &[usize]) -> Partition {
    let incoming = Incoming::of(dfa);
    let mut blocks = Partition::by(labels);
    let mut sources = vec![Vec::new(); dfa.classes];
    let mut classes = Vec::new();
    // A block that splits keeps its number for its larger part, so this visits each smaller part.
    let mut splitter = 0;
    while splitter < blocks.ranges.len() {
        let (start, end) = blocks.ranges[splitter];
        for &state in &blocks.states[start..end] {
            for &(source, class) in incoming.to(state) {
                let sources = &mut sources[class as usize];
                if sources.is_empty() {
                    classes.push(class as usize);
                }
                sources.push(source as usize);
            }
        }
        for class in classes.drain(..) {
            blocks.split_by(&sources[class]);
            sources[class].clear();
        }
        splitter += 1;
    }
    blocks
}

/// Blocks of states, each a range of `states`.
struct Partition {
    states: Vec<usize>,
    positions: Vec<usize>,
    block_of: Vec<usize>,
    ranges: Vec<(usize, usize)>,
    /// By block: how many states at its front belong to the set being split by.
    marked: Vec<usize>,
}

impl Partition {
    fn by(labels: &[usize]) -> Self {
        let key = |&state: &usize| (state != StateId::DEAD.index(), labels[state]);
        let mut states: Vec<_> = (0..labels.len()).collect();
        sort_by_key(&mut states, key);
        let (mut positions, mut block_of) = (vec![0; labels.len()], vec![0; labels.len()]);
        let (mut ranges, mut position) = (Vec::new(), 0);
        for block in states.chunk_by(|a, b| key(a) == key(b)) {
            ranges.push((position, position + block.len()));
            for &state in block {
                (positions[state], block_of[state]) = (position, ranges.len() - 1);
                position += 1;
            }
        }
        Self { states, positions, block_of, ranges, marked: vec![0; labels.len()] }
    }

    /// Splits each block that has states both in and outside `set`, which has no repeats.
    fn split_by(&mut self, set: &[usize]) {
        // Slices, because indexing a vector is several calls in an unoptimised build.
        let (states, positions) = (&mut self.states[..], &mut self.positions[..]);
        let (block_of, marked, ranges) =
            (&self.block_of[..], &mut self.marked[..], &self.ranges[..]);
        let mut touched = Vec::new();
        for &state in set {
            let block = block_of[state];
            if marked[block] == 0 {
                touched.push(block);
            }
            let front = ranges[block].0 + marked[block];
            let displaced = states[front];
            (states[front], states[positions[state]]) = (state, displaced);
            (positions[displaced], positions[state]) = (positions[state], front);
            marked[block] += 1;
        }
        for block in touched {
            self.split_marked(block);
        }
    }

    fn split_marked(&mut self, block: usize) {
        let (start, end) = self.ranges[block];
        let middle = start + std::mem::take(&mut self.marked[block]);
        if middle == end {
            return;
        }
        let (front, back) = ((start, middle), (middle, end));
        let (smaller, larger) =
            if middle - start <= end - middle { (front, back) } else { (back, front) };
        self.ranges[block] = larger;
        for &state in &self.states[smaller.0..smaller.1] {
            self.block_of[state] = self.ranges.len();
        }
        self.ranges.push(smaller);
    }
}
