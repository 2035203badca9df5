//! Orders the arms so that inferred types are known before they are used.
//!
//! The compiler goes through a `match` from the top, and cannot look up a field or a method of a
//! value whose type it has yet to learn.

use tablature_automata::grammar::ProductionId;
use tablature_automata::ordered::{Set, sort_by_key};
use tablature_automata::pack::operation;

use super::Emitter;
use super::frames::Arm;
use crate::grammar::lower::Reduction;

/// The inferred types of an arm.
#[derive(Default)]
struct Needs {
    gives: Option<usize>,
    takes: Set<usize>,
}

impl Emitter<'_> {
    /// The arms, and how many of them give an inferred type.
    pub(super) fn in_order_of_inference(&self, arms: Vec<Arm>) -> (Vec<Arm>, usize) {
        if !self.types.infers_rules() {
            return (arms, 0);
        }
        let first = operation(ProductionId::new(0));
        let forms = |arm: &Arm| arm.operations.clone().map(move |it| ProductionId::new(it - first));
        let needs: Vec<Needs> = arms.iter().map(|arm| self.needs(forms(arm))).collect();
        let mut ranked: Vec<_> = ranks(&needs, self.types.count()).into_iter().zip(arms).collect();
        sort_by_key(&mut ranked, |it| it.0);
        let givers = needs.iter().filter(|it| it.gives.is_some()).count();
        (ranked.into_iter().map(|it| it.1).collect(), givers)
    }

    fn needs(&self, forms: impl Iterator<Item = ProductionId>) -> Needs {
        let (lowered, mut needs) = (&self.model.lowered, Needs::default());
        let inferred =
            |&symbol: &_| Some(self.types.of(symbol)).filter(|&it| self.types.is_open(it));
        for form in forms {
            let production = lowered.grammar.production(form);
            let symbols = match &lowered.recipes[form.index()].reduction {
                Reduction::MidRule { left, .. } => left,
                Reduction::Value(_) => &production.rhs,
            };
            needs.gives = inferred(&production.lhs.into());
            needs.takes.extend(symbols.iter().filter_map(inferred));
        }
        needs
    }
}

/// An arm goes after all that give the types which it takes. In a cycle it settles for one of each.
/// Those that give no inferred type go last.
fn ranks(arms: &[Needs], type_count: usize) -> Vec<usize> {
    let (mut givers, mut takers) = (vec![0; type_count], vec![Vec::new(); type_count]);
    // By arm, how many of its types still have: some giver to come, and no giver yet.
    let mut waits: Vec<[usize; 2]> = arms.iter().map(|arm| [arm.takes.len(); 2]).collect();
    // The arms that wait for nothing in each of those two senses, and then all.
    let mut ready = [Vec::new(), Vec::new(), Vec::new()];
    for (index, arm) in arms.iter().enumerate().rev() {
        let Some(given) = arm.gives else { continue };
        givers[given] += 1;
        arm.takes.iter().for_each(|&taken| takers[taken].push(index));
        ready[if arm.takes.is_empty() { 0 } else { 2 }].push(index);
    }
    let (mut ranks, mut is_begun) = (vec![usize::MAX; arms.len()], vec![false; type_count]);
    let mut next_rank = 0;
    while let Some(index) = ready.iter_mut().find_map(Vec::pop) {
        let Some(given) = arms[index].gives.filter(|_| ranks[index] == usize::MAX) else {
            continue;
        };
        (ranks[index], next_rank) = (next_rank, next_rank + 1);
        givers[given] -= 1;
        let events = [givers[given] == 0, !std::mem::replace(&mut is_begun[given], true)];
        for sense in (0..2).filter(|&sense| events[sense]) {
            for &taker in &takers[given] {
                waits[taker][sense] -= 1;
                if waits[taker][sense] == 0 {
                    // In a cycle, a rule's own recursion goes before its users.
                    let is_own = arms[taker].gives == Some(given);
                    let at = if sense == 0 || is_own { ready[sense].len() } else { 0 };
                    ready[sense].insert(at, taker);
                }
            }
        }
    }
    ranks
}
