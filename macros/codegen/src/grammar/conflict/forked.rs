//! What is wrong with forks: a proven ambiguity that no winner settles, a loop, or no effect.

use tablature_automata::lr::explain::Choice;
use tablature_automata::lr::{Standing, Tables};
use tablature_automata::ordered::Set;

use super::site::written;
use super::{Subject, Verdict, cause, wording};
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
    let tied = with_ties_open(tables);
    let subject = Subject::new(model, &tied);
    let mut causes = cause::find(&subject).0;
    causes.retain(|cause| cause.verdict == Verdict::Ambiguous);
    cause::rank(&mut causes);
    for cause in &causes {
        let mut error = wording::conflict(&subject, cause)
            .note("the fork has no winner, so parsing this text would be an error");
        error.helps = vec![match cause.fork.choices[0] {
            Choice::Shift => {
                "name the choice that wins, with #[fork(shift)] or #[fork(reduce)]".into()
            }
            Choice::Reduce(_) => {
                "put #[fork(reduce)] on the alternative that wins, and on no other".into()
            }
        }];
        diagnostics.push(error.help("or remove the #[fork], to have other fixes tried"));
    }
    causes.is_empty()
}

/// Tables whose only open conflicts are those between the choices that tie in a fork.
fn with_ties_open(tables: &Tables) -> Tables {
    let mut tied = tables.clone();
    for conflict in &mut tied.conflicts {
        let may_tie = conflict.may_tie();
        match conflict.standings.take() {
            Some(standings) if may_tie => {
                let shift = conflict.shift.then_some(Standing::Plain);
                let best = standings.iter().copied().chain(shift).min();
                let mut standings = standings.into_iter();
                conflict.reductions.retain(|_| standings.next() == best);
                conflict.shift = shift == best;
            }
            // One that `#[expect_conflicts]` settles is not examined either.
            _ => conflict.standings = Some(vec![Standing::Plain; conflict.reductions.len()]),
        }
    }
    tied
}

pub fn check_use(subject: &Subject, diagnostics: &mut Diagnostics) {
    let model = subject.model;
    check_fallbacks(subject, diagnostics);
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

fn check_fallbacks(subject: &Subject, diagnostics: &mut Diagnostics) {
    for (conversion, keywords) in subject.fallbacks(true) {
        let is_open =
            |&keyword: &_| subject.states_with(keyword, conversion.target).next().is_some();
        if !keywords.iter().any(is_open) {
            let target = subject.token(conversion.target);
            let warning = Diagnostic::warning(
                conversion.place,
                "the `#[fork]` on this `fallback` settles nothing",
            )
            .note(format!("none of its tokens fits as itself where {target} fits too"));
            diagnostics.push(warning.help("remove the attribute"));
        }
    }
}
