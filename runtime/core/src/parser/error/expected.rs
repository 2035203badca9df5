//! The tokens that could have come next.

use core::fmt::{self, Debug, Display, Formatter};
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;

use super::grammar::Grammar;
use crate::parser::automaton::has_bit;

/// An iterator over the tokens that could have come next, in the order of the lexer's variants.
/// The end of input, if it could have, is last.
pub struct Expected<G: Grammar> {
    set: G::Set,
    next: usize,
}

impl<G: Grammar> Expected<G> {
    pub(crate) fn new(set: G::Set) -> Self {
        Self { set, next: 0 }
    }

    /// Unlike the iterator, this does not link the variants' names.
    pub(super) fn remaining(&self) -> impl Iterator<Item = usize> {
        (self.next..G::NAMES.terminals.len())
            .filter(|&terminal| has_bit(self.set.as_ref(), terminal))
    }
}

impl<G: Grammar> Iterator for Expected<G> {
    type Item = ExpectedToken;

    fn next(&mut self) -> Option<ExpectedToken> {
        let terminal = self.remaining().next()?;
        self.next = terminal + 1;
        Some(ExpectedToken::new::<G>(terminal))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = self.remaining().count();
        (count, Some(count))
    }
}

impl<G: Grammar> ExactSizeIterator for Expected<G> {}

impl<G: Grammar> FusedIterator for Expected<G> {}

impl<G: Grammar> Clone for Expected<G> {
    fn clone(&self) -> Self {
        Self { set: self.set, next: self.next }
    }
}

impl<G: Grammar> Debug for Expected<G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.remaining().map(|it| G::NAMES.terminals[it])).finish()
    }
}

/// A token that could have come next, or the one that came. It displays as its name.
///
/// Two are equal if their names and literals are, so variants that share a `#[name]` may be.
#[derive(Clone, Copy)]
pub struct ExpectedToken {
    name: &'static str,
    literal: Option<&'static str>,
    /// `None` for the end of input.
    kind: Option<u16>,
    variants: &'static str,
}

impl ExpectedToken {
    pub(super) fn new<G: Grammar>(terminal: usize) -> Self {
        Self {
            name: G::NAMES.terminals[terminal],
            literal: G::LITERALS.get(terminal).copied().flatten(),
            kind: (terminal + 1 < G::NAMES.terminals.len()).then_some(terminal as u16),
            variants: G::VARIANTS,
        }
    }

    /// What messages call it: its `#[name]`, its literal in backticks, its variant or `end of input`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The text of its first `#[token]`, if it has one and that is UTF-8.
    pub fn literal(&self) -> Option<&'static str> {
        self.literal
    }

    /// The name of its variant in the lexer's enum, without `r#`. The end of input has none.
    pub fn variant(&self) -> Option<&'static str> {
        self.variants.split(' ').nth(self.kind?.into())
    }

    /// Whether it is the end of input.
    pub fn is_end(&self) -> bool {
        self.kind.is_none()
    }
}

impl PartialEq for ExpectedToken {
    fn eq(&self, other: &Self) -> bool {
        (self.name, self.literal) == (other.name, other.literal)
    }
}

impl Eq for ExpectedToken {}

impl Hash for ExpectedToken {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.name, self.literal).hash(state);
    }
}

impl Debug for ExpectedToken {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { name, literal, .. } = self;
        f.debug_struct("ExpectedToken").field("name", name).field("literal", literal).finish()
    }
}

impl Display for ExpectedToken {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}
