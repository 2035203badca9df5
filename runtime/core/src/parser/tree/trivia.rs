//! One piece of the text between tokens.

use core::fmt::{self, Debug, Formatter};

use super::{Language, Tree};
use crate::Span;
use crate::parser::shape::{Piece, Quoted};
use crate::source::Slicing;

/// Text that is in no token of the tree.
///
/// | It is | [`kind`](Self::kind) | [`is_skipped`](Self::is_skipped) |
/// |---|---|---|
/// | A `#[trivia]` token | `Some` | No |
/// | A token that recovery dropped | `Some` | Yes |
/// | Text that is no token | `None` | Yes |
/// | A gap between those, such as blanks | `None` | No |
pub struct Trivia<'t, G: Language> {
    tree: &'t Tree<G>,
    piece: Piece,
}

impl<'t, G: Language> Trivia<'t, G> {
    pub(super) fn new(tree: &'t Tree<G>, piece: Piece) -> Self {
        Self { tree, piece }
    }

    /// The lexer's variant, if it is a token.
    pub fn kind(self) -> Option<G::Kind> {
        self.piece.kind.map(|kind| G::KINDS[kind])
    }

    /// Whether it was set aside because of an error.
    pub fn is_skipped(self) -> bool {
        self.piece.is_skipped
    }

    /// It is never empty.
    pub fn span(self) -> Span {
        self.piece.span
    }

    /// The text of its [`span`](Self::span).
    pub fn text(self) -> &'t G::Source {
        self.tree.source.cut(self.span())
    }
}

impl<G: Language> Clone for Trivia<'_, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: Language> Copy for Trivia<'_, G> {}

impl<G: Language> PartialEq for Trivia<'_, G> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.piece == other.piece
    }
}

impl<G: Language> Eq for Trivia<'_, G> {}

impl<G: Language> Debug for Trivia<'_, G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trivia")
            .field("kind", &self.kind())
            .field("is_skipped", &self.is_skipped())
            .field("span", &self.span())
            .field("text", &format_args!("{}", Quoted(self.text().raw_bytes())))
            .finish()
    }
}
