//! Patterns as trees, read from the `regex` crate's syntax or from literals.
//!
//! `regex-syntax` parses, and supplies the Unicode tables. The translation is ours because its own
//! knows neither named patterns nor ASCII-only folding, which must come before a class is negated.

mod classes;
mod error;
mod references;
mod translate;

use std::rc::Rc;

use regex_syntax::hir::ClassUnicode;

use super::Look;
use crate::ordered::Map;
pub use error::{Error, Fault};

/// How deeply groups, repeats, classes and named patterns may nest.
pub const MAX_DEPTH: usize = 250;

crate::id!(
    /// A set of symbols that some pattern uses.
    pub SetId
);

/// Inclusive ranges of symbols, in order.
pub type Ranges = Vec<(u32, u32)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Case {
    Exact,
    IgnoreAscii,
    /// Unicode simple case folding.
    Ignore,
}

/// A tree whose branches may be shared, so named patterns cost nothing until they are compiled.
#[derive(Clone)]
pub struct Pattern(Rc<Facts>);

struct Facts {
    node: Node,
    /// An upper bound on its states in an NFA.
    size: usize,
    depth: usize,
    is_lazy: bool,
    may_be_empty: bool,
    always_matches_empty: bool,
}

pub(super) enum Node {
    Set(SetId),
    Look(Look),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat { body: Pattern, min: usize, max: Option<usize>, is_lazy: bool },
    Group { name: String, body: Pattern },
}

impl Node {
    pub(super) fn parts(&self) -> &[Pattern] {
        match self {
            Self::Set(_) | Self::Look(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { body, .. } | Self::Group { body, .. } => std::slice::from_ref(body),
        }
    }
}

impl Pattern {
    fn new(node: Node) -> Self {
        let parts = node.parts();
        let inner = parts.iter().fold(0usize, |size, part| size.saturating_add(part.size()));
        let size = match node {
            Node::Set(_) | Node::Look(_) => 1,
            Node::Sequence(_) | Node::Group { .. } => inner.max(1),
            Node::Choice(_) => inner.saturating_add(parts.len()),
            Node::Repeat { min, max, .. } => {
                let copies = max.unwrap_or(min).max(1);
                inner.saturating_mul(copies).saturating_add(copies.saturating_sub(min) + 1)
            }
        };
        let is_empty = |look: bool, part: fn(&Pattern) -> bool| match node {
            Node::Set(_) => false,
            Node::Look(_) => look,
            Node::Choice(_) => parts.iter().any(part),
            Node::Repeat { min: 0, .. } => true,
            Node::Sequence(_) | Node::Repeat { .. } | Node::Group { .. } => parts.iter().all(part),
        };
        Self(Rc::new(Facts {
            size,
            depth: 1 + parts.iter().map(|part| part.0.depth).max().unwrap_or(0),
            is_lazy: matches!(node, Node::Repeat { is_lazy: true, .. })
                || parts.iter().any(Self::is_lazy),
            may_be_empty: is_empty(true, Self::may_be_empty),
            always_matches_empty: is_empty(false, Self::always_matches_empty),
            node,
        }))
    }

    pub(super) fn node(&self) -> &Node {
        &self.0.node
    }

    pub(super) fn size(&self) -> usize {
        self.0.size
    }

    /// The set for each symbol, if it is at most `limit` of them in a row, with any anchors between.
    pub(super) fn row_of_sets(&self, limit: usize) -> Option<Vec<SetId>> {
        let (mut sets, mut rest) = (Vec::new(), vec![self]);
        while let Some(part) = rest.pop().filter(|_| self.size() <= 2 * limit) {
            match part.node() {
                Node::Set(set) => sets.push(*set),
                Node::Look(_) => {}
                node @ (Node::Sequence(_) | Node::Group { .. }) => {
                    rest.extend(node.parts().iter().rev())
                }
                Node::Choice(_) | Node::Repeat { .. } => return None,
            }
        }
        (1..=limit).contains(&sets.len()).then_some(sets)
    }

    /// Whether it holds a lazy repeat.
    pub fn is_lazy(&self) -> bool {
        self.0.is_lazy
    }

    /// Whether it matches the empty string where its anchors hold.
    pub fn may_be_empty(&self) -> bool {
        self.0.may_be_empty
    }

    /// Whether it matches the empty string with no anchor's help.
    pub fn always_matches_empty(&self) -> bool {
        self.0.always_matches_empty
    }
}

/// Reads the patterns of one lexer, and keeps what they share.
pub struct Patterns {
    /// Whether symbols are bytes. If not, they are characters.
    pub(super) reads_bytes: bool,
    pub(super) sets: Vec<Ranges>,
    set_ids: Map<Ranges, SetId>,
    definitions: Map<String, String>,
    named: Map<(String, translate::Flags), Pattern>,
    /// The named patterns that are being translated, the outermost first.
    unfinished: Vec<(String, translate::Flags)>,
    /// Classes by their text, as Unicode ones are slow to make.
    classes: Map<(String, translate::Flags), Pattern>,
    /// Single characters, of which keywords have many.
    characters: Map<(char, Case), Pattern>,
    /// The characters that folding can affect.
    cased: Option<ClassUnicode>,
    /// The ranges handled so far in making classes, which is bounded.
    class_work: usize,
}

impl Patterns {
    pub fn new(reads_bytes: bool, definitions: Map<String, String>) -> Self {
        Self {
            reads_bytes,
            sets: Vec::new(),
            set_ids: Map::new(),
            definitions,
            named: Map::new(),
            unfinished: Vec::new(),
            classes: Map::new(),
            characters: Map::new(),
            cased: None,
            class_work: 0,
        }
    }

    pub fn regex(&mut self, text: &str, case: Case) -> Result<Pattern, Error> {
        translate::regex(self, text, translate::Flags::new(self.reads_bytes, case), 0)
    }

    /// Checks the named pattern `name`, which must exist.
    pub fn check_definition(&mut self, name: &str) -> Result<(), Error> {
        let flags = translate::Flags::new(self.reads_bytes, Case::Exact);
        translate::named(self, name, 0..0, flags, 0).map(drop)
    }

    /// Exact text. Unless symbols are bytes it must be UTF-8.
    pub fn literal(&mut self, text: &[u8], case: Case) -> Pattern {
        let mut parts = Vec::new();
        for chunk in text.utf8_chunks() {
            for character in chunk.valid().chars() {
                // Under `bytes` an ASCII letter folds as it does in a pattern: to ASCII only.
                let is_byte = self.reads_bytes && character.is_ascii();
                parts.push(self.character(
                    character,
                    if is_byte { case.min(Case::IgnoreAscii) } else { case },
                ));
            }
            for &byte in chunk.invalid() {
                parts.push(self.set(vec![(byte.into(), byte.into())]));
            }
        }
        Pattern::new(Node::Sequence(parts))
    }

    fn set(&mut self, ranges: Ranges) -> Pattern {
        let id = *self.set_ids.get_or_insert_with(ranges, |ranges| {
            self.sets.push(ranges.clone());
            SetId::new(self.sets.len() - 1)
        });
        Pattern::new(Node::Set(id))
    }
}
