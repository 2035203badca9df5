//! Counts the lines and columns of a text that is seen piece by piece.

use super::position::Position;
use super::text::{self, BYTE_ORDER_MARK};

/// An offset, and its place as a report would name it.
#[derive(Clone, Copy)]
pub struct Tally {
    pub offset: usize,
    pub position: Position,
}

impl Tally {
    pub const START: Self = Self { offset: 0, position: Position { line: 1, column: 1 } };

    /// The last place up to `at` where a piece may end: not inside a character or a CRLF.
    pub fn boundary(bytes: &[u8], at: usize) -> usize {
        text::char_start(bytes, at)
    }

    pub fn after(self, piece: &[u8]) -> Self {
        let offset = self.offset + piece.len();
        let piece =
            piece.strip_prefix(BYTE_ORDER_MARK).filter(|_| self.offset == 0).unwrap_or(piece);
        let (above, line) = piece.split_at(text::last_line_start(piece));
        let column =
            if above.is_empty() { self.position.column } else { 1 } + text::count_chars(line);
        let line = self.position.line + text::count_line_ends(above);
        Self { offset, position: Position { line, column } }
    }
}
