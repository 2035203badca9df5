//! What `.trace(..)` reports.

use core::fmt::{self, Display, Formatter};

use super::builder::{Off, On};
use super::grammar::Grammar;
use super::tables::FIRST_REDUCTION;
use crate::Span;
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

impl<'s> Step<'s> {
    pub(super) fn shift<G: Grammar>(terminal: usize, span: Span, text: &'s [u8]) -> Self {
        let name = G::NAMES.terminals.get(terminal).copied().unwrap_or("error");
        let is_spelt_out = G::LITERALS.get(terminal).is_some_and(Option::is_some);
        Self { name, detail: Detail::Shift { span, text: if is_spelt_out { &[] } else { text } } }
    }

    /// `None` for a reduction that is not the user's own.
    pub(super) fn reduction<G: Grammar>(operation: usize) -> Option<Self> {
        let (name, symbols) = G::PRODUCTIONS[operation - FIRST_REDUCTION].split_once('\t')?;
        Some(Self { name, detail: Detail::Reduce { symbols } })
    }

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

/// The closure of `.trace(..)`, or its absence.
#[doc(hidden)]
pub trait Tracer<'s> {
    const IS_ON: bool;

    fn trace(&mut self, step: Step<'s>);
}

impl Tracer<'_> for Off {
    const IS_ON: bool = false;

    #[inline(always)]
    fn trace(&mut self, _: Step<'_>) {}
}

impl<'s, F: FnMut(Step<'s>)> Tracer<'s> for On<F> {
    const IS_ON: bool = true;

    fn trace(&mut self, step: Step<'s>) {
        (self.0)(step);
    }
}
