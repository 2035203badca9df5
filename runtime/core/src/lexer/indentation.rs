//! How far a line is indented, from the text between a newline token and the line's first token.

use super::scan::careful::{Careful, Scanned};
use super::scan::failures::Failures;
use super::tables::{Change, Layout, SKIP, Tables};
use crate::Span;

const TAB_STOP: u32 = 8;

pub(super) struct Indentation {
    pub blanks: Span,
    /// The column reached, and what it would be if a tab were one space.
    pub columns: [u32; 2],
}

/// The text from a newline token, or from the start of the input, to the first token of a line.
pub(super) struct Gap<'a> {
    pub input: &'a [u8],
    pub span: Span,
    /// Whether a line starts where the gap does.
    pub is_first: bool,
}

impl Gap<'_> {
    /// The start of the token's own line. There is none after a newline token such as `;`.
    #[inline]
    pub fn last_line(&self) -> Option<usize> {
        self.line_in(self.span).or(self.is_first.then_some(self.span.start))
    }

    /// The start of the line on which the last skip of several lines began.
    ///
    /// The scanner does not say where it skipped, so the gap is matched again, in `mode`. A change
    /// of mode, or text that only a callback could have taken, is held to last until the token.
    #[cold]
    pub fn line_before_skips(
        &self,
        (tables, layout): (&'static Tables, &Layout),
        mode: u8,
        failures: &mut [u64],
    ) -> Option<usize> {
        let mut careful = Careful::new(tables, self.input, mode.into());
        let (mut start, mut failures_at) = (self.span.start, None);
        let mut line = self.is_first.then_some(start);
        while start < self.span.end {
            let failures = Failures::new(&mut failures[..tables.failure_words], &mut failures_at);
            let (Scanned::Outcome(outcome), end) = careful.scan(start, failures) else { break };
            let effect = tables.effects.get(outcome.wrapping_sub(tables.kinds));
            let kind = effect.map_or(outcome, |effect| effect.kind.into());
            let is_passed = (kind == SKIP || layout.ignores(kind))
                && effect.is_none_or(|effect| effect.change == Change::None);
            if end > self.span.end || !(is_passed || kind == layout.newline) {
                break;
            }
            let last = self.line_in(Span::new(start, end));
            line = last.filter(|&last| self.indentation(last).blanks.end >= end).or(line);
            start = end;
        }
        // The newline token belongs to another mode.
        if start == self.span.start && !self.is_first { self.last_line() } else { line }
    }

    /// The position after the last line break in `span`. A skipped backslash joins lines, so a
    /// break after one does not count.
    #[inline]
    fn line_in(&self, span: Span) -> Option<usize> {
        let text = self.input.get(span.start..span.end)?;
        let length = (1..=text.len()).rev().find(|&end| match &text[..end] {
            [.., b'\\', b'\n'] | [.., b'\\', b'\r', b'\n'] | [.., b'\\', b'\r'] => false,
            [.., b'\n' | b'\r'] => true,
            _ => false,
        });
        Some(span.start + length?)
    }

    /// The blanks that open the line at `start`. As in Python, a backslash in column 0 hands over
    /// to the next line.
    #[inline]
    pub fn indentation(&self, start: usize) -> Indentation {
        let mut rest = self.input.get(start..self.span.end).unwrap_or_default();
        let mut start = start;
        while let [b'\\', b'\r', b'\n', next @ ..] | [b'\\', b'\n' | b'\r', next @ ..] = rest {
            (start, rest) = (start + rest.len() - next.len(), next);
        }
        let (mut end, mut wide, mut narrow) = (start, 0u32, 0u32);
        for byte in rest {
            (wide, narrow) = match byte {
                b' ' => (wide.saturating_add(1), narrow.saturating_add(1)),
                b'\t' => {
                    ((wide - wide % TAB_STOP).saturating_add(TAB_STOP), narrow.saturating_add(1))
                }
                b'\x0C' => (0, 0),
                _ => break,
            };
            end += 1;
        }
        Indentation { blanks: Span::new(start, end), columns: [wide, narrow] }
    }
}
