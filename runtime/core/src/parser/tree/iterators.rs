//! The iterators over nodes that have names.

use core::fmt::{self, Debug, Formatter};
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::{Language, Node, View};

/// The children of a node, or those with one label, each as a `T`.
pub struct Children<'t, G: Language, T = Node<'t, G>> {
    /// It is past the tree's last node once the root's children are done.
    next: Node<'t, G>,
    end: usize,
    label: Option<u16>,
    view: PhantomData<fn() -> T>,
}

impl<'t, G: Language, T> Children<'t, G, T> {
    #[inline]
    pub(super) fn new(parent: Node<'t, G>, label: Option<u16>) -> Self {
        let end = parent.tree().flat.subtree(parent.index()).end;
        Self { next: parent.at(parent.index() + 1), end, label, view: PhantomData }
    }
}

impl<'t, G: Language, T: View<'t, G>> Iterator for Children<'t, G, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        while self.next.index() < self.end {
            let (child, flat) = (self.next, &self.next.tree().flat);
            self.next = child.at(flat.subtree(child.index()).end);
            if self.label.is_none_or(|label| label == flat.label(child.index())) {
                return T::cast(child);
            }
        }
        None
    }
}

impl<'t, G: Language, T: View<'t, G>> FusedIterator for Children<'t, G, T> {}

impl<G: Language, T> Clone for Children<'_, G, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'t, G: Language, T: View<'t, G> + Debug> Debug for Children<'t, G, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// What a [`Walk`] yields. Tokens are entered and left too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event<N> {
    /// Its children come next.
    Enter(N),
    /// Its children are done.
    Leave(N),
}

/// The iterator of [`Node::walk`]. It needs no stack, however deep the tree is.
pub struct Walk<'t, G: Language> {
    top: Node<'t, G>,
    last: Option<Event<Node<'t, G>>>,
    skips: bool,
}

impl<'t, G: Language> Walk<'t, G> {
    pub(super) fn new(top: Node<'t, G>) -> Self {
        Self { top, last: None, skips: false }
    }

    /// Makes the next event leave the node that was just entered. After any other event, does nothing.
    pub fn skip_children(&mut self) {
        self.skips = true;
    }
}

impl<'t, G: Language> Iterator for Walk<'t, G> {
    type Item = Event<Node<'t, G>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let skips = core::mem::take(&mut self.skips);
        self.last = Some(match self.last {
            None => Event::Enter(self.top),
            Some(Event::Enter(node)) => {
                node.children().next().filter(|_| !skips).map_or(Event::Leave(node), Event::Enter)
            }
            Some(Event::Leave(node)) if node == self.top => return None,
            Some(Event::Leave(node)) => match node.next_sibling() {
                Some(next) => Event::Enter(next),
                None => Event::Leave(node.parent()?),
            },
        });
        self.last
    }
}

impl<G: Language> FusedIterator for Walk<'_, G> {}

impl<G: Language> Clone for Walk<'_, G> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<G: Language> Debug for Walk<'_, G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").finish_non_exhaustive()
    }
}
