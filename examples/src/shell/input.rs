//! Source files, as people save them.

use std::fmt::Display;
use std::fs;
use std::path::Path;

use tablature::{Grammar, Lines, ParseError, Report};

use super::Failure;
use super::fix::{fixed, fixed_lossy};

/// A text to parse, and the name that errors call it by.
pub struct Input {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Input {
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.replace(char::is_control, "\u{fffd}"), bytes: bytes.into() }
    }

    /// Reads a file. Lexers see to line ends and UTF-8's byte-order mark themselves.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let mut input = Self::new(&path.to_string_lossy(), []);
        let refuse = |cause: &dyn Display| {
            Failure::plain(format_args!("cannot read {}: {cause}", input.name))
        };
        let bytes = fs::read(path).map_err(|error| refuse(&error))?;
        if let Some(encoding) = wide_encoding(&bytes) {
            return Err(refuse(&format_args!("it seems to be {encoding}; save it as UTF-8")));
        }
        input.bytes = bytes;
        Ok(input)
    }

    /// The bytes as text, for a language that asks for UTF-8.
    pub fn text(&self) -> Result<&str, Failure> {
        str::from_utf8(&self.bytes).map_err(|error| {
            let at = error.valid_up_to();
            let report = Report::new(&self.name, &self.bytes, at..at + 1, &"invalid UTF-8");
            Failure::of([report.help(&"save the file as UTF-8")])
        })
    }

    /// Renders errors that a parser found in this input.
    pub fn failure<P: Grammar>(&self, errors: &[ParseError<P>]) -> Failure {
        Failure { fixed: Some(fixed(&self.bytes, errors)), ..self.rendered(&self.bytes, errors) }
    }

    /// Renders errors that a parser found in `String::from_utf8_lossy` of this input.
    pub fn lossy_failure<P: Grammar>(&self, errors: &[ParseError<P>]) -> Failure {
        let failure = self.rendered(String::from_utf8_lossy(&self.bytes).as_bytes(), errors);
        Failure { fixed: Some(fixed_lossy(&self.bytes, errors)), ..failure }
    }

    fn rendered<P: Grammar>(&self, source: &[u8], errors: &[ParseError<P>]) -> Failure {
        // Without the index, each error would count lines from the start.
        let lines = Lines::new(source);
        Failure::of(errors.iter().map(|error| error.render(&self.name, source).lines(&lines)))
    }
}

/// Knows UTF-16 and UTF-32 by a byte-order mark, or by the zeros around a first ASCII character.
fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Some("UTF-32"),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => Some("UTF-16"),
        [1..=0x7F, 0, ..] | [0, 1..=0x7F, ..] if bytes.len().is_multiple_of(2) => Some("UTF-16"),
        _ => None,
    }
}
