//! IELR(1): splits the LR(0) states whose merging changes what the parser does.
//!
//! After Denny and Malloy (2010). [`annotate`] traces each contest back through the states before
//! it, and notes on each how its kernel's lookaheads decide the winner. [`rebuild`] then walks the
//! machine forwards, and keeps two visits to a state apart only if a note gives them different
//! winners.
//!
//! We differ in two ways, both for speed. Terminals with equal contests are traced together, as a
//! set. And the notes on a terminal are dropped if every path gives it the same winner, so that a
//! grammar that needs no split is not walked again.

mod annotate;
mod rebuild;
mod sources;

use super::TooLarge;
use super::items::Items;
use super::lookaheads::Lookaheads;
use super::machine::Machine;

/// The machine with states split, if any needs to be.
pub(super) fn split(
    items: &Items,
    machine: &Machine,
    lookaheads: &Lookaheads,
) -> Result<Option<Machine>, TooLarge> {
    let mut sources = sources::Sources::new(items, machine, lookaheads);
    let mut budget = Budget(super::MAX_STEPS);
    let notes = annotate::annotate(&mut sources, &mut budget)?;
    if notes.by_state.iter().all(Vec::is_empty) {
        return Ok(None);
    }
    let rebuilt = rebuild::rebuild(&mut sources, &notes, &mut budget)?;
    Ok((rebuilt.states.len() > machine.states.len()).then_some(rebuilt))
}

/// The steps that are left.
struct Budget(usize);

impl Budget {
    fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        self.0 = self.0.checked_sub(steps).ok_or(TooLarge::Steps)?;
        Ok(())
    }
}
