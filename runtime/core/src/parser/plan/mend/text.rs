//! Lines and words of the source. Offsets may be anything, as tokens may come from elsewhere.

use crate::Span;
use crate::source::Window;

const TAB_STOP: usize = 8;
/// How far a line is followed, so that one long line does not cost its length for each error.
pub const LONGEST_LINE: usize = 400;

#[derive(Clone, Copy)]
pub struct Text<'t>(pub Window<'t>);

pub fn is_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

pub fn is_operator(byte: u8) -> bool {
    byte.is_ascii_punctuation() && !b"_()[]{},;\"'".contains(&byte)
}

pub fn is_keyword(literal: &str) -> bool {
    literal.bytes().all(is_word)
}

fn width(blanks: &[u8]) -> usize {
    blanks.iter().fold(0, |column, &byte| match byte {
        b'\t' => column - column % TAB_STOP + TAB_STOP,
        _ => column + 1,
    })
}

impl<'t> Text<'t> {
    pub fn of(self, span: Span) -> &'t [u8] {
        self.0.get(span).unwrap_or_default()
    }

    /// What stands before `offset` on its line.
    pub fn line_before(self, offset: usize) -> &'t [u8] {
        let before = self.of(Span::new(offset.saturating_sub(LONGEST_LINE), offset));
        before.rsplit(|&byte| is_break(byte)).next().unwrap_or_default()
    }

    /// What stands from `offset` on, up to the end of its line.
    pub fn line_after(self, offset: usize) -> &'t [u8] {
        let after =
            self.of(Span::new(offset, offset.saturating_add(LONGEST_LINE).min(self.0.end())));
        after.split(|&byte| is_break(byte)).next().unwrap_or_default()
    }

    /// The blanks that begin the line of `offset`.
    pub fn margin(self, offset: usize) -> &'t [u8] {
        let line = self.line_before(offset);
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
        &line[..line.len() - line.trim_ascii_start().len()]
    }

    pub fn indentation(self, offset: usize) -> usize {
        width(self.margin(offset))
    }

    /// The indentation of `offset`, if only blanks stand between it and a line break.
    #[inline]
    pub fn begins_line(self, offset: usize) -> Option<usize> {
        let before = self.0.get(Span::new(0, offset))?;
        let last = before.iter().rposition(|byte| !matches!(byte, b' ' | b'\t'))?;
        is_break(before[last]).then(|| width(&before[last + 1..]))
    }

    pub fn has_break(self, span: Span) -> bool {
        self.of(span).iter().any(|&byte| is_break(byte))
    }

    /// The lines that begin in `span` and are not blank, each with its indentation.
    pub fn lines(self, span: Span) -> impl Iterator<Item = (usize, &'t [u8])> {
        let lines = self.of(span).split(|&byte| is_break(byte)).skip(1);
        let line = |line: &'t [u8]| {
            (width(&line[..line.len() - line.trim_ascii_start().len()]), line.trim_ascii())
        };
        lines.map(line).filter(|(_, line)| !line.is_empty())
    }

    /// `reach` bytes on each side of `offset`.
    pub fn around(self, offset: usize, reach: usize) -> Span {
        Span::new(offset.saturating_sub(reach), offset.saturating_add(reach).min(self.0.end()))
    }

    /// The line break that is used near `offset`.
    pub fn line_break(self, offset: usize) -> &'static str {
        let near = self.of(self.around(offset, LONGEST_LINE));
        match (near.contains(&b'\r'), near.contains(&b'\n')) {
            (true, true) => "\r\n",
            (true, false) => "\r",
            (false, _) => "\n",
        }
    }

    pub fn words(self, span: Span) -> impl Iterator<Item = &'t [u8]> {
        self.of(span).split(|&byte| !is_word(byte)).filter(|word| !word.is_empty())
    }
}
