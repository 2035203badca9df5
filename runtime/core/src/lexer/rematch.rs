//! What would match at a place in another mode.

use super::scan::careful::{Careful, Scanned};
use super::scan::failures::Failures;
use super::tables::{SKIP, Tables};

/// What a rule makes of a text, if no callback has a say.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Match {
    /// `None` for a skip or trivia.
    pub kind: Option<usize>,
    /// In bytes.
    pub length: usize,
    /// Differs between rules that do different things.
    pub outcome: usize,
}

impl Match {
    /// For what a scan from `start` gave.
    #[inline]
    pub(super) fn of(tables: &Tables, start: usize, scanned: (Scanned, usize)) -> Option<Self> {
        let (Scanned::Outcome(outcome), end) = scanned else { return None };
        let effect = tables.effects.get(outcome.wrapping_sub(tables.kinds));
        let kind = effect.map_or(outcome, |effect| effect.kind.into());
        let is_token = kind != SKIP && tables.trivia.get(kind) != Some(&true);
        Some(Self { kind: is_token.then_some(kind), length: end - start, outcome })
    }
}

/// The match in `mode` from `start` on. The text must be UTF-8 from there, unless the lexer reads bytes.
pub(super) fn match_in(
    tables: &'static Tables,
    mode: u8,
    text: &[u8],
    start: usize,
) -> Option<Match> {
    (start < text.len() && usize::from(mode) < tables.modes).then_some(())?;
    let mut careful = Careful::new(tables, text, mode.into());
    Match::of(tables, start, careful.scan(start, Failures::new(&mut [], &mut None)))
}
