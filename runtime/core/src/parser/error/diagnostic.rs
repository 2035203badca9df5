//! The `miette` feature.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan, Severity, SourceCode};

use super::message::Unclosed;
use crate::{Grammar, LexError, ParseError, Span};

type Text<'a> = Option<Box<dyn Display + 'a>>;
type Labels<'a> = Option<Box<dyn Iterator<Item = LabeledSpan> + 'a>>;

/// The methods that only pass on what `self.inner()` has.
macro_rules! pass_on {
    () => {
        fn code(&self) -> Text<'_> {
            self.inner()?.code()
        }

        fn severity(&self) -> Option<Severity> {
            self.inner()?.severity()
        }

        fn url(&self) -> Text<'_> {
            self.inner()?.url()
        }

        fn source_code(&self) -> Option<&dyn SourceCode> {
            self.inner()?.source_code()
        }

        fn related(&self) -> Option<Box<dyn Iterator<Item = &dyn Diagnostic> + '_>> {
            self.inner()?.related()
        }

        fn diagnostic_source(&self) -> Option<&dyn Diagnostic> {
            self.inner()?.diagnostic_source()
        }
    };
}

impl<G: Grammar> ParseError<G> {
    /// The user's error, if it is a diagnostic.
    fn inner(&self) -> Option<&dyn Diagnostic> {
        match self.lex_error() {
            Some(error) => error.inner(),
            None => (G::action_error_details().diagnostic)(self.action_error()?),
        }
    }
}

impl<G: Grammar> Diagnostic for ParseError<G> {
    pass_on!();

    fn help(&self) -> Text<'_> {
        let own = self.inner().and_then(Diagnostic::help);
        let help = own.or_else(|| Some(Box::new(ParseError::help(self)?)));
        // miette has no notes.
        let Some(note) = self.words().note.or(self.note()) else { return help };
        Some(Box::new(help.map_or_else(|| note.into(), |help| alloc::format!("{help}\n{note}"))))
    }

    fn labels(&self) -> Labels<'_> {
        if let Some(error) = self.lex_error() {
            return error.labels();
        }
        let mut span = self.span();
        // miette draws nothing at the very end of a source, so point at the last byte.
        if self.is_incomplete() && span.is_empty() {
            span.start = span.start.saturating_sub(1);
        }
        let (words, opened) = (self.words(), self.opened());
        let own = self.label().filter(|_| words.title.is_none()).map(|label| label.to_string());
        let opened = opened
            .map(|it| (it.span, Unclosed(G::NAMES.terminals[it.terminal.index()]).to_string()));
        let others =
            opened.into_iter().chain(words.elsewhere.map(|(span, text)| (span, text.into())));
        let others =
            others.map(|(span, text)| LabeledSpan::new(Some(text), span.start, span.len()));
        Some(Box::new(
            labels(span, words.label.map(String::from).or(own), self.inner())?.chain(others),
        ))
    }
}

impl<E> LexError<E> {
    /// The user's error, if it is a diagnostic.
    fn inner(&self) -> Option<&dyn Diagnostic> {
        let (error, details) = self.user_details()?;
        (details.diagnostic)(error)
    }
}

impl<E> Diagnostic for LexError<E> {
    pass_on!();

    fn help(&self) -> Text<'_> {
        self.inner()?.help()
    }

    fn labels(&self) -> Labels<'_> {
        labels(self.span(), self.label().map(|&label| label.into()), self.inner())
    }
}

/// The user's labels, after one for `span` unless they already say where the error is.
fn labels(span: Span, text: Option<String>, inner: Option<&dyn Diagnostic>) -> Labels<'static> {
    let mut labels: Vec<_> = inner.and_then(Diagnostic::labels).into_iter().flatten().collect();
    let is_placed = labels.iter().any(|label| {
        label.primary()
            || label.offset() == span.start
            || (span.start..span.end).contains(&label.offset())
    });
    // A source that the user's error brings along may be another text than the one parsed.
    if !is_placed && inner.and_then(Diagnostic::source_code).is_none() {
        labels.insert(0, LabeledSpan::new_primary_with_span(text, (span.start, span.len())));
    }
    Some(Box::new(labels.into_iter()))
}
