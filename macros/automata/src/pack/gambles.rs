//! Which reductions may turn out to have been made for a token that is then refused.
//!
//! A parser that must go on after a refusal tries the token on states alone before it makes one of
//! these. A terminal is in doubt in a state that refuses it, or that reduces on it to a nonterminal
//! after which it is in doubt in any state. That is a least fixed point.

use super::states::Row;
use super::{ERROR, FIRST_REDUCTION};
use crate::bit_set::BitSet;
use crate::grammar::Grammar;

/// For each state, in whole bytes: a bit for each terminal. Empty if no bit would be set.
pub fn gambles(rows: &[Row], grammar: &Grammar, fused: &[bool], first_state: usize) -> Vec<u8> {
    let terminals = grammar.terminal_count();
    let (mut doubts, reductions): (Vec<BitSet>, Vec<_>) =
        rows.iter().map(|row| divide(row, grammar, fused, first_state)).unzip();
    let mut led_to_by = vec![Vec::new(); rows.len()];
    for row in rows {
        for &(nonterminal, target) in &row.gotos {
            let nonterminals: &mut Vec<usize> = &mut led_to_by[target - first_state];
            if let Err(at) = nonterminals.binary_search(&nonterminal.index()) {
                nonterminals.insert(at, nonterminal.index());
            }
        }
    }
    let mut after = vec![BitSet::new(terminals); grammar.nonterminal_count];
    let mut reducers = vec![Vec::new(); grammar.nonterminal_count];
    for (state, reductions) in reductions.iter().enumerate() {
        reductions.iter().for_each(|(nonterminal, on)| reducers[*nonterminal].push((state, on)));
    }
    let (mut pending, mut is_pending) = (Vec::new(), vec![false; after.len()]);
    let mut states: Vec<usize> = (0..rows.len()).collect();
    loop {
        for state in states.drain(..) {
            for &nonterminal in &led_to_by[state] {
                if after[nonterminal].union_with(&doubts[state])
                    && !std::mem::replace(&mut is_pending[nonterminal], true)
                {
                    pending.push(nonterminal);
                }
            }
        }
        let Some(nonterminal) = pending.pop() else { break };
        is_pending[nonterminal] = false;
        for &(state, on) in &reducers[nonterminal] {
            if doubts[state].union_with(&on.intersection(&after[nonterminal])) {
                states.push(state);
            }
        }
    }

    let mut bytes = vec![0; rows.len() * terminals.div_ceil(8)];
    for state in (0..rows.len()).filter(|&state| !rows[state].needs_no_lookahead()) {
        for (nonterminal, on) in &reductions[state] {
            for terminal in on.intersection(&after[*nonterminal]).iter() {
                bytes[state * terminals.div_ceil(8) + terminal / 8] |= 1 << (terminal % 8);
            }
        }
    }
    if bytes.iter().all(|&byte| byte == 0) { Vec::new() } else { bytes }
}

/// The terminals that a state refuses, and those on which it only reduces, by nonterminal.
fn divide(
    row: &Row,
    grammar: &Grammar,
    fused: &[bool],
    first_state: usize,
) -> (BitSet, Vec<(usize, BitSet)>) {
    let none = BitSet::new(grammar.terminal_count());
    let mut unlisted = BitSet::full(grammar.terminal_count());
    let (mut refused, mut reductions) = (none.clone(), Vec::<(usize, BitSet)>::new());
    let reduced = |entry: usize| {
        let production = entry.checked_sub(FIRST_REDUCTION)?;
        (!*fused.get(production)?).then(|| grammar.productions[production].lhs.index())
    };
    for &(terminal, entry) in &row.entries {
        unlisted.remove(terminal);
        // Any other operation is a question or a fork, which may end in a refusal.
        if entry == ERROR || (FIRST_REDUCTION + fused.len()..first_state).contains(&entry) {
            refused.insert(terminal);
        } else if let Some(nonterminal) = reduced(entry) {
            let at = reductions.iter().position(|it| it.0 == nonterminal).unwrap_or_else(|| {
                reductions.push((nonterminal, none.clone()));
                reductions.len() - 1
            });
            reductions[at].1.insert(terminal);
        }
    }
    match reduced(row.default) {
        Some(nonterminal) => reductions.push((nonterminal, unlisted)),
        None => _ = refused.union_with(&unlisted),
    }
    (refused, reductions)
}
