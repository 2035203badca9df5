//! Typed views, and what their generated code needs.

use super::{Children, Language, Node};

/// A typed view of a [`Node`]: the struct of a named alternative, the enum of a rule with `as`, or
/// `Node` itself. Each generated view also dereferences to its node.
pub trait View<'t, G: Language>: Copy {
    /// The view of `node`, if that is of a kind which this stands for.
    fn cast(node: Node<'t, G>) -> Option<Self>;
}

impl<'t, G: Language> View<'t, G> for Node<'t, G> {
    #[inline]
    fn cast(node: Self) -> Option<Self> {
        Some(node)
    }
}

/// The children with a label.
#[inline]
pub fn many<'t, G: Language, T>(parent: Node<'t, G>, label: u16) -> Children<'t, G, T> {
    Children::new(parent, Some(label))
}

/// The child with a label that the grammar gives at most once.
#[inline]
pub fn optional<'t, G: Language, T: View<'t, G>>(parent: Node<'t, G>, label: u16) -> Option<T> {
    many(parent, label).next()
}

/// The child with a label that the grammar always gives.
#[inline]
pub fn one<'t, G: Language, T: View<'t, G>>(parent: Node<'t, G>, label: u16) -> T {
    optional(parent, label).expect("a tree is a derivation of its grammar")
}

/// The traits that a view has from its node, by way of `Deref`.
#[doc(hidden)]
#[macro_export]
macro_rules! __tablature_view {
    ($name:ident) => {
        impl ::core::marker::Copy for $name<'_> {}
        #[automatically_derived]
        impl ::core::clone::Clone for $name<'_> {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }
        impl ::core::cmp::Eq for $name<'_> {}
        impl ::core::cmp::PartialEq for $name<'_> {
            #[inline]
            fn eq(&self, __other: &Self) -> ::core::primitive::bool {
                **self == **__other
            }
        }
        impl ::core::cmp::Ord for $name<'_> {
            #[inline]
            fn cmp(&self, __other: &Self) -> ::core::cmp::Ordering {
                ::core::cmp::Ord::cmp(&**self, &**__other)
            }
        }
        impl ::core::cmp::PartialOrd for $name<'_> {
            #[inline]
            fn partial_cmp(&self, __other: &Self) -> ::core::option::Option<::core::cmp::Ordering> {
                ::core::option::Option::Some(::core::cmp::Ord::cmp(self, __other))
            }
        }
        impl ::core::hash::Hash for $name<'_> {
            #[inline]
            fn hash<__H: ::core::hash::Hasher>(&self, __state: &mut __H) {
                ::core::hash::Hash::hash(&**self, __state);
            }
        }
        impl ::core::fmt::Debug for $name<'_> {
            #[inline]
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&**self, __f)
            }
        }
        impl ::core::fmt::Display for $name<'_> {
            #[inline]
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&**self, __f)
            }
        }
    };
}
