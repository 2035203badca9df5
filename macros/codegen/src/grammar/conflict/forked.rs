//! What is wrong with forks: a proven ambiguity that no winner settles, a loop, or no effect.

use tablature_automata::ordered::Set;

use super::site::written;
use super::{Subject, Verdict, cause, fix, wording};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::lower::Origin;

/// Tells whether there is no error.
pub fn check(subject: &Subject, diagnostics: &mut Diagnostics) -> bool {
    let Subject { model, tables, .. } = subject;
    if tables.open_conflicts().count() == tables.conflicts.len() {
        return true;
    }
    if let Some(rule) = tables.looping_rule() {
        let (place, name) = match model.lowered.nonterminals[rule.index()].origin {
            Origin::Rule(rule) => {
                let place = model.resolved.rule_syntax(rule, &model.syntax).name.span().into();
                (place, format!("`{}`", model.resolved.rule_term(rule).text))
            }
            Origin::List(list) => {
                let term = subject.list_term(list, None);
                (term.place, format!("`{}`", term.text))
            }
            Origin::MidRule { alternative, .. } => {
                (subject.written(alternative).place, "this action".into())
            }
            Origin::Bundle => (model.syntax.header.name.span().into(), "an optional part".into()),
        };
        let title = format!(
            "forks could reduce {name} for ever: it is in a cycle, or hides a left recursion"
        );
        let help = "let no rule consist of itself alone, and put nothing that can be empty before a rule's use of itself";
        diagnostics.push(Diagnostic::error(place, title).help(help));
        return false;
    }
    if model.syntax.header.forks_all || !tables.conflicts.iter().any(|it| it.may_tie()) {
        return true;
    }
    // The forks without a winner are examined as the conflicts that they were.
    let mut unforked = (*tables).clone();
    unforked.conflicts.iter_mut().filter(|it| it.may_tie()).for_each(|it| it.standings = None);
    let subject = Subject::new(model, &unforked);
    let mut causes = cause::find(&subject).0;
    causes.retain(|cause| cause.verdict == Verdict::Ambiguous);
    fix::find_remedies(&subject, &mut causes);
    for cause in &causes {
        let help = "if both readings are meant, name the one that wins: `#[fork(shift)]` or `#[fork(reduce)]`";
        diagnostics.push(wording::conflict(&subject, cause).help(help));
    }
    causes.is_empty()
}

pub fn check_use(subject: &Subject, diagnostics: &mut Diagnostics) {
    let model = subject.model;
    let contenders = subject.tables.conflicts.iter().flat_map(|conflict| {
        conflict.reductions.iter().filter_map(|&it| model.fork_on(it, conflict.terminal))
    });
    let used: Set<_> = contenders.map(|(id, at)| (written(model, id), at)).collect();
    for (rule, declared) in model.syntax.rules.iter().enumerate() {
        for (position, alternative) in declared.alternatives.iter().enumerate() {
            let forks = alternative.forks.iter().enumerate();
            for (_, fork) in forks.filter(|it| !used.contains(&((rule, position), it.0))) {
                let next = fork.on.as_ref().map(|name| format!(" before {}", name.spelling));
                let note = format!(
                    "reducing this alternative is in no open conflict{}",
                    next.unwrap_or_default()
                );
                let warning =
                    Diagnostic::warning(fork.place, "this `#[fork]` settles nothing").note(note);
                diagnostics.push(warning.help("remove it"));
            }
        }
    }
}
