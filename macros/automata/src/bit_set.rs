//! A set of small integers. Plain loops keep it quick in the unoptimised builds that macros get.

/// A set of integers below a bound that is fixed when the set is made.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitSet {
    words: Box<[u64]>,
}

impl BitSet {
    /// The empty set with room for `0..bound`.
    pub fn new(bound: usize) -> Self {
        Self { words: vec![0; bound.div_ceil(64)].into() }
    }

    /// All of `0..bound`.
    pub fn full(bound: usize) -> Self {
        let mut words = vec![u64::MAX; bound / 64];
        words.extend((!bound.is_multiple_of(64)).then(|| (1 << (bound % 64)) - 1));
        Self { words: words.into() }
    }

    /// Adds a member, and tells whether it is new.
    #[inline(always)]
    pub fn insert(&mut self, member: usize) -> bool {
        let is_new = !self.contains(member);
        self.words[member / 64] |= 1 << (member % 64);
        is_new
    }

    #[inline(always)]
    pub fn remove(&mut self, member: usize) {
        self.words[member / 64] &= !(1 << (member % 64));
    }

    #[inline(always)]
    pub fn contains(&self, member: usize) -> bool {
        self.words[member / 64] >> (member % 64) & 1 != 0
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Adds the members of a set with the same bound, and tells whether any was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let mut added = 0;
        let mut at = 0;
        while at < self.words.len() {
            added |= other.words[at] & !self.words[at];
            self.words[at] |= other.words[at];
            at += 1;
        }
        added != 0
    }

    /// The members that a set with the same bound has too.
    pub fn intersection(&self, other: &Self) -> Self {
        self.masked(other, 0)
    }

    /// The members that a set with the same bound lacks.
    pub fn difference(&self, other: &Self) -> Self {
        self.masked(other, u64::MAX)
    }

    fn masked(&self, mask: &Self, inversion: u64) -> Self {
        let mut result = self.clone();
        let mut at = 0;
        while at < result.words.len() {
            result.words[at] &= mask.words[at] ^ inversion;
            at += 1;
        }
        result
    }

    /// The members, in increasing order.
    pub fn iter(&self) -> Members<'_> {
        Members { words: &self.words, next_word: 0, bits: 0 }
    }
}

/// The iterator of [`BitSet::iter`].
pub struct Members<'a> {
    words: &'a [u64],
    next_word: usize,
    bits: u64,
}

impl Iterator for Members<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        while self.bits == 0 {
            if self.next_word == self.words.len() {
                return None;
            }
            self.bits = self.words[self.next_word];
            self.next_word += 1;
        }
        let bit = self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some((self.next_word - 1) * 64 + bit)
    }
}
