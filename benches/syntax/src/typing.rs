//! Text as it is while being typed: which functions are still in the tree, and how long that takes.

use std::hint::black_box;
use std::ops::Range;
use std::time::Duration;

use damage::{Change, File, timed};
use support::{Random, record};
use tree_sitter::{InputEdit, Point};

use crate::subject::{Peer, Subject};

const COPIES: usize = 400;
const REPEATS: usize = 2;
const MOST_PASTED_LINES: usize = 5;

#[derive(Clone, Copy)]
pub enum Damage {
    Cut,
    Line,
    Closer,
    Opener,
    Paste,
}

pub const KINDS: [(&str, Damage); 5] = [
    ("cut", Damage::Cut),
    ("line", Damage::Line),
    ("closer", Damage::Closer),
    ("opener", Damage::Opener),
    ("paste", Damage::Paste),
];

impl Damage {
    /// A change just after `token`, if this kind can be made there.
    fn after<S: Subject>(
        self,
        (file, token): (&File, usize),
        others: &[File],
        random: &mut Random,
    ) -> Option<Change> {
        let (at, next) = (file.range(token).end, file.range(token + 1));
        let line_end = at + file.text[at..].find('\n')?;
        let ends_line = line_end < next.start;
        let line = &file.text[file.text[..at].rfind('\n').map_or(0, |it| it + 1)..];
        let indent = &line[..line.len() - line.trim_start().len()];
        match self {
            Self::Cut => Some((at..file.text.len(), String::new())),
            Self::Line => (!ends_line).then(|| (at..line_end, String::new())),
            Self::Closer => {
                S::CLOSERS.contains(&file.spelling(token + 1)).then(|| (next, String::new()))
            }
            Self::Opener => ends_line
                .then(|| (line_end..line_end, format!("\n{indent}{}", random.pick(S::OPENERS)))),
            Self::Paste => ends_line.then(|| {
                let lines: Vec<_> = random.pick(others).text.lines().collect();
                let lines = lines[random.below(lines.len())..].iter();
                let lines = lines.take(1 + random.below(MOST_PASTED_LINES));
                (line_end..line_end, lines.flat_map(|line| ["\n", line]).collect())
            }),
        }
    }
}

/// An invalid copy of a file.
struct Trial<'f> {
    original: &'f str,
    text: String,
    edit: InputEdit,
    /// The innermost function around the edit, as far as the token before it.
    around: Range<usize>,
    /// The functions that the edit is not in, where they now are.
    untouched: Vec<Range<usize>>,
}

impl<'f> Trial<'f> {
    fn draw<S: Subject>(
        (files, functions): (&'f [File], &[Vec<Range<usize>>]),
        damage: Damage,
        random: &mut Random,
    ) -> Option<Self> {
        let index = random.below(files.len());
        let (file, functions) = (&files[index], &functions[index]);
        let token = random.below(file.tokens.len());
        let at = file.range(token).end;
        let around = functions.iter().rfind(|it| it.start < at && at < it.end)?.start..at;
        let change = damage.after::<S>((file, token), files, random)?;
        let (Range { start, end }, new_end) = (change.0.clone(), change.0.start + change.1.len());
        let text = file.with(&[change]);
        let moved = |it: &Range<usize>| match it.end <= start {
            true => Some(it.clone()),
            false => (it.start >= end).then(|| it.start - end + new_end..it.end - end + new_end),
        };
        let untouched = functions.iter().filter_map(moved).collect();
        let edit = InputEdit {
            start_byte: start,
            old_end_byte: end,
            new_end_byte: new_end,
            start_position: point(&text[..start]),
            old_end_position: point(&file.text[..end]),
            new_end_position: point(&text[..new_end]),
        };
        let is_invalid = !S::tree(&text).errors().is_empty();
        is_invalid.then_some(Self { original: &file.text, text, edit, around, untouched })
    }
}

fn point(before: &str) -> Point {
    let line = before.rfind('\n').map_or(0, |it| it + 1);
    Point::new(before.matches('\n').count(), before.len() - line)
}

/// What one contender made of the trials.
#[derive(Default)]
struct Tally {
    rooted: usize,
    around: usize,
    untouched: usize,
    times: Vec<Duration>,
}

impl Tally {
    fn add(&mut self, trial: &Trial, is_rooted: bool, functions: &[Range<usize>]) {
        let Range { start, end } = trial.around;
        self.rooted += usize::from(is_rooted);
        self.around += usize::from(functions.iter().any(|it| it.start == start && it.end >= end));
        self.untouched += trial.untouched.iter().filter(|it| functions.contains(it)).count();
    }

    fn record(self, row: &str, name: &str, trials: &[Trial]) {
        let untouched = trials.iter().map(|trial| trial.untouched.len()).sum();
        for (measure, count, total) in [
            ("tree", self.rooted, trials.len()),
            ("around", self.around, trials.len()),
            ("untouched", self.untouched, untouched),
        ] {
            record(row, &format!("{measure} {name}"), count as f64 / total as f64);
        }
        record(row, &format!("{name}/"), median(self.times));
    }
}

fn median(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64()
}

/// The least time to make a tree and drop it.
fn least<T>(mut make: impl FnMut() -> T) -> Duration {
    (0..REPEATS).map(|_| timed(|| drop(black_box(make()))).1).min().unwrap_or_default()
}

pub fn measure<S: Subject>(row: &str, files: &[File], damage: Damage) {
    let functions: Vec<_> = files.iter().map(|file| S::functions(&S::tree(&file.text))).collect();
    let mut random = Random(1);
    let draws =
        (0..COPIES * 1000).map(|_| Trial::draw::<S>((files, &functions), damage, &mut random));
    let trials: Vec<_> = draws.flatten().take(COPIES).collect();
    assert_eq!(trials.len(), COPIES, "{row}: too few copies became invalid");

    let (mut peer, root) = (Peer::new::<S>(), S::tree("").root().kind());
    let (mut ours, mut theirs, mut reparses) = (Tally::default(), Tally::default(), Vec::new());
    for trial in &trials {
        let tree = S::tree(&trial.text);
        ours.add(trial, tree.root().kind() == root, &S::functions(&tree));
        ours.times.push(least(|| S::tree(&trial.text)));

        let tree = peer.tree(&trial.text, None);
        theirs.add(trial, !tree.root_node().is_error(), &S::peer_functions(&tree));
        theirs.times.push(least(|| peer.tree(&trial.text, None)));

        let mut old = peer.tree(trial.original, None);
        old.edit(&trial.edit);
        reparses.push(least(|| peer.tree(&trial.text, Some(&old))));
    }
    ours.record(row, "Tablature", &trials);
    theirs.record(row, "tree-sitter", &trials);
    record(row, "reparse/", median(reparses));
}
