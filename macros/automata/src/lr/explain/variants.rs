//! Searches the texts that are a few changes away from some examples.
//!
//! A change gives one node another production of its rule. The node's children stay where they
//! still fit, or else the node itself becomes a child, so most variants keep the example's conflict.

use std::ops::Range;

use super::{Derivation, Explainer, Step};
use crate::grammar::{ProductionId, Symbol};
use crate::ordered::{Set, sort_by_key};

/// The most changes to one example.
const MAX_CHANGES: usize = 3;

impl Explainer<'_> {
    /// The first variant of the `seeds` that passes `test`: by fewest changes, and then by length.
    /// The search and the test both spend from `budget`. The `fork` of a variant means nothing.
    pub fn find_variant(
        &self,
        seeds: &[&Derivation],
        budget: &mut usize,
        test: &mut dyn FnMut(&Derivation, &mut usize) -> bool,
    ) -> Option<Derivation> {
        let by_lhs = self.graph.grammar.productions_by_lhs();
        let mut seen = Set::new();
        let mut parents: Vec<Derivation> = seeds.iter().map(|&seed| seed.clone()).collect();
        for _ in 0..MAX_CHANGES {
            // Most of the budget is kept for testing.
            let mut share = *budget / 3;
            *budget -= share;
            let mut variants = Vec::new();
            parents.iter().for_each(|it| self.vary(it, &by_lhs, &mut share, &mut variants));
            *budget += share;
            variants.retain(|variant| seen.insert(variant.tokens()));
            sort_by_key(&mut variants, |variant| variant.tokens().len());
            if let Some(found) = variants.iter().find(|it| *budget > 0 && test(it, budget)) {
                return Some(found.clone());
            }
            parents = variants;
        }
        None
    }

    fn vary(
        &self,
        parent: &Derivation,
        by_lhs: &[Vec<ProductionId>],
        budget: &mut usize,
        variants: &mut Vec<Derivation>,
    ) {
        if *budget == 0 {
            return;
        }
        let (grammar, steps) = (self.graph.grammar, &parent.steps);
        // The steps of each node's subtree.
        let mut spans: Vec<Range<usize>> = Vec::new();
        for (at, node) in parent.tree(grammar).iter().enumerate() {
            let start = node.children.first().map_or(at, |&child| spans[child].start);
            spans.push(start..at + 1);
            let Step::Reduce(old) = node.step else { continue };
            let lhs = grammar.production(old).lhs;
            for &new in &by_lhs[lhs.index()] {
                let can_wrap = grammar.production(new).rhs.contains(&lhs.into());
                let ways = [(new != old, &node.children[..]), (can_wrap, &[at][..])];
                for (_, kept) in ways.into_iter().filter(|way| way.0) {
                    if *budget == 0 {
                        return;
                    }
                    let kept = kept.iter().map(|&node| &steps[spans[node].clone()]).collect();
                    let Some(subtree) = self.subtree(new, kept) else {
                        *budget = 0;
                        return;
                    };
                    let steps = [&steps[..start], &subtree, &steps[at + 1..]].concat();
                    *budget = budget.saturating_sub(1 + steps.len() / 4);
                    variants.push(Derivation { start: parent.start, steps, fork: 0 });
                }
            }
        }
    }

    /// The steps of a node, which takes its children from `kept` if it can. `None` if they are huge.
    fn subtree(&self, production: ProductionId, mut kept: Vec<&[Step]>) -> Option<Vec<Step>> {
        let grammar = self.graph.grammar;
        let root = |steps: &[Step]| -> Option<Symbol> { Some(steps.last()?.symbol(grammar)) };
        let mut steps = Vec::new();
        for &symbol in &grammar.production(production).rhs {
            match kept.iter().position(|&it| root(it) == Some(symbol)) {
                Some(at) => steps.extend(kept.remove(at)),
                None => steps.extend(self.cheapest_steps([symbol].into_iter())?),
            }
        }
        steps.push(Step::Reduce(production));
        Some(steps)
    }
}
