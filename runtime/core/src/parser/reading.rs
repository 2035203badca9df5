//! The other ways to read a token: `fallback`, `split` and `reclassify`.

#![allow(missing_docs)]

use super::simulate::{Fate, States, reduce, run};
use super::tables::Tables;
use crate::Span;

/// The most tokens that one token is split into. The macro refuses more.
const PART_LIMIT: usize = 16;

#[derive(Clone, Copy)]
pub enum Rewrite<'t> {
    None,
    Fallback(Conversion),
    /// Each part's kind, and its share of the span.
    Split(&'t [(u16, u16)]),
    /// The operation that asks the guards, and what each guard turns the token into.
    Guards(u16, &'t [Conversion]),
}

#[derive(Clone, Copy)]
pub struct Conversion {
    pub kind: u16,
    pub operation: u16,
}

impl<'t> Tables<'t> {
    #[inline(always)]
    pub fn rewrite(&self, kind: usize) -> Rewrite<'t> {
        self.rewrites.get(kind).copied().unwrap_or(Rewrite::None)
    }

    /// The kinds that a token may be read as, whole, best first. Each guard may hold or not.
    pub fn readings(&self, kind: usize) -> impl Iterator<Item = usize> + use<'t> {
        let fallback = match self.rewrite(kind) {
            Rewrite::Fallback(conversion) => Some(conversion.kind.into()),
            _ => None,
        };
        let guarded = match self.rewrite(fallback.unwrap_or(kind)) {
            Rewrite::Guards(_, conversions) => conversions,
            _ => &[],
        };
        [kind]
            .into_iter()
            .chain(fallback)
            .chain(guarded.iter().map(|conversion| conversion.kind.into()))
    }
}

impl<'a> States<'a> {
    /// The first of the token's readings that would be taken.
    #[inline]
    pub fn reading(&self, kind: usize, scratch: &mut [u16]) -> Option<usize> {
        self.tables.readings(kind).find(|&reading| self.takes(reading, scratch))
    }

    /// A reading of the token that would still be taken after `entry`, given one that would be now.
    #[inline(never)]
    pub fn reading_after(
        &self,
        entry: usize,
        kind: usize,
        fitting: usize,
        scratch: &mut [u16],
    ) -> Option<usize> {
        let tables = self.tables;
        match tables.reduction(entry) {
            Some(reduction)
                if !reduction.is_fused && tables.action(self.state, fitting) != entry =>
            {
                tables.readings(kind).find(|&reading| {
                    let mut overlay = self.overlay(scratch);
                    let state = reduce(tables, &mut overlay, self.state, reduction);
                    run(tables, &mut overlay, state, reading, |_| {}) != Fate::Refused
                })
            }
            _ => Some(fitting),
        }
    }

    /// Whether a token with a fallback is to be converted.
    #[inline(never)]
    pub fn falls_back(&self, kind: usize, scratch: &mut [u16]) -> bool {
        self.reading(kind, scratch).is_some_and(|reading| reading != kind)
    }

    /// Whether a token with a split is to be split: it is refused, but its first part is not.
    #[inline(never)]
    pub fn splits(&self, kind: usize, scratch: &mut [u16]) -> bool {
        let mut first = kind;
        while !self.takes(first, scratch) {
            let Rewrite::Split(parts) = self.tables.rewrite(first) else { return false };
            first = parts[0].0.into();
        }
        first != kind
    }

    /// Whether all of a split token would be taken, each part being split only if it must be.
    pub fn takes_parts(&self, kind: usize, scratch: &mut [u16]) -> bool {
        let (mut pending, mut taken, mut count) = (Parts::NONE, [0; PART_LIMIT], 0);
        pending.push(kind, Span::default());
        while let Some((part, span)) = pending.pop() {
            taken[count] = part;
            let mut overlay = self.overlay(scratch);
            let step =
                |state, &kind: &usize| match run(self.tables, &mut overlay, state, kind, |_| {}) {
                    Fate::Shifted(state) => Some(state),
                    _ => None,
                };
            match (taken[..=count].iter().try_fold(self.state, step), self.tables.rewrite(part)) {
                (Some(_), _) => count += 1,
                (None, Rewrite::Split(parts)) => pending.split(parts, span),
                (None, _) => return false,
            }
        }
        true
    }
}

/// The parts of a split token that are still to be read, the next one last.
pub struct Parts {
    parts: [(u16, Span); PART_LIMIT],
    length: usize,
}

impl Parts {
    pub const NONE: Self = Self { parts: [(0, Span::new(0, 0)); PART_LIMIT], length: 0 };

    fn push(&mut self, kind: usize, span: Span) {
        self.parts[self.length] = (kind as u16, span);
        self.length += 1;
    }

    /// Puts the parts of the token at `span` in front of the others.
    pub fn split(&mut self, parts: &[(u16, u16)], span: Span) {
        let total: usize = parts.iter().map(|part| usize::from(part.1)).sum();
        let offset = |shares: usize| span.start + span.len().saturating_mul(shares) / total;
        let mut shares = total;
        for &(kind, share) in parts.iter().rev() {
            let end = offset(shares);
            shares -= usize::from(share);
            self.push(kind.into(), Span::new(offset(shares), end));
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(usize, Span)> {
        self.length = self.length.checked_sub(1)?;
        let (kind, span) = self.parts[self.length];
        Some((kind.into(), span))
    }
}
