//! Divides the symbols into classes that no pattern tells apart.
//!
//! The ends of all ranges cut the symbols into intervals, and each set in turn splits the classes of
//! the intervals that it covers.

use super::pattern::{Patterns, Ranges, SetId};
use super::{Ahead, Behind, Limit, Look, Nfa, TooLarge};

const MAX_STEPS: usize = 10_000_000;
const MAX_CLASSES: usize = 30_000;
const RETURN: u32 = b'\r' as u32;

pub struct Alphabet {
    /// Whether symbols are bytes. If not, they are characters.
    pub reads_bytes: bool,
    /// The symbols of each class. Classes are in the order of their first symbols, except that
    /// `return_before_line_feed` is last.
    pub classes: Vec<Ranges>,
    /// Under `$`, a carriage return before a line feed counts as a symbol of its own. Then every
    /// anchor needs just one symbol of lookahead.
    pub return_before_line_feed: Option<usize>,
    /// The first symbol and the class of each interval, in order.
    pub(super) intervals: Vec<(u32, usize)>,
    /// The classes in each set.
    members: Vec<Vec<usize>>,
}

impl Alphabet {
    pub(super) fn new(patterns: &Patterns, nfa: &Nfa) -> Result<Self, TooLarge> {
        let mut sets: Vec<&[(u32, u32)]> = patterns.sets.iter().map(Vec::as_slice).collect();
        if nfa.looks().next().is_some() {
            const WORD: &[(u32, u32)] = &[(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)];
            sets.extend([&[(0x0A, 0x0A)][..], &[(RETURN, RETURN)], WORD]);
        }
        let end = if patterns.reads_bytes { 0x100 } else { u32::from(char::MAX) + 1 };
        let starts = interval_starts(&sets, end);
        let too_large = || nfa.too_large(Limit::Steps(MAX_STEPS));
        let covers = covered_intervals(&sets, &starts).ok_or_else(too_large)?;
        let class_of = refine(starts.len(), &covers);

        let count = class_of.iter().max().map_or(0, |last| last + 1);
        if count > MAX_CLASSES {
            return Err(nfa.too_large(Limit::Classes(MAX_CLASSES)));
        }
        let mut classes = vec![Ranges::new(); count];
        for (index, &first) in starts.iter().enumerate() {
            classes[class_of[index]].push((first, starts.get(index + 1).unwrap_or(&end) - 1));
        }
        let members = covers.iter().map(|cover| classes_in(cover, &class_of)).collect();
        let intervals = starts.into_iter().zip(class_of).collect();
        let reads_bytes = patterns.reads_bytes;
        let mut alphabet =
            Self { reads_bytes, classes, return_before_line_feed: None, intervals, members };
        if nfa.looks().any(|look| look == Look::LineEnd) {
            alphabet.split_return();
        }
        Ok(alphabet)
    }

    pub fn class_of(&self, symbol: u32) -> usize {
        self.intervals[self.intervals.partition_point(|&(first, _)| first <= symbol) - 1].1
    }

    /// The classes that make up a set of the NFA, in order.
    pub fn members(&self, set: SetId) -> &[usize] {
        &self.members[set.index()]
    }

    /// The classes of the symbols of `text`, which is UTF-8 unless symbols are bytes.
    pub(super) fn classify(&self, text: &[u8]) -> Vec<usize> {
        let class = |(offset, symbol): (usize, u32)| match self.return_before_line_feed {
            Some(class) if text[offset..].starts_with(b"\r\n") => class,
            _ => self.class_of(symbol),
        };
        match str::from_utf8(text) {
            Ok(text) if !self.reads_bytes => {
                text.char_indices().map(|(offset, c)| class((offset, c.into()))).collect()
            }
            _ => text.iter().map(|&byte| byte.into()).enumerate().map(class).collect(),
        }
    }

    /// How anchors see a symbol of `class`, from before it and from after it. This has a meaning
    /// only if there are anchors.
    pub(super) fn sides(&self, class: usize) -> (Ahead, Behind) {
        match u8::try_from(self.classes[class][0].0) {
            _ if Some(class) == self.return_before_line_feed => {
                (Ahead::ReturnAndLineFeed, Behind::Return)
            }
            Ok(b'\r') => (Ahead::Return, Behind::Return),
            Ok(b'\n') => (Ahead::LineFeed, Behind::LineFeed),
            Ok(b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z') => (Ahead::Word, Behind::Word),
            _ => (Ahead::Other, Behind::Other),
        }
    }

    fn split_return(&mut self) {
        let (alone, paired) = (self.class_of(RETURN), self.classes.len());
        self.classes.push(vec![(RETURN, RETURN)]);
        self.return_before_line_feed = Some(paired);
        for members in self.members.iter_mut().filter(|members| members.contains(&alone)) {
            members.push(paired);
        }
    }
}

fn interval_starts(sets: &[&[(u32, u32)]], end: u32) -> Vec<u32> {
    let mut starts = vec![0];
    for &(first, last) in sets.iter().copied().flatten() {
        starts.extend([first, last + 1]);
    }
    // The merging sort, as each set is a sorted run already.
    starts.sort();
    starts.dedup();
    starts.retain(|&start| start < end);
    starts
}

/// The intervals in each set, or `None` if they are too many.
fn covered_intervals(sets: &[&[(u32, u32)]], starts: &[u32]) -> Option<Vec<Vec<usize>>> {
    let mut steps = 0;
    let cover = |set: &&[(u32, u32)]| {
        let mut covered = Vec::new();
        let mut at = starts.partition_point(|&start| start < set[0].0);
        let from = at;
        for &(first, last) in *set {
            while at < starts.len() && starts[at] <= last {
                if starts[at] >= first {
                    covered.push(at);
                }
                at += 1;
            }
        }
        steps += at - from;
        (steps <= MAX_STEPS).then_some(covered)
    };
    sets.iter().map(cover).collect()
}

/// The class of each interval, numbered in order of appearance.
fn refine(intervals: usize, covers: &[Vec<usize>]) -> Vec<usize> {
    let mut class_of = vec![0; intervals];
    // For each class so far: the last set that split it, and the class that split off.
    let mut splits = vec![(usize::MAX, 0)];
    for (set, cover) in covers.iter().enumerate() {
        for &interval in cover {
            let class = class_of[interval];
            if splits[class].0 != set {
                splits[class] = (set, splits.len());
                splits.push((usize::MAX, 0));
            }
            class_of[interval] = splits[class].1;
        }
    }
    let (mut numbers, mut count) = (vec![usize::MAX; splits.len()], 0);
    for class in &mut class_of {
        if numbers[*class] == usize::MAX {
            numbers[*class] = count;
            count += 1;
        }
        *class = numbers[*class];
    }
    class_of
}

/// A set covers a class wholly or not at all, so it meets its classes in their own order.
fn classes_in(cover: &[usize], class_of: &[usize]) -> Vec<usize> {
    let mut classes: Vec<usize> = Vec::new();
    for &interval in cover {
        if classes.last().is_none_or(|&last| last < class_of[interval]) {
            classes.push(class_of[interval]);
        }
    }
    classes
}
