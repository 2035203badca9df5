//! The scanner's fast path.
//!
//! It is inlined where the tables are constant, and the constants are what pays: once a predicted
//! comparison has shown which loop a token is in, no table load delays the position. It keeps no
//! last accepting state, so a token that must back up is left to the careful path.

use super::{keywords, near_the_end, runs};
use crate::lexer::tables::{DEAD, LOOKS_BEHIND, NONE, SKIP, Tables, entry};

/// Where the automaton stopped. Unless the outcome is a kind or an action, nothing is decided, and
/// `end` may lie inside a character.
#[derive(Clone, Copy)]
pub struct Stop {
    pub outcome: usize,
    pub start: usize,
    pub end: usize,
}

/// Scans from `position` to the end of the first match that is not a plain skip.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn scan(tables: &Tables, input: &[u8], position: usize, mode: usize) -> Stop {
    let mut end = position;
    // Outside the loop, so that it merges with the caller's same test.
    if end >= input.len() {
        near_the_end();
        return Stop { outcome: NONE, start: end, end };
    }
    'token: loop {
        let start = end;
        let byte = input[start];
        let mut first = u32::from_le_bytes(tables.first[mode * 256 + byte as usize]) as usize;
        if tables.behinds > 1 && first == LOOKS_BEHIND {
            let row = tables.modes + tables.start_index(mode, input, start);
            first = u32::from_le_bytes(tables.first[row * 256 + byte as usize]) as usize;
        }
        end += 1;
        // The states with no way out are never skips, choices or hosts of keywords.
        if first <= NONE {
            return Stop { outcome: first, start, end };
        }
        let mut state = first >> 16;

        // Each use is a copy, so that a constant outcome folds its tests away.
        macro_rules! finish {
            ($outcome:expr) => {{
                let found = $outcome;
                let outcome = keywords::refine(tables, input, (mode, start), end, found);
                let outcome = settle(tables, input, end, found, outcome);
                if found == SKIP && outcome == SKIP {
                    if end < input.len() {
                        continue 'token;
                    }
                    near_the_end();
                    return Stop { outcome: NONE, start: end, end };
                }
                return Stop { outcome, start, end };
            }};
        }
        // If `$is_in` holds for one of the runs, goes through it and one step beyond.
        macro_rules! runs {
            ($($index:literal)*; |$name:ident| $is_in:expr, then $then:expr) => {$(
                let $name: usize = $index;
                if $is_in {
                    let run = &tables.runs[$index];
                    end = runs::skip(tables, $index, input, end);
                    if run.is_closed {
                        finish!(run.outcome)
                    }
                    if let Some((closer, outcome)) = run.closer
                        && end < input.len()
                        && input[end] == closer
                    {
                        return Stop { outcome, start, end: end + 1 };
                    }
                    state = step(tables, tables.first_run_state + $index, input, end);
                    if state == DEAD {
                        finish!(run.outcome)
                    }
                    end += 1;
                    if state < tables.first_run_state {
                        return Stop { outcome: tables.outcome(state), start, end };
                    }
                    $then
                }
            )*};
        }

        // Comparing the state here would compile to an indirect jump, which is slower than bits.
        'hot: {
            runs!(0 1 2 3; |index| index < tables.hot_runs && first >> index & 1 != 0, then break 'hot);
        }
        'walk: loop {
            if state < tables.first_plain_state {
                let run = state.wrapping_sub(tables.first_run_state);
                runs!(0 1 2 3 4 5 6 7 8 9 10 11; |index| run == index && index < tables.runs.len(), then continue 'walk);
            }
            let target = step(tables, state, input, end);
            if target == DEAD {
                finish!(tables.outcome(state))
            }
            state = target;
            end += 1;
        }
    }
}

/// What a choice comes to if the next byte decides it, unless a keyword has replaced it.
#[inline(always)]
fn settle(tables: &Tables, input: &[u8], end: usize, found: usize, outcome: usize) -> usize {
    let choice = found.wrapping_sub(tables.first_choice);
    if choice < tables.settled.len() / 128 && end < input.len() && input[end] < 128 {
        let settled = entry(tables.settled, choice * 128 + input[end] as usize);
        return core::hint::select_unpredictable(outcome == found, settled, outcome);
    }
    outcome
}

/// The end of the input acts as a byte that leads nowhere.
#[inline(always)]
fn step(tables: &Tables, state: usize, input: &[u8], position: usize) -> usize {
    if position < input.len() {
        tables.target(state, tables.classes[input[position] as usize] as usize)
    } else {
        near_the_end();
        DEAD
    }
}
