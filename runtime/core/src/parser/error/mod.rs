//! Why a parse failed.

pub(crate) mod advice;
#[cfg(feature = "miette")]
mod diagnostic;
pub(crate) mod expected;
pub(crate) mod grammar;
pub(crate) mod message;
mod render;

use core::fmt::{self, Debug, Display, Formatter};

use super::automaton::Terminal;
use crate::{LexError, Span};
use advice::Advice;
use expected::Expected;
use grammar::{Array, Grammar};
use message::{Mismatch, Unexpected};

/// What kind of fault a [`ParseError`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token, or the end of input, cannot stand where it does.
    Syntax,
    /// Some text is no token.
    Lexical,
    /// An action failed.
    Action,
    /// The stack would need more than `max_depth` symbols, or more memory than there is.
    TooDeep,
    /// A push parser was called after it had finished, or after a panic.
    Ended,
}

/// An error of the parser `G`. It borrows nothing from the input, and allocates nothing.
///
/// `Display` gives a one-line message, and [`render`](Self::render) shows the place as well.
pub struct ParseError<G: Grammar> {
    span: Span,
    expected: G::Set,
    cause: Cause<G::LexerError, G::ActionError>,
}

#[derive(Clone)]
enum Cause<L, A> {
    Syntax {
        found: Terminal,
        is_at_end: bool,
        advice: Advice,
    },
    Lexical(LexError<L>),
    /// `None` if the error was handed out already.
    Action(Option<A>),
    TooDeep {
        limit: usize,
    },
    Ended,
}

impl<G: Grammar> ParseError<G> {
    /// For the token at `span`, in a source of `length` bytes.
    pub(super) fn syntax(found: Terminal, span: Span, length: usize, expected: G::Set) -> Self {
        // The tokens that a layout adds at the end are empty, and more input would replace them.
        // Without a source there are none, and the user's own tokens may all have empty spans.
        let is_added = length > 0 && span == Span::new(length, length);
        let is_at_end = found.index() + 1 == G::NAMES.terminals.len() || is_added;
        Self { span, expected, cause: Cause::Syntax { found, is_at_end, advice: Advice::NONE } }
    }

    pub(super) fn lexical(error: LexError<G::LexerError>, expected: G::Set) -> Self {
        Self { span: error.span(), expected, cause: Cause::Lexical(error) }
    }

    pub(super) fn failed(error: G::ActionError, span: Span) -> Self {
        Self { span, expected: G::Set::ZEROED, cause: Cause::Action(Some(error)) }
    }

    pub(super) fn too_deep(limit: usize, span: Span) -> Self {
        Self { span, expected: G::Set::ZEROED, cause: Cause::TooDeep { limit } }
    }

    pub(super) fn ended(span: Span) -> Self {
        Self { span, expected: G::Set::ZEROED, cause: Cause::Ended }
    }

    /// A clone, but for an action's own error.
    pub(super) fn duplicate(&self) -> Self {
        let cause = match &self.cause {
            &Cause::Syntax { found, is_at_end, advice } => {
                Cause::Syntax { found, is_at_end, advice }
            }
            Cause::Lexical(error) => Cause::Lexical(error.clone()),
            Cause::Action(_) => Cause::Action(None),
            &Cause::TooDeep { limit } => Cause::TooDeep { limit },
            Cause::Ended => Cause::Ended,
        };
        Self { span: self.span, expected: self.expected, cause }
    }

    pub(super) fn advise(&mut self, repair: Advice) {
        if let Cause::Syntax { advice, .. } = &mut self.cause {
            *advice = repair;
        }
    }

    /// The offending token's span, or an empty one at the end of the input.
    /// For a failed action, the span of its alternative.
    pub fn span(&self) -> Span {
        self.span
    }

    /// What kind of fault this is.
    pub fn kind(&self) -> ErrorKind {
        match self.cause {
            Cause::Syntax { .. } => ErrorKind::Syntax,
            Cause::Lexical(_) => ErrorKind::Lexical,
            Cause::Action(_) => ErrorKind::Action,
            Cause::TooDeep { .. } => ErrorKind::TooDeep,
            Cause::Ended => ErrorKind::Ended,
        }
    }

    /// Whether more input could have helped, as a REPL asks.
    pub fn is_incomplete(&self) -> bool {
        match &self.cause {
            Cause::Syntax { is_at_end, .. } => *is_at_end,
            Cause::Lexical(error) => error.is_incomplete(),
            Cause::Action(_) | Cause::TooDeep { .. } | Cause::Ended => false,
        }
    }

    /// Exactly the tokens that could have been shifted at a syntax or lexical error, less those that
    /// only `fallback` or `split` would let in. Other errors expect nothing.
    pub fn expected(&self) -> Expected<G> {
        Expected::new(self.expected)
    }

    /// What the action failed with, if that is the cause.
    pub fn action_error(&self) -> Option<&G::ActionError> {
        if let Cause::Action(error) = &self.cause { error.as_ref() } else { None }
    }

    /// What the action failed with, if that is the cause.
    pub fn into_action_error(self) -> Option<G::ActionError> {
        if let Cause::Action(error) = self.cause { error } else { None }
    }

    /// The lexical error, if that is the cause.
    pub fn lex_error(&self) -> Option<&LexError<G::LexerError>> {
        if let Cause::Lexical(error) = &self.cause { Some(error) } else { None }
    }

    /// The repair that recovery made, such as ``insert `)` ``, if it made one.
    pub fn help(&self) -> Option<impl Display> {
        match self.cause {
            Cause::Syntax { found, advice, .. } => advice.worded(self.mismatch(found)),
            _ => None,
        }
    }

    fn mismatch(&self, found: Terminal) -> Mismatch<'_> {
        Mismatch { names: G::NAMES, expected: self.expected.as_ref(), found }
    }

    /// The words beside the carets.
    fn label(&self) -> Option<Unexpected<'static>> {
        match self.cause {
            Cause::Syntax { found, .. } => Some(Unexpected(G::NAMES.terminals[found.index()])),
            _ => None,
        }
    }
}

impl<G: Grammar> Display for ParseError<G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (&self.cause, G::action_error_describer()) {
            (Cause::Syntax { found, .. }, _) => self.mismatch(*found).fmt(f),
            (Cause::Lexical(error), _) => Display::fmt(error, f),
            (Cause::Action(Some(error)), Some(describe)) => describe(error, f),
            (Cause::Action(Some(_)), None) => f.write_str("an action failed"),
            (Cause::Action(None) | Cause::Ended, _) => f.write_str("the parse has already ended"),
            (Cause::TooDeep { limit }, _) => {
                write!(f, "nested too deeply: the parser's limit is {limit} symbols")
            }
        }
    }
}

impl<G: Grammar> Debug for ParseError<G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParseError")
            .field("kind", &self.kind())
            .field("span", &self.span)
            .field("message", &format_args!("{self}"))
            .finish()
    }
}

/// It displays as an action's or a callback's error does, so its source is that error's source.
impl<G: Grammar> core::error::Error for ParseError<G> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self.lex_error() {
            Some(error) => error.source(),
            None => (G::action_error_details().source)(self.action_error()?),
        }
    }
}

impl<G: Grammar<ActionError: Clone>> Clone for ParseError<G> {
    fn clone(&self) -> Self {
        Self { span: self.span, expected: self.expected, cause: self.cause.clone() }
    }
}

impl<G: Grammar<ActionError: PartialEq>> PartialEq for ParseError<G> {
    fn eq(&self, other: &Self) -> bool {
        let is_same_cause = match (&self.cause, &other.cause) {
            (Cause::Syntax { found: left, .. }, Cause::Syntax { found: right, .. }) => {
                left == right
            }
            (Cause::Lexical(left), Cause::Lexical(right)) => left == right,
            (Cause::Action(left), Cause::Action(right)) => left == right,
            _ => self.kind() == other.kind(),
        };
        self.span == other.span && is_same_cause && self.expected().eq(other.expected())
    }
}

impl<G: Grammar<ActionError: Eq>> Eq for ParseError<G> {}
