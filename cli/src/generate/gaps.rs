//! Carries `same_line` and `adjacent` through a derivation, as terminals after the grammar's own.

use tablature_automata::grammar::{Grammar, Symbol, TerminalId};
use tablature_codegen::grammar::lower::Lowered;
use tablature_codegen::grammar::resolve::{Check, Gap};

pub struct Sentence {
    pub tokens: Vec<TerminalId>,
    /// What must lie before each token.
    pub gaps: Vec<Option<Gap>>,
}

/// A grammar with those terminals. Its productions keep their numbers.
pub struct Gapped {
    pub grammar: Grammar,
    first: usize,
}

impl Gapped {
    pub fn new(lowered: &Lowered) -> Self {
        let (mut grammar, first) = (lowered.grammar.clone(), lowered.grammar.terminal_count());
        grammar.terminal_levels.extend(Gap::ALL.map(|_| None));
        for (production, recipe) in grammar.productions.iter_mut().zip(&lowered.recipes) {
            for (at, check) in recipe.checks.iter().rev() {
                if let Check::Gap(gap) = check {
                    production
                        .rhs
                        .insert(*at, Symbol::Terminal(TerminalId::new(first + *gap as usize)));
                }
            }
        }
        Self { grammar, first }
    }

    pub fn gap(&self, terminal: TerminalId) -> Option<Gap> {
        terminal.index().checked_sub(self.first).map(|index| Gap::ALL[index])
    }

    pub fn sentence(&self, terminals: &[TerminalId]) -> Sentence {
        let (mut sentence, mut gap) = (Sentence { tokens: Vec::new(), gaps: Vec::new() }, None);
        for &terminal in terminals {
            gap = gap.max(self.gap(terminal));
            if self.gap(terminal).is_none() {
                sentence.tokens.push(terminal);
                sentence.gaps.push(gap.take());
            }
        }
        sentence
    }
}
