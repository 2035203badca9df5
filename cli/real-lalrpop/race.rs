//! Times solang-parser on the files in the arguments, as published and with its grammar imported.
//!
//! The two take turns. A file's time is its best, so that other work on the machine counts for
//! little. Dropping the tree is not timed.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

const TURNS: usize = 200;

fn time<T>(best: &mut Duration, work: impl FnOnce() -> T) {
    let start = Instant::now();
    let result = black_box(work());
    *best = start.elapsed().min(*best);
    drop(result);
}

/// A tree as text, less the offsets of empty places such as the hole in `(a, , b)`. The import
/// warns that it puts those after the last token, and not before the next.
fn shown(tree: &impl Debug) -> String {
    let without_empty = |piece: &str| match piece.split_once(')') {
        Some((range, rest)) if range.split_once(", ").is_some_and(|(start, end)| start == end) => {
            format!("empty){rest}")
        }
        _ => piece.to_owned(),
    };
    format!("{tree:?}").split("File(0, ").map(without_empty).collect()
}

/// Each parser gives `None` if the text has errors. `lex` runs the lexer that they share.
pub fn race<A: Debug, B: Debug>(
    original: impl Fn(&str) -> Option<A>,
    imported: impl Fn(&str) -> Option<B>,
    lex: impl Fn(&str) -> usize,
) {
    let (mut files, mut bytes, mut totals) = (0, 0, [Duration::ZERO; 3]);
    for path in std::env::args().skip(1) {
        let source = std::fs::read_to_string(&path).expect("the file is text");
        let (theirs, ours) = (original(&source), imported(&source));
        assert!(shown(&theirs) == shown(&ours), "the trees of {path} differ");
        if theirs.is_none() {
            println!("both refuse {path}");
            continue;
        }

        let mut best = [Duration::MAX; 3];
        for _ in 0..TURNS {
            time(&mut best[0], || original(&source));
            time(&mut best[1], || imported(&source));
            time(&mut best[2], || lex(&source));
        }
        (files, bytes) = (files + 1, bytes + source.len());
        totals.iter_mut().zip(best).for_each(|(total, best)| *total += best);
    }
    let [lalrpop, tablature, lexer] = totals.map(|total| total.as_secs_f64() * 1e3);
    assert!(files > 0, "no file was timed");
    println!("{files} files, {bytes} bytes, with equal trees but for empty places");
    println!("LALRPOP {lalrpop:.2} ms, Tablature {tablature:.2} ms, the lexer alone {lexer:.2} ms");
    println!("{:.2} times as fast", lalrpop / tablature);
}
