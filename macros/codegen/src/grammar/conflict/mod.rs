//! Judges the tables: conflicts, endless reductions, and declarations that have no effect.
//!
//! Conflicts are sorted into groups (`group`). Each group gets examples and a verdict (`cause`), and
//! then a fix that the rebuilt tables bear out (`fix`). All that is data, until `wording` makes an
//! error of it.

mod cause;
mod edit;
mod fix;
mod forked;
mod group;
mod idle;
mod illustration;
mod notes;
mod site;
mod subject;
mod unused;
mod wording;

use tablature_automata::lr::{Tables, TooLarge};

pub use cause::{Cause, Verdict};
pub use edit::{Edit, Fix, Remedy};
pub use notes::notes;

use super::Model;
use crate::diagnostic::{Diagnostic, Diagnostics};
use subject::Subject;

/// Reports all that is wrong with a grammar's tables.
pub fn check(model: &Model, tables: &Tables, diagnostics: &mut Diagnostics) {
    let subject = Subject::new(model, tables);
    // Forks parse rightly with merged states too.
    if let Some(limit) = tables.abandoned.filter(|_| tables.open_conflicts().next().is_some()) {
        return check_unsplit(&subject, limit, diagnostics);
    }
    match (model.syntax.header.expected_conflicts, &tables.endless) {
        (Some(expected), _) if !expected.are(tables.counts()) => {
            diagnostics.push(wording::unexpected(&subject, expected, &cause::find(&subject).0));
        }
        (None, _) if tables.open_conflicts().next().is_some() => {
            let (explained, left_out) = explain_within_limit(&subject);
            explained.into_iter().for_each(|(_, error)| diagnostics.push(error));
            if left_out > 0 {
                diagnostics.push(wording::left_out(&subject, left_out));
            }
        }
        _ if !forked::check(&subject, diagnostics) => {}
        (_, Some(endless)) => diagnostics.push(wording::endless(&subject, endless)),
        (_, None) => unused::check(&subject, diagnostics),
    }
}

/// Splitting might have cured any conflict but an ambiguity, so those come first.
fn check_unsplit(subject: &Subject, limit: TooLarge, diagnostics: &mut Diagnostics) {
    let header = &subject.model.syntax.header;
    if header.expected_conflicts.is_some() {
        let error = Diagnostic::error(header.name.span(), limit.to_string());
        return diagnostics.push(error.help("with #[tables(lalr)] no state is split"));
    }
    let (ambiguous, others): (Vec<_>, Vec<_>) = explain_within_limit(subject)
        .0
        .into_iter()
        .partition(|it| it.0.verdict == Verdict::Ambiguous);
    if ambiguous.is_empty() {
        let note = format!("this is a conflict of the LALR(1) tables, as {limit}");
        others.into_iter().for_each(|(_, error)| diagnostics.push(error.note(&note)));
    }
    ambiguous.into_iter().for_each(|(_, error)| diagnostics.push(error));
}

/// The causes of the conflicts in the tables, expected or not, each with the error that tells of it.
pub fn explain(model: &Model, tables: &Tables) -> Vec<(Cause, Diagnostic)> {
    explain_within_limit(&Subject::new(model, tables)).0
}

/// Also gives the number of conflicts that are left out.
fn explain_within_limit(subject: &Subject) -> (Vec<(Cause, Diagnostic)>, usize) {
    let (mut causes, left_out) = cause::find(subject);
    cause::rank(&mut causes);
    fix::find_remedies(subject, &mut causes);
    let with_error = |cause| {
        let error = wording::conflict(subject, &cause);
        (cause, error)
    };
    (causes.into_iter().map(with_error).collect(), left_out)
}
