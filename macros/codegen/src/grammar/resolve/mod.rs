//! Checks every name, and writes templates out. After this pass no name and no parameter is left.

mod check;
mod checks;
mod context;
mod flags;
mod instantiate;
mod model;
mod precedence;
mod reachable;
mod rewrites;
mod scope;

pub use checks::{Check, Run};
pub use model::{
    Alternative, AlternativeId, Element, List, Resolved, Rule, RuleId, Term, TermId, TermKind, Use,
    ValueType,
};
pub use rewrites::{Conversion, Guard, Insertion, Rewrites, Split};
pub use scope::Gap;

use super::syntax::Syntax;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::vocabulary::Vocabulary;

/// Resolves a grammar, or reports why not.
pub fn resolve(
    syntax: &Syntax,
    vocabulary: &Vocabulary,
    diagnostics: &mut Diagnostics,
) -> Option<Resolved> {
    let mut found = Diagnostics::default();
    let mut scope = scope::Scope::new(syntax, vocabulary, &mut found);
    check::check(syntax, &mut scope, &mut found);
    let precedence = precedence::resolve(syntax, &mut scope, &mut found);
    let mut rewrites = rewrites::resolve(syntax, &mut scope, &mut found);
    if !found.has_errors() {
        context::resolve(syntax, &mut rewrites, &mut scope, &mut found);
    }
    let flags = flags::Flags::new(syntax, &scope, &mut found);
    // A misspelt name leaves its rule or level unused, which is no second mistake.
    if !found.has_errors() && !syntax.has_broken_action {
        precedence.check_use(syntax, &scope, &mut found);
        reachable::check(syntax, &scope, &mut found);
    }
    let is_sound = !found.has_errors();
    found.iter().for_each(|diagnostic| diagnostics.push(Diagnostic::clone(diagnostic)));
    if !is_sound {
        return None;
    }
    instantiate::instantiate(syntax, &scope, (&precedence, &flags), rewrites)
        .map_err(|error| diagnostics.push(*error))
        .ok()
}
