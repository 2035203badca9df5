//! What can be wrong with the text of a pattern.

use std::ops::Range;

use regex_syntax::ast;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub fault: Fault,
    /// Bytes of the pattern that holds the fault.
    pub range: Range<usize>,
    /// The named pattern that holds the fault, unless it is the one that was asked for.
    pub definition: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// In the words of `regex-syntax`.
    Syntax(String),
    BackReference,
    LookAhead,
    LookBehind,
    UnknownName(String),
    /// A named pattern uses itself.
    Recursion(String),
    NameInClass,
    /// A Unicode class, or a wide character in a class, where classes match bytes.
    UnicodeInBytes,
    /// Without Unicode, a class of a `str` lexer could match part of a character.
    PartOfCharacter,
    EmptyClass,
    TooDeep,
    /// The limit on work for Unicode classes, in ranges.
    TooManyClasses(usize),
}

impl Fault {
    pub(super) fn at(self, span: &ast::Span) -> Error {
        Error { fault: self, range: span.start.offset..span.end.offset, definition: None }
    }
}

impl From<ast::Error> for Error {
    fn from(error: ast::Error) -> Self {
        let rest = &error.pattern()[error.span().start.offset..];
        let fault = match error.kind() {
            ast::ErrorKind::UnsupportedBackreference => Fault::BackReference,
            ast::ErrorKind::EscapeUnrecognized if rest.starts_with(r"\k") => Fault::BackReference,
            ast::ErrorKind::FlagUnrecognized if rest.starts_with("P=") => Fault::BackReference,
            ast::ErrorKind::UnsupportedLookAround if rest.starts_with("(?<") => Fault::LookBehind,
            ast::ErrorKind::UnsupportedLookAround => Fault::LookAhead,
            ast::ErrorKind::NestLimitExceeded(_) => Fault::TooDeep,
            kind => Fault::Syntax(kind.to_string()),
        };
        fault.at(error.span())
    }
}
