//! Tells keywords from names by a perfect hash, without branching on the answer.

use super::runs::window;
use crate::lexer::tables::{Tables, entry};

/// `MASKS[n]` keeps the first `n` bytes of a key, and never the last, which is for the length.
static MASKS: [[u64; 2]; 17] = {
    let mut masks = [[0; 2]; 17];
    let mut length = 0;
    while length < 16 {
        let mask = (1u128 << (8 * length)) - 1;
        masks[length] = [mask as u64, (mask >> 64) as u64];
        length += 1;
    }
    masks
};

/// The outcome of the keyword at `start..end`, if it is one, or else `outcome`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn refine(tables: &Tables, input: &[u8], start: usize, end: usize, outcome: usize) -> usize {
    let Some(keywords) = &tables.keywords else { return outcome };
    if outcome != keywords.host {
        return outcome;
    }
    let text = match window::<16>(input, start) {
        Some(bytes) => u128::from_le_bytes(*bytes),
        None => padded(&input[start..]),
    };
    let length = (end - start).min(16);
    let low = text as u64 & MASKS[length][0];
    let high = (text >> 64) as u64 & MASKS[length][1] | (length as u64) << 56;

    let hash = (low ^ high.rotate_left(4)).wrapping_mul(keywords.multiplier);
    let mut slot = (hash >> (64 - keywords.keys.len().ilog2())) as usize;
    if keywords.displacements.len() > 1 {
        let bucket = (hash >> 32) as usize & (keywords.displacements.len() - 1);
        slot = (slot ^ entry(keywords.displacements, bucket)) & (keywords.keys.len() - 1);
    }
    let key = u128::from_le_bytes(keywords.keys[slot]);
    let is_keyword = (key as u64 ^ low) | ((key >> 64) as u64 ^ high) == 0;
    core::hint::select_unpredictable(is_keyword, entry(keywords.outcomes, slot), outcome)
}

#[cold]
#[inline(never)]
fn padded(tail: &[u8]) -> u128 {
    tail.iter().rev().fold(0, |text, &byte| text << 8 | u128::from(byte))
}
