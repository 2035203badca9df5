//! Interleaved timing.

use std::hint::black_box;
use std::time::Duration;

use support::cpu_time;

const LEAST_ROUNDS: usize = 15;
/// Quick jobs get more rounds, so that no short disturbance covers them all.
const LEAST_TIME: Duration = Duration::from_millis(1500);
/// A short input is repeated until a sample is this long, so that reading the clock does not count.
const SHORTEST_SAMPLE: Duration = Duration::from_millis(1);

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
    let end = cpu_time() + LEAST_TIME;
    for round in (0..).take_while(|&round| round < LEAST_ROUNDS || cpu_time() < end) {
        // Nobody always runs after the same rival.
        for turn in 0..count {
            let index = if round % 2 == 0 { turn } else { count - 1 - turn };
            best[index] = best[index].min(sample(index, repeats));
        }
    }
    best.iter().map(|time| time.as_secs_f64() / f64::from(repeats)).collect()
}
