//! The ways to find a parser's errors, behind plain functions.

use tablature::{ErrorKind, Grammar, ParseError, Span};

/// An error of any parser.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub kind: ErrorKind,
    pub span: Span,
    pub message: String,
    pub opener: Option<Span>,
    pub edits: Vec<(Span, Option<String>)>,
}

impl<G: Grammar> From<ParseError<G>> for Fault {
    fn from(error: ParseError<G>) -> Self {
        Self {
            kind: error.kind(),
            span: error.span(),
            message: error.to_string(),
            opener: error.opener(),
            edits: error.edits().map(|edit| (edit.span(), edit.text().map(Into::into))).collect(),
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Recovered {
    pub result: Result<(), Fault>,
    /// What the closure was handed.
    pub reported: Vec<Fault>,
}

pub struct Ways {
    pub parse: fn(&str) -> Result<(), Fault>,
    pub errors: fn(&str) -> Vec<Fault>,
    pub recover: fn(&str) -> Recovered,
    /// Breaks once it has been handed so many errors.
    pub try_recover: fn(&str, usize) -> Recovered,
}

/// The [`Ways`] of an entry point. Users cannot name the bounds of a `Parse`: hence a macro.
#[macro_export]
macro_rules! ways {
    ($parse:expr) => {{
        use std::ops::ControlFlow::{Break, Continue};

        use $crate::promises::{Fault, Recovered, Ways};

        Ways {
            parse: |text| $parse.parse(text).map(drop).map_err(Fault::from),
            errors: |text| $parse.errors(text).into_iter().map(Fault::from).collect(),
            recover: |text| {
                let mut reported = Vec::new();
                let result = $parse.recover(|error| reported.push(error.into())).parse(text);
                Recovered { result: result.map(drop).map_err(Fault::from), reported }
            },
            try_recover: |text, count| {
                let mut reported = Vec::new();
                let parse = $parse.try_recover(|error| {
                    reported.push(error.into());
                    if reported.len() < count { Continue(()) } else { Break(()) }
                });
                let result = parse.parse(text).map(drop).map_err(Fault::from);
                Recovered { result, reported }
            },
        }
    }};
}
