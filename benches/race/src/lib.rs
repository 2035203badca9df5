//! The workloads, and how contenders are timed on them.

mod inputs;
mod table;

pub use inputs::{Inputs, layered_program};
pub use table::{Contender, Entry, Table, best_times};

/// The inputs and the prefixes of the chosen rows, as `benches/run` passes them.
pub fn arguments() -> (Inputs, Vec<String>) {
    let mut arguments = std::env::args().skip(1);
    let mut directory = || arguments.next().expect("start this through `benches/run`").into();
    (Inputs { corpus: directory(), json: directory() }, arguments.collect())
}
