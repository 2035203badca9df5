//! All the errors of one input.

use std::fmt::{self, Display, Formatter};

use tablature::{ErrorKind, Grammar, ParseError};

/// A file with more errors than this is in some other language, and the rest are only counted.
const MOST_SHOWN: usize = 1000;

/// Rendered errors, each of which starts with `error`.
#[derive(Debug)]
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

/// The value of a parse under `recover`, or the errors it `recovered` from and any fatal one.
pub fn all_errors<T, P: Grammar>(
    result: Result<T, ParseError<P>>,
    mut recovered: Vec<ParseError<P>>,
) -> Result<T, Vec<ParseError<P>>> {
    match result {
        Ok(value) if recovered.is_empty() => return Ok(value),
        Err(fatal) if !matches!(fatal.kind(), ErrorKind::Syntax | ErrorKind::Lexical) => {
            recovered.push(fatal);
        }
        _ => {}
    }
    Err(recovered)
}
