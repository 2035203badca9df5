//! Makes any text safe to print, and tells how wide it then is.

use core::fmt::{self, Display, Formatter, Write};

use super::text::chars;
use super::widths::{BLOCK, BLOCKS, RUNS};

const TAB: &str = "    ";
const ZERO_WIDTH_JOINER: char = '\u{200d}';
const EXCERPT_CHARS: usize = 40;

/// Whether `c` can command a terminal, break a line or reorder the text around it.
fn is_hazard(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn width(c: char) -> usize {
    let (block, place) = (c as usize / BLOCK, c as usize % BLOCK);
    let runs = &RUNS[..usize::from(BLOCKS[block + 1])];
    let first = usize::from(BLOCKS[block]);
    let begun = first + runs[first..].partition_point(|&run| usize::from(run >> 2) <= place);
    usize::from(runs[begun - 1] & 3)
}

fn write_escape(f: &mut Formatter<'_>, c: char) -> fmt::Result {
    match c {
        '\n' => f.write_str("\\n"),
        '\r' => f.write_str("\\r"),
        '\t' => f.write_str("\\t"),
        _ => write!(f, "\\u{{{:x}}}", u32::from(c)),
    }
}

/// Part of a source line. As in rustc, a hazard becomes one visible character, and joiners are
/// left out, because terminals disagree on the width of what they join.
pub(super) struct Code<'a>(pub &'a [u8]);

impl Code<'_> {
    fn glyphs(&self) -> impl Iterator<Item = char> {
        chars(self.0).filter(|&c| c != Ok(ZERO_WIDTH_JOINER)).map(|c| match c {
            Ok('\t') => '\t',
            Ok(c @ '\0'..' ') => char::from_u32(u32::from('␀') + u32::from(c)).unwrap_or('␀'),
            Ok('\x7f') => '␡',
            Ok(c) if !is_hazard(c) => c,
            _ => char::REPLACEMENT_CHARACTER,
        })
    }

    /// The number of terminal cells filled.
    pub(super) fn width(&self) -> usize {
        self.glyphs().map(|c| if c == '\t' { TAB.len() } else { width(c) }).sum()
    }
}

impl Display for Code<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.glyphs().try_for_each(|c| if c == '\t' { f.write_str(TAB) } else { f.write_char(c) })
    }
}

/// A message or a name, with its hazards written as Rust's escapes.
pub(super) struct Escaped<'a>(pub &'a dyn Display);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(Escaper(f), "{}", self.0)
    }
}

struct Escaper<'a, 'f>(&'a mut Formatter<'f>);

impl Write for Escaper<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|c| {
            if is_hazard(c) { write_escape(self.0, c) } else { self.0.write_char(c) }
        })
    }
}

/// Source text to quote in a message: cut short, and with escapes for all that a reader could not
/// see. It writes no quotation marks.
pub(crate) struct Excerpt<'a>(pub &'a [u8]);

impl Display for Excerpt<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // Only after a visible one is a character without width part of the spelling.
        let mut in_word = false;
        for (index, character) in chars(self.0).enumerate() {
            match character {
                _ if index == EXCERPT_CHARS => return f.write_str("..."),
                Ok(c) if is_hazard(c) || is_invisible(c, in_word) => write_escape(f, c)?,
                Ok(c) => f.write_char(c)?,
                Err(bytes) => bytes.iter().try_for_each(|byte| write!(f, "\\x{byte:02X}"))?,
            }
            in_word = character.is_ok_and(|c| c > ' ' && (in_word || width(c) > 0));
        }
        Ok(())
    }
}

fn is_invisible(c: char, in_word: bool) -> bool {
    let is_odd_space = c != ' ' && c.is_whitespace();
    is_odd_space || matches!(c, '\u{ad}' | '\u{200b}' | '\u{feff}') || (!in_word && width(c) == 0)
}

#[cfg(test)]
mod tests {
    extern crate std;
    use std::string::ToString;

    use super::{Excerpt, width};

    #[test]
    fn widths_hold_across_blocks() {
        let cases = [('\0', 1), ('\u{301}', 0), ('\u{3fff}', 2), ('\u{4000}', 2), ('\u{8000}', 2)];
        let beyond = [('\u{10000}', 1), ('\u{20000}', 2), ('\u{e0001}', 0), (char::MAX, 1)];
        for (c, cells) in cases.into_iter().chain(beyond) {
            assert_eq!(width(c), cells, "{c:?}");
        }
    }

    #[test]
    fn excerpts_show_what_cannot_be_seen() {
        let cases: [(&[u8], &str); 6] = [
            ("naïve e\u{301} 語".as_bytes(), "naïve e\u{301} 語"),
            (b"a\r\n\t\x1b", r"a\r\n\t\u{1b}"),
            (b"\xff\xe2\x82!", r"\xFF\xE2\x82!"),
            ("\u{301}".as_bytes(), r"\u{301}"),
            ("a\u{a0}\u{200b}\u{202e}".as_bytes(), r"a\u{a0}\u{200b}\u{202e}"),
            (&[b'x'; 41], "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx..."),
        ];
        for (source, shown) in cases {
            assert_eq!(Excerpt(source).to_string(), shown);
        }
    }
}
