//! The tokens that could have come next.
//!
//! Each terminal is simulated from the stack as it was after the last shift. So the set is that of a
//! canonical LR(1) parser, whatever states were merged and whatever default reductions ran.

use core::fmt::{self, Debug, Display, Formatter};
use core::iter::FusedIterator;

use super::error::message::Names;
use super::grammar::{Array, Grammar};
use super::simulate::{Fate, Leap, States, run};
use super::stack::{Mark, Stack};
use super::tables::{has_bit, set_bit};
use super::values::Values;

/// Sets a bit for each expected terminal and, after those, for each named rule that can start here.
#[doc(hidden)]
pub fn collect(states: States<'_>, names: &Names<'_>, scratch: &mut [u16], set: &mut [u8]) {
    let tables = states.tables;
    for terminal in 0..=tables.end_of_input() {
        if !states.takes(terminal, scratch) {
            continue;
        }
        set_bit(set, terminal);
        for (index, _) in
            names.rules.iter().enumerate().filter(|(_, rule)| has_bit(rule.first, terminal))
        {
            let mut is_predicted = false;
            let visit = |state| is_predicted |= tables.predicts(state, index);
            if run(tables, &mut states.overlay(scratch), states.state, terminal, visit)
                != Fate::Refused
                && is_predicted
            {
                set_bit(set, names.terminals.len() + index);
            }
        }
    }
}

impl<G: Grammar, V: Values> Stack<G, V> {
    /// Shows `inspect` the states as of a mark that this stack has just given.
    #[inline]
    pub fn inspect<R>(
        &self,
        mark: Mark,
        shortcuts: Option<&dyn Leap>,
        inspect: impl FnOnce(States<'_>) -> R,
    ) -> R {
        inspect(States {
            tables: self.tables,
            depth: mark.depth,
            state: mark.state,
            below: &self.states(mark),
            shortcuts,
        })
    }

    #[inline(never)]
    pub fn expected(&self, mark: Mark, shortcuts: Option<&dyn Leap>) -> G::Set {
        let (mut set, mut scratch) = (G::Set::ZEROED, G::Scratch::ZEROED);
        self.inspect(mark, shortcuts, |states| {
            collect(states, G::NAMES, scratch.as_mut(), set.as_mut())
        });
        set
    }
}

/// An iterator over the tokens that could have come next, in the order of the lexer's variants.
/// The end of input, if it could have, is last.
pub struct Expected<G: Grammar> {
    set: G::Set,
    next: usize,
}

impl<G: Grammar> Expected<G> {
    pub(super) fn new(set: G::Set) -> Self {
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
