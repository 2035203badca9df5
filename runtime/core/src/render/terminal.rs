//! Makes any text safe to print, and tells how wide it then is.

use core::fmt::{self, Display, Formatter, Write};

use super::text::{chars, first_char};
use super::widths::{BLOCK, BLOCKS, RUNS};

const TAB: &str = "    ";
const EXCERPT_CHARS: usize = 40;

/// Whether `c` can command a terminal, break a line or reorder the text around it.
#[inline(never)]
fn is_hazard(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

#[inline(never)]
fn width(c: char) -> usize {
    if c.is_ascii() {
        return 1;
    }
    let (block, place) = (c as usize / BLOCK, c as usize % BLOCK);
    let runs = &RUNS[..usize::from(BLOCKS[block + 1])];
    let first = usize::from(BLOCKS[block]);
    let begun = first + runs[first..].partition_point(|&run| usize::from(run >> 2) <= place);
    usize::from(runs[begun - 1] & 3)
}

#[inline(never)]
fn write_escape(f: &mut Formatter<'_>, c: char) -> fmt::Result {
    match c {
        '\n' => f.write_str("\\n"),
        '\r' => f.write_str("\\r"),
        '\t' => f.write_str("\\t"),
        _ => write!(f, "\\u{{{:x}}}", u32::from(c)),
    }
}

/// Whether `c` only changes the look of what is `before` it: a joiner, the choice between text and
/// emoji, or a skin tone.
fn is_modifier(c: char, before: char) -> bool {
    let takes_tone = matches!(before, '\u{261d}'..='\u{270d}' | '\u{1f385}'..='\u{1faf8}');
    matches!(c, '\u{200d}' | '\u{fe0e}' | '\u{fe0f}')
        || (takes_tone && matches!(c, '\u{1f3fb}'..='\u{1f3ff}'))
}

/// Part of a source line. As in rustc, a hazard becomes one visible character. Modifiers are left
/// out, because terminals disagree on the width of what they modify.
pub(super) struct Code<'a>(pub &'a [u8]);

impl Code<'_> {
    /// The length in bytes and in terminal cells of the longest beginning that fits in `room` cells.
    #[inline(never)]
    pub fn fit(&self, room: usize) -> (usize, usize) {
        let (mut glyphs, mut bytes, mut cells) = (self.glyphs(), 0, 0);
        while let Some(glyph) = glyphs.next() {
            let more = glyph.map_or(0, |c| if c == '\t' { TAB.len() } else { width(c) });
            if cells + more > room {
                break;
            }
            (bytes, cells) = (self.0.len() - glyphs.rest.len(), cells + more);
        }
        (bytes, cells)
    }

    /// The number of terminal cells filled.
    pub fn width(&self) -> usize {
        self.fit(usize::MAX).1
    }

    fn glyphs(&self) -> Glyphs<'_> {
        Glyphs { rest: self.0, before: ' ' }
    }
}

impl Display for Code<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.glyphs().try_for_each(|glyph| match glyph {
            Some('\t') => f.write_str(TAB),
            Some(c) => f.write_char(c),
            None => Ok(()),
        })
    }
}

/// What each character is shown as, if anything.
struct Glyphs<'a> {
    rest: &'a [u8],
    before: char,
}

impl Iterator for Glyphs<'_> {
    type Item = Option<char>;

    #[inline(never)]
    fn next(&mut self) -> Option<Option<char>> {
        let (character, length) = first_char(self.rest)?;
        self.rest = &self.rest[length..];
        let glyph = match character {
            Ok('\t') => '\t',
            Ok(c @ '\0'..' ') => char::from_u32(u32::from('␀') + u32::from(c)).unwrap_or('␀'),
            Ok('\x7f') => '␡',
            Ok(c) if !is_hazard(c) => c,
            _ => char::REPLACEMENT_CHARACTER,
        };
        let before = core::mem::replace(&mut self.before, glyph);
        Some((!is_modifier(glyph, before)).then_some(glyph))
    }
}

/// A message or a name, with its hazards written as Rust's escapes.
pub(super) struct Escaped<'a> {
    pub text: &'a dyn Display,
    /// The ASCII that starts each line after the first. Without it a line break is a hazard too.
    pub margin: Option<&'a [u8]>,
}

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(Escaper { f, margin: self.margin, breaks: 0 }, "{}", self.text)
    }
}

struct Escaper<'a, 'f> {
    f: &'a mut Formatter<'f>,
    margin: Option<&'a [u8]>,
    /// Line breaks wait for text, so that no line ends in a margin's blanks.
    breaks: usize,
}

impl Write for Escaper<'_, '_> {
    #[inline(never)]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut rest = text.chars();
        while let Some(c) = rest.next() {
            if let Some(margin) = self.margin {
                if c == '\n' || (c == '\r' && rest.as_str().as_bytes().first() == Some(&b'\n')) {
                    self.breaks += usize::from(c == '\n');
                    continue;
                }
                while self.breaks > 0 {
                    self.breaks -= 1;
                    let is_blank = self.breaks > 0;
                    start_line(self.f, if is_blank { margin.trim_ascii_end() } else { margin })?;
                }
            }
            if is_hazard(c) { write_escape(self.f, c) } else { self.f.write_char(c) }?;
        }
        Ok(())
    }
}

/// Writes a line break, and then the ASCII of `margin`.
#[inline(never)]
pub(super) fn start_line(f: &mut Formatter<'_>, margin: &[u8]) -> fmt::Result {
    f.write_char('\n')?;
    f.write_str(str::from_utf8(margin).unwrap_or_default())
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
