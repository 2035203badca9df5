//! Which ordinary identifiers are `typedef` names (section 6.2.1).
//!
//! Tags, members and labels have name spaces of their own, and never come here.
//!
//! A scope is not opened, only closed: each declaration remembers where it stands, and closing
//! forgets those from a given place on. An action at each opening `(` would need to know already
//! whether parameters follow, and the parser cannot know that yet.

use rustc_hash::FxHashSet;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Type,
    /// A variable, function, parameter or enumerator.
    Value,
}

impl Meaning {
    /// The meaning given by two runs of specifiers: one `typedef` is enough.
    pub fn with(self, other: Self) -> Self {
        if self == Self::Type { self } else { other }
    }
}

struct Declaration<'s> {
    name: &'s str,
    offset: usize,
    hid_type: bool,
}

/// The declarations in scope.
#[derive(Default)]
pub struct Scopes<'s> {
    /// A guard asks this of every name, so the hash is a cheap one.
    types: FxHashSet<&'s str>,
    declarations: Vec<Declaration<'s>>,
}

impl<'s> Scopes<'s> {
    pub(super) fn is_type(&self, name: &str) -> bool {
        self.types.contains(name)
    }

    pub(super) fn declare(&mut self, name: &'s str, meaning: Meaning, offset: usize) {
        let hid_type = match meaning {
            Meaning::Type => !self.types.insert(name),
            Meaning::Value => self.types.remove(name),
        };
        self.declarations.push(Declaration { name, offset, hid_type });
    }

    /// Ends the scope that began at `offset`.
    pub(super) fn close(&mut self, offset: usize) {
        while let Some(ended) = self.declarations.pop_if(|last| last.offset >= offset) {
            if ended.hid_type {
                self.types.insert(ended.name);
            } else {
                self.types.remove(ended.name);
            }
        }
    }

    /// Ends the scope of a parameter list, and gives its names, in case a body follows.
    pub(super) fn close_parameters(&mut self, offset: usize) -> Vec<&'s str> {
        let inside = self.declarations.iter().rev().take_while(|last| last.offset >= offset);
        let names = inside.map(|declaration| declaration.name).collect();
        self.close(offset);
        names
    }
}
