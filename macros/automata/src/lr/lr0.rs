//! The LR(0) item sets, in time proportional to the sizes of their closures.

use super::items::{ItemId, Items};
use super::skeleton::{ItemSet, Skeleton};
use super::{Budget, MAX_STATES, StateId, TooLarge};
use crate::bit_set::BitSet;
use crate::grammar::{NonterminalId, Symbol, TerminalId};

pub(super) fn build(items: &Items, budget: &mut Budget) -> Result<Skeleton, TooLarge> {
    let mut builder = Builder::new(items);
    for start in items.starts() {
        builder.state_of(&[start])?;
    }
    let mut done = 0;
    while done < builder.states.len() {
        budget.spend(builder.close(done))?;
        builder.connect(done)?;
        budget.reserve(&builder.states[done], items)?;
        done += 1;
    }
    Ok(Skeleton { states: builder.states })
}

struct Builder<'a> {
    items: &'a Items,
    states: Vec<ItemSet>,
    /// The states by a hash of their kernels.
    buckets: Box<[Vec<StateId>]>,
    /// For each nonterminal, the total length of its productions, which later passes walk.
    sizes: Vec<usize>,
    /// For each terminal and then each nonterminal, the kernel that it leads to from this state.
    kernels: Box<[Vec<ItemId>]>,
    /// The positions in `kernels` that are in use.
    symbols: BitSet,
}

impl<'a> Builder<'a> {
    fn new(items: &'a Items) -> Self {
        let grammar = &items.grammar;
        let symbol_count = grammar.terminal_count() + grammar.nonterminal_count;
        let mut sizes = vec![0; grammar.nonterminal_count];
        items.info.iter().for_each(|item| sizes[item.lhs.index()] += 1);
        Self {
            items,
            states: Vec::new(),
            buckets: vec![Vec::new(); items.info.len().max(1024)].into(),
            sizes,
            kernels: vec![Vec::new(); symbol_count].into(),
            symbols: BitSet::new(symbol_count),
        }
    }

    /// Sorts the items of a state's closure by the symbols after their dots. Returns the cost.
    fn close(&mut self, state: usize) -> usize {
        let terminal_count = self.items.grammar.terminal_count();
        let mut pending = self.states[state].kernel.clone();
        let mut complete = Vec::new();
        let mut steps = pending.len();
        while let Some(item) = pending.pop() {
            let slot = match self.items[item].next {
                Some(Symbol::Terminal(terminal)) => terminal.index(),
                Some(Symbol::Nonterminal(id)) => terminal_count + id.index(),
                None => {
                    complete.push(item);
                    continue;
                }
            };
            if self.symbols.insert(slot) && slot >= terminal_count {
                pending.extend_from_slice(&self.items.initial[slot - terminal_count]);
                steps += self.sizes[slot - terminal_count];
            }
            self.kernels[slot].push(item.advanced());
        }
        complete.retain(|&item| !self.items.is_augmenting(self.items[item].production));
        complete.sort_unstable();
        self.states[state].complete = complete;
        steps
    }

    /// Turns what `close` found into transitions.
    fn connect(&mut self, state: usize) -> Result<(), TooLarge> {
        let terminal_count = self.items.grammar.terminal_count();
        let symbols = std::mem::replace(&mut self.symbols, BitSet::new(self.kernels.len()));
        let mut kernels = std::mem::take(&mut self.kernels);
        let (mut shifts, mut gotos) = (Vec::new(), Vec::new());
        for slot in symbols.iter() {
            let kernel = &mut kernels[slot];
            if kernel.len() > 1 {
                kernel.sort_unstable();
            }
            let target = self.state_of(kernel)?;
            kernel.clear();
            if slot < terminal_count {
                shifts.push((TerminalId::new(slot), target));
            } else {
                gotos.push((NonterminalId::new(slot - terminal_count), target));
            }
        }
        self.kernels = kernels;
        self.states[state].shifts = shifts;
        self.states[state].gotos = gotos;
        Ok(())
    }

    fn state_of(&mut self, kernel: &[ItemId]) -> Result<StateId, TooLarge> {
        let mut hash = 0usize;
        let mut at = 0;
        while at < kernel.len() {
            hash = hash.wrapping_mul(1_000_003).wrapping_add(kernel[at].index());
            at += 1;
        }
        let bucket = &mut self.buckets[hash % self.buckets.len()];
        for &known in bucket.as_slice() {
            if self.states[known.index()].kernel == kernel {
                return Ok(known);
            }
        }
        if self.states.len() == MAX_STATES {
            return Err(TooLarge::States);
        }
        let state = StateId::new(self.states.len());
        bucket.push(state);
        self.states.push(ItemSet { kernel: kernel.to_vec(), ..ItemSet::default() });
        Ok(state)
    }
}
