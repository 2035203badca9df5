//! The shortest run of tokens that finishes a stack.
//!
//! Each kernel item leads, at the cost of its rest, to a lower stack with one nonterminal on top. The
//! distance to acceptance is a shortest path over those. It guides a search through the real tables,
//! from which precedence may have taken the shortest run.

use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::reader::Reader;
use super::stacks::{Position, StackId, Stacks};
use crate::parser::automaton::{Nonterminal, Recent, State, Terminal};

/// How often the search may take a step that brings it no nearer.
const MOST_DETOURS: usize = 2_000;
/// The longest way out, beyond so many tokens for each symbol of the stack.
const LONGEST: (usize, usize) = (100_000, 64);

/// A stack whose last symbol is to be that nonterminal.
type Goal = (StackId, Nonterminal);

#[derive(Default)]
pub struct Distances(BTreeMap<Goal, usize>);

/// Each kernel item's rest, and where it leads unless it accepts.
fn exits(
    stacks: &Stacks<'_>,
    stack: StackId,
    top: State,
) -> impl Iterator<Item = (usize, Option<Goal>)> {
    let goal = move |dot: usize, nonterminal| (stacks.popped(stack, dot - 1), nonterminal);
    stacks
        .tables()
        .kernel(top)
        .map(move |item| (item.rest, item.nonterminal.map(|it| goal(item.dot, it))))
}

impl Distances {
    fn of(&mut self, stacks: &mut Stacks<'_>, position: Position) -> usize {
        let mut pending: Vec<Goal> =
            exits(stacks, position.stack, position.top).filter_map(|it| it.1).collect();
        while let Some(&goal) = pending.last() {
            if self.0.contains_key(&goal) || self.settle(stacks, goal, &mut pending) {
                pending.pop();
            }
        }
        self.best(stacks, position.stack, position.top)
    }

    fn best(&self, stacks: &Stacks<'_>, stack: StackId, top: State) -> usize {
        let beyond = |goal: Goal| self.0.get(&goal).copied().unwrap_or(usize::MAX);
        let ways = exits(stacks, stack, top)
            .map(|(rest, goal)| goal.map_or(0, beyond).saturating_add(rest));
        ways.min().unwrap_or(usize::MAX)
    }

    /// Works out all the goals on one stack that `goal` leads to, unless lower ones must come first.
    fn settle(&mut self, stacks: &Stacks<'_>, goal: Goal, pending: &mut Vec<Goal>) -> bool {
        let (stack, waiting) = (goal.0, pending.len());
        let top = |nonterminal| stacks.tables().goto(stacks.below(stack), nonterminal);
        let (mut level, mut seen) = (vec![goal.1], BTreeSet::from([goal.1]));
        for index in 0.. {
            let Some(&nonterminal) = level.get(index) else { break };
            for next in exits(stacks, stack, top(nonterminal)).filter_map(|it| it.1) {
                match self.0.contains_key(&next) {
                    false if next.0 != stack => pending.push(next),
                    false if seen.insert(next.1) => level.push(next.1),
                    _ => {}
                }
            }
        }
        let mut has_changed = pending.len() == waiting;
        while core::mem::take(&mut has_changed) {
            for &nonterminal in level.iter().rev() {
                let best = self.best(stacks, stack, top(nonterminal));
                has_changed |= self.0.insert((stack, nonterminal), best) != Some(best);
            }
        }
        pending.len() == waiting
    }
}

/// The first `most` tokens of a way to finish the text from `start`, or all if it has fewer.
pub fn way_out(
    reader: &mut Reader<'_>,
    distances: &mut Distances,
    start: Position,
    most: usize,
) -> Option<Vec<Terminal>> {
    let mut kinds: Vec<Terminal> = reader.kinds().collect();
    // What `insert` lists may bring a token along for nothing, and its own is the last resort.
    let insertions = reader.tables().insertions;
    let is_listed = |kind| insertions.iter().any(|it| it.lists(Recent::NONE.with_kind(kind)));
    kinds.sort_by_key(|&it| (reader.reel.invention(it), !is_listed(it)));
    kinds.extend(insertions.iter().filter(|it| it.is_hidden).map(|it| it.terminal));
    let stacks = &mut reader.stacks;
    let distance = distances.of(stacks, start);
    if distance > LONGEST.0 + LONGEST.1 * stacks.depth(start.stack)
        || distance >= u16::MAX.into() && stacks.depth(start.stack) < 64
    {
        return None;
    }
    // Each position, with the token that led to it and the index of the one before.
    let mut visits = vec![(start, Terminal::new(0), 0, 0)];
    let (mut frontier, mut seen) = (BinaryHeap::from([Reverse((distance, 0))]), BTreeSet::new());
    // Each detour may be followed by many steps that only make up for it.
    let (mut detours, most_visits) = (0, 4 * (distance + MOST_DETOURS));
    while let Some(Reverse((distance, index))) =
        frontier.pop().filter(|_| detours < MOST_DETOURS && visits.len() < most_visits)
    {
        let (position, _, _, length) = visits[index];
        let end = stacks.tables().end_of_input();
        if length == most || stacks.shift(position, end).is_some() {
            let path = core::iter::successors(Some(index), |&it| Some(visits[it].2)).take(length);
            let mut tokens: Vec<Terminal> = path.map(|it| visits[it].1).collect();
            tokens.reverse();
            return Some(tokens);
        }
        let is_nearer = kinds.iter().any(|&terminal| {
            let Some(next) = stacks.shift(position, terminal).filter(|it| seen.insert(it.print))
            else {
                return false;
            };
            let left = distances.of(stacks, next);
            visits.push((next, terminal, index, length + 1));
            frontier.push(Reverse((left, visits.len() - 1)));
            if left < distance {
                // The other tokens are tried if this one leads nowhere.
                frontier.push(Reverse((distance, index)));
            }
            left < distance
        });
        detours += usize::from(!is_nearer);
    }
    None
}
