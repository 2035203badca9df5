//! An index from offsets to lines and columns, and back.

use alloc::vec::Vec;
use core::fmt::{self, Debug, Formatter};

use super::position::{Locate, Position};
use super::text::{self, BYTE_ORDER_MARK};
use crate::Span;

/// An index of the lines of a source. A line ends at LF, CRLF or a lone CR.
///
/// It borrows nothing, and each lookup is a binary search, however long the line is.
///
/// ```
/// use tablature::{Lines, Position};
///
/// let lines = Lines::new("one\r\n🦀 two");
/// assert_eq!(lines.position(10), Position { line: 2, column: 3 });
/// assert_eq!(lines.utf16(10), (1, 3));
/// assert_eq!(lines.offset_of_utf16(1, 3), 10);
/// ```
///
/// An offset inside a character or a CRLF stands for the start of that, and one past the end for
/// the end. Bytes that are not UTF-8 count as the characters that `String::from_utf8_lossy` gives.
#[derive(Clone)]
pub struct Lines {
    /// Each without its line end. There is at least one.
    lines: Vec<Span>,
    /// In order. The first starts at 0, and is the only one of an ASCII text.
    runs: Vec<Run>,
    length: usize,
    has_byte_order_mark: bool,
}

/// The length of a beginning of the source, in each unit.
#[derive(Clone, Copy, Default)]
struct Count {
    bytes: usize,
    chars: usize,
    utf16: usize,
}

/// Characters of `size` bytes each, up to the next run.
#[derive(Clone, Copy)]
struct Run {
    start: Count,
    size: usize,
}

impl Run {
    fn utf16_size(self) -> usize {
        if self.size == 4 { 2 } else { 1 }
    }

    fn after(self, chars: usize) -> Count {
        Count {
            bytes: self.start.bytes + chars * self.size,
            chars: self.start.chars + chars,
            utf16: self.start.utf16 + chars * self.utf16_size(),
        }
    }

    fn up_to(self, offset: usize) -> Count {
        self.after((offset - self.start.bytes) / self.size)
    }
}

impl Lines {
    /// Reads the source once. It may be text or bytes, which need not be UTF-8.
    pub fn new(source: &(impl AsRef<[u8]> + ?Sized)) -> Self {
        let source = source.as_ref();
        Self {
            lines: find_lines(source),
            runs: find_runs(source),
            length: source.len(),
            has_byte_order_mark: source.starts_with(BYTE_ORDER_MARK),
        }
    }

    /// The line and column of a byte offset as a report counts them: from one, in characters, and
    /// without a byte-order mark.
    pub fn position(&self, offset: usize) -> Position {
        let (line, start, at) = self.find(offset);
        let hidden = usize::from(line == 0 && self.has_byte_order_mark);
        Position { line: line + 1, column: (at.chars - start.chars).saturating_sub(hidden) + 1 }
    }

    /// The line and character of a byte offset as the Language Server Protocol counts them: from
    /// zero, and in UTF-16 code units, of which a byte-order mark is one.
    pub fn utf16(&self, offset: usize) -> (usize, usize) {
        let (line, start, at) = self.find(offset);
        (line, at.utf16 - start.utf16)
    }

    /// The byte offset of what [`utf16`](Self::utf16) gives.
    ///
    /// A character past the end of its line stands for that end, as the protocol asks, and a line
    /// past the last for the end of the source. The middle of a surrogate pair stands for its start.
    pub fn offset_of_utf16(&self, line: usize, character: usize) -> usize {
        let Some(line) = self.lines.get(line) else { return self.length };
        let wanted = self.count(line.start).utf16.saturating_add(character);
        let wanted = wanted.min(self.count(line.end).utf16);
        let run = self.runs[self.runs.partition_point(|run| run.start.utf16 <= wanted) - 1];
        run.after((wanted - run.start.utf16) / run.utf16_size()).bytes
    }

    /// The index, unless it is plainly that of another source.
    pub(super) fn for_source(&self, source: &[u8]) -> Option<&dyn Locate> {
        (self.length == source.len()).then_some(self)
    }

    /// The line of `offset`, and what lies before that line and before the offset.
    fn find(&self, offset: usize) -> (usize, Count, Count) {
        let index = self.lines.partition_point(|line| line.start <= offset) - 1;
        let line = self.lines[index];
        (index, self.count(line.start), self.count(offset.min(line.end)))
    }

    fn count(&self, offset: usize) -> Count {
        self.runs[self.runs.partition_point(|run| run.start.bytes <= offset) - 1].up_to(offset)
    }
}

impl Locate for Lines {
    fn locate(&self, offset: usize) -> Position {
        self.position(offset)
    }
}

impl Debug for Lines {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lines").field("count", &self.lines.len()).finish_non_exhaustive()
    }
}

fn find_lines(source: &[u8]) -> Vec<Span> {
    let (mut lines, mut start) = (Vec::new(), 0);
    while let Some(length) = source[start..].iter().position(|&byte| text::is_line_end(byte)) {
        let end = start + length;
        lines.push(Span::new(start, end));
        start = end + 1 + usize::from(source[end..].starts_with(b"\r\n"));
    }
    lines.push(Span::new(start, source.len()));
    lines
}

fn find_runs(source: &[u8]) -> Vec<Run> {
    let mut run = Run { start: Count::default(), size: 1 };
    let (mut runs, mut at) = (alloc::vec![run], 0);
    while let Some((_, size)) = text::first_char(&source[at..]) {
        if size != run.size {
            run = Run { start: run.up_to(at), size };
            runs.push(run);
        }
        at += size;
        if size == 1 {
            at += source[at..].iter().take_while(|byte| byte.is_ascii()).count();
        }
    }
    runs
}
