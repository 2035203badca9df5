//! What `render` gives. Each error says in its own module how this displays.

use core::fmt::Display;

use super::Report;
use super::position::Locate;
use crate::Span;

/// An error `E` with its source and the file name `N`, which displays as a [`Report`] does.
///
/// [`ParseError::render`](crate::ParseError::render) and
/// [`LexError::render`](crate::LexError::render) make it.
// It is not `Debug`, which would make a call of `.fmt(f)` on it ambiguous.
pub struct Rendered<'a, E, N> {
    pub(crate) error: &'a E,
    pub(crate) source: &'a [u8],
    file_name: N,
    index: Option<&'a dyn Locate>,
}

impl<'a, E: Display, N: Display> Rendered<'a, E, N> {
    pub(crate) fn new(error: &'a E, file_name: N, source: &'a [u8]) -> Self {
        Self { error, source, file_name, index: None }
    }

    /// Looks lines and columns up in the index of the source, so that the time to display the
    /// error does not grow with the source. The text is the same.
    #[cfg(feature = "alloc")]
    #[must_use = "a report does nothing until it is displayed"]
    pub fn lines(self, lines: &'a super::Lines) -> Self {
        Self { index: lines.for_source(self.source), ..self }
    }

    /// A report of the error's message, to which its labels, notes and help are still to be added.
    pub(crate) fn report(&self, span: Span) -> Report<'_> {
        let mut report = Report::new(&self.file_name, self.source, span, self.error);
        report.index = self.index;
        report
    }
}
