//! The tokens that could have come next.

use core::fmt::{self, Debug, Display, Formatter};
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

    fn remaining(&self) -> impl Iterator<Item = usize> {
        (self.next..G::NAMES.terminals.len())
            .filter(|&terminal| has_bit(self.set.as_ref(), terminal))
    }
}

impl<G: Grammar> Iterator for Expected<G> {
    type Item = ExpectedToken;

    fn next(&mut self) -> Option<ExpectedToken> {
        let terminal = self.remaining().next()?;
        self.next = terminal + 1;
        Some(ExpectedToken {
            name: G::NAMES.terminals[terminal],
            literal: G::LITERALS.get(terminal).copied().flatten(),
        })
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
        f.debug_list().entries(self.clone().map(|token| token.name)).finish()
    }
}

/// A token that could have come next. It displays as its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExpectedToken {
    name: &'static str,
    literal: Option<&'static str>,
}

impl ExpectedToken {
    /// What messages call it: its `#[name]`, its literal in backticks, its variant or `end of input`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The text of its first `#[token]`, if it has one and that is UTF-8.
    pub fn literal(&self) -> Option<&'static str> {
        self.literal
    }
}

impl Display for ExpectedToken {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}
