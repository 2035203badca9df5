//! What the report of a parse error shows.

use core::fmt::{self, Display, Formatter};

use super::message::Unclosed;
use crate::{Grammar, ParseError, Rendered};

impl<G: Grammar> ParseError<G> {
    /// The error in rustc's style, with its line, column, text, notes and help.
    pub fn render<'a, N: Display>(
        &'a self,
        file_name: N,
        source: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Rendered<'a, Self, N> {
        Rendered::new(self, file_name, source.as_ref())
    }
}

impl<G: Grammar, N: Display> Display for Rendered<'_, ParseError<G>, N> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let error = self.error;
        let (words, label, opened) = (error.words(), error.label(), error.opened());
        let opened = opened.map(|it| (it.span, Unclosed(G::NAMES.terminals[it.terminal.index()])));
        let mut report = self.report(error.span);
        if let Some(error) = error.lex_error() {
            report = error.annotate(report, self.source);
        }
        let label = label.as_ref().map(|it| it as &dyn Display);
        words.annotate(report, label, opened.as_ref(), error.note(), &mut |it| Display::fmt(&it, f))
    }
}
