//! Drawing damaged copies, and recording what became of them.

use std::time::Duration;

use support::{Random, cpu_time, record};

use crate::{Change, File, Language};

/// Damage that leaves nearly every file valid must not be tried for ever.
const TRIES_FOR_EACH: usize = 200;

/// `count` seeded copies that `damage` made invalid, each with its file and its changes.
pub fn invalid_copies<L: Language>(
    files: &[File],
    count: usize,
    damage: impl Fn(&File, &mut Random) -> Option<Vec<Change>>,
) -> Vec<(&File, Vec<Change>, String)> {
    let mut random = Random(1);
    let copies = (0..count * TRIES_FOR_EACH).filter_map(|_| {
        let file = random.pick(files);
        let changes = damage(file, &mut random)?;
        let text = file.with(&changes);
        (!L::is_valid(&text)).then_some((file, changes, text))
    });
    let copies: Vec<_> = copies.take(count).collect();
    assert_eq!(copies.len(), count, "too few copies in {} became invalid", L::NAME);
    copies
}

pub fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = cpu_time();
    let result = work();
    (result, cpu_time() - start)
}

pub fn record_share<T>(row: &str, measure: &str, trials: &[T], holds: impl Fn(&T) -> bool) {
    let count = trials.iter().filter(|trial| holds(trial)).count();
    record(row, measure, count as f64 / trials.len() as f64);
}

pub fn record_times(row: &str, times: impl Iterator<Item = Duration>) {
    let mut times: Vec<_> = times.collect();
    times.sort();
    let count = times.len();
    for (name, rank) in [("median", count / 2), ("99%", count * 99 / 100), ("slowest", count - 1)] {
        record(row, name, times[rank].as_secs_f64());
    }
}
