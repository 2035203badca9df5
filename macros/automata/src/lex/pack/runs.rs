//! Picks the looping states that the fast path specialises, and how it crosses each.

use super::NONE;
use super::columns::Columns;
use crate::lex::{Dfa, StateId};
use crate::ordered::sort_by_key;

/// As many as the scanner has copies of its code for.
const MAX_RUNS: usize = 12;
const MAX_HOT_RUNS: usize = 4;
/// A set of more ranges is quicker to test by table.
const MAX_RANGES: usize = 5;
/// Wide characters make a run longer, so more ranges pay.
const MAX_RANGES_OF_A_TWIN: usize = 12;

pub struct Run {
    pub outcome: usize,
    pub is_closed: bool,
    pub closer: Option<(u8, usize)>,
    pub ranges: Vec<(u8, u8, u8)>,
    pub is_often_empty: bool,
}

pub struct Plan {
    pub states: Vec<usize>,
    pub runs: Vec<Run>,
    pub hot: usize,
    pub stays: [usize; 256],
}

/// Prefers the loops that common first bytes enter, and then those nearest to a start.
pub fn plan(
    dfa: &Dfa,
    columns: &Columns,
    starts: &[usize],
    outcomes: &[usize],
    is_final: impl Fn(usize) -> bool,
) -> Plan {
    let mut weights = vec![0; outcomes.len()];
    for &start in starts {
        for byte in 0..=255 {
            weights[columns.on_byte(start, byte)] += commonness(byte);
        }
    }
    let reachable = dfa.reachable(starts.iter().map(|&start| StateId::new(start)));
    let loops = |state: &usize| {
        columns
            .of_bytes
            .iter()
            .any(|&column| columns.all[usize::from(column)][*state] as usize == *state)
    };
    let may_loop = |state: &StateId| dfa.row(*state).contains(state);
    let mut states: Vec<_> =
        reachable.into_iter().filter(may_loop).map(StateId::index).filter(loops).collect();
    let twins = dfa.states() + 1..outcomes.len();
    states.extend(twins.clone());
    // The twin of a loop that starts tokens goes before the loops that start none.
    let is_urgent =
        |state: usize| twins.contains(&state) && weights[columns.twins[state - twins.start]] > 0;
    sort_by_key(&mut states, |&state| std::cmp::Reverse((weights[state], is_urgent(state))));
    states.truncate(MAX_RUNS);

    let mut stays = [0; 256];
    let mut runs = Vec::new();
    for (index, &state) in states.iter().enumerate() {
        let targets: [usize; 256] = std::array::from_fn(|byte| columns.on_byte(state, byte as u8));
        let set = targets.map(|target| target == state);
        for (bits, is_member) in stays.iter_mut().zip(set) {
            *bits |= usize::from(is_member) << index;
        }
        let is_closed =
            targets.iter().all(|&target| target == state || target == StateId::DEAD.index());
        let most = if twins.contains(&state) { MAX_RANGES_OF_A_TWIN } else { MAX_RANGES };
        let ranges =
            Some(paired(ranges(&set))).filter(|ranges| ranges.len() <= most).unwrap_or_default();
        let closes = |&(_, target): &(u8, usize)| outcomes[target] != NONE && is_final(target);
        let closer = match (0..=u8::MAX).zip(targets).filter(closes).collect::<Vec<_>>()[..] {
            [(byte, target)] => Some((byte, outcomes[target])),
            _ => None,
        };
        runs.push(Run {
            outcome: outcomes[state],
            is_closed,
            closer,
            ranges,
            is_often_empty: is_blank(&set),
        });
    }
    let hot = states.iter().take(MAX_HOT_RUNS).filter(|&&state| weights[state] > 0).count();
    Plan { states, runs, hot, stays }
}

/// Roughly how often a token of a computer language starts with this byte.
fn commonness(byte: u8) -> usize {
    match byte {
        b' ' => 500,
        b'\n' | b'"' => 60,
        b'\t' | b'\'' => 20,
        b'a'..=b'z' | b'0'..=b'9' => 8,
        b'!'..=b'~' => 3,
        _ => 0,
    }
}

/// Blanks mostly come alone, and one test of a byte is quicker than a vector.
fn is_blank(set: &[bool; 256]) -> bool {
    !(b'!'..=b'~').any(|byte| set[usize::from(byte)])
}

/// Joins ranges that differ only in the bit for case, as `A-Z` and `a-z` do, into one test.
fn paired(ranges: Vec<(u8, u8)>) -> Vec<(u8, u8, u8)> {
    const CASE: u8 = 0x20;
    let has_twin = |first: u8, extent: u8| {
        usize::from(first % CASE) + usize::from(extent) < usize::from(CASE)
            && ranges.contains(&(first ^ CASE, extent))
    };
    let test = |&(first, extent): &(u8, u8)| match has_twin(first, extent) {
        true => (first & CASE != 0).then_some((CASE, first, extent)),
        false => Some((0, first, extent)),
    };
    ranges.iter().filter_map(test).collect()
}

/// The set as `(first, length - 1)` ranges, of which one may wrap past 0xFF.
fn ranges(set: &[bool; 256]) -> Vec<(u8, u8)> {
    let contains = |byte: u8| set[usize::from(byte)];
    if !set.contains(&false) {
        return vec![(0, 255)];
    }
    let firsts = (0..=255u8).filter(|&byte| contains(byte) && !contains(byte.wrapping_sub(1)));
    let extent =
        |first: u8| (1..=255).take_while(|&offset| contains(first.wrapping_add(offset))).count();
    firsts.map(|first| (first, extent(first) as u8)).collect()
}
