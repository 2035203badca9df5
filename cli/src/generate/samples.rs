//! A few short texts for each rule, each cut from a sentence that the tables accept.

use std::collections::BTreeMap;

use tablature_automata::grammar::ProductionId;
use tablature_automata::lr::Tables;
use tablature_codegen::grammar::Model;

use super::derive::{Freedom, MAX_STEPS};
use super::{Gapped, Generator, Writer};
use crate::run::scanner::Scanner;

const SAMPLES_PER_RULE: usize = 3;
/// For one alternative.
const ATTEMPTS: usize = 12;
/// Writing a sentence takes quadratic time.
const MAX_TOKENS: usize = 200;
/// The steps for the whole grammar. Past them, the remaining rules get no sample.
const BUDGET: usize = 2_000_000;

/// By declaration. An inline rule has no phrase of its own, so it gets those of rules that use it.
pub fn samples(model: &Model, tables: &Tables, scanner: &Scanner<'_>) -> Vec<Vec<String>> {
    let mut samples = vec![Vec::new(); model.syntax.rules.len()];
    if tables.endless.is_some() {
        return samples;
    }
    let (writer, gapped) =
        (Writer::new(scanner, model, &[]).with_usual_spellings(), Gapped::new(&model.lowered));
    let mut budget = BUDGET;
    for (entry, &rule) in model.resolved.entries.iter().enumerate() {
        if budget == 0 || !samples[model.resolved.rule(rule).declaration].is_empty() {
            continue;
        }
        let grammar = (&model.lowered.grammar, &gapped);
        let mut generator =
            Generator::new(grammar, (&tables.automaton, None), entry, &writer, 0, 0);
        for (rule, targets) in targets(model, &generator.derivable) {
            let mut found = BTreeMap::new();
            for (position, target) in targets.into_iter().filter(|_| samples[rule].is_empty()) {
                let text = (0..ATTEMPTS).find_map(|attempt| {
                    let text = generator.phrase(target, attempt, &mut budget);
                    text.filter(|text| found.values().all(|other| other != text))
                });
                found.extend(text.map(|text| (position, text)));
                if found.len() == SAMPLES_PER_RULE {
                    break;
                }
            }
            samples[rule].extend(found.into_values());
        }
    }
    samples
}

/// By declaration: the position and one production of each alternative, the most telling first.
fn targets(
    model: &Model,
    derivable: &[ProductionId],
) -> BTreeMap<usize, Vec<(usize, ProductionId)>> {
    let mut forms = Vec::new();
    for &production in derivable {
        let length = model.lowered.grammar.production(production).rhs.len();
        for &id in &model.lowered.recipes[production.index()].alternatives {
            let alternative = model.resolved.alternative(id);
            let rule = model.resolved.rule(alternative.rule).declaration;
            // A rule shows most with all its options, and an inline one with little around it.
            let rank =
                if model.syntax.rules[rule].is_inline { length } else { usize::MAX - length };
            forms.extend((length > 0).then_some((rule, rank, alternative.position, production)));
        }
    }
    forms.sort();
    let mut targets: BTreeMap<_, Vec<(_, _)>> = BTreeMap::new();
    for (rule, _, position, production) in forms {
        let own = targets.entry(rule).or_default();
        if own.iter().all(|(other, _)| *other != position) {
            own.push((position, production));
        }
    }
    targets
}

impl Generator<'_> {
    /// The text that `target` covers in some short sentence, unless that is blank.
    fn phrase(
        &mut self,
        target: ProductionId,
        attempt: usize,
        budget: &mut usize,
    ) -> Option<String> {
        *budget = budget.checked_sub(1)?;
        // The less there is of chance, the less the tables can refuse.
        let freedom =
            Freedom { size: [2, 1, 0][attempt % 3], detours: attempt / 3, is_within: true };
        let derived = self.deriver.derive(target, freedom, &self.covered, &mut self.random);
        *budget = budget.saturating_sub(derived.as_ref().map_or(MAX_STEPS, Vec::len));
        let sentence = self.gapped.sentence(&derived.filter(|it| it.len() <= MAX_TOKENS)?);
        let reductions = self.reductions(&sentence.tokens)?;
        *budget = budget.saturating_sub(reductions.len() + sentence.tokens.len().pow(2));
        let own = reductions.into_iter().filter(|(id, _)| *id == target);
        let (_, covered) = own.max_by_key(|(_, covered)| covered.len())?;

        let (text, scanned) = self.writer.write(&sentence, false, &mut self.random)?;
        let written =
            |end| sentence.tokens[..end].iter().filter(|&&it| !self.writer.implies(it)).count();
        let tokens = &scanned.tokens[written(covered.start)..written(covered.end)];
        let (start, end) = (tokens.first()?.span.start, tokens.last()?.span.end);
        let line = text[..start].rsplit(|&byte| byte == b'\n').next()?;
        let margin = " ".repeat(line.iter().take_while(|&&byte| byte == b' ').count());
        let phrase =
            String::from_utf8_lossy(&text[start..end]).replace(&format!("\n{margin}"), "\n");
        let phrase = phrase.trim_start_matches('\n').trim_end();
        (!phrase.is_empty()).then(|| phrase.to_owned())
    }
}
