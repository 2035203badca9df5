//! Finds what a named group matched in a lexeme.
//!
//! A group at a fixed distance from the lexeme's ends is found by arithmetic. For any other, Pike's
//! machine runs the rule's NFA over the lexeme, with its threads in the order that a backtracking
//! engine would try them. A thread carries only the group that was asked for, so all fit in arrays
//! on the stack. A tagged DFA would be faster, but can be exponentially larger.

#![allow(missing_docs)]

use super::cursor::Matched;
use super::cursor::Room;
use super::tables::{Ahead, Behind, Tables};
use super::{Lex, Lexer};
use crate::Span;
use crate::source::Slicing;

/// The named groups of one rule.
pub struct Groups {
    /// With where each starts and ends, if that is the same in every lexeme.
    pub names: &'static [(&'static str, Option<[Edge; 2]>)],
    /// Empty if every group is fixed. `tablature_automata::lex::captures` describes them.
    pub steps: &'static [[u8; 8]],
    pub start: u16,
}

/// A distance in bytes from an end of the lexeme.
#[derive(Clone, Copy)]
pub enum Edge {
    AfterStart(usize),
    BeforeEnd(usize),
}

pub struct Symbols {
    /// A bit for each of the first 128.
    pub ascii: u128,
    /// The inclusive ranges of the others, in order, each as two little-endian numbers.
    pub ranges: &'static [[u8; 8]],
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// In the callback of a rule with the option `captures`: the text of the group `(?<name>..)`.
    ///
    /// It is `None` if the group took no part in the match, if the pattern has no such group, and
    /// anywhere else. `bump` and `keep` do not change it. Each call takes time linear in the lexeme
    /// at most, and allocates nothing.
    #[inline]
    pub fn capture(&self, name: &str) -> Option<&'s T::Source> {
        let Matched { rule, lexeme } = (*self.matched.as_ref().first()?)?;
        self.group_in(lexeme, rule, name)
    }

    #[inline(always)]
    fn group_in(&self, lexeme: Span, rule: usize, name: &str) -> Option<&'s T::Source> {
        let (source, &Tables { reads_utf8, drops_bom, .. }) =
            (self.cursor.source, T::tables(&self.extras));
        let search = Search { input: source.raw_bytes(), lexeme, reads_utf8, drops_bom };
        T::find_group(search, rule, name).map(|span| source.cut(span))
    }
}

/// The option `payload`: the text of a group in the present match.
#[inline(always)]
pub fn group<'s, T: Lex<'s>>(
    lexer: &Lexer<'s, T>,
    rule: usize,
    name: &str,
) -> Option<&'s T::Source> {
    lexer.group_in(lexer.own_span(), rule, name)
}

/// Comes before each callback of a lexer that has captures. Gives what [`leave`] puts back, as a
/// callback that peeks runs another inside itself.
#[inline(always)]
pub fn enter<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>, rule: Option<usize>) -> MatchedOf<'s, T> {
    let (outer, lexeme) = (lexer.matched, lexer.own_span());
    lexer.matched.as_mut().fill(rule.map(|rule| Matched { rule, lexeme }));
    outer
}

#[inline(always)]
pub fn leave<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>, outer: MatchedOf<'s, T>) {
    lexer.matched = outer;
}

pub(super) type MatchedOf<'s, T> = <<T as Lex<'s>>::Room as Room>::Matched;

/// A lexeme in its text, which anchors look at.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub input: &'a [u8],
    pub lexeme: Span,
    pub reads_utf8: bool,
    pub drops_bom: bool,
}

/// A place in the NFA, and the group as it was last opened and closed on the way there.
#[derive(Clone, Copy)]
struct Thread {
    step: u16,
    group: [usize; 2],
}

const UNSET: usize = usize::MAX;

impl Search<'_> {
    /// `STEPS` is at least the number of the rule's steps.
    #[inline(always)]
    pub fn find<const STEPS: usize>(
        self,
        groups: &Groups,
        sets: &[Symbols],
        name: &str,
    ) -> Option<Span> {
        let index = groups.names.iter().position(|group| group.0 == name)?;
        let Some([start, end]) = groups.names[index].1 else {
            return self.run_in::<STEPS>(groups, sets, index);
        };
        let position = |edge| match edge {
            Edge::AfterStart(bytes) => self.lexeme.start + bytes,
            Edge::BeforeEnd(bytes) => self.lexeme.end - bytes,
        };
        Some(Span::new(position(start), position(end)))
    }

    #[inline(never)]
    fn run_in<const STEPS: usize>(
        self,
        groups: &Groups,
        sets: &[Symbols],
        index: usize,
    ) -> Option<Span> {
        let [now, next, pending] = &mut [[Thread { step: 0, group: [0; 2] }; STEPS]; 3];
        self.run(groups, sets, index, [now, next, pending], &mut [0; STEPS])
    }

    /// A step is visited once at each position and adds one thread at most, so no array overflows.
    fn run(
        self,
        groups: &Groups,
        sets: &[Symbols],
        index: usize,
        [mut now, mut next, pending]: [&mut [Thread]; 3],
        visited_before: &mut [usize],
    ) -> Option<Span> {
        now[0] = Thread { step: groups.start, group: [UNSET; 2] };
        let (mut position, mut alive) = (self.lexeme.start, 1);
        while alive > 0 {
            let (symbol, length) = self.symbol(position).unzip();
            let mut survivors = 0;
            for &thread in &now[..alive] {
                let (mut thread, mut waiting) = (thread, 0);
                loop {
                    let step = usize::from(thread.step);
                    let bits = u64::from_le_bytes(groups.steps[step]);
                    let (operation, operand) = (bits as u16, (bits >> 32) as usize);
                    thread.step = (bits >> 16) as u16;
                    let is_new =
                        core::mem::replace(&mut visited_before[step], position + 1) <= position;
                    match operation {
                        _ if !is_new => {}
                        SYMBOL if symbol.is_some_and(|symbol| sets[operand].holds(symbol)) => {
                            next[survivors] = thread;
                            survivors += 1;
                        }
                        SPLIT => {
                            pending[waiting] = Thread { step: operand as u16, ..thread };
                            waiting += 1;
                            continue;
                        }
                        MARK => {
                            if operand / 2 == index {
                                thread.group[operand % 2] = position;
                            }
                            continue;
                        }
                        LOOK if self.allows(operand, position) => continue,
                        MATCH if symbol.is_none() => {
                            let [start, end] = thread.group;
                            return (end != UNSET).then_some(Span::new(start, end));
                        }
                        _ => {}
                    }
                    let Some(rest) = waiting.checked_sub(1) else { break };
                    (thread, waiting) = (pending[rest], rest);
                }
            }
            (now, next, alive, position) = (next, now, survivors, position + length?);
        }
        None
    }

    /// The symbol at `position` in the lexeme, and its length.
    #[inline]
    fn symbol(&self, position: usize) -> Option<(u32, usize)> {
        let rest = self.input.get(position..self.lexeme.end)?;
        let lead = *rest.first()?;
        if lead.is_ascii() || !self.reads_utf8 {
            return Some((lead.into(), 1));
        }
        let length = lead.leading_ones() as usize;
        let append = |symbol: u32, byte: &u8| symbol << 6 | u32::from(byte & 63);
        Some((rest.get(1..length)?.iter().fold(u32::from(lead) & 0x7F >> length, append), length))
    }

    fn allows(&self, sides: usize, position: usize) -> bool {
        let (before, after) = self.input.split_at(position);
        let behind = Behind::of(before, self.drops_bom);
        sides >> (behind as usize * 6 + Ahead::of(after) as usize) & 1 != 0
    }
}

const SYMBOL: u16 = 0;
const SPLIT: u16 = 1;
const MARK: u16 = 2;
const LOOK: u16 = 3;
const MATCH: u16 = 4;

impl Symbols {
    #[inline]
    fn holds(&self, symbol: u32) -> bool {
        if symbol < 128 {
            return self.ascii >> symbol & 1 != 0;
        }
        let after =
            self.ranges.partition_point(|&range| u64::from_le_bytes(range) as u32 <= symbol);
        self.ranges[..after]
            .last()
            .is_some_and(|&range| u64::from_le_bytes(range) >> 32 >= symbol.into())
    }
}
