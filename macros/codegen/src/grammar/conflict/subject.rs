//! A grammar with its tables, and the user's words for their parts.

use std::borrow::Cow;

use tablature_automata::bit_set::BitSet;
use tablature_automata::grammar::{
    Grammar, LevelId, NonterminalId, Production, ProductionId, Symbol, TerminalId,
};
use tablature_automata::lr::Tables;
use tablature_automata::lr::explain::{Derivation, Step};
use tablature_automata::ordered::{Map, Set};

use super::site::{self, Clash, Sites};
use crate::grammar::Model;
use crate::grammar::lower::Origin;
use crate::grammar::resolve::{AlternativeId, Check, Gap, List, Term, TermKind};
use crate::grammar::syntax::{Alternative, Name, Spelling};

pub struct Subject<'a> {
    pub model: &'a Model,
    pub tables: &'a Tables,
    pub sites: Sites,
    /// With each copy that flags or a `!` have made of a rule replaced by the first.
    pub productions: Cow<'a, [Production]>,
}

impl<'a> Subject<'a> {
    pub fn new(model: &'a Model, tables: &'a Tables) -> Self {
        Self { model, tables, sites: Sites::new(model), productions: united(model) }
    }

    pub fn grammar(&self) -> &'a Grammar {
        &self.model.lowered.grammar
    }

    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions[id.index()]
    }

    pub fn level_of(&self, terminal: TerminalId) -> Option<LevelId> {
        self.grammar().terminal_levels[terminal.index()]
    }

    /// Whether it is a token such as a name or a number. In an example those raise no suspicion.
    pub fn is_plain(&self, terminal: TerminalId) -> bool {
        let word = self.model.vocabulary.words.get(terminal.index());
        word.is_some_and(|word| word.literals.is_empty() && word.sample.is_some())
    }

    pub fn plain_tokens(&self) -> Option<BitSet> {
        let count = self.grammar().terminal_count();
        let mut plain = BitSet::new(count);
        (0..count)
            .filter(|&at| self.is_plain(TerminalId::new(at)))
            .for_each(|at| _ = plain.insert(at));
        Some(plain)
    }

    pub fn clashes(&self) -> Set<Clash> {
        site::forks(self.tables).map(|fork| self.sites.clash(&fork)).collect()
    }

    pub fn written(&self, id: AlternativeId) -> &'a Alternative {
        self.model.resolved.alternative_syntax(id, &self.model.syntax)
    }

    /// The name of the alternative's rule, with a template's arguments.
    pub fn rule_name(&self, id: AlternativeId) -> &'a str {
        &self.model.resolved.rule_term(self.model.resolved.alternative(id).rule).text
    }

    /// A use of the list. One in `host` is preferred, as `x*` and `x+` are one list.
    pub fn list_term(&self, list: List, host: Option<AlternativeId>) -> &'a Term {
        let resolved = &self.model.resolved;
        let elements = host.iter().flat_map(|&id| &resolved.alternative(id).elements);
        let near = elements.filter_map(|element| element.term).map(|id| resolved.term(id));
        let is_it =
            |term: &&Term| matches!(term.kind, TermKind::List { list: it, .. } if it == list);
        near.chain(&resolved.terms).find(is_it).expect("each list is written somewhere")
    }

    /// How a declaration would name a terminal that the rules use.
    pub fn name_of(&self, terminal: TerminalId) -> Option<Name> {
        let term =
            self.model.resolved.terms.iter().find(|it| it.kind == TermKind::Terminal(terminal))?;
        let word = self.model.vocabulary.words.get(terminal.index());
        let literals = word.iter().flat_map(|word| &word.literals).cloned().map(Spelling::Literal);
        let literal = literals.into_iter().find(|literal| literal.to_string() == term.text);
        let spelling = literal.unwrap_or_else(|| Spelling::Word(term.text.clone()));
        Some(Name { spelling, place: term.place })
    }

    /// What a sentence calls a terminal.
    pub fn token(&self, terminal: TerminalId) -> String {
        match self.model.vocabulary.words.get(terminal.index()) {
            Some(word) if word.display == word.variant => format!("`{}`", word.variant),
            Some(word) => word.display.clone(),
            None if terminal == self.grammar().end => "the end of input".into(),
            None => "`error`".into(),
        }
    }

    /// Source text for a terminal. One that has none stands as its name.
    pub fn sample(&self, terminal: TerminalId) -> String {
        match self.model.vocabulary.words.get(terminal.index()) {
            Some(word) => word.sample.as_ref().unwrap_or(&word.variant).clone(),
            None => "error".into(),
        }
    }

    /// The positions of the tokens that an `adjacent` joins to the one before.
    pub fn joints(&self, example: &Derivation) -> Vec<usize> {
        let (tree, mut joints) = (example.tree(self.grammar()), Vec::new());
        for node in &tree {
            let Step::Reduce(production) = node.step else { continue };
            let start = |at| {
                node.children.get(at).map_or(node.tokens.end, |&it: &usize| tree[it].tokens.start)
            };
            let checks = self.model.lowered.recipes[production.index()].checks.iter();
            joints.extend(
                checks.filter(|it| it.1 == Check::Gap(Gap::Adjacent)).map(|it| start(it.0)),
            );
        }
        joints
    }

    /// Source text for some tokens, with each mark put before the token at its position.
    pub fn text(&self, tokens: &[TerminalId], joints: &[usize], marks: &[(usize, &str)]) -> String {
        let mut words: Vec<_> =
            tokens.iter().map(|&token| self.sample(token)).enumerate().collect();
        marks.iter().rev().for_each(|&(at, mark)| words.insert(at, (at, mark.into())));
        let mut text = String::new();
        for (index, (at, word)) in words.iter().enumerate() {
            let touches = (1..tokens.len()).contains(at) && joints.contains(at);
            if index > 0 && !touches {
                text += &self.model.vocabulary.separator;
            }
            text += word;
        }
        text
    }
}

fn united(model: &Model) -> Cow<'_, [Production]> {
    let (lowered, mut firsts) = (&model.lowered, Map::new());
    let mut productions = Cow::from(&lowered.grammar.productions);
    if model.syntax.flags.is_empty() && model.resolved.terms.iter().all(|it| it.check().is_none()) {
        return productions;
    }
    let mut unite = |id: &mut NonterminalId| {
        if let Origin::Rule(rule) = lowered.nonterminals[id.index()].origin {
            *id = *firsts.get_or_insert(&model.resolved.rule_term(rule).text, *id);
        }
    };
    for production in productions.to_mut() {
        unite(&mut production.lhs);
        for symbol in &mut production.rhs {
            if let Symbol::Nonterminal(id) = symbol {
                unite(id);
            }
        }
    }
    productions
}
