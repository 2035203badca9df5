//! How often the edits of `errors` undo a slip that a person makes in a real file.
//!
//! Its arguments are two directories, a number of failing samples to show in place of the figures,
//! and the prefixes of the chosen rows.

mod habits;
mod lines;
mod sample;
mod slips;

use std::time::Duration;

use damage::{C, Corpora, File, Json, Language, Lua};
use damage::{invalid_copies, record_share, record_times, timed};
use support::record;
use tablature_examples::shell::fixed;

use habits::Habits;
use slips::{KINDS, Writer};

/// For each language and kind.
const TRIALS: usize = 400;
const TOTAL: &str = "advice/all";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Advice {
    Right,
    Wrong,
    None,
}

struct Trial {
    advice: Advice,
    errors: usize,
    time: Duration,
}

impl Trial {
    fn new<L: Language>(file: &File, text: &str) -> Self {
        let (errors, time) = timed(|| L::errors(text));
        let edits = || errors.iter().flat_map(|error| error.edits());
        // No slip loses a token without a fixed spelling, so an edit that asks for one is wrong.
        let is_right = edits().all(|edit| edit.text().is_some())
            && str::from_utf8(&fixed(text.as_bytes(), &errors))
                .is_ok_and(|text| file.has_tokens_of::<L>(text));
        let advice = match edits().next() {
            None => Advice::None,
            Some(_) if is_right => Advice::Right,
            Some(_) => Advice::Wrong,
        };
        Self { advice, errors: errors.len(), time }
    }
}

struct Run {
    samples: usize,
    filters: Vec<String>,
}

impl Run {
    fn is_chosen(&self, row: &str) -> bool {
        self.filters.iter().any(|filter| row.starts_with(filter))
    }

    fn language<L: Language>(&self, files: &[File], habits: &Habits) -> Vec<Trial> {
        let (total, mut all) = (format!("advice/{}/all", L::NAME), Vec::new());
        for (kind, slip) in KINDS {
            let row = format!("advice/{}/{kind}", L::NAME);
            if ![&row, &total, TOTAL].iter().any(|row| self.is_chosen(row)) {
                continue;
            }
            let copies = invalid_copies::<L>(files, TRIALS, |file, random| {
                Some(vec![slip(&mut Writer { file, habits, is_valid: L::is_valid, random })?])
            });
            let trials: Vec<_> =
                copies.iter().map(|(file, _, text)| Trial::new::<L>(file, text)).collect();

            let mut failed: Vec<_> =
                trials.iter().zip(&copies).filter(|(it, _)| it.advice != Advice::Right).collect();
            failed.sort_by_key(|(trial, _)| trial.advice != Advice::Wrong);
            for (trial, (file, changes, text)) in failed.into_iter().take(self.samples) {
                sample::show::<L>(&format!("{row}, {:?}", trial.advice), file, &changes[0], text);
            }
            self.record(&row, &trials);
            all.extend(trials);
        }
        self.record(&total, &all);
        all
    }

    fn record(&self, row: &str, trials: &[Trial]) {
        if self.samples > 0 || !self.is_chosen(row) {
            return;
        }
        record(row, "files", trials.len() as f64);
        record_share(row, "right", trials, |trial| trial.advice == Advice::Right);
        record_share(row, "wrong", trials, |trial| trial.advice == Advice::Wrong);
        record_share(row, "none", trials, |trial| trial.advice == Advice::None);
        record_share(row, "one", trials, |trial| trial.errors == 1);
        record_times(row, trials.iter().map(|trial| trial.time));
    }
}

fn main() {
    let mut arguments = std::env::args().skip(1);
    let corpora = Corpora::new(&mut arguments);
    let samples = arguments.next().and_then(|count| count.parse().ok()).expect("a number");
    let run = Run { samples, filters: arguments.collect() };

    let mut all = run.language::<Lua>(&corpora.lua(), &habits::LUA);
    all.extend(run.language::<C>(&corpora.c(), &habits::C));
    all.extend(run.language::<Json>(&corpora.json(), &habits::JSON));
    run.record(TOTAL, &all);
}
