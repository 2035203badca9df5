//! An ordered map, an ordered set and a sort that are cheap to compile.
//!
//! Every user builds these crates, and the standard B-trees and sorts are copied whole for each type:
//! they were over a third of all our code. Here the algorithms see only positions and a `dyn`
//! comparison, so they exist once.

mod map;
mod order;
mod set;

pub use map::Map;
pub use set::Set;

pub fn sort<T: Ord>(items: &mut [T]) {
    let positions = order::sorted(items.len(), &|left, right| items[left].cmp(&items[right]));
    order::arrange(positions, &mut |left, right| items.swap(left, right));
}

/// A stable sort, which computes each key once.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], mut key: impl FnMut(&T) -> K) {
    let mut keys = Vec::new();
    for item in &*items {
        keys.push(key(item));
    }
    let positions = order::sorted(keys.len(), &|left, right| keys[left].cmp(&keys[right]));
    order::arrange(positions, &mut |left, right| items.swap(left, right));
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::{Map, Set, sort_by_key};

    fn numbers(count: usize, below: usize) -> Vec<usize> {
        let mix = |index: usize| (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40;
        (0..count).map(|index| mix(index) as usize % below).collect()
    }

    #[test]
    fn maps_and_sets_agree_with_the_standard_ones() {
        for keys in [vec![], numbers(20, 7), numbers(5_000, 3_000), (0..2_000).rev().collect()] {
            let (mut ours, mut theirs) = (Map::new(), BTreeMap::new());
            for (value, &key) in keys.iter().enumerate() {
                assert_eq!(ours.insert(key, value), theirs.insert(key, value));
                assert_eq!(ours.get(&(key + 1)), theirs.get(&(key + 1)));
            }
            assert!(ours.iter().eq(theirs.iter()));
            assert!(Set::from_iter(keys).iter().eq(theirs.keys()));
            assert!(ours.into_iter().eq(theirs));
        }
    }

    #[test]
    fn sorting_is_stable() {
        for count in [0, 1, 2, 9, 1_000] {
            let mut ours: Vec<_> = numbers(count, 30).into_iter().enumerate().collect();
            let mut theirs = ours.clone();
            sort_by_key(&mut ours, |pair| pair.1);
            theirs.sort_by_key(|pair| pair.1);
            assert_eq!(ours, theirs);
        }
    }
}
