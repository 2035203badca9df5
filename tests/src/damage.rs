//! Mistakes for valid texts.

use crate::random::Random;

/// `text` with so many words dropped, doubled, moved, or replaced by one of `odd_words`.
pub fn damage(random: &mut Random, text: &str, edits: usize, odd_words: &[&str]) -> String {
    let mut words: Vec<&str> = text.split_inclusive([' ', '\n']).collect();
    for _ in 0..edits {
        let (from, to) = (random.below(words.len()), random.below(words.len()));
        match random.below(4) {
            0 => words[from] = "",
            1 => words.insert(to, words[from]),
            2 => words[from] = *random.pick(odd_words),
            _ => words.swap(from, to),
        }
    }
    words.concat()
}
