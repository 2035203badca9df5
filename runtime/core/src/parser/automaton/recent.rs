//! What `same_line`, `adjacent`, `!x` and `insert` ask of the text around a token.

use super::id::Terminal;
use crate::Span;
use crate::source::Window;

const SPACED: u64 = 1;
const BROKEN: u64 = 2;

/// 16 bits for the next token and for each before it, the newest lowest: its kind as it was lexed,
/// above two bits for the gap before it. It stays [`NONE`](Self::NONE) unless a grammar asks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Recent(u64);

impl Recent {
    /// No kind is as high.
    pub const NONE: Self = Self(0xFFFC_FFFC_FFFC_FFFC);

    /// The same, for another next token.
    #[inline(always)]
    pub fn with_kind(self, kind: Terminal) -> Self {
        Self(self.0 & !0xFFFC | (kind.index() as u64) << 2)
    }

    /// For a further token that touches the next.
    #[inline(always)]
    pub fn then(self, kind: Terminal) -> Self {
        Self(self.0 << 16).with_kind(kind)
    }

    #[inline(always)]
    pub fn kind(self) -> Terminal {
        Terminal::new(usize::from(self.0 as u16 >> 2))
    }

    #[inline(always)]
    pub fn follows_break(self) -> bool {
        self.0 & BROKEN != 0
    }

    /// As if the next token were on the line of the last.
    #[cfg(feature = "alloc")]
    pub fn unbroken(self) -> Self {
        Self(self.0 & !BROKEN)
    }

    /// Without the tokens before the next.
    pub fn alone(self) -> Self {
        Self(Self::NONE.0 << 16 | self.0 & 0xFFFF)
    }

    #[inline(always)]
    pub(super) fn matches(self, [mask, value]: [u64; 2]) -> bool {
        self.0 & mask == value
    }

    /// The bits that `tests` look at.
    pub(super) fn seen_by(self, tests: &[[u64; 2]]) -> u64 {
        self.0 & tests.iter().fold(0, |seen, [mask, _]| seen | mask)
    }
}

/// What a parser has passed.
#[derive(Clone, Copy)]
pub struct Behind {
    /// That of the last token with text.
    pub end: usize,
    recent: Recent,
    /// If a stream has discarded the start of the gap: whether that had a line break.
    has_lost_break: bool,
}

impl Behind {
    pub const START: Self = Self { end: 0, recent: Recent::NONE, has_lost_break: false };

    /// For a next token that starts at `start` of `text`.
    #[inline(always)]
    pub fn before(self, kind: Terminal, start: usize, text: Window<'_>) -> Recent {
        let gap = match text.get(Span::new(self.end, start)) {
            _ if start <= self.end => 0,
            _ if self.end < text.start && self.has_lost_break => SPACED | BROKEN,
            Some([b' ']) | None => SPACED,
            Some(gap) => SPACED | (BROKEN * u64::from(has_break(gap))),
        };
        Recent(self.recent.then(kind).0 | gap)
    }

    /// Prepares for `text` to lose all that is before `offset`.
    #[cfg(feature = "std")]
    pub fn outlast(&mut self, text: Window<'_>, offset: usize) {
        self.has_lost_break = self.before(Terminal::new(0), offset, text).follows_break();
    }

    /// Passes the token at `span`, for which `recent` was made.
    #[inline(always)]
    pub fn pass(&mut self, recent: Recent, span: Span) {
        (self.recent, self.end) = (recent, if span.is_empty() { self.end } else { span.end });
    }

    /// Where a token is put in.
    #[inline(always)]
    pub fn place(self) -> Span {
        Span::new(self.end, self.end)
    }
}

/// Whether `gap` has LF, CR, U+2028 or U+2029.
#[inline]
fn has_break(gap: &[u8]) -> bool {
    (0..gap.len())
        .any(|at| matches!(gap[at..], [b'\n' | b'\r', ..] | [0xE2, 0x80, 0xA8 | 0xA9, ..]))
}
