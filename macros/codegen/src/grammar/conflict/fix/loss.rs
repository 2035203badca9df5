//! Looks for a valid text that a fix would turn into an error.

use tablature_automata::lr::Tables;
use tablature_automata::lr::explain::{Derivation, Explainer};

use crate::grammar::conflict::{Cause, Subject};

/// The steps of all searches together, and of one.
const STEPS: (usize, usize) = (400_000, 25_000);
/// The steps for the texts that are at hand, which every fix is sure of.
const EXAMPLE_STEPS: usize = 5_000;

pub struct Losses<'a> {
    subject: &'a Subject<'a>,
    explainer: Option<Explainer<'a>>,
    steps_left: usize,
}

impl<'a> Losses<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        Self { subject, explainer: None, steps_left: STEPS.0 }
    }

    /// A text near the cause's examples that the tables accept as they are, and `changed` refuses.
    pub fn find(&mut self, cause: &Cause, changed: &Tables) -> Option<Derivation> {
        let subject = self.subject;
        let grammar = subject.grammar();
        let mut is_lost = |example: &Derivation, budget: &mut usize| {
            let Some(start) = grammar.starts.iter().position(|&it| it == example.start) else {
                return false;
            };
            let text = example.tokens();
            let mut accepts = |it: &Tables| Some(it.reach(start, &text, budget)? > text.len());
            !text.iter().any(|&token| Some(token) == grammar.error)
                && accepts(changed) == Some(false)
                && accepts(subject.tables) == Some(true)
        };
        let seeds =
            cause.examples.iter().flatten().chain(&cause.bystanders).chain(&cause.witnesses);
        let seeds: Vec<_> = seeds.collect();
        let mut budget = EXAMPLE_STEPS;
        if let Some(&seed) = seeds.iter().find(|seed| is_lost(seed, &mut budget)) {
            return Some(seed.clone());
        }
        let granted = self.steps_left.min(STEPS.1);
        let new = || Explainer::favouring(subject.tables, subject.plain_tokens());
        let mut budget = granted;
        let found =
            self.explainer.get_or_insert_with(new).find_variant(&seeds, &mut budget, &mut is_lost);
        self.steps_left -= granted - budget;
        found
    }
}
