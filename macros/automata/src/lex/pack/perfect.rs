//! A perfect hash of 64-bit keys.
//!
//! Small sets get a multiplier that sends no two keys to one slot. Large ones are hashed and
//! displaced (Pagh, 1999), which takes linear time and space.

use crate::ordered::sort_by_key;

const MAX_SLOTS_WITHOUT_DISPLACING: usize = 256;
const ATTEMPTS: u64 = 1000;

/// A multiplier, and where it puts the keys, which must differ.
pub fn hash(keys: &[u64]) -> Option<(u64, Placement)> {
    let doubled = |&slots: &usize| Some(2 * slots);
    let least = (keys.len() + 1).next_power_of_two().max(2);
    let plain = std::iter::successors(Some(least), doubled)
        .take_while(|&slots| slots <= MAX_SLOTS_WITHOUT_DISPLACING)
        .map(|slots| (slots, 1));
    plain.chain([(2 * least, least / 2)]).find_map(|(slots, buckets)| {
        (1..=ATTEMPTS).map(multiplier).find_map(|multiplier| {
            Some((multiplier, Placement::find(keys, multiplier, slots, buckets)?))
        })
    })
}

/// Odd numbers with well-mixed bits.
fn multiplier(attempt: u64) -> u64 {
    let mix = |word: u64| (word ^ word >> 31).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    mix(mix(mix(attempt))) | 1
}

pub struct Placement {
    /// By slot: a key's index.
    pub occupants: Vec<Option<usize>>,
    pub displacements: Vec<usize>,
}

impl Placement {
    fn find(keys: &[u64], multiplier: u64, slots: usize, buckets: usize) -> Option<Self> {
        let hash = |index: usize| keys[index].wrapping_mul(multiplier);
        let home = |index: usize| (hash(index) >> (64 - slots.ilog2())) as usize;
        let mut placement = Self { occupants: vec![None; slots], displacements: vec![0; buckets] };
        if buckets == 1 {
            let is_free = |index| placement.occupants[home(index)].replace(index).is_none();
            return (0..keys.len()).all(is_free).then_some(placement);
        }
        let mut members = vec![Vec::new(); buckets];
        for index in 0..keys.len() {
            members[(hash(index) >> 32) as usize & (buckets - 1)].push(index);
        }
        let mut order: Vec<_> = (0..buckets).collect();
        sort_by_key(&mut order, |&bucket| std::cmp::Reverse(members[bucket].len()));
        for bucket in order {
            let occupants = &mut placement.occupants;
            let fits = |shift: &usize| {
                members[bucket].iter().all(|&index| occupants[home(index) ^ shift].is_none())
            };
            let shift = (0..slots).find(fits)?;
            for &index in &members[bucket] {
                if occupants[home(index) ^ shift].replace(index).is_some() {
                    return None;
                }
            }
            placement.displacements[bucket] = shift;
        }
        Some(placement)
    }
}
