//! Builds the tree of a valid text, without visiting the children of a node as it is made.
//!
//! Drafts are in post-order, so those of a symbol or a node are one run, which its first draft names.
//! The node of an `#[inline]` alternative has to be inserted before the symbols that follow it. In a
//! deep nest that would take quadratic time, so there this gives up, and leaves the text to `builder`.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::blueprint::{Blueprint, Operation};
use super::builder::{NOWHERE, place_empty};
use super::flat::{Entry, Flat};
use super::stored::Stored;
use crate::Span;

/// How many drafts may be moved by insertions, for each that there is.
const MOVES_PER_DRAFT: u64 = 64;

pub struct Direct {
    /// Here `up` is the index of the first draft that lies in the entry, or else its own.
    drafts: Vec<Entry>,
    /// The first draft of each symbol on the stack.
    bounds: Vec<u32>,
    moves: u64,
    has_given_up: bool,
}

impl Direct {
    /// For a source of `length` bytes, which must be no more than `LONGEST_SOURCE`.
    pub fn new(length: usize) -> Self {
        let drafts = Vec::with_capacity((length / 2).min(1 << 20));
        Self { drafts, bounds: Vec::with_capacity(128), moves: 0, has_given_up: false }
    }

    #[inline(always)]
    pub fn shift(&mut self, kind: usize, span: Span) {
        let start = if span.is_empty() { NOWHERE } else { span.start as u32 };
        let (kind, extent, up) = (kind as u16, span.end as u32, self.drafts.len() as u32);
        self.drafts.push(Entry { kind, label: 0, start, extent, up });
        self.bounds.push(up);
    }

    /// As [`reduce`](Self::reduce), for a production that [`is_simple`](Blueprint::is_simple).
    /// With constant arguments, it comes to a few stores.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_simple(&mut self, blueprint: &Blueprint<'_>, production: usize, length: usize) {
        let (base, end) = (self.bounds.len() - length, self.drafts.len());
        let (symbols, drafts, mut outer) =
            (&self.bounds[base..][..length], &mut self.drafts[..], None);
        let bound = |place| symbols.get(place).map_or(end, |&it: &u32| it as usize);
        for operation in blueprint.operations(production) {
            match operation {
                Operation::Label { places: [first, last], label, omitted } => {
                    mark(drafts, bound(first)..bound(last), label, blueprint.omitted[omitted]);
                }
                Operation::Node { kind, .. } => outer = Some(kind),
                Operation::Gap(_) => {}
            }
        }
        if let Some(kind) = outer {
            let node = node(drafts, bound(0)..end, kind);
            self.drafts.push(node);
        }
        match length {
            0 => self.bounds.push(end as u32),
            1 => {}
            _ => self.bounds.truncate(base + 1),
        }
    }

    #[inline]
    pub fn reduce(&mut self, blueprint: &Blueprint<'_>, production: usize, length: usize) {
        let base = self.bounds.len() - length;
        // The end of the last symbol, which is also the start of an empty production.
        self.bounds.push(self.drafts.len() as u32);
        for operation in blueprint.operations(production) {
            let run = |places: [usize; 2]| {
                self.bounds[base + places[0]] as usize..self.bounds[base + places[1]] as usize
            };
            match operation {
                Operation::Label { places, label, omitted } => {
                    mark(&mut self.drafts, run(places), label, blueprint.omitted[omitted]);
                }
                Operation::Node { places, kind }
                    if base + places[1].max(1) + 1 == self.bounds.len() =>
                {
                    let node = node(&mut self.drafts, run(places), kind);
                    self.drafts.push(node);
                    self.bounds[base + places[1].max(1)] += 1;
                }
                Operation::Node { places, kind } => {
                    self.insert(kind, run(places), base + places[1].max(1));
                }
                Operation::Gap(place) => {
                    self.bounds.insert(base + place, self.bounds[base + place]);
                }
            }
        }
        self.bounds.truncate(base + 1);
    }

    /// Puts in a node, and moves the bounds from `end` on.
    #[inline(never)]
    fn insert(&mut self, kind: u16, run: Range<usize>, end: usize) {
        self.moves += (self.drafts.len() - run.end) as u64;
        self.has_given_up |= self.moves > MOVES_PER_DRAFT * self.drafts.len() as u64;
        if !self.has_given_up {
            let node = node(&mut self.drafts, run.clone(), kind);
            self.drafts[run.end..].iter_mut().for_each(|it| it.up += 1);
            self.drafts.insert(run.end, node);
            self.bounds[end..].iter_mut().for_each(|it| *it += 1);
        }
    }

    /// The tree, with the kinds and spans of its `#[trivia]` tokens in order, unless this has given up.
    pub fn finish(self, tokens: u16, trivia: &[(usize, Span)]) -> Option<Flat> {
        if self.has_given_up {
            return None;
        }
        let mut entries = in_pre_order(&self.drafts)?;
        place_empty(&mut entries, tokens);
        let trivia =
            trivia.iter().map(|&(kind, span)| Stored::new(Some(kind), span, false)).collect();
        Some(Flat {
            entries: entries.into(),
            trivia,
            flawed: [].into(),
            skipped: [].into(),
            tokens,
        })
    }
}

/// Visits those drafts of a run that have no parent, from the last to the first.
#[inline(always)]
fn each_outermost(drafts: &mut [Entry], mut run: Range<usize>, mut visit: impl FnMut(&mut Entry)) {
    while run.start < run.end {
        let entry = &mut drafts[run.end - 1];
        visit(entry);
        run.end = entry.up as usize;
    }
}

#[inline(always)]
fn mark(drafts: &mut [Entry], run: Range<usize>, label: u16, omitted: &[u16]) {
    each_outermost(drafts, run, |entry| {
        entry.label |= if omitted.iter().all(|&it| it != entry.kind) { label } else { 0 };
    });
}

#[inline(always)]
fn node(drafts: &mut [Entry], run: Range<usize>, kind: u16) -> Entry {
    let (extent, up) = ((run.end - run.start) as u32 + 1, run.start as u32);
    let start = match drafts[..run.end].get(run.start) {
        None => NOWHERE,
        Some(Entry { start: NOWHERE, .. }) => least_start(drafts, run),
        Some(first) => first.start,
    };
    Entry { kind, label: 0, start, extent, up }
}

#[cold]
#[inline(never)]
fn least_start(drafts: &mut [Entry], run: Range<usize>) -> u32 {
    let mut start = NOWHERE;
    each_outermost(drafts, run, |child| start = start.min(child.start));
    start
}

/// Goes from the root to the first draft. An entry lies behind its parent by one more than the drafts
/// before it in the parent's run.
fn in_pre_order(drafts: &[Entry]) -> Option<Vec<Entry>> {
    let (&root, drafts) = drafts.split_last()?;
    let mut entries = vec![root; drafts.len() + 1];
    // The place and first draft of the parent, and of those around it with children yet to come.
    let (mut parent, mut outer) = ((0, 0), Vec::with_capacity(128));
    for (index, &draft) in drafts.iter().enumerate().rev() {
        let up = draft.up - parent.1 + 1;
        let place = parent.0 + up;
        entries[place as usize] = Entry { up, ..draft };
        if (draft.up as usize) < index {
            if up > 1 {
                outer.push(parent);
            }
            parent = (place, draft.up);
        } else if up == 1 {
            parent = outer.pop().unwrap_or(parent);
        }
    }
    Some(entries)
}
