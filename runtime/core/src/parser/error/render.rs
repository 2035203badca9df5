//! What the report of a parse error shows.

use core::fmt::{self, Display, Formatter};

use crate::{Grammar, ParseError, Report};

impl<G: Grammar> ParseError<G> {
    /// The error in rustc's style, with its line, column, text and help.
    pub fn render<'a>(
        &'a self,
        file_name: impl Display,
        source: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> impl Display {
        Rendered { error: self, file_name, source: source.as_ref() }
    }
}

struct Rendered<'a, G: Grammar, N> {
    error: &'a ParseError<G>,
    file_name: N,
    source: &'a [u8],
}

impl<G: Grammar, N: Display> Display for Rendered<'_, G, N> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { error, file_name, source } = self;
        if let Some(error) = error.lex_error() {
            return error.render(file_name, source).fmt(f);
        }
        let (label, help) = (error.label(), error.help());
        let mut report = Report::new(file_name, source, error.span, error);
        if let Some(label) = &label {
            report = report.label(label);
        }
        if let Some(help) = &help {
            report = report.help(help);
        }
        Display::fmt(&report, f)
    }
}
