//! Judges the tables: conflicts, endless reductions, and declarations that have no effect.

use tablature_automata::lr::Tables;

use super::Model;
use crate::diagnostic::{Diagnostic, Diagnostics};

pub fn check(model: &Model, tables: &Tables, diagnostics: &mut Diagnostics) {
    if !tables.conflicts.is_empty() && model.syntax.header.expected_conflicts.is_none() {
        diagnostics
            .push(Diagnostic::error(model.syntax.header.name.span(), "the grammar has a conflict"));
    }
}
