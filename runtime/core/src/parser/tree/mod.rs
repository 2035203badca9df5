//! Lossless syntax trees, for grammars with `#[tree(Kind)]`.
//!
//! [`Parse::tree`](crate::Parse::tree) gives a [`Tree`] for any text, and it is always a derivation
//! of the grammar: what the text lacks is put in as empty tokens, and what does not fit is set aside
//! as [`Trivia`]. A [`Node`] is a place in it, and `grammar!` declares a typed [`View`] for each kind.
//! The page `trees` of the crate's `manual` is the guide.

mod iterators;
mod language;
mod node;
mod rewrite;
mod trivia;
pub(crate) mod view;

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

pub use iterators::Event::{Enter, Leave};
pub use iterators::{Children, Event, Walk};
pub use language::Language;
use language::Text;
pub use node::Node;
pub use rewrite::Overlap;
pub use trivia::Trivia;
pub use view::View;

use super::shape::Flat;
use crate::source::Slicing;
use crate::{ParseError, Span};

/// The tree of a text, with a copy of that text and its errors. It never changes.
///
/// It displays as an s-expression, which `{:#}` indents and to which `Debug` adds spans.
pub struct Tree<G: Language> {
    flat: Flat,
    source: Box<G::Source>,
    errors: Arc<[ParseError<G>]>,
}

impl<G: Language> Tree<G> {
    pub(super) fn new(flat: Flat, source: &G::Source, errors: Vec<ParseError<G>>) -> Self {
        Self { flat, source: source.boxed(), errors: errors.into() }
    }

    /// The node of the entry rule.
    #[inline]
    pub fn root(&self) -> Node<'_, G> {
        Node::new(self, 0)
    }

    /// The whole text.
    #[inline]
    pub fn source(&self) -> &G::Source {
        &self.source
    }

    /// What [`Parse::errors`](crate::Parse::errors) gives for the text.
    pub fn errors(&self) -> &[ParseError<G>] {
        &self.errors
    }

    /// The node or token whose [`index`](Node::index) this is.
    ///
    /// # Panics
    /// If `index` is not less than [`len`](Self::len).
    #[inline]
    #[track_caller]
    pub fn node(&self, index: usize) -> Node<'_, G> {
        assert!(index < self.len(), "the tree has {} nodes, so none is number {index}", self.len());
        Node::new(self, index)
    }

    /// The number of nodes and tokens.
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "there is always a root")]
    pub fn len(&self) -> usize {
        self.flat.count()
    }

    /// The deepest node or token with text that holds `span`, or else the root. An empty span
    /// between two tokens that touch is in the second.
    #[inline]
    pub fn covering(&self, span: impl Into<Span>) -> Node<'_, G> {
        Node::new(self, self.flat.covering(span.into()))
    }

    /// The last token with text that starts before `offset`, as completion asks.
    #[inline]
    pub fn token_before(&self, offset: usize) -> Option<Node<'_, G>> {
        self.flat.token_before(offset).map(|index| Node::new(self, index))
    }

    /// All the text between tokens, in order. With the tokens it is the source, byte for byte.
    pub fn trivia(&self) -> impl Iterator<Item = Trivia<'_, G>> + Clone {
        self.flat.trivia(self.source.raw_bytes().len()).map(|piece| Trivia::new(self, piece))
    }
}

impl<G: Language> Clone for Tree<G> {
    fn clone(&self) -> Self {
        Self { flat: self.flat.clone(), source: self.source.boxed(), errors: self.errors.clone() }
    }
}

impl<G: Language> Display for Tree<G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

impl<G: Language> Debug for Tree<G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(&self.root(), f)
    }
}
