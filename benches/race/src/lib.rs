//! The workloads, and how contenders are timed on them.

mod inputs;
mod job;
mod timing;

use support::{Document, record};

pub use inputs::{Inputs, layered_program};
pub use job::{Job, Sum, Tree};
pub use timing::best_times;

/// A name, and its named forms. The fastest form counts.
pub type Contender<'a, J> = (&'a str, &'a [(&'a str, J)]);

pub struct Race {
    inputs: Inputs,
    /// The prefixes of the chosen rows.
    filters: Vec<String>,
}

impl Race {
    pub fn from_arguments() -> Self {
        let mut arguments = std::env::args().skip(1);
        let mut directory = || arguments.next().expect("start this through `benches/run`").into();
        let inputs = Inputs { corpus: directory(), json: directory() };
        Self { inputs, filters: arguments.collect() }
    }

    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    pub fn is_chosen(&self, row: &str) -> bool {
        self.filters.iter().any(|filter| row.starts_with(filter))
    }

    /// Checks that all contenders agree, and records the input's size and the time of each form.
    pub fn row<J: Job>(
        &self,
        row: &str,
        input: fn(&Inputs) -> Vec<Document>,
        contenders: &[Contender<J>],
    ) {
        if !self.is_chosen(row) {
            return;
        }
        let mut jobs = Vec::new();
        for (name, forms) in contenders {
            jobs.extend(forms.iter().map(|&(form, job)| (format!("{name}/{form}"), job)));
        }
        let mut documents = input(&self.inputs);
        for (name, job) in &jobs {
            let agrees = documents.iter_mut().all(|document| job.agrees(jobs[0].1, document));
            assert!(agrees, "{row}: {name} refuses the input, or differs from {}", jobs[0].0);
        }
        let times = best_times(jobs.len(), |index| {
            documents.iter_mut().for_each(|document| jobs[index].1.run(document));
        });
        let bytes: usize = documents.iter().map(|document| document.text().len()).sum();
        record(row, "bytes", bytes as f64);
        for ((name, _), time) in jobs.iter().zip(times) {
            record(row, name, time);
        }
    }
}
