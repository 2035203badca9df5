//! Turns conflicts into forks, at which the parser follows every choice.

use super::{Conflict, Move, Tables, endless};
use crate::grammar::{NonterminalId, TerminalId};
use crate::ordered::sort_by_key;

/// How a choice fares if several lead to a valid text. The least wins, and a tie is an ambiguity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Wins,
    Plain,
    Loses,
}

/// The choices before a terminal: by their standing, and then as yacc would prefer them.
pub type Choices = (TerminalId, Vec<(Move, Standing)>);

impl Tables {
    /// Forks each conflict for which `standings` gives one for each reduction. A shift's is plain.
    pub fn fork(&mut self, standings: impl Fn(&Conflict) -> Option<Vec<Standing>>) {
        for conflict in &mut self.conflicts {
            conflict.standings = standings(conflict);
            let Conflict { state, terminal, shift, reductions, standings: Some(standings) } =
                conflict
            else {
                continue;
            };
            let state = &mut self.automaton.states[state.index()];
            // Recovery has no text to decide by, so before `error` yacc's choice stands.
            if Some(*terminal) != self.items.grammar.error && !state.barred.contains(terminal) {
                let shift =
                    state.action(*terminal).filter(|_| *shift).map(|it| (it, Standing::Plain));
                let reductions =
                    reductions.iter().copied().map(Move::Reduce).zip(standings.iter().copied());
                let mut choices: Vec<_> = shift.into_iter().chain(reductions).enumerate().collect();
                sort_by_key(&mut choices, |&(index, (_, standing))| (standing, index));
                state.forks.push((*terminal, choices.into_iter().map(|it| it.1).collect()));
            }
        }
    }

    /// The conflicts that are not forks.
    pub fn open_conflicts(&self) -> impl Iterator<Item = &Conflict> + Clone {
        self.conflicts.iter().filter(|conflict| conflict.standings.is_none())
    }

    /// A rule that derives itself, or that is empty in a hidden left recursion. Forks could follow
    /// either for ever.
    pub fn looping_rule(&self) -> Option<NonterminalId> {
        endless::looping_rule(&self.items, &self.automaton)
    }
}

impl Conflict {
    /// Whether it is a fork at which two choices could tie for the best standing.
    pub fn may_tie(&self) -> bool {
        let Some(standings) = &self.standings else { return false };
        let all = standings.iter().copied().chain(self.shift.then_some(Standing::Plain));
        all.clone().filter(|&it| Some(it) == all.clone().min()).count() > 1
    }
}
