//! What recovery has to say of an error.

#![allow(missing_docs)]

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

use core::fmt::{self, Display};

use super::message::Unclosed;
use crate::parser::automaton::Terminal;
use crate::{Report, Span};

/// One change to the source that an error advises. It borrows from the error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edit<'e> {
    pub(super) span: Span,
    pub(super) text: Option<&'e str>,
}

impl<'e> Edit<'e> {
    /// The text to replace. It is empty for an insertion.
    pub fn span(&self) -> Span {
        self.span
    }

    /// What to put there, with any blanks that it needs. `None` for a token with no fixed spelling.
    pub fn text(&self) -> Option<&'e str> {
        self.text
    }
}

/// The token that opened what is left unclosed.
#[derive(Clone, Copy, PartialEq)]
pub struct Opener {
    pub span: Span,
    pub terminal: Terminal,
}

#[cfg(feature = "alloc")]
#[derive(Clone, Default, PartialEq)]
pub struct Advice {
    pub edits: Vec<(Span, Option<String>)>,
    pub help: Option<String>,
    pub note: Option<String>,
    /// The message, if the error was moved from where the parse failed.
    pub title: Option<String>,
    /// The words for the place of the first edit, if they are not "unexpected" and a name.
    pub label: Option<String>,
    /// Whether the error's span was moved to the slip, so that the label is its own.
    pub is_at_slip: bool,
    /// Whether the first edit lies some way before the error's span, and gets the label.
    pub is_elsewhere: bool,
    /// That of a lexical error, which has no room for one itself.
    pub opener: Option<Opener>,
    /// That of an error from a stream. Here it takes no room in other errors.
    pub position: Option<crate::Position>,
}

#[cfg(feature = "alloc")]
impl Advice {
    pub fn new(edits: Vec<(Span, Option<String>)>, help: String) -> Self {
        Self { edits, help: Some(help), ..Self::default() }
    }

    pub fn words(&self) -> Words<'_> {
        let label = self.label.as_deref();
        let place = self.edits.first().map(|edit| edit.0).filter(|_| self.is_elsewhere);
        Words {
            title: self.title.as_deref(),
            label: label.filter(|_| self.is_at_slip),
            elsewhere: place.map(|place| (place, label.unwrap_or("the mistake is here"))),
            note: self.note.as_deref(),
            help: self.help.as_deref(),
            opener: self.opener,
        }
    }
}

/// What advice adds to a report.
#[derive(Clone, Copy, Default)]
pub struct Words<'a> {
    pub opener: Option<Opener>,
    pub title: Option<&'a str>,
    pub label: Option<&'a str>,
    /// The place of the first edit, and its label, if the error is at another.
    pub elsewhere: Option<(Span, &'a str)>,
    pub note: Option<&'a str>,
    pub help: Option<&'a str>,
}

impl Words<'_> {
    /// Shows the report of an error with these words, its own label, its opener and its `#[note]`.
    pub fn annotate(
        self,
        report: Report<'_>,
        label: Option<&dyn Display>,
        opener: Option<&(Span, Unclosed<'_>)>,
        note: Option<&str>,
        show: &mut dyn FnMut(Report<'_>) -> fmt::Result,
    ) -> fmt::Result {
        let (mut report, elsewhere): (Report<'_>, _) = (report, self.elsewhere);
        let opener = opener.map(|(span, words)| (*span, words as &dyn Display));
        let elsewhere = elsewhere.as_ref().map(|(span, words)| (*span, words as &dyn Display));
        let (labels, notes) =
            (present([opener, elsewhere]), present([text(&self.note), text(&note)]));
        if let Some(label) = text(&self.label).or(label.filter(|_| self.title.is_none())) {
            report = report.label(label);
        }
        if let Some(help) = text(&self.help) {
            report = report.help(help);
        }
        let labels = labels.as_ref().map_or(&[][..], |(labels, count)| &labels[..*count]);
        show(
            report
                .labels(labels)
                .notes(notes.as_ref().map_or(&[], |(notes, count)| &notes[..*count])),
        )
    }
}

fn text<'a>(text: &'a Option<&str>) -> Option<&'a dyn Display> {
    text.as_ref().map(|text| text as _)
}

/// Those of two things that are there, in front, and their number.
fn present<T: Copy>([first, second]: [Option<T>; 2]) -> Option<([T; 2], usize)> {
    let count = usize::from(first.is_some()) + usize::from(second.is_some());
    Some(([first.or(second)?, second.or(first)?], count))
}
