//! Named texts, and stretches of them.

use std::ops::Range;
use std::rc::Rc;

/// The content of a file, without its byte-order mark and with LF for CRLF, as rustc sees it.
#[derive(Debug)]
pub struct Text {
    pub name: String,
    pub content: String,
    line_starts: Vec<usize>,
}

impl Text {
    pub fn new(name: impl Into<String>, content: &str) -> Rc<Self> {
        let content = content.strip_prefix('\u{feff}').unwrap_or(content).replace("\r\n", "\n");
        let later_lines = content.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = [0].into_iter().chain(later_lines).collect();
        Rc::new(Self { name: name.into(), content, line_starts })
    }

    pub fn at(self: &Rc<Self>, range: Range<usize>) -> Location {
        Location { text: Rc::clone(self), range }
    }

    /// The line of a byte, counted from 1.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The whole lines that `range` touches.
    pub fn lines_around(&self, range: Range<usize>) -> Range<usize> {
        let end = self.line_starts.get(self.line_of(range.end)).copied();
        self.line_starts[self.line_of(range.start) - 1]..end.unwrap_or(self.content.len())
    }
}

#[derive(Clone, Debug)]
pub struct Location {
    pub text: Rc<Text>,
    pub range: Range<usize>,
}

impl Location {
    pub fn line(&self) -> usize {
        self.text.line_of(self.range.start)
    }

    /// The text, on one line.
    pub fn excerpt(&self) -> String {
        self.text.content[self.range.clone()].lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }

    /// In characters, counted from 1.
    pub fn column(&self) -> usize {
        let line = self.text.lines_around(self.range.clone()).start;
        self.text.content[line..self.range.start].chars().count() + 1
    }
}

impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}", self.text.name, self.line())
    }
}

/// Whether the bytes look like UTF-16, which some Windows tools write by default.
pub fn is_utf16(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..=255, 0, 1..=255, 0, ..])
}

/// "1 rule", "2 rules".
pub fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
