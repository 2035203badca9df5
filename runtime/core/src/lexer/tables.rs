//! The constant data that describes one lexer. `tablature_automata::lex::pack` writes it.
//!
//! Large tables are little-endian integers in byte strings, which rustc reads ten times as fast as
//! arrays of literals.
//!
//! Each state has an *outcome*, which says what a match that ends there means. In order: the kinds
//! of token that need no further work, the actions for `Lex::act`, the [`Tables::choices`], and
//! `SKIP` and [`NONE`].

#![allow(missing_docs)]

/// The outcome of a match that is dropped.
pub const SKIP: usize = 0xFFFE;
/// The outcome of a state in which no rule matches.
pub const NONE: usize = 0xFFFF;
/// In [`Tables::first`]: the entry depends on what stands behind.
pub const LOOKS_BEHIND: usize = 0xFFFD;
/// The state from which nothing can match.
pub const DEAD: usize = 0;

/// What stands before a position. Under anchors it picks the start state.
#[derive(Clone, Copy)]
pub enum Behind {
    Start,
    LineFeed,
    Return,
    Word,
    Other,
}

/// What stands after a position, as a bit of [`Candidate::before`].
#[derive(Clone, Copy)]
pub enum Ahead {
    End,
    LineFeed,
    ReturnAndLineFeed,
    Word,
    Other,
    Return,
}

pub struct Tables {
    pub kinds: usize,
    /// By kind: what messages call the token.
    pub names: &'static [&'static str],
    /// Whether the automaton reads characters. If not, it reads bytes.
    pub reads_utf8: bool,
    pub drops_bom: bool,
    pub modes: usize,

    /// States are numbered: `DEAD`, those with no way out, those of `runs`, and the rest.
    pub states: usize,
    pub first_run_state: usize,
    pub first_plain_state: usize,
    /// The target of a state on a class, at `class * states + state`.
    pub targets: &'static [[u8; 2]],
    /// By state.
    pub outcomes: &'static [[u8; 2]],
    /// By state: the kind of the nearest token that could still match, or else `SKIP`.
    pub unfinished: &'static [[u8; 2]],
    /// The start states of the modes, then of the contexts: `behinds` for each.
    pub starts: &'static [u16],
    /// One start state for each `Behind` if a pattern looks back, else just 1.
    pub behinds: usize,

    /// The class of each byte. Where a byte alone does not settle the symbol, which is for bytes of
    /// wide characters and for a carriage return under `$`, its class is one made for the fast path.
    /// That leads to a state with no outcome and no way out wherever the symbol would matter.
    pub classes: &'static [u8; 256],
    /// Under `$`: the classes of a carriage return without, and with, a line feed after it.
    pub return_classes: Option<[u16; 2]>,
    /// A trie over the bytes of wide characters, in nodes of 64. The first node is for the leading
    /// byte. An entry for a character's last byte is its class, and any other is a node.
    pub wide_classes: &'static [[u8; 2]],

    /// For each mode and each byte. If the state that follows has no way out, its outcome. If not,
    /// that state in the high half, and in the low half a bit if it is a hot run. Under anchors,
    /// the same follows for each start state of a mode.
    pub first: &'static [[u8; 4]],
    pub runs: &'static [Run],
    /// How many of `runs` are tried straight after a token's first byte.
    pub hot_runs: usize,
    /// By byte: a bit for each of `runs` that goes on over it.
    pub stays: &'static [[u8; 2]],
    pub keywords: Option<Keywords>,

    /// The outcome that stands for `choices[0]`.
    pub first_choice: usize,
    /// For states whose outcome depends on the text that follows: the first candidate to hold wins.
    pub choices: &'static [&'static [Candidate]],
    /// For the first choices and each ASCII byte: the outcome before that byte, or the choice again.
    pub settled: &'static [[u8; 2]],
    /// The words needed to remember failed scans: none if backing up is bounded.
    pub failure_words: usize,
    pub layout: Option<Layout>,
    /// As `Lex::TRIVIA`.
    pub trivia: &'static [bool],
    /// By action.
    pub effects: &'static [Effect],
}

/// What is known of an action without running it.
pub struct Effect {
    /// Or `SKIP`.
    pub kind: u16,
    /// Those of its rule. There is at least one.
    pub modes: &'static [u8],
    pub change: Change,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    None,
    Push(u8),
    Pop,
    Switch(u8),
}

/// A state that loops on itself over a set of bytes.
pub struct Run {
    pub outcome: usize,
    /// Whether every byte outside the set leads to `DEAD`.
    pub is_closed: bool,
    /// A byte that leads to a state with no way out, as a quote does, and the outcome there.
    pub closer: Option<(u8, usize)>,
    /// The set as `(bit, first, length - 1)`: the bytes that lie in that range, which may wrap, once
    /// `bit` is set in them. Empty if vectors would not pay.
    pub ranges: &'static [(u8, u8, u8)],
    /// Whether one byte is tested alone before vectors take over.
    pub is_often_empty: bool,
}

/// A perfect hash of the keywords that were taken out of the automaton.
pub struct Keywords {
    /// The outcome that the automaton gives them.
    pub host: usize,
    /// By mode: a bit for each `Behind` after which there are no keywords. Empty if all are zero.
    pub unused: &'static [u8],
    pub multiplier: u64,
    /// The hash picks one of these to move its slot by. Their number is a power of two.
    pub displacements: &'static [[u8; 2]],
    /// The 8-byte words in a key, 1 or 2.
    pub words: usize,
    /// By slot: the text, padded with zeros. No keyword goes on over a zero byte.
    pub keys: &'static [[u8; 8]],
    /// By slot, of which there are a power of two, and then `host`.
    pub outcomes: &'static [[u8; 2]],
    /// Those of more than 16 bytes, in order, with their outcomes.
    pub long: &'static [(&'static [u8], usize)],
    /// A bit for each keyword's length, which is below 63.
    pub lengths: u64,
    /// Whether the keys are in lower case, and match either.
    pub folds_ascii: bool,
    /// Whether `s` and `k` also match their wide forms. The fast path then gives up on any lexeme
    /// of the host that holds a wide character.
    pub folds_wide: bool,
}

/// A rule that matches if the text after the match allows it.
pub struct Candidate {
    pub outcome: usize,
    /// A bit for each `Ahead` that the pattern's anchors allow.
    pub before: u8,
    /// Contexts, by their position among the groups of [`Tables::starts`].
    pub followed_by: Option<usize>,
    pub not_followed_by: Option<usize>,
}

/// The kinds that `#[layout]` names.
pub struct Layout {
    pub newline: usize,
    pub indent: usize,
    pub dedent: usize,
    /// By kind: 1 for a token that opens, -1 for one that closes, else 0.
    pub nesting: &'static [i8],
    /// By kind: whether it is no content of a line. Empty if none is.
    pub ignored: &'static [bool],
    pub strict_tabs: bool,
}

impl Layout {
    #[inline(always)]
    pub(super) fn ignores(&self, kind: usize) -> bool {
        self.ignored.get(kind) == Some(&true)
    }
}

/// The bytes `start..end` of `data`, as a table of `N`-byte entries.
pub const fn entries<const N: usize>(
    data: &'static [u8],
    start: usize,
    end: usize,
) -> &'static [[u8; N]] {
    data.split_at(end).0.split_at(start).1.as_chunks().0
}

/// Without the optimiser each vector instruction is a call, and a loop over bytes is faster.
pub const fn if_optimised(ranges: &'static [(u8, u8, u8)]) -> &'static [(u8, u8, u8)] {
    if cfg!(debug_assertions) { &[] } else { ranges }
}

#[inline(always)]
pub(super) fn entry(table: &[[u8; 2]], index: usize) -> usize {
    let [low, high] = table[index];
    low as usize | (high as usize) << 8
}

impl Tables {
    #[inline(always)]
    pub(super) fn target(&self, state: usize, class: usize) -> usize {
        entry(self.targets, class * self.states + state)
    }

    #[inline(always)]
    pub(super) fn outcome(&self, state: usize) -> usize {
        entry(self.outcomes, state)
    }

    /// The index in `starts` for a mode or context that begins at `position`.
    #[inline(always)]
    pub(super) fn start_index(&self, group: usize, input: &[u8], position: usize) -> usize {
        if self.behinds == 1 {
            return group;
        }
        group * self.behinds + Behind::of(&input[..position], self.drops_bom) as usize
    }

    /// The class and the length of the symbol at `position`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn symbol(&self, input: &[u8], position: usize) -> Option<(usize, usize)> {
        let byte = *input.get(position)?;
        if byte >= 0x80 && self.reads_utf8 {
            let step =
                |node, byte: u8| entry(self.wide_classes, node * 64 + usize::from(byte & 63));
            let node = step(step(0, byte), input[position + 1]);
            return Some(match byte {
                ..0xE0 => (node, 2),
                0xE0..0xF0 => (step(node, input[position + 2]), 3),
                _ => (step(step(node, input[position + 2]), input[position + 3]), 4),
            });
        }
        let class = match self.return_classes {
            Some(pair) if byte == b'\r' => {
                pair[usize::from(input[position..].starts_with(b"\r\n"))]
            }
            _ => self.classes[usize::from(byte)].into(),
        };
        Some((class.into(), 1))
    }
}

impl Behind {
    #[inline(always)]
    pub(super) fn of(before: &[u8], drops_bom: bool) -> Self {
        /// By byte, as comparisons would be branches that text makes unpredictable.
        static BEHINDS: [Behind; 256] = {
            let (mut behinds, mut byte) = ([Behind::Other; 256], 0);
            while byte < 128 {
                if is_word_byte(byte) {
                    behinds[byte as usize] = Behind::Word;
                }
                byte += 1;
            }
            behinds[b'\n' as usize] = Behind::LineFeed;
            behinds[b'\r' as usize] = Behind::Return;
            behinds
        };
        match before {
            [] => Self::Start,
            [0xEF, 0xBB, 0xBF] if drops_bom => Self::Start,
            [.., byte] => BEHINDS[*byte as usize],
        }
    }
}

impl Ahead {
    pub(super) fn of(rest: &[u8]) -> Self {
        match rest {
            [] => Self::End,
            [b'\n', ..] => Self::LineFeed,
            [b'\r', b'\n', ..] => Self::ReturnAndLineFeed,
            [b'\r', ..] => Self::Return,
            [byte, ..] if is_word_byte(*byte) => Self::Word,
            _ => Self::Other,
        }
    }
}

#[inline]
const fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
