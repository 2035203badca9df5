//! A grammar with its tables, and the user's words for their parts.

use tablature_automata::grammar::{Grammar, LevelId, Production, ProductionId, TerminalId};
use tablature_automata::lr::Tables;
use tablature_automata::ordered::Set;

use super::site::{self, Clash, Sites};
use crate::grammar::Model;
use crate::grammar::resolve::{AlternativeId, List, Term, TermKind};
use crate::grammar::syntax::{Alternative, Name, Spelling};

pub struct Subject<'a> {
    pub model: &'a Model,
    pub tables: &'a Tables,
    pub sites: Sites,
}

impl<'a> Subject<'a> {
    pub fn new(model: &'a Model, tables: &'a Tables) -> Self {
        Self { model, tables, sites: Sites::new(model) }
    }

    pub fn grammar(&self) -> &'a Grammar {
        &self.model.lowered.grammar
    }

    pub fn production(&self, id: ProductionId) -> &'a Production {
        self.grammar().production(id)
    }

    pub fn level_of(&self, terminal: TerminalId) -> Option<LevelId> {
        self.grammar().terminal_levels[terminal.index()]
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

    /// Source text for some tokens, with each mark put before the token at its position.
    pub fn text(&self, tokens: &[TerminalId], marks: &[(usize, &str)]) -> String {
        let mut words: Vec<String> = tokens.iter().map(|&token| self.sample(token)).collect();
        marks.iter().rev().for_each(|&(at, mark)| words.insert(at, mark.into()));
        words.join(&self.model.vocabulary.separator)
    }
}
