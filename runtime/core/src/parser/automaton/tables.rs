//! Reads the packed LR tables.

use core::hint::select_unpredictable;

use super::forks::Forks;
use super::id::{Entry, Nonterminal, State, Terminal};
use super::recent::Recent;

const FLAG: usize = 1 << 15;
const GOTO_BIAS: usize = 1 << 17;

/// Each array that has no bits holds little-endian 16-bit words. The low half of a wide number is first.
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
    /// For each state, of the symbol that leads to it: 0, 1 if it closes a pair, or 2 plus the pair that it opens.
    pub brackets: &'t [u8],
    /// Each opener and its closer.
    pub pairs: &'t [u8],
    /// For each state and one more (wide): where its items start in `kernels`. Empty if nobody asks.
    pub kernel_starts: &'t [u8],
    /// The fields of each [`KernelItem`].
    pub kernels: &'t [u8],
    /// For each of those items (wide): where its `ItemNotes` are in this array, or 0 if it came
    /// with a skipped reduction. Empty if the grammar has no notes.
    pub kernel_notes: &'t [u8],
    /// For each state, in whole bytes: a bit for each terminal on which it makes a reduction that
    /// another would not cause, and that may yet be refused. Empty if there is none, or nobody asks.
    pub gambles: &'t [u8],
    /// The masks and values that a question matches [`Recent`] with. If there are any, the last
    /// operation asks the state's question.
    pub tests: &'t [[u64; 2]],
    /// For each state: its question's test, and the twin that takes its place after a no and after a yes.
    pub questions: &'t [u8],
    pub insertions: &'t [Insertion<'t>],
    /// If there are any, the operation before the last stands for a fork.
    pub forks: Option<Forks<'t>>,
}

/// What a production's operation does to the stack.
#[derive(Clone, Copy)]
pub struct Reduction {
    pub length: usize,
    pub nonterminal: Nonterminal,
    /// Whether the last symbol is the lookahead, which the operation consumes.
    pub is_fused: bool,
}

/// A production that a state is in the middle of.
#[derive(Clone, Copy)]
pub struct KernelItem {
    /// How many of its symbols are on the stack.
    pub dot: usize,
    /// `None` for the item that accepts.
    pub nonterminal: Option<Nonterminal>,
    /// The fewest tokens that finish it.
    pub rest: usize,
    /// Its position among the items of all states.
    pub(super) index: usize,
}

/// Literals that enclose something.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pair {
    pub opener: Terminal,
    pub closer: Terminal,
}

/// What the symbol that leads to a state is to a [`Pair`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    None,
    Closes,
    Opens(Pair),
}

/// A token's `fallback`, `split`, `reclassify` or `relex`.
#[derive(Clone, Copy)]
pub enum Rewrite<'t> {
    None,
    /// With whether the payload is converted from the token's text, which may fail.
    Fallback(Conversion, bool),
    Split(&'t [Part]),
    /// The operation that asks the guards, and what each guard turns the token into.
    Guards(Entry, &'t [Conversion]),
    /// Each mode, with a bit for each other kind that it has.
    Relex(&'t [(u8, &'t [u8])]),
}

/// An `insert`.
#[derive(Clone, Copy)]
pub struct Insertion<'t> {
    pub terminal: Terminal,
    /// Whether `line_break` is listed.
    pub follows_break: bool,
    /// A bit for each terminal that is listed.
    pub before: &'t [u8],
    /// Whether no text is lexed as it, so that nobody could type it.
    pub is_hidden: bool,
}

impl Insertion<'_> {
    #[inline(always)]
    pub fn lists(&self, next: Recent) -> bool {
        (self.follows_break && next.follows_break()) || has_bit(self.before, next.kind().index())
    }
}

#[derive(Clone, Copy)]
pub struct Conversion {
    pub target: Terminal,
    pub operation: Entry,
}

#[derive(Clone, Copy)]
pub struct Part {
    pub terminal: Terminal,
    /// Its share of the whole token's span.
    pub share: u16,
}

#[inline(always)]
pub(super) const fn word(words: &[u8], index: usize) -> usize {
    u16::from_le_bytes([words[2 * index], words[2 * index + 1]]) as usize
}

impl<'t> Tables<'t> {
    /// The tables of a grammar that has compile errors, and so never runs.
    pub const EMPTY: Tables<'static> = Tables {
        first_state: 2,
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
        brackets: &[],
        pairs: &[],
        kernel_starts: &[],
        kernels: &[],
        kernel_notes: &[],
        gambles: &[],
        tests: &[],
        questions: &[],
        insertions: &[],
        forks: None,
    };

    #[inline(always)]
    pub const fn end_of_input(&self) -> Terminal {
        Terminal::new(self.terminals - 2)
    }

    #[inline(always)]
    pub const fn error_terminal(&self) -> Terminal {
        Terminal::new(self.terminals - 1)
    }

    #[inline(always)]
    const fn state_count(&self) -> usize {
        self.states.len() / 2
    }

    #[inline(always)]
    pub fn start(&self, entry_point: usize) -> State {
        State::new(word(self.starts, entry_point))
    }

    #[inline(always)]
    pub fn entry(&self, state: State, terminal: Terminal) -> Entry {
        self.entry_by(state, terminal, word)
    }

    /// As [`entry`](Self::entry), with the caller's own way to read a word.
    #[inline(always)]
    pub(crate) fn entry_by(
        &self,
        state: State,
        terminal: Terminal,
        word: impl Fn(&[u8], usize) -> usize,
    ) -> Entry {
        let (state, terminal) = (state.index() - self.first_state, terminal.index());
        if self.rows.is_empty() {
            return Entry::new(word(self.actions, terminal * self.state_count() + state));
        }
        let pair = (word(self.rows, 3 * state) | word(self.rows, 3 * state + 1) << 16) + terminal;
        // As one number, or the compiler would choose between addresses and load once more.
        let cell = word(self.actions, 2 * pair) | word(self.actions, 2 * pair + 1) << 16;
        let (own, default) =
            ((cell as u32 ^ terminal as u32).rotate_right(16), word(self.rows, 3 * state + 2));
        Entry::new(select_unpredictable(own <= 0xFFFF, own as usize, default))
    }

    #[inline(always)]
    pub fn is_question(&self, entry: Entry) -> bool {
        !self.questions.is_empty() && entry.index() + 1 == self.first_state
    }

    /// The twin that acts for a state which asks a question.
    #[inline(always)]
    pub fn twin(&self, state: State, recent: Recent) -> State {
        let at = 3 * (state.index() - self.first_state);
        let answer = recent.matches(self.tests[word(self.questions, at)]);
        State::new(word(self.questions, at + 1 + usize::from(answer)))
    }

    /// The entry of `state`, which becomes the twin that acts for it if it asks questions.
    #[inline(always)]
    pub fn answered(&self, state: &mut State, terminal: Terminal, recent: Recent) -> Entry {
        loop {
            let entry = self.entry(*state, terminal);
            if !self.is_question(entry) {
                return entry;
            }
            *state = self.twin(*state, recent);
        }
    }

    /// Whether anything depends on [`Recent`].
    #[inline(always)]
    pub const fn minds_context(&self) -> bool {
        !self.questions.is_empty() || !self.insertions.is_empty()
    }

    pub fn hides(&self, terminal: Terminal) -> bool {
        self.insertions.iter().any(|it| it.is_hidden && it.terminal == terminal)
    }

    #[inline(always)]
    pub fn goto(&self, state: State, nonterminal: Nonterminal) -> State {
        self.goto_by(state, nonterminal, word)
    }

    /// As [`goto`](Self::goto), with the caller's own way to read a word.
    #[inline(always)]
    pub(crate) fn goto_by(
        &self,
        state: State,
        nonterminal: Nonterminal,
        word: impl Fn(&[u8], usize) -> usize,
    ) -> State {
        let at = 2 * nonterminal.index();
        let column = word(self.goto_columns, at) | word(self.goto_columns, at + 1) << 16;
        State::new(if column < GOTO_BIAS / 2 {
            column
        } else {
            word(self.gotos, column + state.index() - GOTO_BIAS)
        })
    }

    /// The state that the entry shifts to, unless it is an operation.
    #[inline(always)]
    pub fn shift(&self, entry: Entry) -> Option<State> {
        if entry.index() >= self.first_state { Some(State::new(entry.index())) } else { None }
    }

    /// `None` for an entry that is no production's operation.
    #[inline(always)]
    pub const fn reduction(&self, entry: Entry) -> Option<Reduction> {
        if entry.production() >= self.reductions.len() / 4 {
            return None;
        }
        let length = word(self.reductions, 2 * entry.production());
        let nonterminal = Nonterminal::new(word(self.reductions, 2 * entry.production() + 1));
        Some(Reduction { length: length & !FLAG, nonterminal, is_fused: length & FLAG != 0 })
    }

    /// Whether the entry is a reduction that leaves the lookahead where it is.
    #[inline(always)]
    pub fn only_reduces(&self, entry: Entry) -> bool {
        matches!(self.reduction(entry), Some(Reduction { is_fused: false, .. }))
    }

    /// Whether the state makes the same reduction on every lookahead.
    #[inline(always)]
    pub fn needs_no_lookahead(&self, state: State) -> bool {
        word(self.states, state.index() - self.first_state) & FLAG != 0
    }

    #[inline]
    pub fn value_type(&self, state: State) -> usize {
        word(self.states, state.index() - self.first_state) & !FLAG
    }

    pub fn predicts(&self, state: State, named_rule: usize) -> bool {
        let bits = &self.predictions[named_rule * self.state_count().div_ceil(8)..];
        has_bit(bits, state.index() - self.first_state)
    }

    pub fn kernel(&self, state: State) -> impl Iterator<Item = KernelItem> + use<'t> {
        let (starts, items) = (self.kernel_starts, self.kernels);
        let start = |state: usize| word(starts, 2 * state) | word(starts, 2 * state + 1) << 16;
        let state = state.index() - self.first_state;
        (start(state)..start(state + 1)).map(move |item| {
            let [dot, nonterminal, rest] = [0, 1, 2].map(|field| word(items, 3 * item + field));
            let nonterminal =
                (nonterminal != u16::MAX.into()).then(|| Nonterminal::new(nonterminal));
            KernelItem { dot, nonterminal, rest, index: item }
        })
    }

    fn pair(&self, index: usize) -> Pair {
        let [opener, closer] = [0, 1].map(|at| Terminal::new(word(self.pairs, 2 * index + at)));
        Pair { opener, closer }
    }

    pub fn pairs(&self) -> impl Iterator<Item = Pair> {
        (0..self.pairs.len() / 4).map(|index| self.pair(index))
    }

    pub fn bracket(&self, state: State) -> Bracket {
        match word(self.brackets, state.index() - self.first_state) {
            0 => Bracket::None,
            1 => Bracket::Closes,
            opens => Bracket::Opens(self.pair(opens - 2)),
        }
    }

    #[inline(always)]
    pub fn asks_guards(&self, entry: Entry, terminal: Terminal) -> bool {
        matches!(self.rewrite(terminal), Rewrite::Guards(guards, _) if guards == entry)
    }

    pub const fn has_guards(&self) -> bool {
        let mut rest = self.rewrites;
        while let [
            Rewrite::None | Rewrite::Fallback(..) | Rewrite::Split(_) | Rewrite::Relex(_),
            later @ ..,
        ] = rest
        {
            rest = later;
        }
        !rest.is_empty()
    }

    /// Whether any token [is tried](Self::tries).
    pub const fn tries_tokens(&self) -> bool {
        let mut rest = self.rewrites;
        while let [Rewrite::None | Rewrite::Guards(..), later @ ..] = rest {
            rest = later;
        }
        !rest.is_empty() || !self.insertions.is_empty()
    }

    /// Whether there is an `insert` or a `relex`, after which a token is read once more.
    pub const fn holds_tokens(&self) -> bool {
        let mut rest = self.rewrites;
        while let [first, later @ ..] = rest
            && !matches!(first, Rewrite::Relex(_))
        {
            rest = later;
        }
        !rest.is_empty() || !self.insertions.is_empty()
    }

    /// Whether a token is read in another way if it is refused, and so must be tried first.
    #[inline(always)]
    pub fn tries(&self, terminal: Terminal, recent: Recent) -> bool {
        !matches!(self.rewrite(terminal), Rewrite::None | Rewrite::Guards(..))
            || self.insertions.iter().any(|it| it.lists(recent))
    }

    #[inline(always)]
    pub fn rewrite(&self, terminal: Terminal) -> Rewrite<'t> {
        self.rewrites.get(terminal.index()).copied().unwrap_or(Rewrite::None)
    }
}

#[inline]
pub fn has_bit(bits: &[u8], index: usize) -> bool {
    bits[index / 8] >> (index % 8) & 1 != 0
}
