//! The `miette` feature.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan};

use crate::{Grammar, LexError, ParseError, Span};

type Labels = Option<Box<dyn Iterator<Item = LabeledSpan>>>;

fn labels(span: Span, text: Option<String>) -> Labels {
    Some(Box::new(core::iter::once(LabeledSpan::new_primary_with_span(
        text,
        (span.start, span.len()),
    ))))
}

impl<G: Grammar> Diagnostic for ParseError<G> {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(ParseError::help(self)?))
    }

    fn labels(&self) -> Labels {
        labels(self.span(), self.label().map(|label| label.to_string()))
    }
}

impl<E> Diagnostic for LexError<E> {
    fn labels(&self) -> Labels {
        labels(self.span(), None)
    }
}
