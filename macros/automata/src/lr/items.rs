//! The augmented grammar, with every position in every production numbered.

use super::StateId;
use crate::analysis;
use crate::bit_set::BitSet;
use crate::grammar::{Grammar, NonterminalId, Production, ProductionId, Symbol};

crate::id!(
    /// A production with a dot in it. Those of one production are consecutive.
    pub(crate) ItemId
);

impl ItemId {
    /// The item with the dot one symbol later.
    #[inline(always)]
    pub(crate) fn advanced(self) -> Self {
        Self(self.0 + 1)
    }

    /// The item with the dot one symbol earlier.
    #[inline(always)]
    pub(crate) fn retreated(self) -> Self {
        Self(self.0 - 1)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ItemInfo {
    pub production: ProductionId,
    pub lhs: NonterminalId,
    pub dot: usize,
    /// The symbol after the dot.
    pub next: Option<Symbol>,
    /// Whether all that stands after `next` can be empty.
    pub next_can_be_last: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Items {
    /// The user's grammar, then a nonterminal and a production `start end` for each start.
    pub grammar: Grammar,
    pub nullable: BitSet,
    pub info: Box<[ItemInfo]>,
    /// For each nonterminal, the first item of each of its productions.
    pub initial: Box<[Vec<ItemId>]>,
}

impl Items {
    pub fn new(grammar: &Grammar) -> Self {
        let grammar = augmented(grammar);
        let nullable = analysis::nullable(&grammar);
        let mut info = Vec::new();
        let mut initial = vec![Vec::new(); grammar.nonterminal_count];
        for (index, Production { lhs, rhs, .. }) in grammar.productions.iter().enumerate() {
            initial[lhs.index()].push(ItemId::new(info.len()));
            let last_solid = rhs.iter().rposition(|&symbol| !is_nullable(&nullable, symbol));
            info.extend((0..=rhs.len()).map(|dot| ItemInfo {
                production: ProductionId::new(index),
                lhs: *lhs,
                dot,
                next: rhs.get(dot).copied(),
                next_can_be_last: last_solid.is_none_or(|solid| solid <= dot),
            }));
        }
        Self { grammar, nullable, info: info.into(), initial: initial.into() }
    }

    /// The first item of each augmenting production.
    pub fn starts(&self) -> impl Iterator<Item = ItemId> {
        let first = self.grammar.nonterminal_count - self.grammar.starts.len();
        self.initial[first..].iter().map(|items| items[0])
    }

    /// How many productions the user's grammar has.
    pub fn user_production_count(&self) -> usize {
        self.grammar.productions.len() - self.grammar.starts.len()
    }

    pub fn is_augmenting(&self, production: ProductionId) -> bool {
        production.index() >= self.user_production_count()
    }

    /// Whether the item is never predicted: its dot has moved, or it is a start.
    pub fn is_kernel(&self, item: ItemId) -> bool {
        self[item].dot > 0 || self.is_augmenting(self[item].production)
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        is_nullable(&self.nullable, symbol)
    }

    /// From the gotos of each state, the states that it reaches over a symbol that can be empty.
    pub fn nullable_gotos<'a>(
        &self,
        gotos: impl Iterator<Item = &'a [(NonterminalId, StateId)]>,
    ) -> Vec<Vec<usize>> {
        let target = |&(symbol, target): &(NonterminalId, StateId)| {
            self.nullable.contains(symbol.index()).then_some(target.index())
        };
        gotos.map(|gotos| gotos.iter().filter_map(target).collect()).collect()
    }
}

impl std::ops::Index<ItemId> for Items {
    type Output = ItemInfo;

    #[inline(always)]
    fn index(&self, item: ItemId) -> &ItemInfo {
        &self.info[item.index()]
    }
}

fn is_nullable(nullable: &BitSet, symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Nonterminal(id) if nullable.contains(id.index()))
}

fn augmented(grammar: &Grammar) -> Grammar {
    let mut augmented = grammar.clone();
    for &start in &grammar.starts {
        augmented.productions.push(Production {
            lhs: NonterminalId::new(augmented.nonterminal_count),
            rhs: vec![Symbol::Nonterminal(start), Symbol::Terminal(grammar.end)],
            level: None,
            preferences: Vec::new(),
        });
        augmented.nonterminal_count += 1;
    }
    augmented
}
