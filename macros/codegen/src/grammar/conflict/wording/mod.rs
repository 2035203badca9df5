//! Puts what was found about the tables into words.
//!
//! Only the verdict [`Ambiguous`](super::Verdict::Ambiguous) may use that word, and nothing here
//! may name a state or a symbol that the user did not write.

mod advice;
mod conflict;
mod diagnosis;
mod header;
mod side;

pub use conflict::conflict;
pub use header::{endless, left_out, unexpected};

use tablature_automata::grammar::TerminalId;
use tablature_automata::lr::explain::Derivation;

use super::Subject;
use super::site::Site;
use crate::diagnostic::Place;
use crate::grammar::resolve::AlternativeId;

/// The most items that a sentence lists.
const MAX_LISTED: usize = 6;

/// Such as "a, b and c", or if they are many "a, b and 9 more".
pub(super) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > MAX_LISTED {
        let more = items.split_off(MAX_LISTED - 1).len();
        items.push(format!("{more} more"));
    }
    joined(items)
}

/// Such as "a, b and c".
fn joined(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

impl Subject<'_> {
    /// Such as `` `"-" expr` (line 7) ``.
    fn quoted(&self, id: AlternativeId) -> String {
        let text = self.model.resolved.alternative_text(id);
        format!("`{text}` (line {})", self.written(id).place.line())
    }

    /// The text of a derivation.
    pub(super) fn spelt(&self, example: &Derivation) -> String {
        self.text(&example.tokens(), &self.joints(example), &[])
    }

    /// Such as "on `else`".
    fn before(&self, next: TerminalId) -> String {
        let preposition = if next == self.grammar().end { "at" } else { "on" };
        format!("{preposition} {}", self.token(next))
    }

    /// Where a site is written.
    fn place(&self, site: Site) -> Place {
        match site {
            Site::End(id) | Site::MidRule(id, _) => self.written(id).place,
            Site::List(list) => self.list_term(list, None).place,
        }
    }
}
