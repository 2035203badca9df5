//! The choices that a reading has made, as a rope, and which of two readings wins.

use core::cmp::Ordering;

use super::id::Entry;
use super::pile::{Exhausted, Pile};
use crate::Span;

const NONE: u32 = u32::MAX;
/// Set in a rope that is one decision.
const LEAF: u32 = 1 << 31;

/// The positions of the choices to make, with the next one last.
pub type Script = Pile<u16, 32>;

#[derive(Clone, Copy, Default)]
pub struct Decision {
    /// Among the fork's choices.
    pub position: u16,
    pub standing: u16,
    pub entry: u16,
    /// That of the token.
    pub span: Span,
}

/// Two readings of which neither wins: the token where they part, and what each does there.
#[derive(Clone, Copy, PartialEq)]
pub struct Ambiguity {
    pub span: Span,
    pub entries: [Entry; 2],
}

#[derive(Clone, Copy, PartialEq)]
pub struct Record {
    rope: u32,
    /// The decisions at which it first tied with another reading.
    tie: [u32; 2],
}

impl Default for Record {
    fn default() -> Self {
        Self { rope: NONE, tie: [NONE; 2] }
    }
}

#[derive(Default)]
pub struct Records {
    pairs: Pile<[u32; 2], 128>,
    decisions: Pile<Decision, 64>,
    /// What is left of the ropes that are being read.
    readers: [Pile<u32, 32>; 2],
    pub steps: usize,
}

impl Records {
    pub fn lengths(&self) -> [usize; 2] {
        [self.pairs.len(), self.decisions.len()]
    }

    pub fn truncate(&mut self, [pairs, decisions]: [usize; 2]) {
        self.pairs.truncate(pairs);
        self.decisions.truncate(decisions);
    }

    pub fn of(&mut self, decision: Decision) -> Result<Record, Exhausted> {
        Ok(Record { rope: LEAF | self.decisions.push(decision)?, ..Record::default() })
    }

    #[inline]
    pub fn join(&mut self, first: Record, second: Record) -> Result<Record, Exhausted> {
        let rope = match [first.rope, second.rope] {
            [NONE, only] | [only, NONE] => only,
            pair => self.pairs.push(pair)?,
        };
        Ok(Record { rope, tie: if first.tie[0] == NONE { second.tie } else { first.tie } })
    }

    /// Of two readings from one place: the one that made the better choice where they part.
    pub fn better(&mut self, old: Record, new: Record) -> Result<Record, Exhausted> {
        let Some(parting) = self.parting([old.rope, new.rope])? else {
            return Ok(if old.tie[0] == NONE && new.tie[0] != NONE { new } else { old });
        };
        let [one, other] = parting.map(|it| self.decisions[it & !LEAF]);
        let (winner, loser, parting) = match one.position.cmp(&other.position) {
            Ordering::Less => (old, new, parting),
            _ => (new, old, [parting[1], parting[0]]),
        };
        // Decisions are numbered as they are made. A tie from before the two part is the winner's too.
        let shared = Some(loser.tie).filter(|tie| tie[0] < parting[1]);
        let fresh = (one.standing == other.standing).then_some(parting);
        let tie = shared.into_iter().chain(fresh).fold(winner.tie, Ord::min);
        Ok(Record { tie, ..winner })
    }

    /// The first decisions that differ.
    fn parting(&mut self, ropes: [u32; 2]) -> Result<Option<[u32; 2]>, Exhausted> {
        for (reader, rope) in self.readers.iter_mut().zip(ropes) {
            reader.truncate(0);
            (rope != NONE).then(|| reader.push(rope)).transpose()?;
        }
        while let [Some(one), Some(other)] = self.readers.each_mut().map(Pile::pop) {
            self.steps += 1;
            let position = |leaf: u32| self.decisions[leaf & !LEAF].position;
            if one == other {
                continue;
            } else if one & other & LEAF != 0 {
                if position(one) != position(other) {
                    return Ok(Some([one, other]));
                }
                continue;
            }
            // The later pair is opened first, since the earlier may be a part of it.
            let opened = usize::from(one & LEAF != 0 || (other & LEAF == 0 && other > one));
            let ropes = [one, other];
            self.readers[1 - opened].push(ropes[1 - opened])?;
            let [first, second] = self.pairs[ropes[opened]];
            self.readers[opened].push(second)?;
            self.readers[opened].push(first)?;
        }
        Ok(None)
    }

    /// Makes `script` the record's choices, and tells where it tied, if it did.
    pub fn write(
        &mut self,
        record: Record,
        script: &mut Script,
    ) -> Result<Option<Ambiguity>, Exhausted> {
        let reader = &mut self.readers[0];
        script.truncate(0);
        reader.truncate(0);
        (record.rope != NONE).then(|| reader.push(record.rope)).transpose()?;
        while let Some(rope) = reader.pop() {
            if rope & LEAF != 0 {
                script.push(self.decisions[rope & !LEAF].position)?;
            } else {
                self.pairs[rope].into_iter().try_for_each(|it| reader.push(it).map(drop))?;
            }
        }
        Ok((record.tie[0] != NONE).then(|| {
            let tie = record.tie.map(|it| self.decisions[it & !LEAF]);
            Ambiguity { span: tie[0].span, entries: tie.map(|it| Entry::new(it.entry.into())) }
        }))
    }
}
