//! What the declarations make of several actions that compete for one terminal.
//!
//! Precedence comes first and works as in Bison: each reduction in turn meets the shift, for as
//! long as the shift stands, and reductions never meet each other. Preferences then rank what is
//! left, with the shift in the middle rank.

use std::cmp::Ordering;

use super::items::Items;
use super::skeleton::ItemSet;
use crate::bit_set::BitSet;
use crate::grammar::{Associativity, Grammar, Production, ProductionId, TerminalId};

/// What precedence says when a reduction meets the shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Ruling {
    Shift,
    Reduce,
    Neither,
    Silent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Loses,
    Plain,
    Wins,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Contender {
    /// The position of its item among the state's complete ones.
    pub position: usize,
    pub production: ProductionId,
    ruling: Ruling,
    rank: Rank,
}

/// The rivals for one terminal in one state. Terminals with equal contests fare alike.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Contest {
    pub shift: bool,
    /// In the order of their productions.
    pub reductions: Vec<Contender>,
}

/// What the parser does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Winner {
    Shift,
    Reduce(ProductionId),
    Barred,
}

#[derive(Debug, Default)]
pub(super) struct Outcome {
    /// Whether the shift is left.
    pub shift: bool,
    /// The reductions that are left.
    pub reductions: Vec<ProductionId>,
    pub is_barred: bool,
    /// The productions whose level settled something.
    pub by_level: Vec<ProductionId>,
    /// The productions whose preference settled something.
    pub by_preference: Vec<ProductionId>,
}

impl Outcome {
    /// Settles what is left as yacc does.
    pub fn winner(&self) -> Option<Winner> {
        match (self.is_barred, self.shift) {
            (true, _) => Some(Winner::Barred),
            (_, true) => Some(Winner::Shift),
            _ => self.reductions.first().copied().map(Winner::Reduce),
        }
    }

    pub fn is_conflict(&self) -> bool {
        usize::from(self.shift) + self.reductions.len() > 1
    }
}

impl Contest {
    /// The contests of a state whose complete items have these lookaheads.
    pub fn all(items: &Items, state: &ItemSet, lookaheads: &[BitSet]) -> Vec<(TerminalId, Self)> {
        if lookaheads.len() + usize::from(!state.shifts.is_empty()) < 2 {
            return Vec::new();
        }
        let mut shifted = BitSet::new(items.grammar.terminal_count());
        let mut contested = shifted.clone();
        for shift in &state.shifts {
            shifted.insert(shift.0.index());
        }
        let mut claimed = shifted.clone();
        for set in lookaheads {
            contested.union_with(&claimed.intersection(set));
            claimed.union_with(set);
        }
        let contest = |terminal: TerminalId| {
            let positions = 0..lookaheads.len();
            let rivals = positions.filter(|&at| lookaheads[at].contains(terminal.index()));
            let shift = shifted.contains(terminal.index());
            let contender = |position: usize| {
                let id = items[state.complete[position]].production;
                let production = items.grammar.production(id);
                let ruling = ruling(&items.grammar, production, terminal);
                let ruling = if shift { ruling } else { Ruling::Silent };
                Contender { position, production: id, ruling, rank: rank(production, terminal) }
            };
            (terminal, Self { shift, reductions: rivals.map(contender).collect() })
        };
        contested.iter().map(TerminalId::new).map(contest).collect()
    }

    /// The outcome among the shift and the reductions whose index passes `takes_part`.
    pub fn settle(&self, takes_part: impl Fn(usize) -> bool) -> Outcome {
        let mut outcome = Outcome { shift: self.shift, ..Outcome::default() };
        let mut left = Vec::new();
        for (_, contender) in self.reductions.iter().enumerate().filter(|it| takes_part(it.0)) {
            let ruling = if outcome.shift { contender.ruling } else { Ruling::Silent };
            if ruling != Ruling::Silent {
                outcome.by_level.push(contender.production);
            }
            if matches!(ruling, Ruling::Reduce | Ruling::Silent) {
                left.push(contender);
            }
            outcome.shift &= matches!(ruling, Ruling::Shift | Ruling::Silent);
            outcome.is_barred |= ruling == Ruling::Neither;
        }

        let ranks = left.iter().map(|it| it.rank).chain(outcome.shift.then_some(Rank::Plain));
        let (Some(worst), Some(best)) = (ranks.clone().min(), ranks.max()) else { return outcome };
        outcome.shift &= best == Rank::Plain;
        for contender in left {
            if contender.rank == best {
                outcome.reductions.push(contender.production);
            }
            if worst != best && contender.rank != Rank::Plain {
                outcome.by_preference.push(contender.production);
            }
        }
        outcome
    }

    /// Whether any two groups of the reductions that have one winner, and no conflict, keep it so
    /// when they are joined. The order of three reductions can upset that.
    pub fn is_merge_stable(&self) -> bool {
        let any = |test: fn(&Contender) -> bool| self.reductions.iter().any(test);
        let is_mixed = any(|it| it.rank != Rank::Plain) && any(|it| it.ruling != Ruling::Silent);
        self.reductions.len() < 3 || !(is_mixed || any(|it| it.ruling == Ruling::Neither))
    }
}

fn ruling(grammar: &Grammar, production: &Production, terminal: TerminalId) -> Ruling {
    let (Some(own), Some(next)) = (production.level, grammar.terminal_levels[terminal.index()])
    else {
        return Ruling::Silent;
    };
    match (own.cmp(&next), grammar.levels[own.index()]) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Ruling::Reduce,
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Ruling::Shift,
        (Ordering::Equal, Associativity::Nonassoc) => Ruling::Neither,
        (Ordering::Equal, Associativity::Unspecified) => Ruling::Silent,
    }
}

fn rank(production: &Production, terminal: TerminalId) -> Rank {
    match production.preference_on(terminal) {
        Some(index) if production.preferences[index].reduce => Rank::Wins,
        Some(_) => Rank::Loses,
        None => Rank::Plain,
    }
}
