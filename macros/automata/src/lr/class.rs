//! Which of the textbook classes a grammar is in, with its declarations left aside.

use super::contest::Contest;
use super::{Conflict, Method, StateId, Tables, TooLarge};
use crate::analysis::{self, First};
use crate::bit_set::BitSet;
use crate::grammar::Grammar;

/// From the narrowest to the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
}

/// The narrowest class of a grammar, and why it is in no narrower one.
#[derive(Clone, Debug)]
pub struct Classification {
    /// `None` if the grammar is not LR(1) without its precedence and preferences.
    pub class: Option<Class>,
    /// The widest class that the grammar misses, and a conflict that it has there.
    pub miss: Option<(Class, Conflict)>,
    /// The tables that the conflict's state belongs to.
    pub tables: Tables,
}

pub fn classify(grammar: &Grammar) -> Result<Classification, TooLarge> {
    let mut bare = grammar.clone();
    for production in &mut bare.productions {
        production.level = None;
        production.preferences.clear();
    }
    let tables = super::build(&bare, Method::Lalr)?;
    let (class, miss) = if let Some(conflict) = tables.conflicts.first() {
        let split = super::build(&bare, Method::Ielr)?;
        split.abandoned.map_or(Ok(()), Err)?;
        if let Some(conflict) = split.conflicts.first().cloned() {
            let miss = Some((Class::Lr1, conflict));
            return Ok(Classification { class: None, miss, tables: split });
        }
        (Class::Lr1, Some((Class::Lalr1, conflict.clone())))
    } else {
        classify_lalr(&bare, &tables)
    };
    Ok(Classification { class: Some(class), miss, tables })
}

fn classify_lalr(grammar: &Grammar, tables: &Tables) -> (Class, Option<(Class, Conflict)>) {
    let follow = analysis::follow(grammar, &First::new(grammar));
    if let Some(conflict) = first_conflict(tables, &follow) {
        return (Class::Lalr1, Some((Class::Slr1, conflict)));
    }
    let mut anything = BitSet::new(grammar.terminal_count());
    (0..grammar.terminal_count()).for_each(|terminal| _ = anything.insert(terminal));
    match first_conflict(tables, &vec![anything; grammar.nonterminal_count]) {
        Some(conflict) => (Class::Slr1, Some((Class::Lr0, conflict))),
        None => (Class::Lr0, None),
    }
}

/// A conflict that arises if each production is reduced on the set of its nonterminal.
fn first_conflict(tables: &Tables, sets: &[BitSet]) -> Option<Conflict> {
    tables.origins.iter().enumerate().find_map(|(index, &origin)| {
        let (items, set) = (&tables.items, &tables.skeleton[origin]);
        let lookaheads = set.complete.iter().map(|&item| sets[items[item].lhs.index()].clone());
        let contests = Contest::all(items, set, &lookaheads.collect::<Vec<_>>());
        let (terminal, contest) = contests.into_iter().next()?;
        let reductions = contest.reductions.iter().map(|it| it.production).collect();
        Some(Conflict {
            state: StateId::new(index),
            terminal,
            shift: contest.shift,
            reductions,
            standings: None,
        })
    })
}
