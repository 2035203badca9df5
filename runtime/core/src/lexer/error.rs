//! Lexical errors.

use core::convert::Infallible;
use core::fmt::{self, Debug, Display, Formatter};

use crate::describe::{Comparer, Describer};
use crate::details::Details;
use crate::render::Excerpt;
use crate::{Position, Rendered, Report, Span};

/// Text that is no token. `E` is the type that `#[lexer(error = Type)]` names.
///
/// It borrows nothing from the input. `Display` gives a one-line message, and
/// [`render`](Self::render) shows the place as well.
#[derive(Clone)]
pub struct LexError<E = Infallible> {
    pub(super) span: Span,
    cause: Cause<E>,
    /// The line and column, or zeros. They are narrow since every item of a lexer has room for them.
    position: [u32; 2],
}

/// What a user's error type can do, as found by generated code, where the type is concrete.
#[doc(hidden)]
pub struct Abilities<E> {
    pub describe: Describer<E>,
    pub compare: Comparer<E>,
    pub details: Details<E>,
}

/// A token's name, behind a thin pointer to keep errors small.
pub(super) type Name = &'static &'static str;

/// A missing name means that the rule is a skip, or that there is no rule.
#[derive(Clone)]
pub(super) enum Cause<E> {
    /// No token starts with this character or byte, which is the first `length` of `bytes`.
    Unexpected {
        bytes: [u8; 4],
        length: u8,
    },
    Rule {
        problem: Problem,
        name: Option<Name>,
        is_incomplete: bool,
    },
    User {
        error: E,
        abilities: fn() -> Abilities<E>,
        is_incomplete: bool,
    },
    Unclosed,
    TooManyModes,
    Misaligned,
    Tabs,
    TooManyLevels,
    /// A stream's callback did something that needs the whole text.
    Reached {
        deed: Name,
    },
    #[cfg(feature = "alloc")]
    NotUtf8 {
        is_in_token: bool,
    },
    #[cfg(feature = "alloc")]
    TooLong {
        limit: usize,
    },
    /// A stream was fed after its end.
    #[cfg(feature = "alloc")]
    Finished,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Problem {
    Unfinished,
    /// The pattern matched, but an anchor or a context refused what follows.
    Misplaced,
    /// A conversion or a callback refused the match.
    Invalid,
}

impl<E> Cause<E> {
    #[inline]
    pub fn invalid(name: Option<Name>, is_incomplete: bool) -> Self {
        Self::Rule { problem: Problem::Invalid, name, is_incomplete }
    }
}

impl<E> LexError<E> {
    /// An error that says only that the text at `span` is no token, for scanners of your own.
    pub fn new(span: impl Into<Span>) -> Self {
        Self::with_cause(span.into(), Cause::invalid(None, false))
    }

    /// An error that carries one of your own, for scanners of your own.
    ///
    /// A parser shows it as it would a callback's. Until then it is shown by its `Debug`.
    pub fn user(span: impl Into<Span>, error: E) -> Self
    where
        E: Debug,
    {
        let abilities = || Abilities {
            describe: Some(<E as Debug>::fmt),
            compare: None,
            details: Details::NONE,
        };
        Self::carrying(span.into(), error, abilities)
    }

    #[inline]
    pub(super) fn carrying(span: Span, error: E, abilities: fn() -> Abilities<E>) -> Self {
        Self::with_cause(span, Cause::User { error, abilities, is_incomplete: false })
    }

    /// Only generated code knows all that the user's type can do.
    #[inline]
    pub(crate) fn with_abilities(mut self, known: fn() -> Abilities<E>) -> Self {
        if let Cause::User { abilities, .. } = &mut self.cause {
            *abilities = known;
        }
        self
    }

    #[inline]
    pub(super) fn with_cause(span: Span, cause: Cause<E>) -> Self {
        Self { span, cause, position: [0; 2] }
    }

    /// The text that the error covers. For a mode left open, that of the outermost opener.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The line and column of the span's start, for an error from a stream, whose text is gone.
    /// Other errors give `None`, as does one beyond line or column 2³² − 1.
    pub fn position(&self) -> Option<Position> {
        let [line, column] = self.position.map(|it| it as usize);
        (line > 0).then_some(Position { line, column })
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn set_position(&mut self, position: Option<Position>) {
        let narrow = |it: Position| Some([it.line.try_into().ok()?, it.column.try_into().ok()?]);
        self.position = position.and_then(narrow).unwrap_or_default();
    }

    #[cfg(feature = "std")]
    pub(crate) fn is_too_long(&self) -> bool {
        matches!(self.cause, Cause::TooLong { .. })
    }

    /// Whether more input could have helped, as a REPL asks.
    ///
    /// That is so if the input ends inside a token or with a mode open, or if a callback fails after
    /// it has bumped to the end of the input.
    pub fn is_incomplete(&self) -> bool {
        match self.cause {
            Cause::Rule { is_incomplete, .. } | Cause::User { is_incomplete, .. } => is_incomplete,
            Cause::Unclosed => true,
            _ => false,
        }
    }

    /// What a callback or another lexer failed with, if that is the cause.
    pub fn user_error(&self) -> Option<&E> {
        match &self.cause {
            Cause::User { error, .. } => Some(error),
            _ => None,
        }
    }

    /// What a callback or another lexer failed with, if that is the cause.
    pub fn into_user_error(self) -> Option<E> {
        match self.cause {
            Cause::User { error, .. } => Some(error),
            _ => None,
        }
    }

    pub(crate) fn user_details(&self) -> Option<(&E, Details<E>)> {
        match &self.cause {
            Cause::User { error, abilities, .. } => Some((error, abilities().details)),
            _ => None,
        }
    }

    /// The error in rustc's style, with its line, column and text.
    pub fn render<'a, N: Display>(
        &'a self,
        file_name: N,
        source: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Rendered<'a, Self, N> {
        Rendered::new(self, file_name, source.as_ref())
    }

    /// Adds the label and the help of this error to its report.
    pub(crate) fn annotate<'a>(&self, report: Report<'a>, source: &[u8]) -> Report<'a> {
        let report = self.label().map_or(report, |label| report.label(label));
        if self.span.start < 2 && matches!(source, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
            return report.help(&"the input looks like UTF-16; save it as UTF-8");
        }
        report
    }

    /// The words beside the carets.
    pub(crate) fn label(&self) -> Option<&'static &'static str> {
        match self.cause {
            Cause::Unclosed => Some(&"opened here"),
            Cause::Rule { problem: Problem::Unfinished, is_incomplete: true, .. } => {
                Some(&"the input ends inside this")
            }
            _ => None,
        }
    }
}

/// Whether the text was meant to be a token, so that a parser will find one missing.
#[cfg(feature = "alloc")]
pub fn is_malformed_token<E>(error: &LexError<E>) -> bool {
    matches!(
        error.cause,
        Cause::Rule { name: Some(_), .. }
            | Cause::User { .. }
            | Cause::Reached { .. }
            | Cause::NotUtf8 { is_in_token: true }
    )
}

#[cfg(feature = "alloc")]
pub fn is_unclosed_mode<E>(error: &LexError<E>) -> bool {
    matches!(error.cause, Cause::Unclosed)
}

/// The kind that the error names, among the `names` of all.
#[cfg(feature = "alloc")]
pub fn named_kind<E>(error: &LexError<E>, names: &[&str]) -> Option<usize> {
    let Cause::Rule { name: Some(name), .. } = error.cause else { return None };
    // Variants may share a name.
    let own = names.iter().position(|it| core::ptr::eq(it, name));
    own.or_else(|| names.iter().position(|it| it == name))
}

/// What `render` shows, at `span`, for the command to add to.
#[cfg(feature = "alloc")]
pub fn lexical_report<'a, E>(
    error: &'a LexError<E>,
    span: Span,
    file_name: &'a dyn Display,
    source: &'a [u8],
) -> Report<'a> {
    error.annotate(Report::new(file_name, source, span, error), source)
}

impl<E, N: Display> Display for Rendered<'_, LexError<E>, N> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.error.annotate(self.report(self.error.span), self.source), f)
    }
}

impl<E> Display for LexError<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.cause {
            Cause::Unexpected { bytes: [byte @ 0x80..=0xFF, ..], length: 1 } => {
                write!(f, "unexpected byte 0x{byte:02X}")
            }
            Cause::Unexpected { bytes, length } => {
                write!(f, "unexpected character `{}`", Excerpt(&bytes[..usize::from(*length)]))
            }
            Cause::Rule { problem: Problem::Invalid, name: None, .. } => {
                f.write_str("invalid token")
            }
            Cause::Rule { problem, name, .. } => {
                let name = name.unwrap_or(&"a comment or other skipped text");
                match problem {
                    Problem::Unfinished => write!(f, "{name} is left unfinished"),
                    Problem::Misplaced => write!(f, "{name} cannot stand before what follows it"),
                    Problem::Invalid => write!(f, "this is not valid as {name}"),
                }
            }
            Cause::User { error, abilities, .. } => match abilities().describe {
                Some(describe) => describe(error, f),
                None => f.write_str("invalid token"),
            },
            Cause::Reached { deed } => {
                write!(f, "on a stream a callback cannot {deed}, as only its match is at hand")
            }
            #[cfg(feature = "alloc")]
            Cause::NotUtf8 { .. } => f.write_str("this is not valid UTF-8"),
            #[cfg(feature = "alloc")]
            Cause::TooLong { limit } => {
                write!(f, "this token is too long: the limit, `max_token`, is {limit} bytes")
            }
            #[cfg(feature = "alloc")]
            Cause::Finished => f.write_str("more input was fed after `finish`"),
            Cause::Unclosed => f.write_str("this is never closed"),
            Cause::TooManyModes => f.write_str("nested too deeply: the limit is 255 levels"),
            Cause::Misaligned => f.write_str("this indentation matches no outer level"),
            Cause::Tabs => {
                f.write_str("the meaning of this indentation depends on the width of a tab")
            }
            Cause::TooManyLevels => f.write_str("too much indentation: the limit is 100 levels"),
        }
    }
}

impl<E> Debug for LexError<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("LexError")
            .field("span", &self.span)
            .field("message", &format_args!("{self}"))
            .finish()
    }
}

/// It displays as a callback's error does, so its source is that error's source.
impl<E> core::error::Error for LexError<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        let (error, details) = self.user_details()?;
        (details.source)(error)
    }
}

/// Errors are equal if their spans and causes are. Users' own errors are compared if they can be.
impl<E> PartialEq for LexError<E> {
    fn eq(&self, other: &Self) -> bool {
        let is_same_cause = match (&self.cause, &other.cause) {
            (Cause::Unexpected { bytes: left, .. }, Cause::Unexpected { bytes: right, .. }) => {
                left == right
            }
            (
                Cause::Rule { problem, name, .. },
                Cause::Rule { problem: other_problem, name: other_name, .. },
            ) => (problem, name) == (other_problem, other_name),
            (
                Cause::User { error: left, abilities, .. },
                Cause::User { error: right, abilities: others, .. },
            ) => {
                abilities().compare.or(others().compare).is_none_or(|compare| compare(left, right))
            }
            (left, right) => core::mem::discriminant(left) == core::mem::discriminant(right),
        };
        self.span == other.span && is_same_cause
    }
}

impl<E: Eq> Eq for LexError<E> {}
