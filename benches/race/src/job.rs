//! What a contender does with a text.

use std::hint::black_box;

use support::Document;
use tree::Value;

/// Gives a checksum, or `None` if it refuses the text.
pub type Sum = fn(&mut Document) -> Option<u64>;

/// Gives a tree, or `None` if it refuses the text.
pub type Tree = fn(&str) -> Option<Value<'_>>;

pub trait Job: Copy {
    /// Makes the result, and drops it.
    fn run(self, document: &mut Document);

    /// Whether both accept the text, with equal results.
    fn agrees(self, other: Self, document: &mut Document) -> bool;
}

impl Job for Sum {
    fn run(self, document: &mut Document) {
        black_box(black_box(self)(document));
    }

    fn agrees(self, other: Self, document: &mut Document) -> bool {
        self(document).is_some_and(|sum| Some(sum) == other(document))
    }
}

impl Job for Tree {
    fn run(self, document: &mut Document) {
        black_box(black_box(self)(document.text()));
    }

    fn agrees(self, other: Self, document: &mut Document) -> bool {
        self(document.text()).is_some_and(|tree| Some(tree) == other(document.text()))
    }
}
