//! All the errors of one input.

use std::fmt::{self, Display, Formatter};

/// A file with more errors than this is in some other language, and the rest are only counted.
const MOST_SHOWN: usize = 1000;

/// Rendered errors, each of which starts with `error`.
#[derive(Debug, Default)]
pub struct Failure {
    pub shown: Vec<String>,
    pub left_out: usize,
    /// The input with the parser's advice taken, if the errors are a parser's.
    pub fixed: Option<Vec<u8>>,
}

impl Failure {
    pub fn of(errors: impl IntoIterator<Item: Display>) -> Self {
        let mut errors = errors.into_iter();
        let shown = errors.by_ref().take(MOST_SHOWN).map(|error| error.to_string()).collect();
        Self { shown, left_out: errors.count(), fixed: None }
    }

    pub fn push(&mut self, error: impl Display) {
        match self.shown.len() {
            MOST_SHOWN => self.left_out += 1,
            _ => self.shown.push(error.to_string()),
        }
    }

    /// An error that has no place in a source.
    pub fn plain(message: impl Display) -> Self {
        Self::of([format!("error: {message}")])
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.shown.join("\n\n"))?;
        if self.left_out > 0 {
            writeln!(f, "\nnote: {} more errors are not shown", self.left_out)?;
        }
        Ok(())
    }
}
