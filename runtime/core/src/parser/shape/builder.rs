//! Builds a tree from shifts and reductions, for any grammar in linear time. Repairs need this one.
//!
//! Entries are drafted as they are finished, children first. Each learns how far it lies behind its
//! parent, so one pass from the root puts them all in pre-order.

use alloc::vec;
use alloc::vec::Vec;

use super::blueprint::{Blueprint, Operation};
use super::flat::{Entry, Flat};
use super::stored::{Stored, fitted};
use crate::Span;

/// The start of what has no text, until its place is known.
pub(super) const NOWHERE: u32 = u32::MAX;

pub(super) struct Draft {
    pub entry: Entry,
    /// The index of the parent's draft, and in the end its own index in the tree.
    link: u32,
}

pub struct Builder {
    pub(super) drafts: Vec<Draft>,
    /// The drafts that have no parent yet, in the order of the text.
    pub(super) orphans: Vec<u32>,
    /// Where the orphans of each symbol on the stack start, and where the last one's end.
    pub(super) bounds: Vec<u32>,
    has_empty: bool,
    tokens: u16,
}

impl Builder {
    /// For a source of `length` bytes, which must be no more than `LONGEST_SOURCE`.
    pub fn new(blueprint: &Blueprint<'_>, length: usize) -> Self {
        let (mut bounds, orphans) = (Vec::with_capacity(128), Vec::with_capacity(128));
        bounds.push(0);
        let drafts = Vec::with_capacity((length / 3).min(1 << 20));
        Self { drafts, orphans, bounds, has_empty: false, tokens: blueprint.tokens }
    }

    #[inline(always)]
    pub fn shift(&mut self, kind: usize, span: Span) {
        let start = if span.is_empty() { NOWHERE } else { span.start as u32 };
        self.has_empty |= start == NOWHERE;
        let entry = Entry { kind: kind as u16, label: 0, start, extent: span.end as u32, up: 0 };
        self.orphans.push(self.drafts.len() as u32);
        self.drafts.push(Draft { entry, link: 0 });
        self.bounds.push(self.orphans.len() as u32);
    }

    #[inline(always)]
    pub fn reduce(&mut self, blueprint: &Blueprint<'_>, production: usize, length: usize) {
        let base = self.bounds.len() - 1 - length;
        for operation in blueprint.operations(production) {
            match operation {
                Operation::Label { places, label, omitted } => {
                    let [start, end] = places.map(|it| self.bounds[base + it] as usize);
                    for &orphan in &self.orphans[start..end] {
                        let entry = &mut self.drafts[orphan as usize].entry;
                        if omitted == 0 || !blueprint.omitted[omitted].contains(&entry.kind) {
                            entry.label |= label;
                        }
                    }
                }
                Operation::Node { places: [0, last], kind }
                    if base + last + 1 == self.bounds.len() =>
                {
                    let start = self.bounds[base] as usize;
                    let node = self.adopt(kind, start, self.orphans.len());
                    self.orphans.truncate(start);
                    self.orphans.push(node);
                    self.bounds[base + 1..].fill(start as u32 + 1);
                }
                Operation::Node { places, kind } => {
                    self.inner_node(kind, places.map(|it| base + it))
                }
                Operation::Gap(place) => {
                    self.bounds.insert(base + place, self.bounds[base + place])
                }
            }
        }
        self.merge(base);
    }

    /// Makes one symbol of all from `depth` up.
    #[inline(always)]
    pub(super) fn merge(&mut self, depth: usize) {
        self.bounds.truncate(depth + 1);
        self.bounds.push(self.orphans.len() as u32);
    }

    /// Drafts a node for a run of the orphans.
    #[inline(always)]
    pub(super) fn adopt(&mut self, kind: u16, first: usize, end: usize) -> u32 {
        let (node, mut start, mut size) = (self.drafts.len() as u32, NOWHERE, 1);
        for &orphan in &self.orphans[first..end] {
            let Draft { entry, link } = &mut self.drafts[orphan as usize];
            (*link, entry.up, start) = (node, size, start.min(entry.start));
            size += if entry.kind < self.tokens { 1 } else { entry.extent };
        }
        self.has_empty |= start == NOWHERE;
        let entry = Entry { kind, label: 0, start, extent: size, up: 0 };
        self.drafts.push(Draft { entry, link: 0 });
        node
    }

    /// The node of an `#[inline]` alternative, which has at least one place.
    #[inline(never)]
    fn inner_node(&mut self, kind: u16, [first, last]: [usize; 2]) {
        let (start, end) = (self.bounds[first], self.bounds[last]);
        let node = self.adopt(kind, start as usize, end as usize);
        self.orphans.splice(start as usize..end as usize, [node]);
        self.bounds[first + 1..].iter_mut().for_each(|it| *it = it.saturating_sub(end) + start + 1);
    }

    /// The last draft must be the root. `flawed` are indices of drafts.
    pub(super) fn finish_with(mut self, trivia: Vec<Stored>, mut flawed: Vec<u32>) -> Flat {
        let mut entries = vec![Entry::default(); self.drafts.len()];
        for index in (0..self.drafts.len()).rev() {
            let Draft { entry, link } = self.drafts[index];
            let place = if entry.up == 0 { 0 } else { self.drafts[link as usize].link + entry.up };
            (self.drafts[index].link, entries[place as usize]) = (place, entry);
        }
        if self.has_empty {
            place_empty(&mut entries, self.tokens);
        }
        flawed.iter_mut().for_each(|it| *it = self.drafts[*it as usize].link);
        flawed.sort_unstable();
        let skipped = trivia.iter().filter(|it| it.is_skipped).map(|it| it.start).collect();
        let (entries, trivia, flawed) = (entries.into(), trivia.into(), flawed.into());
        Flat { entries, trivia, flawed, skipped, tokens: self.tokens }
    }

    /// Leaves of `trivia` those that no token covers.
    pub(super) fn fit(&self, trivia: Vec<Stored>) -> Vec<Stored> {
        let entries = self.drafts.iter().map(|it| it.entry);
        let tokens = entries.filter(|it| it.kind < self.tokens && it.start != NOWHERE);
        fitted(trivia, tokens.map(|it| (it.start, it.extent)))
    }
}

/// What has no text sits at the end of the token before it, or at the start of the node before it.
pub(super) fn place_empty(entries: &mut [Entry], tokens: u16) {
    let mut index = 0;
    while let Some(passed) = entries[index..].iter().position(|it| it.start == NOWHERE) {
        index += passed;
        let previous = entries[..index].last();
        let start = previous.map_or(0, |it| if it.kind < tokens { it.extent } else { it.start });
        let entry = &mut entries[index];
        entry.start = start;
        if entry.kind < tokens {
            entry.extent = start;
        }
        index += 1;
    }
}
