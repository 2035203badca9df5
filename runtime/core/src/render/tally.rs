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

    /// Every byte of a stream comes through here. If the piece `is_utf8`, it is not checked again.
    pub fn after(self, piece: &[u8], is_utf8: bool) -> Self {
        let offset = self.offset + piece.len();
        let piece =
            piece.strip_prefix(BYTE_ORDER_MARK).filter(|_| self.offset == 0).unwrap_or(piece);
        let ends = count_line_feeds(piece).unwrap_or_else(|| text::count_line_ends(piece));
        let (column, line) = match ends {
            0 => (self.position.column, piece),
            _ => (1, &piece[text::last_line_start(piece)..]),
        };
        let column = column + if is_utf8 { count_leads(line) } else { text::count_chars(line) };
        Self { offset, position: Position { line: self.position.line + ends, column } }
    }
}

/// `None` if there is a carriage return. Each lane keeps a count of its own, so this is vectorised.
fn count_line_feeds(bytes: &[u8]) -> Option<usize> {
    let (rows, rest) = bytes.as_chunks::<32>();
    let mut count = (!rest.contains(&b'\r')).then(|| text::count_line_ends(rest))?;
    for rows in rows.chunks(u8::MAX.into()) {
        let (mut feeds, mut returns) = ([0u8; 32], [0u8; 32]);
        for row in rows {
            for lane in 0..32 {
                feeds[lane] += u8::from(row[lane] == b'\n');
                returns[lane] |= u8::from(row[lane] == b'\r').wrapping_neg();
            }
        }
        count += (returns == [0; 32]).then(|| feeds.into_iter().map(usize::from).sum::<usize>())?;
    }
    Some(count)
}

/// The bytes that begin a character.
fn count_leads(bytes: &[u8]) -> usize {
    let in_block = |block: &[u8]| block.iter().map(|&it| u8::from(it as i8 >= -64)).sum::<u8>();
    bytes.chunks(128).map(in_block).map(usize::from).sum()
}
