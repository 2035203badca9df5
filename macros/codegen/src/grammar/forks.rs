//! Which conflicts `#[fork]` and `#[tables(glr)]` turn into forks.

use tablature_automata::grammar::{ProductionId, TerminalId};
use tablature_automata::lr::{Conflict, Standing, Tables};

use super::Model;
use super::resolve::AlternativeId;

impl Model {
    /// The `#[fork]` that applies to reducing a production before `terminal`: its alternative, and
    /// its position there. One with `on` comes first.
    pub fn fork_on(
        &self,
        production: ProductionId,
        terminal: TerminalId,
    ) -> Option<(AlternativeId, usize)> {
        let alternatives = &self.lowered.recipes[production.index()].alternatives;
        let limited_to = |on| {
            let position =
                |&id| self.resolved.alternative(id).forks.iter().position(|it| it.on == on);
            alternatives.iter().find_map(|id| Some((*id, position(id)?)))
        };
        limited_to(Some(terminal)).or_else(|| limited_to(None))
    }

    pub(super) fn add_forks(&self, tables: &mut Tables) {
        tables.fork(|Conflict { terminal, reductions, .. }| {
            let forks: Vec<_> = reductions.iter().map(|&it| self.fork_on(it, *terminal)).collect();
            let standing = |fork: &Option<(AlternativeId, usize)>| match fork
                .and_then(|(id, at)| self.resolved.alternative(id).forks[at].reduce)
            {
                Some(true) => Standing::Wins,
                Some(false) => Standing::Loses,
                None => Standing::Plain,
            };
            let is_forked = self.syntax.header.forks_all || forks.iter().any(Option::is_some);
            is_forked.then(|| forks.iter().map(standing).collect())
        });
    }
}
