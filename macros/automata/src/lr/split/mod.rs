//! IELR(1): splits the LR(0) states whose merging changes what the parser does.
//!
//! After Denny and Malloy (2010). [`annotate`] traces each contest back through the states before
//! it, and notes on each how its kernel's lookaheads decide the winner. [`rebuild`] then walks the
//! skeleton forwards, and keeps two visits to a state apart only if a note gives them different
//! winners.
//!
//! We differ in two ways, both for speed. Terminals with equal contests are traced together, as a
//! set. And the notes on a terminal are dropped if every path gives it the same winner, so that a
//! grammar that needs no split is not walked again.

mod annotate;
mod rebuild;

use super::items::Items;
use super::lookaheads::Lookaheads;
use super::skeleton::Skeleton;
use super::sources::Sources;
use super::{Budget, TooLarge};

/// The skeleton with states split, if any needs to be.
pub(super) fn split(
    items: &Items,
    skeleton: &Skeleton,
    lookaheads: &Lookaheads,
    budget: &mut Budget,
) -> Result<Option<Skeleton>, TooLarge> {
    let mut sources = Sources::new(items, skeleton, lookaheads);
    let notes = annotate::annotate(&mut sources, budget)?;
    if notes.by_state.iter().all(Vec::is_empty) {
        return Ok(None);
    }
    let rebuilt = rebuild::rebuild(&mut sources, &notes, budget)?;
    Ok((rebuilt.states.len() > skeleton.states.len()).then_some(rebuilt))
}
