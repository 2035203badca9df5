//! The hot loop's lookups, without bounds checks.

use crate::parser::automaton::{Entry, Nonterminal, State, Tables, Terminal};

/// # Safety
/// `index` must be in bounds.
#[inline(always)]
unsafe fn word(words: &[u8], index: usize) -> usize {
    debug_assert!(2 * index + 1 < words.len());
    // SAFETY: the caller vouches for the index.
    u16::from_le_bytes(unsafe { *words.as_ptr().cast::<[u8; 2]>().add(index) }).into()
}

impl Tables<'_> {
    /// # Safety
    /// The state and the terminal must be of these tables.
    #[inline(always)]
    pub(super) unsafe fn entry_unchecked(&self, state: State, terminal: Terminal) -> Entry {
        // SAFETY: the packer gives every state room for every terminal.
        self.entry_by(state, terminal, |words, index| unsafe { word(words, index) })
    }

    /// # Safety
    /// As for [`entry_unchecked`](Self::entry_unchecked).
    #[inline(always)]
    pub(super) unsafe fn is_gamble(&self, state: State, terminal: Terminal) -> bool {
        let row = (state.index() - self.first_state) * self.terminals.div_ceil(8);
        // SAFETY: unless there are none, the packer gives every state a bit for every terminal.
        let byte = || unsafe { *self.gambles.get_unchecked(row + terminal.index() / 8) };
        !self.gambles.is_empty() && byte() >> (terminal.index() % 8) & 1 != 0
    }

    /// # Safety
    /// The automaton must have this goto.
    #[inline(always)]
    pub(super) unsafe fn goto_unchecked(&self, state: State, nonterminal: Nonterminal) -> State {
        // SAFETY: the packer stores every goto that the automaton has.
        self.goto_by(state, nonterminal, |words, index| unsafe { word(words, index) })
    }
}
