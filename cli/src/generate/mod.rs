//! Sentences that together use every production.
//!
//! Precedence and settled conflicts let the parser refuse some derivations and read others
//! differently. So each is run through the tables, and what they reduce is what counts as used. Where
//! a token depends on its context only the text can tell, so that is parsed as `parse` would.

mod derive;
mod gaps;
mod random;
mod samples;
mod writer;

use std::ops::Range;

use tablature_automata::bit_set::BitSet;
use tablature_automata::grammar::{Grammar, ProductionId, TerminalId};
use tablature_automata::lr::{Automaton, Move, StateId};

use self::derive::{Deriver, Freedom};
pub use self::gaps::Gapped;
use self::random::Random;
pub use self::samples::samples;
pub use self::writer::Writer;
use crate::run::scanner::Scanned;

/// How many derivations are tried for one production, or for one more sentence.
const ATTEMPTS: usize = 400;

/// Gives the productions that a text uses, if it parses.
pub type Judge<'j> = dyn Fn(&[u8], &Scanned) -> Option<BitSet> + 'j;

pub struct Generator<'g> {
    grammar: &'g Grammar,
    gapped: &'g Gapped,
    /// Only if the text has a say.
    judge: Option<&'g Judge<'g>>,
    automaton: &'g Automaton,
    entry: usize,
    writer: &'g Writer<'g>,
    deriver: Deriver<'g>,
    size: usize,
    random: Random,
    /// The productions that the sentences so far use.
    pub covered: BitSet,
    /// Those that can be derived from the entry point with tokens that have a text.
    pub derivable: Vec<ProductionId>,
}

impl<'g> Generator<'g> {
    pub fn new(
        (grammar, gapped): (&'g Grammar, &'g Gapped),
        (automaton, judge): (&'g Automaton, Option<&'g Judge<'g>>),
        entry: usize,
        writer: &'g Writer<'g>,
        size: usize,
        seed: u64,
    ) -> Self {
        let has_text = |terminal| gapped.gap(terminal).is_some() || writer.has_text(terminal);
        let deriver = Deriver::new(&gapped.grammar, grammar.starts[entry], has_text);
        let (covered, derivable) = (BitSet::new(grammar.productions.len()), deriver.productions());
        Self {
            grammar,
            gapped,
            judge,
            automaton,
            entry,
            writer,
            deriver,
            size,
            random: Random(seed),
            covered,
            derivable,
        }
    }

    /// A sentence that uses `target`, if one is found.
    pub fn using(&mut self, target: ProductionId) -> Option<Vec<u8>> {
        (0..ATTEMPTS).find_map(|attempt| self.attempt(target, attempt, true))
    }

    pub fn any(&mut self) -> Option<Vec<u8>> {
        (0..ATTEMPTS).find_map(|attempt| {
            let target = *self.random.pick(&self.derivable)?;
            self.attempt(target, attempt, false)
        })
    }

    fn attempt(
        &mut self,
        target: ProductionId,
        attempt: usize,
        needs_target: bool,
    ) -> Option<Vec<u8>> {
        // The less there is of chance, the less the tables can refuse. A new setting may help too.
        let size = if attempt < 2 { self.size } else { self.random.below(self.size.max(4) + 1) };
        let freedom =
            Freedom { size, detours: self.random.below(2 + attempt.min(8)), is_within: false };
        let sentence = self.deriver.derive(target, freedom, &self.covered, &mut self.random)?;
        let sentence = self.gapped.sentence(&sentence);
        let serves = |reduced: &BitSet| !needs_target || reduced.contains(target.index());
        let as_set = |reductions: Vec<(ProductionId, _)>| {
            let mut reduced = BitSet::new(self.grammar.productions.len());
            reductions.iter().for_each(|(id, _)| _ = reduced.insert(id.index()));
            reduced
        };
        let mut reduced = self.reductions(&sentence.tokens).map(as_set).filter(serves);
        // These tables take every gap to hold. Some productions win only where another's does not.
        let breaks_lines = self.judge.is_some() && attempt % 4 == 3;
        if reduced.is_none() && !breaks_lines {
            return None;
        }
        let (text, scanned) = self.writer.write(&sentence, breaks_lines, &mut self.random)?;
        if let Some(judge) = self.judge {
            reduced = judge(&text, &scanned).filter(serves);
        }
        self.covered.union_with(&reduced?);
        Some(self.writer.with_given(text, scanned, &mut self.random))
    }

    /// What the parser reduces, each with the tokens that it covers, if it accepts the sentence.
    fn reductions(&self, sentence: &[TerminalId]) -> Option<Vec<(ProductionId, Range<usize>)>> {
        let mut reduced = Vec::new();
        // Each state with the number of tokens that had been read when it was entered.
        let mut stack = vec![(self.automaton.starts[self.entry], 0)];
        let top =
            |stack: &[(StateId, _)]| stack.last().map(|(id, _)| &self.automaton.states[id.index()]);
        for (read, &terminal) in sentence.iter().chain([&self.grammar.end]).enumerate() {
            loop {
                match top(&stack)?.action(terminal)? {
                    Move::Shift(state) => break stack.push((state, read + 1)),
                    Move::Reduce(id) => {
                        let production = self.grammar.production(id);
                        stack.truncate(stack.len() - production.rhs.len());
                        reduced.push((id, stack.last()?.1..read));
                        stack.push((top(&stack)?.goto(production.lhs)?, read));
                    }
                }
            }
        }
        Some(reduced)
    }
}
