//! What grammars are told of a lexer.

use syn::ext::IdentExt;
use tablature_automata::ordered::{sort, sort_by_key};

use super::declaration::shown;
use super::{Built, Declaration};
use crate::diagnostic::printable;
use crate::vocabulary::{Mode, Vocabulary, Word};

pub fn vocabulary(declaration: &Declaration, built: Option<&Built>) -> Vocabulary {
    let word = |variant: &super::Variant| Word {
        variant: variant.name.unraw().to_string(),
        display: String::new(),
        literals: external_literals(variant),
        shape: variant.shape,
        is_trivia: variant.is_trivia,
        has_effect: false,
        sample: None,
    };
    let mut words: Vec<_> = declaration.variants.iter().map(word).collect();
    for rule in &declaration.rules {
        let Some(kind) = rule.kind else { continue };
        let word = &mut words[kind];
        word.has_effect |= rule.callback.is_some() || rule.change.is_some();
        if rule.is_literal && !word.literals.contains(&rule.text.bytes) {
            word.literals.push(rule.text.bytes.clone());
        }
    }
    // A callback may read on, or refuse the match, so a rule without one gives a surer sample.
    let mut samples: Vec<_> =
        declaration.rules.iter().zip(built.iter().flat_map(|it| &it.samples)).collect();
    sort_by_key(&mut samples, |(rule, _)| rule.callback.is_some());
    for (rule, found) in samples {
        if let (Some(kind), Some(found)) = (rule.kind, found) {
            let sample = if rule.is_literal { &rule.text.bytes } else { found };
            words[kind].sample.get_or_insert_with(|| shown(sample));
        }
    }
    for (word, variant) in words.iter_mut().zip(&declaration.variants) {
        word.display = printable(&match (&variant.display, word.literals.first()) {
            (Some(name), _) => name.clone(),
            (None, Some(literal)) => format!("`{}`", shown(literal)),
            (None, None) => word.variant.clone(),
        });
    }
    Vocabulary {
        words,
        modes: modes(declaration),
        separator: built.map_or(" ", |built| separator(declaration, built)).into(),
        lifetimes: declaration.generics.lifetimes().count(),
        reads_bytes: declaration.options.reads_bytes,
        has_error_type: declaration.options.error.is_some(),
        is_broken: built.is_none(),
    }
}

fn external_literals(variant: &super::Variant) -> Vec<Vec<u8>> {
    let mut literals = Vec::new();
    for text in variant.external.iter().flat_map(|it| &it.literals) {
        if !literals.contains(&text.bytes) {
            literals.push(text.bytes.clone());
        }
    }
    literals
}

fn modes(declaration: &Declaration) -> Vec<Mode> {
    let mut own = vec![Vec::new(); declaration.modes.len()];
    for rule in &declaration.rules {
        rule.modes.iter().for_each(|&mode| own[mode].extend(rule.kind));
    }
    let mode = |(index, mode): (usize, &super::Mode)| {
        let line = std::iter::successors(Some(index), |&it| declaration.modes[it].extends);
        let mut kinds: Vec<usize> = line.flat_map(|it| own[it].iter().copied()).collect();
        sort(&mut kinds);
        kinds.dedup();
        Mode { name: mode.name.unraw().to_string(), kinds }
    };
    declaration.modes.iter().enumerate().map(mode).collect()
}

fn separator(declaration: &Declaration, built: &Built) -> &'static str {
    let is_skipped = |text: &&str| {
        let rule =
            built.automaton.winner(0, text.as_bytes()).map(|id| &declaration.rules[id.index()]);
        rule.is_some_and(|rule| {
            rule.kind.is_none_or(|kind| declaration.variants[kind].is_trivia)
                && rule.change.is_none()
        })
    };
    [" ", "\t", "\n"].into_iter().find(is_skipped).unwrap_or("")
}
