//! A place in a tree.

use core::cmp::Ordering;
use core::fmt::{self, Debug, Display, Formatter};
use core::hash::{Hash, Hasher};

use super::{Children, Language, Tree, Trivia, View, Walk};
use crate::Span;
use crate::parser::shape::Printed;
use crate::source::Slicing;

/// A node or a token of a [`Tree`]. Two are equal if they are the same one, and their order is that
/// of the text, with a node before its children.
pub struct Node<'t, G: Language> {
    tree: &'t Tree<G>,
    index: usize,
}

impl<'t, G: Language> Node<'t, G> {
    #[inline]
    pub(super) fn new(tree: &'t Tree<G>, index: usize) -> Self {
        Self { tree, index }
    }

    #[inline]
    pub(super) fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }

    /// The name of its alternative, or the variant that the token was read as.
    #[inline]
    pub fn kind(self) -> G::Kind {
        G::KINDS[self.tree.flat.kind(self.index)]
    }

    /// The label that it has in its parent.
    #[inline]
    pub fn label(self) -> Option<&'static str> {
        let label = self.tree.flat.label(self.index);
        (label > 0).then(|| G::BLUEPRINT.labels[usize::from(label)])
    }

    /// Its number in pre-order, for side tables and for [`Tree::node`].
    #[inline]
    pub fn index(self) -> usize {
        self.index
    }

    /// From its first token with text to its last. Without any, an empty span.
    #[inline]
    pub fn span(self) -> Span {
        self.tree.flat.span(self.index)
    }

    /// The text of its [`span`](Self::span), with the trivia inside it.
    #[inline]
    pub fn text(self) -> &'t G::Source {
        self.tree.source.cut(self.span())
    }

    /// The tree that it is in.
    #[inline]
    pub fn tree(self) -> &'t Tree<G> {
        self.tree
    }

    /// Whether it is a leaf for a token. A node may have no children too.
    #[inline]
    pub fn is_token(self) -> bool {
        self.tree.flat.is_token(self.index)
    }

    /// The typed view of it, if it is of that kind or in that enum.
    #[inline]
    pub fn cast<V: View<'t, G>>(self) -> Option<V> {
        V::cast(self)
    }

    /// Whether it has tokens, and a repair put in all of them.
    pub fn is_missing(self) -> bool {
        self.tree.flat.is_missing(self.index)
    }

    /// Whether a missing, malformed or skipped token, or an `error`, lies in it. The root of a tree
    /// with errors always has one.
    pub fn has_error(self) -> bool {
        self.tree.flat.has_error(self.index) || (self.index == 0 && !self.tree.errors.is_empty())
    }

    /// `None` for the root.
    #[inline]
    pub fn parent(self) -> Option<Self> {
        self.tree.flat.parent(self.index).map(|it| self.at(it))
    }

    /// The next child of its parent.
    #[inline]
    pub fn next_sibling(self) -> Option<Self> {
        self.tree.flat.next_sibling(self.index).map(|it| self.at(it))
    }

    /// The child of its parent before it.
    pub fn previous_sibling(self) -> Option<Self> {
        self.tree.flat.previous_sibling(self.index).map(|it| self.at(it))
    }

    /// The nodes and tokens directly in it, labelled or not.
    #[inline]
    pub fn children(self) -> Children<'t, G> {
        Children::new(self, None)
    }

    /// Itself, its parent, and so on to the root.
    #[inline]
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        self.tree.flat.ancestors(self.index).map(move |it| self.at(it))
    }

    /// Itself and all that lies in it, in pre-order.
    #[inline]
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        self.tree.flat.subtree(self.index).map(move |it| self.at(it))
    }

    /// The tokens among its [`descendants`](Self::descendants), empty ones too.
    #[inline]
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.descendants().filter(|it| it.is_token())
    }

    /// Enters and leaves itself and all that lies in it.
    pub fn walk(self) -> Walk<'t, G> {
        Walk::new(self)
    }

    /// The trivia before its first token that do not trail the token before.
    pub fn leading(self) -> impl Iterator<Item = Trivia<'t, G>> + Clone {
        let pieces = self.tree.flat.leading(self.index, self.tree.source.raw_bytes());
        pieces.map(move |piece| Trivia::new(self.tree, piece))
    }

    /// The trivia after its last token, up to the first line break or the piece that holds it.
    /// After a token that ends its line, none. After the last token of the text, all that is left.
    pub fn trailing(self) -> impl Iterator<Item = Trivia<'t, G>> + Clone {
        let pieces = self.tree.flat.trailing(self.index, self.tree.source.raw_bytes());
        pieces.map(move |piece| Trivia::new(self.tree, piece))
    }

    fn key(&self) -> (usize, usize) {
        (core::ptr::from_ref(self.tree).addr(), self.index)
    }

    fn print(self, f: &mut Formatter<'_>, has_spans: bool) -> fmt::Result {
        let (Tree { flat, source, .. }, index) = (self.tree, self.index);
        Printed { flat, blueprint: G::BLUEPRINT, text: source.raw_bytes(), index, has_spans }.fmt(f)
    }
}

impl<G: Language> Clone for Node<'_, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: Language> Copy for Node<'_, G> {}

impl<G: Language> PartialEq for Node<'_, G> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl<G: Language> Eq for Node<'_, G> {}

impl<G: Language> PartialOrd for Node<'_, G> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<G: Language> Ord for Node<'_, G> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl<G: Language> Hash for Node<'_, G> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl<G: Language> Display for Node<'_, G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.print(f, false)
    }
}

impl<G: Language> Debug for Node<'_, G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.print(f, true)
    }
}
