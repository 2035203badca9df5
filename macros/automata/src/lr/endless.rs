//! Finds reductions that go on for ever, and chooses default reductions that never do.
//!
//! With the lookahead fixed, what the parser does after a goto depends on nothing lower in the
//! stack, until it pops the state that the goto left. So each goto has one fate, and the parser
//! loops exactly if working out a goto's fate leads back to that goto. Every stack that the
//! automaton allows counts, with every lookahead, because recovery and `reclassify` can change the
//! lookahead between two reductions.
//!
//! A loop needs a rule that derives itself, or a cycle of states over empty symbols. Few grammars
//! have either, and the rest cost one linear check.

use std::collections::HashMap;

use super::items::Items;
use super::{Automaton, Budget, Move, State, StateId, TooLarge};
use crate::digraph;
use crate::grammar::{NonterminalId, Production, ProductionId, Symbol, TerminalId};

const STEPS_PER_FATE: usize = 20;

/// Reductions that repeat without reading any input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Endless {
    /// A state that is on top of the stack in each round.
    pub state: StateId,
    pub lookahead: TerminalId,
    /// The reductions that drive a round, in order, each with the state that makes it.
    pub reductions: Vec<(StateId, ProductionId)>,
}

/// Sets the default reductions, and returns a loop that the automaton has even without them.
pub(super) fn choose_defaults(
    items: &Items,
    automaton: &mut Automaton,
    budget: &mut Budget,
) -> Result<Option<Endless>, TooLarge> {
    let derives_itself = derives_itself(items);
    let suspects = suspects(items, automaton, &derives_itself);
    let endless = find(items, automaton, &suspects, budget)?;
    for state in &mut automaton.states {
        state.default_reduction = most_common_reduction(state, items.grammar.error);
    }
    if find(items, automaton, &suspects, budget)?.is_some() {
        for state in &mut automaton.states {
            state.default_reduction.take_if(|production| {
                let lhs = items.grammar.production(*production).lhs.index();
                derives_itself[lhs] || items.nullable.contains(lhs)
            });
        }
    }
    Ok(endless)
}

pub(super) fn looping_rule(items: &Items, automaton: &Automaton) -> Option<NonterminalId> {
    suspects(items, automaton, &derives_itself(items)).first().map(|goto| goto.1)
}

fn most_common_reduction(state: &State, error: Option<TerminalId>) -> Option<ProductionId> {
    // Reducing first would pop the state in which recovery is meant to resume.
    if error.is_some_and(|error| matches!(state.action(error), Some(Move::Shift(_)))) {
        return None;
    }
    state.reductions.iter().rev().max_by_key(|it| it.1.len()).map(|reduction| reduction.0)
}

fn derives_itself(items: &Items) -> Vec<bool> {
    let mut derives = vec![Vec::new(); items.grammar.nonterminal_count];
    for Production { lhs, rhs, .. } in &items.grammar.productions {
        let solid = rhs.iter().filter(|&&symbol| !items.is_nullable(symbol)).count();
        for &symbol in rhs {
            if let Symbol::Nonterminal(inner) = symbol
                && solid == usize::from(!items.is_nullable(symbol))
            {
                derives[lhs.index()].push(inner.index());
            }
        }
    }
    digraph::on_cycle(&derives)
}

type Goto = (StateId, NonterminalId);

/// Gotos of which every loop takes one.
fn suspects(items: &Items, automaton: &Automaton, derives_itself: &[bool]) -> Vec<Goto> {
    let gotos = automaton.states.iter().map(|state| state.gotos.as_slice());
    let on_empty_cycle = digraph::on_cycle(&items.nullable_gotos(gotos));
    let mut suspects = Vec::new();
    for (index, state) in automaton.states.iter().enumerate() {
        for &(symbol, _) in &state.gotos {
            let is_nullable = items.nullable.contains(symbol.index());
            if derives_itself[symbol.index()] || is_nullable && on_empty_cycle[index] {
                suspects.push((StateId::new(index), symbol));
            }
        }
    }
    suspects
}

fn find(
    items: &Items,
    automaton: &Automaton,
    suspects: &[Goto],
    budget: &mut Budget,
) -> Result<Option<Endless>, TooLarge> {
    for lookahead in (0..items.grammar.terminal_count()).map(TerminalId::new) {
        let mut run = Run { items, automaton, lookahead, fates: HashMap::new() };
        if let Some(endless) = suspects.iter().find_map(|&goto| run.follow(goto)) {
            return Ok(Some(endless));
        }
        budget.spend(STEPS_PER_FATE * run.fates.len())?;
    }
    Ok(None)
}

#[derive(Clone, Copy)]
enum Fate {
    /// It is being worked out, at this depth of the path.
    Open(usize),
    /// The parser shifts or finds an error.
    Halts,
    /// A state reduces a production, which pops so many states from the one that the goto left.
    Pops((StateId, ProductionId), usize),
}

/// A goto whose fate is being worked out.
struct Step {
    goto: Goto,
    /// The reduction that led to it.
    cause: Option<(StateId, ProductionId)>,
    /// Whether it leaves the same state as the step before it, rather than that step's target.
    replaces: bool,
}

struct Run<'a> {
    items: &'a Items,
    automaton: &'a Automaton,
    lookahead: TerminalId,
    fates: HashMap<Goto, Fate>,
}

impl Run<'_> {
    fn follow(&mut self, goto: Goto) -> Option<Endless> {
        let mut path: Vec<Step> = Vec::new();
        let mut step = Step { goto, cause: None, replaces: false };
        loop {
            let target = self.automaton.states[step.goto.0.index()].goto(step.goto.1)?;
            // `fate` is about the state on top: with `replaces`, it has been popped already.
            let (mut fate, mut replaces) = match self.fates.get(&step.goto) {
                Some(&Fate::Open(depth)) => {
                    let round = path[depth + 1..].iter().chain([&step]);
                    let reductions = round.filter_map(|step| step.cause).collect();
                    return Some(Endless { state: target, lookahead: self.lookahead, reductions });
                }
                Some(&known) => (known, step.replaces),
                None => {
                    self.fates.insert(step.goto, Fate::Open(path.len()));
                    path.push(step);
                    (self.first_move(target), false)
                }
            };
            step = loop {
                let (origin, _) = path.last()?.goto;
                match fate {
                    Fate::Pops(cause, count @ (0 | 1)) if !replaces => {
                        let from = if count == 0 { target } else { origin };
                        let goto = (from, self.items.grammar.production(cause.1).lhs);
                        break Step { goto, cause: Some(cause), replaces: count == 1 };
                    }
                    Fate::Pops(cause, count) if !replaces => fate = Fate::Pops(cause, count - 1),
                    _ => {}
                }
                let finished = path.pop()?;
                self.fates.insert(finished.goto, fate);
                replaces = finished.replaces;
            };
        }
    }

    fn first_move(&self, state: StateId) -> Fate {
        match self.automaton.states[state.index()].action_or_default(self.lookahead) {
            Some(Move::Reduce(production)) => {
                Fate::Pops((state, production), self.items.grammar.production(production).rhs.len())
            }
            _ => Fate::Halts,
        }
    }
}
