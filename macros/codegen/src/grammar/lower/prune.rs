//! Drops the productions that flags and `!x` have left without a use or without a text.

use tablature_automata::grammar::{NonterminalId, Symbol};
use tablature_automata::ordered::{Map, Set, sort_by_key};
use tablature_automata::shortest::Shortest;

use super::{Fallible, Holding, Lowerer, Origin};
use crate::diagnostic::Diagnostic;
use crate::grammar::graph::flood;
use crate::grammar::resolve::{AlternativeId, Check};

impl Lowerer<'_> {
    /// Nonterminals keep their numbers, so some are left without productions.
    pub(super) fn prune(&mut self) -> Fallible<()> {
        let grammar = &self.lowered.grammar;
        let shortest = Shortest::new(grammar);
        let has_text = |symbol: &Symbol| match *symbol {
            Symbol::Nonterminal(rule) => shortest.production(rule).is_some(),
            Symbol::Terminal(_) => true,
        };
        let mut is_kept: Vec<bool> =
            grammar.productions.iter().map(|it| it.rhs.iter().all(has_text)).collect();
        let mut needs = vec![Vec::new(); grammar.nonterminal_count];
        for (production, _) in grammar.productions.iter().zip(&is_kept).filter(|it| *it.1) {
            let rules = production.rhs.iter().filter_map(|it| match it {
                Symbol::Nonterminal(rule) => Some(rule.index()),
                Symbol::Terminal(_) => None,
            });
            needs[production.lhs.index()].extend(rules);
        }
        let mut is_used = vec![false; needs.len()];
        grammar.starts.iter().for_each(|start| _ = flood(&needs, start.index(), &mut is_used));
        is_kept
            .iter_mut()
            .zip(&grammar.productions)
            .for_each(|(it, own)| *it &= is_used[own.lhs.index()]);
        let barren = grammar.starts.iter().find(|&&start| !has_text(&start.into())).copied();

        let productions = std::mem::take(&mut self.lowered.grammar.productions);
        let all = productions.into_iter().zip(std::mem::take(&mut self.lowered.recipes));
        let kept: Vec<_> = all.zip(is_kept).filter(|it| it.1).map(|it| it.0).collect();
        // The copies of an alternative stand together, where the last one stood, to share its action.
        let key = |index: usize| {
            let (production, recipe) = &kept[index];
            let Origin::Rule(rule) = self.lowered.nonterminals[production.lhs.index()].origin
            else {
                return None;
            };
            Some((self.resolved.declared(recipe.host?), &self.resolved.rule_term(rule).text))
        };
        let last: Map<_, usize> =
            (0..kept.len()).filter_map(|index| Some((key(index)?, index))).collect();
        let places: Vec<usize> =
            (0..kept.len()).map(|index| key(index).map_or(index, |it| last[&it])).collect();
        let mut kept: Vec<_> = kept.into_iter().zip(places).enumerate().collect();
        sort_by_key(&mut kept, |(index, (_, place))| (*place, *index));
        (self.lowered.grammar.productions, self.lowered.recipes) =
            kept.into_iter().map(|it| it.1.0).unzip();
        self.forget_unused_types(&is_used);
        self.check_kept(barren)
    }

    /// The compiler could not infer the type of a value that nothing makes.
    fn forget_unused_types(&mut self, is_used: &[bool]) {
        let nonterminals = &mut self.lowered.nonterminals;
        let twin = |holding: &Holding| {
            if let Holding::Inferred(twin) = holding { Some(*twin) } else { None }
        };
        let used = nonterminals.iter().zip(is_used).filter(|it| *it.1);
        let made: Set<NonterminalId> = used.filter_map(|it| twin(&it.0.holding)).collect();
        for nonterminal in nonterminals {
            if twin(&nonterminal.holding).is_some_and(|twin| !made.contains(&twin)) {
                nonterminal.holding = Holding::Nothing;
            }
        }
    }

    /// Blames the first alternative with a `!` that is lost, or else the first one.
    fn check_kept(&self, barren: Option<NonterminalId>) -> Fallible<()> {
        let (resolved, lowered) = (self.resolved, &self.lowered);
        let kept = lowered.recipes.iter().flat_map(|it| &it.alternatives);
        let kept: Set<_> = kept.map(|&id| resolved.declared(id)).collect();
        let excludes = |id: AlternativeId| {
            let mut terms = resolved.alternative(id).elements.iter().filter_map(|it| it.term);
            terms.any(|term| matches!(resolved.term(term).check(), Some(Check::Not(_))))
        };
        let ids = (0..resolved.alternatives.len()).map(AlternativeId::new);
        // What `#[cfg]` has switched off may match any of them.
        let is_whole = self.syntax.switched_off.is_empty() || barren.is_some();
        let lost: Vec<_> =
            ids.filter(|&id| is_whole && !kept.contains(&resolved.declared(id))).collect();
        let place = |id| resolved.alternative_syntax(id, self.syntax).place;
        let error = if let Some(&id) = lost.iter().find(|&&id| excludes(id)) {
            Diagnostic::error(
                place(id),
                "this alternative matches no text, as its `!` excludes all",
            )
        } else if let Some(Origin::Rule(rule)) =
            barren.map(|it| &lowered.nonterminals[it.index()].origin)
        {
            let title =
                "this rule matches no text with the values that the flags have at an entry point";
            Diagnostic::error(resolved.rule_syntax(*rule, self.syntax).name.span(), title)
        } else if let Some(&id) = lost.first() {
            let title =
                "this alternative is never matched: flags or a `!` rule it out wherever it is used";
            Diagnostic::error(place(id), title)
        } else {
            return Ok(());
        };
        Err(Box::new(error.help("change what rules it out, or remove it")))
    }
}
