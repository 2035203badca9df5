//! An error's `#[note]`. It is kept in the last word of the expected set, which only a grammar with
//! notes has, so that it goes wherever the set does and no other grammar's errors grow.

use super::ParseError;
use super::grammar::Grammar;
use crate::parser::automaton::{Names, States};

impl States<'_> {
    /// Adds the note that holds here to the expected set.
    pub fn add_note(&self, names: &Names<'_>, set: &mut [u8]) {
        if let Some((word, note)) = set.last_chunk_mut().zip(self.note(names)) {
            *word = (note as u16 + 1).to_le_bytes();
        }
    }
}

impl<'t> Names<'t> {
    /// The note in an expected set.
    #[inline]
    pub fn note(&self, expected: &[u8]) -> Option<&'t str> {
        let number = u16::from_le_bytes(*expected.last_chunk().filter(|_| !self.notes.is_empty())?);
        self.notes.get(usize::from(number.checked_sub(1)?)).copied()
    }
}

impl<G: Grammar> ParseError<G> {
    /// The innermost `#[note]` that a syntax or lexical error lies in, whichever token was meant.
    pub fn note(&self) -> Option<&'static str> {
        G::NAMES.note(self.expected.as_ref())
    }
}
