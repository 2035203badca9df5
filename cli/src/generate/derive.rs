//! Random derivations that pass through a given production, after Purdom (1972).

use std::collections::VecDeque;
use std::ops::Range;

use tablature_automata::bit_set::BitSet;
use tablature_automata::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use tablature_automata::shortest::Shortest;

use super::random::Random;

/// A production whose shortest text takes more steps is left out. It can double with each rule.
const MAX_SHORTEST_STEPS: usize = 5_000;

/// The most steps of one derivation.
pub const MAX_STEPS: usize = 200_000;

/// A place in a production.
type Use = (ProductionId, usize);

/// The part of a grammar that can be reached from one start without the tokens that have no text.
pub struct Deriver<'g> {
    grammar: &'g Grammar,
    start: NonterminalId,
    by_lhs: Vec<Vec<ProductionId>>,
    shortest: Vec<Option<ProductionId>>,
    /// For each nonterminal. The first lies on a shortest way from the start.
    uses: Vec<Vec<Use>>,
}

/// How far a derivation strays from the shortest.
#[derive(Clone, Copy)]
pub struct Freedom {
    /// Random steps on the way up to the start.
    pub detours: usize,
    /// About how many tokens are added.
    pub size: usize,
    /// Whether they all go to the production itself, and none to what surrounds it.
    pub is_within: bool,
}

impl<'g> Deriver<'g> {
    pub fn new(
        grammar: &'g Grammar,
        start: NonterminalId,
        has_text: impl Fn(TerminalId) -> bool,
    ) -> Self {
        let is_writable = |rhs: &[Symbol]| {
            rhs.iter().all(|&symbol| !matches!(symbol, Symbol::Terminal(t) if !has_text(t)))
        };
        // A production that leads only to its own head is never the shortest, and keeps its number.
        let mut writable = grammar.clone();
        for production in writable.productions.iter_mut().filter(|it| !is_writable(&it.rhs)) {
            production.rhs = vec![Symbol::Nonterminal(production.lhs)];
        }
        let costs = Shortest::new(&writable);
        let shortest: Vec<_> = (0..grammar.nonterminal_count)
            .map(|id| costs.production(NonterminalId::new(id)))
            .collect();

        let mut unreached = grammar.productions_by_lhs();
        let mut by_lhs = vec![Vec::new(); grammar.nonterminal_count];
        let mut uses = vec![Vec::new(); grammar.nonterminal_count];
        let mut queue = VecDeque::from([start]);
        while let Some(lhs) = queue.pop_front() {
            for production in std::mem::take(&mut unreached[lhs.index()]) {
                let rhs = &grammar.production(production).rhs;
                if is_writable(rhs) && costs.sentence(rhs, MAX_SHORTEST_STEPS).is_some() {
                    by_lhs[lhs.index()].push(production);
                    nonterminals(rhs)
                        .for_each(|(at, used)| uses[used.index()].push((production, at)));
                    queue.extend(nonterminals(rhs).map(|(_, used)| used));
                }
            }
        }
        Self { grammar, start, by_lhs, shortest, uses }
    }

    /// Those that some sentence can use, in the order of the source.
    pub fn productions(&self) -> Vec<ProductionId> {
        let mut productions = self.by_lhs.concat();
        productions.sort();
        productions
    }

    /// A sentence that uses `target`. Where it may choose, it likes productions outside `covered`.
    pub fn derive(
        &self,
        target: ProductionId,
        freedom: Freedom,
        covered: &BitSet,
        random: &mut Random,
    ) -> Option<Vec<TerminalId>> {
        let (form, own) = self.surround(target, freedom.detours, random);
        let free = if freedom.is_within { own } else { 0..form.len() };
        let mut pending = Vec::new();
        push_with_shares(&mut pending, &form[free.end..], 0, random);
        push_with_shares(&mut pending, &form[free.clone()], freedom.size, random);
        push_with_shares(&mut pending, &form[..free.start], 0, random);
        let mut sentence = Vec::new();
        for _ in 0..MAX_STEPS {
            match pending.pop() {
                None => return Some(sentence),
                Some((Symbol::Terminal(terminal), _)) => sentence.push(terminal),
                Some((Symbol::Nonterminal(lhs), size)) => {
                    let rhs =
                        &self.grammar.production(self.choose(lhs, size, covered, random)?).rhs;
                    push_with_shares(
                        &mut pending,
                        rhs,
                        size.saturating_sub(rhs.len().saturating_sub(1)),
                        random,
                    );
                }
            }
        }
        None
    }

    /// The symbols of `target`, amid those of the productions on a way up to the start, and where.
    fn surround(
        &self,
        target: ProductionId,
        mut detours: usize,
        random: &mut Random,
    ) -> (Vec<Symbol>, Range<usize>) {
        let mut form = self.grammar.production(target).rhs.clone();
        let mut lhs = self.grammar.production(target).lhs;
        let mut own = 0..form.len();
        loop {
            let uses = &self.uses[lhs.index()];
            let next = if detours > 0 {
                random.pick(uses)
            } else {
                uses.first().filter(|_| lhs != self.start)
            };
            let Some(&(production, at)) = next else { return (form, own) };
            own = own.start + at..own.end + at;
            let host = self.grammar.production(production);
            form = [&host.rhs[..at], &form, &host.rhs[at + 1..]].concat();
            lhs = host.lhs;
            detours = detours.saturating_sub(usize::from(uses.len() > 1 || lhs == self.start));
        }
    }

    fn choose(
        &self,
        lhs: NonterminalId,
        size: usize,
        covered: &BitSet,
        random: &mut Random,
    ) -> Option<ProductionId> {
        let all = &self.by_lhs[lhs.index()];
        if size == 0 {
            // One lone token is as short as another.
            let is_token = |id: &ProductionId| {
                matches!(self.grammar.production(*id).rhs[..], [Symbol::Terminal(_)])
            };
            let shortest = self.shortest[lhs.index()]?;
            let tokens: Vec<ProductionId> = all.iter().copied().filter(is_token).collect();
            return if is_token(&shortest) {
                random.pick(&tokens).copied()
            } else {
                Some(shortest)
            };
        }
        let new: Vec<ProductionId> =
            all.iter().copied().filter(|it| !covered.contains(it.index())).collect();
        // Not always, or a production that the tables refuse would spoil every sentence.
        let candidates = if new.is_empty() || random.below(3) == 0 { all } else { &new };
        random.pick(candidates).copied()
    }
}

fn nonterminals(symbols: &[Symbol]) -> impl Iterator<Item = (usize, NonterminalId)> {
    symbols.iter().enumerate().filter_map(|(at, symbol)| match symbol {
        Symbol::Nonterminal(id) => Some((at, *id)),
        Symbol::Terminal(_) => None,
    })
}

/// Stacks the symbols, and deals `size` out among the nonterminals.
fn push_with_shares(
    pending: &mut Vec<(Symbol, usize)>,
    symbols: &[Symbol],
    size: usize,
    random: &mut Random,
) {
    let takers: Vec<usize> = nonterminals(symbols).map(|(at, _)| at).collect();
    let mut shares = vec![0; symbols.len()];
    (0..size).filter_map(|_| random.pick(&takers)).for_each(|&at| shares[at] += 1);
    pending.extend(symbols.iter().copied().zip(shares).rev());
}
