//! Warnings about a `relex` or an `insert` that the tables leave no room for.
//!
//! Both need a place where one token is refused and another is taken. A token that is shifted is not
//! refused, and two that cause the same reduction meet again in a later state. Any other difference
//! may be such a place, so a declaration that can apply is never reported.

use tablature_automata::grammar::{Symbol, TerminalId};
use tablature_automata::lr::{Automaton, Move, State};

use super::Subject;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::pack::questions;
use crate::grammar::resolve::{Insertion, Rewrites};

pub fn check(subject: &Subject, diagnostics: &mut Diagnostics) {
    // The argument follows one move for each state and token.
    if subject.tables.automaton.states.iter().any(|state| !state.forks.is_empty()) {
        return;
    }
    // Where a gap does not hold, more tokens are refused.
    if !warnings(subject, &subject.tables.automaton).is_empty()
        && let Ok(narrowed) = questions::narrowed(subject.model, subject.tables)
    {
        let warnings = warnings(subject, &narrowed.automaton).into_iter();
        warnings.for_each(|warning| diagnostics.push(warning));
    }
}

fn warnings(subject: &Subject, automaton: &Automaton) -> Vec<Diagnostic> {
    let (model, mut warnings) = (subject.model, Vec::new());
    let rewrites = &model.resolved.rewrites;
    for (&token, modes) in &rewrites.relexes {
        for &(mode, place) in modes {
            let mode = &model.vocabulary.modes[mode];
            let may_apply = |other: TerminalId| {
                has_other_kinds(rewrites, other)
                    || automaton.states.iter().any(|state| may_part(state, token, other))
            };
            if !mode.kinds.iter().map(|&kind| TerminalId::new(kind)).any(may_apply) {
                let note = format!(
                    "wherever a token of the mode `{}` fits, so does {}, which is tried first",
                    mode.name,
                    subject.token(token)
                );
                let warning = Diagnostic::warning(place, "this `relex` can never apply");
                warnings.push(warning.note(note).help("remove it"));
            }
        }
    }
    for (insertion, written) in rewrites.insertions.iter().zip(&model.syntax.inserts) {
        if !may_insert(subject, automaton, insertion) {
            let note = format!(
                "each token that it lists either cannot follow {}, or fits without it",
                subject.token(insertion.token)
            );
            let warning = Diagnostic::warning(written.token.place, "this `insert` can never apply");
            warnings.push(warning.note(note).help("list what can follow it, or remove it"));
        }
    }
    warnings
}

fn may_insert(subject: &Subject, automaton: &Automaton, insertion: &Insertion) -> bool {
    let (states, rewrites) = (&automaton.states, &subject.model.resolved.rewrites);
    let may_follow = |next| {
        let mut after =
            states.iter().filter_map(|state| state.after(Symbol::Terminal(insertion.token)));
        after.any(|state| states[state.index()].action(next).is_some())
    };
    let kinds = (0..=subject.grammar().end.index()).map(TerminalId::new);
    kinds.filter(|next| insertion.follows_break || insertion.before.contains(next)).any(|next| {
        (rewrites.keyword_of(next).is_some() || may_follow(next))
            && states.iter().any(|state| may_part(state, next, insertion.token))
    })
}

fn has_other_kinds(rewrites: &Rewrites, token: TerminalId) -> bool {
    rewrites.keyword_of(token).is_some_and(|keyword| keyword != "relex")
}

fn may_part(state: &State, refused: TerminalId, taken: TerminalId) -> bool {
    match (state.action(refused), state.action(taken)) {
        (_, None) | (Some(Move::Shift(_)), _) => false,
        (one, other) => one != other,
    }
}
