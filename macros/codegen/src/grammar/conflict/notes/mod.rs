//! Declarations that settle a choice in a way that their author may not expect.
//!
//! Either may be meant, so the macro says nothing of them, and only `cargo tablature check` asks.

mod fallback;
mod prefix;

use tablature_automata::lr::Tables;

use super::Subject;
use crate::diagnostic::{Diagnostic, Diagnostics, Place, Severity};
use crate::grammar::Model;

/// The notes on a grammar that has no errors.
pub fn notes(model: &Model, tables: &Tables) -> Diagnostics {
    let (subject, mut notes) = (Subject::new(model, tables), Diagnostics::default());
    fallback::check(&subject, &mut notes);
    prefix::check(&subject, &mut notes);
    notes
}

fn note(place: Place, title: String) -> Diagnostic {
    Diagnostic { severity: Severity::Note, ..Diagnostic::error(place, title) }
}
