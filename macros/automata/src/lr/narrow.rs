//! Lets the text around a token strike items out of a state.
//!
//! The tables are built, and their conflicts settled, as if no item were ever struck out. Then each
//! state with such an item gets a question, and for each answer a *twin* that takes its place. A twin
//! stays on the stack, so what is struck out stays so, and the states after it lack those items too.

use super::items::{ItemId, Items};
use super::settle::{Settled, settle};
use super::skeleton::{ItemSet, Skeleton};
use super::{Budget, MAX_STATES, MAX_STEPS, Question, StateId, Tables, TooLarge, endless};
use crate::analysis::First;
use crate::bit_set::BitSet;
use crate::grammar::Symbol;
use crate::ordered::{Map, Set, sort};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Variant {
    origin: StateId,
    kernel: Vec<ItemId>,
    /// Each test that was made, and whether it struck its items out.
    answers: Vec<(usize, bool)>,
}

struct Narrower<'a> {
    items: &'a Items,
    skeleton: &'a Skeleton,
    /// By item.
    tests: Vec<Vec<usize>>,
    first: First,
    /// Those after the skeleton's own states.
    variants: Vec<Variant>,
    known: Map<Variant, StateId>,
}

/// `tests` has for each production the dots at which a test may strike it out, with that test's number.
/// The result serves only for packing, and has no forks yet.
pub fn narrow(tables: &Tables, tests: &[Vec<(usize, usize)>]) -> Result<Tables, TooLarge> {
    let (items, own) = (&tables.items, tables.skeleton.states.len());
    let by_item = items.info.iter().map(|item| {
        let tests = tests.get(item.production.index()).into_iter().flatten();
        tests.filter(|it| it.0 == item.dot).map(|it| it.1).collect()
    });
    let mut narrower = Narrower {
        items,
        skeleton: &tables.skeleton,
        tests: by_item.collect(),
        first: First::new(&items.grammar),
        variants: Vec::new(),
        known: Map::new(),
    };
    let mut narrowed = tables.clone();
    for (index, set) in narrowed.skeleton.states.iter_mut().enumerate() {
        let tested: Vec<ItemId> =
            set.closure(items).filter(|it| !narrower.tests[it.index()].is_empty()).collect();
        if !tested.is_empty() {
            let (origin, kernel) = (StateId::new(index), set.kernel.clone());
            set.question =
                narrower.question(&Variant { origin, kernel, answers: Vec::new() }, &tested);
        }
    }
    while let Some(variant) = narrower.variants.get(narrowed.skeleton.states.len() - own).cloned() {
        if own + narrower.variants.len() > MAX_STATES {
            return Err(TooLarge::States);
        }
        let (set, origin) = (narrower.item_set(&variant), variant.origin);
        let position =
            |item: &ItemId| tables.skeleton[origin].complete.partition_point(|it| it < item);
        let lookaheads = &tables.lookaheads.reductions[origin.index()];
        let lookaheads = set.complete.iter().map(|item| lookaheads[position(item)].clone());
        narrowed.lookaheads.reductions.push(lookaheads.collect());
        narrowed.skeleton.states.push(set);
    }
    let mut budget = Budget::new(MAX_STEPS);
    let Settled { automaton, origins, conflicts, .. } =
        settle(items, &narrowed.skeleton, &narrowed.lookaheads, &mut budget)?;
    (narrowed.automaton, narrowed.origins, narrowed.conflicts) = (automaton, origins, conflicts);
    narrowed.endless = endless::choose_defaults(items, &mut narrowed.automaton, &mut budget)?;
    Ok(narrowed)
}

impl Narrower<'_> {
    fn state_of(&mut self, variant: Variant) -> StateId {
        if variant.answers.is_empty() && variant.kernel == self.skeleton[variant.origin].kernel {
            return variant.origin;
        }
        *self.known.get_or_insert_with(variant, |variant| {
            self.variants.push(variant.clone());
            StateId::new(self.skeleton.states.len() + self.variants.len() - 1)
        })
    }

    /// The first test of `closure` that is still to be made.
    fn question(&mut self, variant: &Variant, closure: &[ItemId]) -> Option<Question> {
        let grammar = &self.items.grammar;
        let (mut first, mut asked) = (None, BitSet::new(grammar.terminal_count()));
        for &item in closure {
            let is_open = |&&test: &&usize| variant.answers.iter().all(|it| it.0 != test);
            let Some(&test) = self.tests[item.index()].iter().find(is_open) else { continue };
            first.get_or_insert(test);
            let rest = &grammar.production(self.items[item].production).rhs[self.items[item].dot..];
            if self.first.add_to(&mut asked, rest) {
                asked = BitSet::full(grammar.terminal_count());
            }
        }
        grammar.error.iter().for_each(|error| asked.remove(error.index()));
        let test = first?;
        let twins = [false, true].map(|strikes| {
            let answers = [&variant.answers[..], &[(test, strikes)]].concat();
            self.state_of(Variant { answers, ..variant.clone() })
        });
        Some(Question { test, asked, twins })
    }

    fn item_set(&mut self, variant: &Variant) -> ItemSet {
        let (mut pending, mut predicted) = (variant.kernel.clone(), Set::new());
        let (mut closure, mut kernels) = (Vec::new(), Map::<Symbol, Vec<ItemId>>::new());
        let mut set = ItemSet { kernel: variant.kernel.clone(), ..ItemSet::default() };
        while let Some(item) = pending.pop() {
            if self.tests[item.index()].iter().any(|&test| variant.answers.contains(&(test, true)))
            {
                continue;
            }
            closure.push(item);
            let Some(next) = self.items[item].next else {
                set.complete.extend(
                    (!self.items.is_augmenting(self.items[item].production)).then_some(item),
                );
                continue;
            };
            kernels.get_or_default(next).push(item.advanced());
            if let Symbol::Nonterminal(rule) = next
                && predicted.insert(rule)
            {
                pending.extend(&self.items.initial[rule.index()]);
            }
        }
        sort(&mut set.complete);
        for (symbol, mut kernel) in kernels {
            sort(&mut kernel);
            let origin = self.skeleton[variant.origin].after(symbol);
            let target = self.state_of(Variant { origin, kernel, answers: Vec::new() });
            match symbol {
                Symbol::Terminal(terminal) => set.shifts.push((terminal, target)),
                Symbol::Nonterminal(rule) => set.gotos.push((rule, target)),
            }
        }
        set.question = self.question(variant, &closure);
        set
    }
}
