//! The trie that gives the class of a character from its UTF-8 bytes, six bits at a time.

use crate::lex::Alphabet;
use crate::ordered::Map;

/// The nodes, one after another. `columns` gives the entry for each class.
pub fn trie(alphabet: &Alphabet, columns: &[usize]) -> Vec<usize> {
    if alphabet.reads_bytes {
        return Vec::new();
    }
    let mut intervals: Vec<_> =
        alphabet.intervals.iter().map(|&(first, class)| (first, columns[class])).collect();
    intervals.dedup_by_key(|interval| interval.1);
    let mut trie = Trie { intervals, entries: vec![0; 64], nodes: Map::new(), uniform: Map::new() };
    for lead in 0xC2..=0xF4u8 {
        let rest = lead.leading_ones() - 1;
        let first = u32::from(lead & 0x3F >> rest) << (6 * rest);
        trie.entries[usize::from(lead & 63)] = trie.entry(first, rest);
    }
    trie.entries
}

struct Trie {
    intervals: Vec<(u32, usize)>,
    entries: Vec<usize>,
    nodes: Map<Vec<usize>, usize>,
    /// The entries for blocks of one class, by column and by the bytes that remain.
    uniform: Map<(usize, u32), usize>,
}

impl Trie {
    /// The entry for the characters from `first` on that `rest` more bytes tell apart.
    fn entry(&mut self, first: u32, rest: u32) -> usize {
        let after = self.intervals.partition_point(|interval| interval.0 <= first);
        let column = self.intervals[after - 1].1;
        if rest == 0 {
            return column;
        }
        let is_uniform =
            self.intervals.get(after).is_none_or(|next| next.0 >= first + (1 << (6 * rest)));
        if let Some(&node) = self.uniform.get(&(column, rest)).filter(|_| is_uniform) {
            return node;
        }
        let children =
            (0..64).map(|bits| self.entry(first + (bits << (6 * (rest - 1))), rest - 1)).collect();
        let node = *self.nodes.get_or_insert_with(children, |children| {
            self.entries.extend(children);
            self.entries.len() / 64 - 1
        });
        if is_uniform {
            self.uniform.insert((column, rest), node);
        }
        node
    }
}
