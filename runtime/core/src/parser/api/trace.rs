//! What `.trace(..)` reports.

use core::fmt::{self, Display, Formatter};

use super::switch::{Off, On};
use crate::Span;
use crate::parser::automaton::Terminal;
use crate::parser::engine::driver::Tracer;
use crate::parser::error::grammar::Grammar;
use crate::render::Excerpt;

/// One move of the parser. It displays as a line in the grammar's own words:
/// ``shift Number `12` `` or `reduce sum = sum "+" term`.
#[derive(Clone, Copy, Debug)]
pub struct Step<'s> {
    name: &'static str,
    detail: Detail<'s>,
}

#[derive(Clone, Copy, Debug)]
enum Detail<'s> {
    Shift { span: Span, text: &'s [u8] },
    Reduce { symbols: &'static str },
}

impl Step<'_> {
    /// Whether a token was shifted. If not, an alternative was reduced.
    pub fn is_shift(&self) -> bool {
        matches!(self.detail, Detail::Shift { .. })
    }

    /// The name of the shifted token, or of the reduced rule.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The span of the shifted token.
    pub fn span(&self) -> Option<Span> {
        match self.detail {
            Detail::Shift { span, .. } => Some(span),
            Detail::Reduce { .. } => None,
        }
    }
}

impl Display for Step<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.detail {
            Detail::Shift { text: [], .. } => write!(f, "shift {}", self.name),
            Detail::Shift { text, .. } => write!(f, "shift {} `{}`", self.name, Excerpt(text)),
            Detail::Reduce { symbols } => write!(f, "reduce {} = {symbols}", self.name),
        }
    }
}

impl<'s> Tracer<'s> for Off {
    const IS_ON: bool = false;

    fn shift<G: Grammar>(&mut self, _: Terminal, _: Span, _: &'s [u8]) {}

    fn reduce<G: Grammar>(&mut self, _: usize) {}
}

impl<'s, F: FnMut(Step<'s>)> Tracer<'s> for On<F> {
    const IS_ON: bool = true;

    fn shift<G: Grammar>(&mut self, terminal: Terminal, span: Span, text: &'s [u8]) {
        let name = G::NAMES.terminals.get(terminal.index()).copied().unwrap_or("error");
        let is_spelt_out = G::LITERALS.get(terminal.index()).is_some_and(Option::is_some);
        let text = if is_spelt_out { &[] } else { text };
        (self.0)(Step { name, detail: Detail::Shift { span, text } });
    }

    /// A reduction that is not the user's own is not shown.
    fn reduce<G: Grammar>(&mut self, production: usize) {
        if let Some((name, symbols)) = G::PRODUCTIONS[production].split_once('\t') {
            (self.0)(Step { name, detail: Detail::Reduce { symbols } });
        }
    }
}
