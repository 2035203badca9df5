//! What forks cost: against grammars without them, against Bison's GLR, and at their worst.

mod bison;
mod entries;
mod hard;
mod heap;
mod script;
mod texts;
mod token;

use race::{Job, Sum, best_times};
use support::{Document, record};

const OWN: &str = "Tablature";
const PLAIN: &str = "Without forks";
const BISON: &str = "Bison";

fn main() {
    let filters: Vec<_> = std::env::args().skip(1).collect();
    let row = |name: &str, measure: fn(&str)| {
        if filters.iter().any(|it| name.starts_with(it)) {
            measure(name);
        }
    };
    const SCRIPT: [(&str, Sum); 3] =
        [(OWN, script::forked), (BISON, bison::script), (PLAIN, script::plain)];
    const ENTRIES: [(&str, Sum); 3] =
        [(OWN, entries::forked), (BISON, bison::entries), (PLAIN, entries::plain)];
    row("forks/speed/none", |row| race(row, texts::assignments(), &SCRIPT));
    row("forks/speed/arrays", |row| race(row, texts::arrays(), &SCRIPT));
    row("forks/speed/entries", |row| race(row, texts::entries(), &ENTRIES));
    // No grammar without forks takes this text.
    row("forks/speed/script", |row| race(row, texts::script(), &SCRIPT[..2]));
    row("forks/open/comparisons", hard::comparisons);
    row("forks/open/list", hard::list);
    row("forks/open/nested", hard::nested);
    row("forks/open/ambiguous", hard::ambiguous);
}

/// Checks that all agree with the first, and records their times and the first's allocations.
fn race(row: &str, text: String, contenders: &[(&str, Sum)]) {
    let (mut document, own) = (Document::new(text), contenders[0].1);
    for (name, job) in contenders {
        assert!(job.agrees(own, &mut document), "{row}: {name} refuses the input, or differs");
    }
    record(row, "bytes", document.text().len() as f64);
    record(row, "allocations", heap::usage(|| own(&mut document)).allocations as f64);
    let times = best_times(contenders.len(), |index| contenders[index].1.run(&mut document));
    for ((name, _), time) in contenders.iter().zip(times) {
        record(row, &format!("{name}/"), time);
    }
}
