//! The wording of repairs.

#![allow(missing_docs)]

use core::fmt::{self, Display, Formatter};

use super::message::Mismatch;
use crate::parser::automaton::Terminal;

/// One step of a repair, with the kind of token that it concerns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Insert(Terminal),
    Delete(Terminal),
    Keep(Terminal),
}

/// A piece of the help.
#[derive(Clone, Copy)]
enum Phrase {
    Insert(u16),
    Delete(u16),
    /// A number of tokens, too many to name.
    DeleteMany(u16),
    /// The last of the tokens that are kept.
    After(u16),
}

/// The beginning of a repair, small enough to be part of an error.
#[derive(Clone, Copy)]
pub struct Advice {
    phrases: [Phrase; Self::ROOM],
    /// May be more than there is room for.
    length: u16,
}

impl Advice {
    const ROOM: usize = 8;
    pub const NONE: Self = Self { phrases: [Phrase::DeleteMany(0); Self::ROOM], length: 0 };

    pub fn new(repair: &[Edit]) -> Self {
        let mut advice = Self::NONE;
        for run in repair
            .chunk_by(|left, right| core::mem::discriminant(left) == core::mem::discriminant(right))
        {
            match *run {
                [.., Edit::Keep(last)] => advice.push(Phrase::After(last.index() as u16)),
                [Edit::Delete(_), _, _, ..] => advice.push(Phrase::DeleteMany(run.len() as u16)),
                _ => run.iter().for_each(|&edit| match edit {
                    Edit::Insert(kind) => advice.push(Phrase::Insert(kind.index() as u16)),
                    Edit::Delete(kind) | Edit::Keep(kind) => {
                        advice.push(Phrase::Delete(kind.index() as u16))
                    }
                }),
            }
        }
        advice
    }

    fn push(&mut self, phrase: Phrase) {
        if let Some(slot) = self.phrases.get_mut(usize::from(self.length)) {
            *slot = phrase;
        }
        self.length = self.length.saturating_add(1);
    }

    /// The repair of `mismatch` in words, unless there is none.
    pub fn worded(self, mismatch: Mismatch<'_>) -> Option<Worded<'_>> {
        (self.length > 0).then_some(Worded { advice: self, mismatch })
    }
}

pub struct Worded<'a> {
    advice: Advice,
    mismatch: Mismatch<'a>,
}

impl Display for Worded<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let names = self.mismatch.names;
        let name = |kind: u16| names.terminals[usize::from(kind)];
        let length = usize::from(self.advice.length);
        let phrases = &self.advice.phrases[..length.min(Advice::ROOM)];
        if let [Phrase::Insert(kind)] = *phrases
            && let Some(rule) = self.mismatch.stand_in(kind.into())
        {
            return write!(f, "insert {}, such as {}", names.rules[rule].name, name(kind));
        }
        let mut previous = None;
        for &phrase in phrases {
            let joint = match previous {
                None => "",
                Some(Phrase::After(_)) => " ",
                Some(_) => ", then ",
            };
            match (previous, phrase) {
                (Some(Phrase::Insert(_)), Phrase::Insert(kind)) => write!(f, " {}", name(kind)),
                (Some(Phrase::Delete(_)), Phrase::Delete(kind)) => write!(f, " and {}", name(kind)),
                (_, Phrase::Insert(kind)) => write!(f, "{joint}insert {}", name(kind)),
                (_, Phrase::Delete(kind)) => write!(f, "{joint}delete {}", name(kind)),
                (_, Phrase::DeleteMany(count)) => write!(f, "{joint}delete {count} tokens"),
                (_, Phrase::After(kind)) => write!(f, "{joint}after {}", name(kind)),
            }?;
            previous = Some(phrase);
        }
        f.write_str(if length > Advice::ROOM { " ..." } else { "" })
    }
}
