//! Why a parse failed.

pub(crate) mod advice;
#[cfg(feature = "miette")]
mod diagnostic;
pub(crate) mod expected;
pub(crate) mod grammar;
pub(crate) mod message;
pub(crate) mod note;
mod render;

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
use core::fmt::{self, Debug, Display, Formatter};

use super::automaton::{Ambiguity, Tables, Terminal};
use crate::{LexError, Position, Span};
#[cfg(feature = "alloc")]
use advice::Advice;
use advice::{Edit, Opener, Words};
use expected::{Expected, ExpectedToken};
use grammar::{Array, Grammar};
use message::{Mismatch, Tie, TooForked, Unexpected};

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
    /// The stack would need more than `max_depth` symbols, or more memory than there is. Or a fork
    /// has passed its limit.
    TooDeep,
    /// A push parser was called after it had finished, or after a panic.
    Ended,
    /// A tree was asked for a source of 4 GiB or more.
    TooLarge,
    /// A fork has two valid readings, and neither wins.
    Ambiguous,
}

/// An error of the parser `G`. It borrows nothing from the input. Only advice is allocated, and a plain
/// [`parse`](crate::Parse::parse) gives none.
///
/// `Display` gives a one-line message, and [`render`](Self::render) shows the place as well.
pub struct ParseError<G: Grammar> {
    span: Span,
    expected: G::Set,
    cause: Cause<G::LexerError, G::ActionError>,
    #[cfg(feature = "alloc")]
    advice: Option<Box<Advice>>,
}

enum Cause<L, A> {
    Syntax {
        found: Terminal,
        is_at_end: bool,
        opener: Option<Opener>,
    },
    Lexical(LexError<L>),
    /// `None` if the error was handed out already.
    Action(Option<A>),
    TooDeep {
        limit: usize,
    },
    /// What each reading does where they part: the rule and symbols that it reduces, or nothing for a shift.
    Ambiguous([Option<&'static str>; 2]),
    TooForked,
    Ended,
    #[cfg_attr(not(feature = "tree"), expect(dead_code))]
    TooLarge,
}

impl<G: Grammar> ParseError<G> {
    fn new(span: Span, expected: G::Set, cause: Cause<G::LexerError, G::ActionError>) -> Self {
        Self {
            span,
            expected,
            cause,
            #[cfg(feature = "alloc")]
            advice: None,
        }
    }

    pub(super) fn syntax(found: Terminal, span: Span, is_at_end: bool, expected: G::Set) -> Self {
        Self::new(span, expected, Cause::Syntax { found, is_at_end, opener: None })
    }

    /// For a token in a source of `length` bytes.
    pub(super) fn refusal(found: Terminal, span: Span, length: usize, expected: G::Set) -> Self {
        // The tokens that a layout adds at the end are empty, and more input would replace them.
        // Without a source there are none, and the user's own tokens may all have empty spans.
        let is_added = length > 0 && span == Span::new(length, length);
        Self::syntax(
            found,
            span,
            found.index() + 1 == G::NAMES.terminals.len() || is_added,
            expected,
        )
    }

    pub(super) fn lexical(error: LexError<G::LexerError>, expected: G::Set) -> Self {
        Self::new(error.span(), expected, Cause::Lexical(error))
    }

    pub(super) fn failed(error: G::ActionError, span: Span) -> Self {
        Self::new(span, G::Set::ZEROED, Cause::Action(Some(error)))
    }

    pub(super) fn too_deep(limit: usize, span: Span) -> Self {
        Self::new(span, G::Set::ZEROED, Cause::TooDeep { limit })
    }

    /// `tables` are the ones that ran.
    pub(super) fn ambiguous(Ambiguity { span, entries }: Ambiguity, tables: &Tables<'_>) -> Self {
        let deeds = entries
            .map(|entry| tables.only_reduces(entry).then(|| G::PRODUCTIONS[entry.production()]));
        Self::new(span, G::Set::ZEROED, Cause::Ambiguous(deeds))
    }

    pub(super) fn too_forked(span: Span) -> Self {
        Self::new(span, G::Set::ZEROED, Cause::TooForked)
    }

    pub(super) fn ended(span: Span) -> Self {
        Self::new(span, G::Set::ZEROED, Cause::Ended)
    }

    #[cfg(feature = "tree")]
    pub(super) fn too_large() -> Self {
        Self::new(Span::default(), G::Set::ZEROED, Cause::TooLarge)
    }

    /// A clone, with what `action` makes of an action's own error.
    fn copy(&self, action: impl Fn(&G::ActionError) -> Option<G::ActionError>) -> Self {
        let cause = match &self.cause {
            &Cause::Syntax { found, is_at_end, opener } => {
                Cause::Syntax { found, is_at_end, opener }
            }
            Cause::Lexical(error) => Cause::Lexical(error.clone()),
            Cause::Action(error) => Cause::Action(error.as_ref().and_then(action)),
            &Cause::TooDeep { limit } => Cause::TooDeep { limit },
            &Cause::Ambiguous(deeds) => Cause::Ambiguous(deeds),
            Cause::TooForked => Cause::TooForked,
            Cause::Ended => Cause::Ended,
            Cause::TooLarge => Cause::TooLarge,
        };
        Self {
            #[cfg(feature = "alloc")]
            advice: self.advice.clone(),
            ..Self::new(self.span, self.expected, cause)
        }
    }

    /// A clone, but for an action's own error.
    pub(super) fn duplicate(&self) -> Self {
        self.copy(|_| None)
    }

    pub(super) fn expected_set(&self) -> &[u8] {
        self.expected.as_ref()
    }

    pub(super) fn set_opener(&mut self, known: Option<Opener>) {
        if let Cause::Syntax { opener, .. } = &mut self.cause {
            *opener = known.or(*opener);
        }
    }

    /// The offending token's span, or an empty one at the end of the input.
    /// For a failed action, the span of its alternative, or the one given to `fail!`.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The line and column of the span's start, for an error from a stream, whose text is gone.
    ///
    /// Other errors give `None`. So may one for which `fail!` names a place long past, unless one
    /// of the symbols that the parser still had starts there.
    pub fn position(&self) -> Option<Position> {
        #[cfg(feature = "alloc")]
        if let Some(position) = self.advice.as_ref().and_then(|advice| advice.position) {
            return Some(position);
        }
        self.lex_error()?.position()
    }

    /// What kind of fault this is.
    pub fn kind(&self) -> ErrorKind {
        match self.cause {
            Cause::Syntax { .. } => ErrorKind::Syntax,
            Cause::Lexical(_) => ErrorKind::Lexical,
            Cause::Action(_) => ErrorKind::Action,
            Cause::TooDeep { .. } | Cause::TooForked => ErrorKind::TooDeep,
            Cause::Ambiguous(_) => ErrorKind::Ambiguous,
            Cause::Ended => ErrorKind::Ended,
            Cause::TooLarge => ErrorKind::TooLarge,
        }
    }

    /// Whether more input could have helped, as a REPL asks.
    pub fn is_incomplete(&self) -> bool {
        match &self.cause {
            Cause::Syntax { is_at_end, .. } => *is_at_end,
            Cause::Lexical(error) => error.is_incomplete(),
            _ => false,
        }
    }

    /// Exactly the tokens that could have been shifted at a syntax or lexical error, less those that
    /// only `fallback` or `split` would let in. Other errors expect nothing.
    pub fn expected(&self) -> Expected<G> {
        Expected::new(self.expected)
    }

    /// The token that cannot stand where it does, or the end of input. Only a syntax error has one.
    pub fn found(&self) -> Option<ExpectedToken> {
        let Cause::Syntax { found, .. } = self.cause else { return None };
        Some(ExpectedToken::new::<G>(found.index()))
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

    /// The token that opened what is left unclosed, where that is known.
    ///
    /// [`errors`](crate::Parse::errors) knows every opener. Other ways of running know them only if
    /// an action of the grammar can fail or asks for a span.
    pub fn opener(&self) -> Option<Span> {
        self.opened().map(|opener| opener.span)
    }

    fn opened(&self) -> Option<Opener> {
        if let Cause::Syntax { opener, .. } = self.cause { opener } else { self.words().opener }
    }

    /// The repair that recovery made, such as ``insert `)` ``, if it can be trusted.
    pub fn help(&self) -> Option<impl Display> {
        self.words().help
    }

    /// The same advice as changes to the source. They are in order and do not overlap, also across
    /// the errors of one text. There are none if no advice is given.
    pub fn edits(&self) -> impl Iterator<Item = Edit<'_>> + Clone {
        #[cfg(feature = "alloc")]
        let edits = self.advice.iter().flat_map(|advice| &advice.edits);
        #[cfg(feature = "alloc")]
        return edits.map(|(span, text)| Edit { span: *span, text: text.as_deref() });
        #[cfg(not(feature = "alloc"))]
        core::iter::empty()
    }

    fn words(&self) -> Words<'_> {
        #[cfg(feature = "alloc")]
        if let Some(advice) = &self.advice {
            return advice.words();
        }
        Words::default()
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

#[cfg(feature = "alloc")]
impl<G: Grammar> ParseError<G> {
    pub(super) fn advise(&mut self, mut advice: Advice, opener: Option<Opener>) {
        advice.opener = opener.filter(|_| self.kind() == ErrorKind::Lexical);
        self.advice = (advice != Advice::default()).then(|| Box::new(advice));
        self.set_opener(opener);
    }

    /// Keeps the line and column that `locate` gives for an offset, unless the error has them.
    pub(super) fn locate(&mut self, locate: &mut dyn FnMut(usize) -> Option<Position>) {
        let Some(position) = self.position().or_else(|| locate(self.span.start)) else { return };
        self.advice.get_or_insert_default().position = Some(position);
        if let Cause::Lexical(error) = &mut self.cause {
            error.set_position(Some(position));
        }
    }

    pub(super) fn over(self, span: Span) -> Self {
        Self { span, ..self }
    }

    /// What a refused token was read as.
    pub(super) fn refused(&self) -> Option<Terminal> {
        if let Cause::Syntax { found, .. } = self.cause { Some(found) } else { None }
    }
}

impl<G: Grammar> Display for ParseError<G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(title) = self.words().title {
            return f.write_str(title);
        }
        match (&self.cause, G::action_error_describer()) {
            (Cause::Syntax { found, .. }, _) => self.mismatch(*found).fmt(f),
            (Cause::Lexical(error), _) => Display::fmt(error, f),
            (Cause::Action(Some(error)), Some(describe)) => describe(error, f),
            (Cause::Action(Some(_)), None) => f.write_str("an action failed"),
            (Cause::Action(None) | Cause::Ended, _) => f.write_str("the parse has already ended"),
            (Cause::Ambiguous(deeds), _) => Tie(*deeds).fmt(f),
            (Cause::TooForked, _) => TooForked.fmt(f),
            (Cause::TooLarge, _) => f.write_str("too large for a tree: the limit is 4 GiB"),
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
        self.copy(|error| Some(error.clone()))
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
        self.span == other.span
            && is_same_cause
            && self.expected().remaining().eq(other.expected().remaining())
    }
}

impl<G: Grammar<ActionError: Eq>> Eq for ParseError<G> {}
