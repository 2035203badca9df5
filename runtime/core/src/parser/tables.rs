//! Reads the packed LR tables.

#![allow(missing_docs)]

use super::reading::Rewrite;

/// The operation for a syntax error.
pub const ERROR: usize = 0;
/// The operation that ends the parse.
pub const ACCEPT: usize = 1;
/// The operation of the first production. The others follow, then guards and conversions.
pub const FIRST_REDUCTION: usize = 2;

const FLAG: usize = 1 << 15;
const GOTO_BIAS: usize = 1 << 17;

/// Each array but `predictions` holds little-endian 16-bit words. The low half of a wide number is first.
#[derive(Clone, Copy)]
pub struct Tables<'t> {
    /// Lower entries are operations, and the others are states.
    pub first_state: usize,
    /// The lexer's kinds, then the end of input, then `error`.
    pub terminals: usize,
    /// The first state of each entry point.
    pub starts: &'t [u8],
    /// Without `rows`: an entry for each terminal and, within it, each state.
    /// With `rows`: pairs of a terminal and its entry.
    pub actions: &'t [u8],
    /// For each state: where its pairs start in `actions` (wide), and its default entry.
    pub rows: &'t [u8],
    /// For each nonterminal (wide): its only target, or its column's start in `gotos`, biased.
    pub goto_columns: &'t [u8],
    pub gotos: &'t [u8],
    /// For each production: its length, flagged if it is fused, and its nonterminal.
    pub reductions: &'t [u8],
    /// For each state: the value type of the symbol that leads to it, flagged if it needs no lookahead.
    pub states: &'t [u8],
    /// For each rule with a `#[name]`, in whole bytes: a bit for each state in which it can start.
    pub predictions: &'t [u8],
    /// For each kind, or empty if no token has another reading.
    pub rewrites: &'t [Rewrite<'t>],
}

/// What a production's operation does to the stack.
#[derive(Clone, Copy)]
pub struct Reduction {
    pub length: usize,
    pub nonterminal: usize,
    /// Whether the last symbol is the lookahead, which the operation consumes.
    pub is_fused: bool,
}

#[inline(always)]
fn word(words: &[u8], index: usize) -> usize {
    u16::from_le_bytes([words[2 * index], words[2 * index + 1]]).into()
}

/// # Safety
/// `index` must be in bounds.
#[inline(always)]
unsafe fn word_unchecked(words: &[u8], index: usize) -> usize {
    debug_assert!(2 * index + 1 < words.len());
    // SAFETY: the caller vouches for the index.
    u16::from_le_bytes(unsafe { *words.as_ptr().cast::<[u8; 2]>().add(index) }).into()
}

impl Tables<'_> {
    /// The tables of a grammar that has compile errors, and so never runs.
    pub const EMPTY: Tables<'static> = Tables {
        first_state: FIRST_REDUCTION,
        terminals: 2,
        starts: &[],
        actions: &[],
        rows: &[],
        goto_columns: &[],
        gotos: &[],
        reductions: &[],
        states: &[],
        predictions: &[],
        rewrites: &[],
    };

    #[inline(always)]
    pub const fn end_of_input(&self) -> usize {
        self.terminals - 2
    }

    #[inline(always)]
    pub const fn error_terminal(&self) -> usize {
        self.terminals - 1
    }

    #[inline(always)]
    const fn state_count(&self) -> usize {
        self.states.len() / 2
    }

    #[inline(always)]
    pub fn start(&self, entry_point: usize) -> usize {
        word(self.starts, entry_point)
    }

    #[inline(always)]
    pub fn action(&self, state: usize, terminal: usize) -> usize {
        self.action_by(state, terminal, word)
    }

    /// # Safety
    /// The state and the terminal must be of these tables.
    #[inline(always)]
    pub unsafe fn action_unchecked(&self, state: usize, terminal: usize) -> usize {
        // SAFETY: the packer gives every state room for every terminal.
        self.action_by(state, terminal, |words, index| unsafe { word_unchecked(words, index) })
    }

    #[inline(always)]
    fn action_by(
        &self,
        state: usize,
        terminal: usize,
        word: impl Fn(&[u8], usize) -> usize,
    ) -> usize {
        let state = state - self.first_state;
        if self.rows.is_empty() {
            return word(self.actions, terminal * self.state_count() + state);
        }
        let pair = (word(self.rows, 3 * state) | word(self.rows, 3 * state + 1) << 16) + terminal;
        if word(self.actions, 2 * pair) == terminal {
            word(self.actions, 2 * pair + 1)
        } else {
            word(self.rows, 3 * state + 2)
        }
    }

    #[inline(always)]
    pub fn goto(&self, state: usize, nonterminal: usize) -> usize {
        self.goto_by(state, nonterminal, word)
    }

    /// # Safety
    /// The automaton must have this goto.
    #[inline(always)]
    pub unsafe fn goto_unchecked(&self, state: usize, nonterminal: usize) -> usize {
        // SAFETY: the packer stores every goto that the automaton has.
        self.goto_by(state, nonterminal, |words, index| unsafe { word_unchecked(words, index) })
    }

    #[inline(always)]
    fn goto_by(
        &self,
        state: usize,
        nonterminal: usize,
        word: impl Fn(&[u8], usize) -> usize,
    ) -> usize {
        let column = word(self.goto_columns, 2 * nonterminal)
            | word(self.goto_columns, 2 * nonterminal + 1) << 16;
        if column < GOTO_BIAS / 2 { column } else { word(self.gotos, column + state - GOTO_BIAS) }
    }

    /// `None` for an entry that is no production's operation.
    #[inline(always)]
    pub fn reduction(&self, entry: usize) -> Option<Reduction> {
        let production = entry.wrapping_sub(FIRST_REDUCTION);
        if production >= self.reductions.len() / 4 {
            return None;
        }
        let (length, nonterminal) =
            (word(self.reductions, 2 * production), word(self.reductions, 2 * production + 1));
        Some(Reduction { length: length & !FLAG, nonterminal, is_fused: length & FLAG != 0 })
    }

    /// Whether the entry takes the lookahead.
    #[inline]
    pub fn consumes(&self, entry: usize) -> bool {
        entry >= self.first_state
            || self.reduction(entry).is_some_and(|reduction| reduction.is_fused)
    }

    /// Whether the state makes the same reduction on every lookahead.
    #[inline]
    pub fn needs_no_lookahead(&self, state: usize) -> bool {
        word(self.states, state - self.first_state) & FLAG != 0
    }

    #[inline]
    pub fn value_type(&self, state: usize) -> usize {
        word(self.states, state - self.first_state) & !FLAG
    }

    pub fn predicts(&self, state: usize, named_rule: usize) -> bool {
        has_bit(
            &self.predictions[named_rule * self.state_count().div_ceil(8)..],
            state - self.first_state,
        )
    }
}

#[inline]
pub fn has_bit(bits: &[u8], index: usize) -> bool {
    bits[index / 8] >> (index % 8) & 1 != 0
}

#[inline]
pub fn set_bit(bits: &mut [u8], index: usize) {
    bits[index / 8] |= 1 << (index % 8);
}
