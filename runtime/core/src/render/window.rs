//! The part of a source line that is shown.

use core::fmt::{self, Display, Formatter};

use super::terminal::Code;
use super::text;

/// The most terminal cells shown of a line.
const CELLS: usize = 140;
/// How many of them come before the place of interest, if the line must be cut.
const LEAD: usize = 60;
/// Characters may have no width, so bytes are limited too.
const BYTES_PER_CELL: usize = 8;
const CUT: &str = "...";

pub(super) struct Window<'a> {
    shown: &'a [u8],
    pub start: usize,
    is_cut_before: bool,
    is_cut_after: bool,
}

impl<'a> Window<'a> {
    /// No offset has a later cell.
    pub const LAST_CELL: usize = CUT.len() + CELLS;

    /// A window that shows `at`, the start of a character. It reads only the text near that.
    pub fn around(source: &'a [u8], at: usize) -> Self {
        let back = |cells| text::char_start(source, at.saturating_sub(cells * BYTES_PER_CELL));
        let floor = back(CELLS);
        let whole = Self::starting(source, floor + text::last_line_start(&source[floor..at]));
        if !whole.is_cut_before && !whole.is_cut_after {
            return whole;
        }
        let start = back(LEAD).max(whole.start);
        let lead = Code(&source[start..at]);
        let excess = lead.width().saturating_sub(LEAD);
        Self::starting(source, if excess > 0 { start + lead.fit(excess).0 } else { start })
    }

    #[inline(never)]
    fn starting(source: &'a [u8], start: usize) -> Self {
        let rest = &source[start..text::char_start(source, start + CELLS * BYTES_PER_CELL)];
        let line = rest.split(|&byte| text::is_line_end(byte)).next().unwrap_or(rest);
        let shown = &line[..Code(line).fit(CELLS).0];
        let is_text = |at: usize| source.get(at).is_some_and(|&byte| !text::is_line_end(byte));
        Self {
            shown,
            start,
            is_cut_before: is_text(start.wrapping_sub(1)),
            is_cut_after: is_text(start + shown.len()),
        }
    }

    /// The first offset that needs another window. The end of a line has a place in this one.
    pub fn limit(&self) -> usize {
        self.start + self.shown.len() + usize::from(!self.is_cut_after)
    }

    /// The offset after the blanks that it starts with.
    pub fn text_start(&self) -> usize {
        self.start + self.shown.len() - self.shown.trim_ascii_start().len()
    }

    /// The cell of the offset nearest to `at` that is shown.
    #[inline(never)]
    pub fn cell(&self, at: usize) -> usize {
        let before = self.shown.get(..at.saturating_sub(self.start)).unwrap_or(self.shown);
        cut(self.is_cut_before).len() + Code(before).width()
    }
}

/// With the blank that parts it from the gutter.
impl Display for Window<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.shown.is_empty() {
            return Ok(());
        }
        write!(f, " {}{}{}", cut(self.is_cut_before), Code(self.shown), cut(self.is_cut_after))
    }
}

fn cut(is_cut: bool) -> &'static str {
    if is_cut { CUT } else { "" }
}
