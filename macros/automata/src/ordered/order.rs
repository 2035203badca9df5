//! The algorithms, on the positions of items that they never see.

use std::cmp::Ordering;

/// A block that reaches this length is halved, which bounds what an insertion moves.
const BLOCK_LIMIT: usize = 512;

/// Positions in the order of their keys, as a B-tree of two levels.
#[derive(Clone, Default)]
pub struct Order {
    blocks: Vec<Vec<usize>>,
}

/// Where a missing key belongs.
pub struct Gap {
    block: usize,
    offset: usize,
}

pub type Positions<'a> = std::iter::Flatten<std::slice::Iter<'a, Vec<usize>>>;

impl Order {
    /// `compare` orders the key at a position against the one that is sought.
    pub fn find(&self, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, Gap> {
        let Some(later) = self.blocks.get(1..) else { return Err(Gap { block: 0, offset: 0 }) };
        let block = later.partition_point(|block| compare(block[0]).is_le());
        let positions = &self.blocks[block];
        match positions.binary_search_by(|&position| compare(position)) {
            Ok(offset) => Ok(positions[offset]),
            Err(offset) => Err(Gap { block, offset }),
        }
    }

    pub fn insert(&mut self, Gap { block, offset }: Gap, position: usize) {
        if self.blocks.is_empty() {
            self.blocks.push(Vec::new());
        }
        self.blocks[block].insert(offset, position);
        if self.blocks[block].len() == BLOCK_LIMIT {
            let upper = self.blocks[block].split_off(BLOCK_LIMIT / 2);
            self.blocks.insert(block + 1, upper);
        }
    }

    pub fn positions(&self) -> Positions<'_> {
        self.blocks.iter().flatten()
    }

    pub fn to_vec(&self) -> Vec<usize> {
        self.blocks.concat()
    }
}

pub fn sorted(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..length).collect();
    positions.sort_by(|&left, &right| compare(left, right));
    positions
}

/// Brings the item at `sources[index]` to `index`, one cycle after another.
pub fn arrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut index = start;
        while sources[index] != start {
            let source = std::mem::replace(&mut sources[index], index);
            swap(index, source);
            index = source;
        }
        sources[index] = index;
    }
}
