//! Interleaved timing, and the table of ratios.

use std::hint::black_box;
use std::time::Duration;

use support::{Document, cpu_time, mix};

use crate::inputs::Inputs;

/// Gives a checksum, or `None` if it refuses the text.
pub type Contender = fn(&mut Document) -> Option<u64>;

const ROUNDS: usize = 40;
/// A short input is repeated until a sample is this long, so that reading the clock does not count.
const SHORTEST_SAMPLE: Duration = Duration::from_millis(1);

pub struct Table {
    pub section: &'static str,
    pub peers: &'static [&'static str],
    pub entries: &'static [Entry],
}

pub struct Entry {
    pub name: &'static str,
    pub input: fn(&Inputs) -> Vec<Document>,
    /// Tablature, then the table's peers.
    pub contenders: &'static [Contender],
}

impl Table {
    pub fn run(&self, inputs: &Inputs, is_chosen: impl Fn(&str) -> bool) {
        let mut rows: Vec<Vec<f64>> = Vec::new();
        for entry in self.entries {
            let name = format!("{}/{}", self.section, entry.name);
            if !is_chosen(&name) {
                continue;
            }
            if rows.is_empty() {
                println!(
                    "\nEach peer's time divided by Tablature's; above 1, Tablature is faster."
                );
                print_row("", &format!("{:>20}", "Tablature"), self.peers.iter());
            }
            let mut documents = (entry.input)(inputs);
            self.check(&name, entry.contenders, &mut documents);
            let times = best_times(entry.contenders.len(), |index| {
                checksum(entry.contenders[index], &mut documents)
            });
            let bytes: usize = documents.iter().map(|document| document.text().len()).sum();
            let own = Duration::from_secs_f64(times[0]);
            let own = format!("{own:>9.2?} {:>5.0} MB/s", bytes as f64 / times[0] / 1e6);
            let ratios: Vec<_> = times[1..].iter().map(|time| time / times[0]).collect();
            print_row(&name, &own, ratios.iter().map(|ratio| format!("{ratio:.2}")));
            rows.push(ratios);
        }
        if rows.len() > 1 {
            let mean = |peer: usize| {
                rows.iter().map(|row| row[peer].ln()).sum::<f64>() / rows.len() as f64
            };
            let means = (0..self.peers.len()).map(|peer| format!("{:.2}", mean(peer).exp()));
            print_row("geometric mean", "", means);
        }
    }

    fn check(&self, name: &str, contenders: &[Contender], documents: &mut [Document]) {
        let own = checksum(contenders[0], documents);
        assert!(own.is_some(), "{name}: Tablature refuses the input");
        for (peer, &contender) in self.peers.iter().zip(&contenders[1..]) {
            assert_eq!(checksum(contender, documents), own, "{name}: {peer} disagrees");
        }
    }
}

fn print_row(name: &str, own: &str, cells: impl Iterator<Item: AsRef<str>>) {
    let cells: String = cells.map(|cell| format!("{:>16}", cell.as_ref())).collect();
    println!("{name:<20}{own:>20}{cells}");
}

fn checksum(contender: Contender, documents: &mut [Document]) -> Option<u64> {
    documents
        .iter_mut()
        .try_fold(0, |sum, document| Some(mix(sum, black_box(contender)(document)?)))
}

/// The least CPU time, in seconds, of each of `count` jobs, which take turns.
pub fn best_times<T>(count: usize, mut job: impl FnMut(usize) -> T) -> Vec<f64> {
    let mut sample = |index, repeats: u32| {
        let start = cpu_time();
        (0..repeats).for_each(|_| _ = black_box(job(index)));
        cpu_time() - start
    };
    let mut repeats = 1;
    while sample(0, repeats) < SHORTEST_SAMPLE {
        repeats *= 2;
    }
    let mut best = vec![Duration::MAX; count];
    for round in 0..ROUNDS {
        // Nobody always runs after the same rival.
        for turn in 0..count {
            let index = if round % 2 == 0 { turn } else { count - 1 - turn };
            best[index] = best[index].min(sample(index, repeats));
        }
    }
    best.iter().map(|time| time.as_secs_f64() / f64::from(repeats)).collect()
}
