//! Each way to run a parser, with its outcome in a form that can be compared.

use tablature::{ErrorKind, Grammar, LexError, ParseError, Push, Span};

use crate::languages::contextual::{Contextual, Relexing};
use crate::languages::guarded::{Guarded, GuardedResuming};
use crate::languages::layers::Layers;
use crate::languages::resuming::Resuming;
use crate::languages::soft::Soft;
use crate::languages::token::Token;
use crate::support::expected;

/// All that an error tells.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub kind: ErrorKind,
    pub span: Span,
    pub message: String,
    pub expected: String,
    pub is_incomplete: bool,
    pub help: Option<String>,
    pub note: Option<&'static str>,
}

impl<G: Grammar> From<ParseError<G>> for Fault {
    fn from(error: ParseError<G>) -> Self {
        Self {
            kind: error.kind(),
            span: error.span(),
            message: error.to_string(),
            expected: expected(&error),
            is_incomplete: error.is_incomplete(),
            help: error.help().map(|help| help.to_string()),
            note: error.note(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub result: Result<String, Fault>,
    /// What `recover` was handed.
    pub reported: Vec<Fault>,
}

pub type Lexed<'s> = (Result<Token<'s>, LexError>, Span);

#[derive(Clone, Copy)]
pub enum Input<'t, 's> {
    Text,
    Tokens(&'t [Lexed<'s>]),
    /// They hold no lexical error.
    Fed(&'t [Lexed<'s>]),
}

#[derive(Clone, Copy)]
pub struct Steps {
    pub trace: bool,
    pub recover: bool,
}

pub trait Language: Grammar + Sized {
    fn run<'s>(text: &'s str, input: Input<'_, 's>, steps: Steps) -> Outcome;

    fn push(text: &str) -> impl Push<Self, Token<'_>, String>;
}

pub fn feed_all<'s, G: Grammar>(
    parser: &mut dyn Push<G, Token<'s>, String>,
    tokens: &[Lexed<'s>],
) -> Result<String, ParseError<G>> {
    tokens.iter().try_for_each(|(token, span)| parser.feed(token.clone().unwrap(), *span))?;
    parser.finish()
}

/// Each step changes the type of a `Parse`, and users cannot name its bounds: hence macros.
macro_rules! start {
    ($parse:expr, $text:ident, $input:ident) => {
        match $input {
            Input::Text => $parse.parse($text),
            Input::Tokens(tokens) => $parse.parse_tokens($text, tokens.iter().cloned()),
            Input::Fed(tokens) => feed_all(&mut $parse.push($text), tokens),
        }
    };
}

macro_rules! languages {
    ($($parser:ty),*) => {$(
        impl Language for $parser {
            fn run<'s>(text: &'s str, input: Input<'_, 's>, steps: Steps) -> Outcome {
                let mut reported = Vec::new();
                let report = |error: ParseError<Self>| reported.push(error.into());
                let parse = Self::program();
                let result = match (steps.trace, steps.recover) {
                    (false, false) => start!(parse, text, input),
                    (true, false) => start!(parse.trace(drop), text, input),
                    (false, true) => start!(parse.recover(report), text, input),
                    (true, true) => start!(parse.trace(drop).recover(report), text, input),
                };
                Outcome { result: result.map_err(Fault::from), reported }
            }

            fn push(text: &str) -> impl Push<Self, Token<'_>, String> {
                Self::program().push(text)
            }
        }
    )*};
}

languages!(Layers, Soft, Resuming, Guarded, GuardedResuming, Contextual, Relexing);
