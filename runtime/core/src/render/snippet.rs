//! Chooses the lines of the source that a report shows.

use core::fmt::{self, Display, Formatter};
use core::ops::Range;

use super::position::{Position, Text};
use super::text;
use super::underline::{self, Underline};
use super::window::Window;
use crate::Span;

type Label<'a> = (Span, &'a dyn Display);

/// The labelled places of a source. With no memory to sort them in, it searches them for each line.
pub(super) struct Snippet<'a> {
    text: Text<'a>,
    primary: Label<'a>,
    others: &'a [Label<'a>],
    /// Where the primary label starts, which is at `position`.
    origin: usize,
    pub position: Position,
    /// The width of the largest line number.
    pub gutter: usize,
}

/// A label in its place. Of a span of several lines, the first and the last are shown.
struct Mark<'a> {
    span: Span,
    /// An offset in the last line where the span covers text, or else the span's start.
    last: usize,
    words: &'a dyn Display,
}

impl<'a> Snippet<'a> {
    pub fn new(text: Text<'a>, primary: Label<'a>, others: &'a [Label<'a>]) -> Self {
        let origin = text.place(primary.0).start;
        let position = text.position(origin);
        let mut snippet = Self { text, primary, others, origin, position, gutter: 0 };
        let last = snippet.marks().fold(origin, |last, mark| last.max(mark.last));
        snippet.gutter = snippet.line_number(last).max(1).ilog10() as usize + 1;
        snippet
    }

    /// Writes each line after a line break.
    pub fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (gutter, context) = (self.gutter, self.context());
        let (mut from, mut above) = (0, usize::MAX);
        while let Some(at) = self.next_place(from, context) {
            let (window, number) = (Window::around(self.text.bytes, at), self.line_number(at));
            let gap = if number.saturating_sub(above) > 1 { "\n..." } else { "" };
            write!(f, "{gap}\n{number:gutter$} |{window}")?;
            let places = from..window.limit();
            let underline = |index| self.underline(index, &window, &places);
            underline::write(f, gutter, self.others.len() + 1, &underline)?;
            (from, above) = (places.end, number);
        }
        Ok(())
    }

    /// The primary label is number 0.
    #[inline(never)]
    fn mark(&self, index: usize) -> Mark<'a> {
        let &(span, words) = self.others.get(index.wrapping_sub(1)).unwrap_or(&self.primary);
        let span = self.text.place(span);
        let end = self.text.end_of_text(span);
        let last = end.filter(|&end| self.text.lines_between(span.start, end) > 0);
        Mark { span, last: last.unwrap_or(span.start), words }
    }

    fn marks(&self) -> impl Iterator<Item = Mark<'a>> {
        (0..self.others.len() + 1).map(|index| self.mark(index))
    }

    /// After a final line end there is nothing to show, so the last line with text is shown too.
    fn context(&self) -> Option<usize> {
        let bytes = self.text.bytes;
        let is_after_all = self.origin == bytes.len() && text::is_line_end(*bytes.last()?);
        if is_after_all { self.text.end_of_text(Span::new(0, bytes.len())) } else { None }
    }

    /// The first offset from `from` on that must be shown.
    fn next_place(&self, from: usize, context: Option<usize>) -> Option<usize> {
        let mut next = context.filter(|&at| at >= from);
        for Mark { span, last, .. } in self.marks() {
            let at = if span.start >= from { span.start } else { last };
            if at >= from && next.is_none_or(|next| at < next) {
                next = Some(at);
            }
        }
        next
    }

    fn line_number(&self, at: usize) -> usize {
        let (line, distance) = (self.position.line, self.text.lines_between(self.origin, at));
        if at < self.origin { line.saturating_sub(distance) } else { line + distance }
    }

    /// What a label draws under `window`, which is there to show `places`.
    fn underline(
        &self,
        index: usize,
        window: &Window<'_>,
        places: &Range<usize>,
    ) -> Option<Underline<'a>> {
        let Mark { span, last, words } = self.mark(index);
        let (is_first, is_last) = (places.contains(&span.start), places.contains(&last));
        if !is_first && !is_last {
            return None;
        }
        let start = window.cell(if is_first { span.start } else { window.text_start() });
        let end = window.cell(span.end).max(start + 1);
        Some(Underline { start, end, words: is_last.then_some(words) })
    }
}
