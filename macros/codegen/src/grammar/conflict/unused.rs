//! Warnings about alternatives that are never reduced, and declarations that settle nothing.

use tablature_automata::grammar::{ProductionId, TerminalId};
use tablature_automata::ordered::{Map, Set};

use super::site::{Site, written};
use super::{Subject, idle};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::grammar::Model;
use crate::grammar::lower::Origin;
use crate::grammar::pack::questions;
use crate::grammar::resolve::{AlternativeId, Rewrites, TermKind};

pub fn check(subject: &Subject, diagnostics: &mut Diagnostics) {
    let dead = dead_alternatives(subject);
    for &id in &dead {
        let title = format!("this alternative of `{}` can never be reduced", subject.rule_name(id));
        let warning = Diagnostic::warning(subject.written(id).place, title)
            .note("every text that would use it is read another way, as its conflicts are settled")
            .help("remove it, or change the declaration that rules it out");
        diagnostics.push(warning);
    }
    // What is cut off settles nothing either, which is no second mistake. And what `#[cfg]` has
    // switched off may need any declaration, as may a rule that is not used yet.
    let Model { syntax, resolved, .. } = subject.model;
    if dead.is_empty() && syntax.switched_off.is_empty() && !resolved.omits_rules(syntax) {
        check_preferences(subject, diagnostics);
        super::forked::check_use(subject, diagnostics);
        check_readings(subject, diagnostics);
        idle::check(subject, diagnostics);
        // Grammars from yacc are full of levels that settle nothing.
        if subject.model.syntax.header.expected_conflicts.is_none() {
            check_levels(subject, diagnostics);
        }
    }
}

/// The alternatives of which no form is ever reduced, in any use of their template.
pub fn dead_alternatives(subject: &Subject) -> Vec<AlternativeId> {
    let lowered = &subject.model.lowered;
    let mut never = subject.tables.never_reduced();
    // What loses every conflict is still reduced where the winner's gap does not hold.
    if !never.is_empty()
        && let Ok(narrowed) = questions::narrowed(subject.model, subject.tables)
    {
        never = narrowed.never_reduced();
    }
    let never: Set<ProductionId> = never.into_iter().collect();
    let mut live = Set::new();
    let mut stuck = Set::new();
    for (index, recipe) in lowered.recipes.iter().enumerate() {
        let id = ProductionId::new(index);
        let origin = &lowered.nonterminals[subject.production(id).lhs.index()].origin;
        match (origin, never.contains(&id)) {
            (&Origin::MidRule { alternative, .. }, true) => _ = stuck.insert(alternative),
            (_, true) => {}
            (Origin::Bundle, false) => {
                let is_host = |it| matches!(subject.sites[id], Site::End(host) if subject.model.resolved.are_copies(host, it));
                live.extend(recipe.alternatives.iter().filter(|&&it| !is_host(it)));
            }
            (_, false) => live.extend(&recipe.alternatives),
        }
    }
    let mut dead = failing(subject, |id| live.contains(&id) && !stuck.contains(&id));
    // One that was pruned has lost no conflict.
    let is_kept = |id: &AlternativeId| {
        let mut kept = lowered.recipes.iter().flat_map(|recipe| &recipe.alternatives);
        kept.any(|&it| written(subject.model, it) == written(subject.model, *id))
    };
    dead.retain(is_kept);
    dead
}

/// One copy of each written alternative that has no copy that passes `test`, in source order.
fn failing(subject: &Subject, test: impl Fn(AlternativeId) -> bool) -> Vec<AlternativeId> {
    let mut results = Map::new();
    for id in (0..subject.model.resolved.alternatives.len()).map(AlternativeId::new) {
        results.get_or_insert(written(subject.model, id), (id, false)).1 |= test(id);
    }
    results.into_values().filter(|(_, passes)| !passes).map(|(id, _)| id).collect()
}

fn check_preferences(subject: &Subject, diagnostics: &mut Diagnostics) {
    let model = subject.model;
    let mut used = Set::new();
    for (recipe, flags) in model.lowered.recipes.iter().zip(&subject.tables.usage.preferences) {
        let preferences = recipe.alternatives.iter().flat_map(|&id| {
            (0..subject.written(id).preferences.len()).map(move |at| (written(model, id), at))
        });
        used.extend(preferences.zip(flags).filter(|(_, is_used)| **is_used).map(|it| it.0));
    }
    for id in failing(subject, |_| false) {
        for (at, preference) in subject.written(id).preferences.iter().enumerate() {
            if !used.contains(&(written(model, id), at)) {
                let next = preference.on.as_ref().map(|name| format!(" before {}", name.spelling));
                let warning = Diagnostic::warning(
                    preference.place,
                    "this `#[prefer]` settles nothing",
                )
                .note(format!(
                    "once precedence is applied, reducing this alternative is in no conflict{}",
                    next.unwrap_or_default()
                ));
                diagnostics.push(warning.help("remove it"));
            }
        }
    }
}

/// A token is read in another way only if that reading fits, which an unused token never does.
fn check_readings(subject: &Subject, diagnostics: &mut Diagnostics) {
    let Rewrites { fallbacks, splits, guards, .. } = &subject.model.resolved.rewrites;
    let mut is_used = vec![false; subject.grammar().terminal_count()];
    for term in &subject.model.resolved.terms {
        if let TermKind::Terminal(terminal) = term.kind {
            is_used[terminal.index()] = true;
        }
    }
    let mut reported = Set::new();
    let mut check = |keyword: &str, token: TerminalId, place: Place| {
        let leads_on = guards.contains_key(&token) || splits.contains_key(&token);
        if !is_used[token.index()] && !leads_on && reported.insert(token) {
            let warning = Diagnostic::warning(place, format!("this `{keyword}` can never apply"))
                .note(format!("no rule uses {}", subject.token(token)));
            diagnostics.push(warning.help("remove it"));
        }
    };
    for conversion in fallbacks.values() {
        check("fallback", conversion.target, conversion.place);
    }
    for split in splits.values() {
        check("split", split.parts[0].0, split.place);
    }
}

fn check_levels(subject: &Subject, diagnostics: &mut Diagnostics) {
    let (model, usage) = (subject.model, &subject.tables.usage);
    let recipes = usage.production_levels.iter().map(|index| &model.lowered.recipes[index]);
    let used: Set<_> = recipes.flat_map(|recipe| &recipe.alternatives).collect();
    let mut reported = Set::new();
    // `#[prec(none)]` is there to settle nothing.
    let has_level = |id| model.resolved.alternative(id).level.flatten();
    for id in failing(subject, |id| has_level(id).is_none() || used.contains(&id)) {
        let Some(name) = &subject.written(id).level else { continue };
        let warning = Diagnostic::warning(name.place, "this `#[prec]` settles nothing").note(
            "reducing this alternative never competes with shifting a token that has a level",
        );
        diagnostics.push(warning.help("remove it"));
        reported.extend(has_level(id).map(|level| level.index()));
    }
    for (index, line) in model.syntax.levels.iter().enumerate() {
        if !usage.levels.contains(index) && !reported.contains(&index) {
            let warning =
                Diagnostic::warning(line.place, "this line of `precedence` settles nothing")
                    .note("the parser would be the same without it");
            diagnostics.push(warning.help("remove it"));
        }
    }
}
