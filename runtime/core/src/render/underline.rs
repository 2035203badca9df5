//! The carets, dashes and words under one line of the source.
//!
//! ```text
//!   | -   ^^^ words that nothing is in the way of
//!   | |
//!   | words that hang
//! ```

use core::fmt::{self, Display, Formatter, Write};

use super::terminal::{Escaped, start_line};
use super::window::Window;

const WIDEST_GUTTER: usize = usize::MAX.ilog10() as usize + 1;
const BAR: &str = " | ";
/// There may be a caret in a window's last cell, and a blank after it.
const ROW: usize = WIDEST_GUTTER + BAR.len() + Window::LAST_CELL + 2;

/// Some cells of a window.
pub(super) struct Underline<'a> {
    pub start: usize,
    pub end: usize,
    pub words: Option<&'a dyn Display>,
}

/// The underline of each label that has one in this line. The primary label is number 0.
type Underlines<'a> = &'a dyn Fn(usize) -> Option<Underline<'a>>;

/// Writes the underlines of `count` labels, and then their words from right to left.
#[inline(never)]
pub(super) fn write<'a>(
    f: &mut Formatter<'_>,
    gutter: usize,
    count: usize,
    underlines: Underlines<'a>,
) -> fmt::Result {
    let (mut row, margin) = ([b' '; ROW], gutter + BAR.len());
    row[gutter + 1] = b'|';
    let Some(Extent { end, second_end }) = draw(&mut row[margin..], count, underlines) else {
        return Ok(());
    };
    start_line(f, &row[..margin + end])?;

    let (mut written, mut is_hanging) = (None, false);
    while let Some((turn, Underline { start, end: own_end, words: Some(text) })) =
        next_words(&mut row[margin..], count, underlines, written)
    {
        let is_beside = written.is_none() && own_end == end && second_end <= start;
        if is_beside {
            f.write_str(" ")?;
            row[margin + start] = b' ';
        } else if !is_hanging {
            start_line(f, row.trim_ascii_end())?;
            is_hanging = true;
        }
        let indent = &row[..margin + if is_beside { end + 1 } else { start }];
        if !is_beside {
            start_line(f, indent)?;
        }
        Escaped { text, margin: Some(indent) }.fmt(f)?;
        written = Some(turn);
    }
    Ok(())
}

/// Where the two underlines end that reach furthest.
struct Extent {
    end: usize,
    second_end: usize,
}

fn draw(cells: &mut [u8], count: usize, underlines: Underlines<'_>) -> Option<Extent> {
    let (mut extent, mut carets) = (Extent { end: 0, second_end: 0 }, 0..0);
    for index in 0..count {
        let Some(Underline { start, end, .. }) = underlines(index) else { continue };
        if index == 0 {
            carets = start..end;
        }
        cells.get_mut(start..end)?.fill(b'-');
        // Dashes show inside the carets, but never hide where those start or end.
        if (start <= carets.start || carets.end <= end)
            && let Some(both) = cells.get_mut(start.max(carets.start)..end.min(carets.end))
        {
            both.fill(b'^');
        }
        extent.second_end = extent.second_end.max(extent.end.min(end));
        extent.end = extent.end.max(end);
    }
    (extent.end > 0).then_some(extent)
}

/// Words are written in the order of this: cells from the right, and the label's number.
type Turn = (usize, usize);

/// The first words after those `written`. Leaves in `cells` a bar above all that are still to come.
fn next_words<'a>(
    cells: &mut [u8],
    count: usize,
    underlines: Underlines<'a>,
    written: Option<Turn>,
) -> Option<(Turn, Underline<'a>)> {
    cells.fill(b' ');
    let mut next: Option<(Turn, Underline<'a>)> = None;
    for index in 0..count {
        let Some(underline) = underlines(index) else { continue };
        let turn = (ROW - underline.start, index);
        if written < Some(turn) && underline.words.is_some_and(|words| !is_empty(words)) {
            cells[underline.start] = b'|';
            if next.as_ref().is_none_or(|(first, _)| turn < *first) {
                next = Some((turn, underline));
            }
        }
    }
    next
}

/// Whether there are no words, and so no need for a bar or a blank.
fn is_empty(words: &dyn Display) -> bool {
    struct IsEmpty(bool);

    impl Write for IsEmpty {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 &= text.is_empty();
            Ok(())
        }
    }

    let mut is_empty = IsEmpty(true);
    write!(is_empty, "{words}").is_ok() && is_empty.0
}
