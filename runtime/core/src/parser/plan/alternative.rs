//! Where an `error` alternative takes over.

use crate::parser::automaton::walk::{Descent, Fate, Trail, run};
use crate::parser::automaton::{Nonterminal, State, States};

/// As in yacc: reduces with `error` as the lookahead, then pops until a state shifts it.
/// Gives the number of symbols that are then left, if there is such a state.
pub fn error_depth(states: States<'_>) -> Option<usize> {
    after_error(states, |after| after.depth - 1)
}

/// Shows `inspect` the states once `error` is shifted, if it can be.
pub fn after_error<R>(states: States<'_>, inspect: impl FnOnce(States<'_>) -> R) -> Option<R> {
    let (tables, terminal) = (states.tables, states.tables.error_terminal());
    let mut overlay = states.overlay();
    if let Fate::Shifted(top) = run(tables, &mut overlay, states.top, terminal, |_| {}) {
        return Some(overlay.inspect(top, inspect));
    }
    let mut descent = Descent::default();
    while overlay.depth() > 0 {
        let state: State = overlay.last();
        if let Some(top) = tables.shift(tables.entry(state, terminal)) {
            return Some(overlay.inspect(top, inspect));
        }
        overlay.pop(1);
        // Popping makes no symbol, so its spots have a number that no nonterminal has.
        descent.hasten(tables, &mut overlay, Nonterminal::new(usize::MAX), terminal);
    }
    None
}
