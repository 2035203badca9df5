//! One line of the source, with carets beneath it.

use core::fmt::{self, Formatter};

use super::terminal::Code;
use super::text;
use crate::Span;

/// The most characters shown of a line.
const WINDOW: usize = 140;
/// How many of them come before the place of interest, if the line must be cut.
const LEAD: usize = 60;
const CUT: &str = "...";

/// The part of a line that is shown.
pub(super) struct Line<'a> {
    source: &'a [u8],
    pub number: usize,
    /// Where the whole line starts.
    pub start: usize,
    shown: Span,
    goes_on: bool,
}

impl<'a> Line<'a> {
    /// The line that holds `at`, the start of a character.
    pub fn around(source: &'a [u8], at: usize) -> Self {
        let start = text::line_start(source, at);
        let number = text::count_line_ends(&source[..start]) + 1;
        let window = |from| {
            let limit = text::forward(source, from, WINDOW);
            // Two more bytes show a line end that directly follows the window.
            let end = from + text::first_line(&source[from..source.len().min(limit + 2)]).len();
            let shown = Span::new(from, end.min(limit));
            Self { source, number, start, shown, goes_on: end > limit }
        };
        let whole = window(start);
        if whole.goes_on { window(text::back(source, at, LEAD).max(start)) } else { whole }
    }

    /// The offset nearest to `at` in the part shown.
    pub fn clamp(&self, at: usize) -> usize {
        at.min(self.shown.end).max(self.shown.start)
    }

    fn opening(&self) -> &'static str {
        if self.shown.start > self.start { CUT } else { "" }
    }

    pub fn write_text(&self, f: &mut Formatter<'_>, gutter: usize) -> fmt::Result {
        write!(f, "\n{:gutter$} |", self.number)?;
        if self.shown.is_empty() {
            return Ok(());
        }
        let closing = if self.goes_on { CUT } else { "" };
        write!(f, " {}{}{closing}", self.opening(), Code(&self.source[self.shown]))
    }

    /// Underlines what is shown of `span`, with at least one caret.
    pub fn write_carets(&self, f: &mut Formatter<'_>, gutter: usize, span: Span) -> fmt::Result {
        let (mut start, end) = (self.clamp(span.start), self.clamp(span.end));
        if span.start < self.start {
            start = end - self.source[start..end].trim_ascii_start().len();
        }
        let indent = self.opening().len() + Code(&self.source[self.shown.start..start]).width();
        let carets = Code(&self.source[start..end]).width().max(1);
        write!(f, "\n{:gutter$} | {:indent$}{:^<carets$}", "", "", "")
    }
}
