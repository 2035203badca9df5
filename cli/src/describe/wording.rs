//! The user's words for the symbols and productions of a lowered grammar.

use tablature_automata::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use tablature_automata::lr::{Item, ItemRule};
use tablature_codegen::grammar::Model;
use tablature_codegen::grammar::lower::Origin;
use tablature_codegen::grammar::resolve::RuleId;
use tablature_codegen::grammar::syntax::Spelling;
use tablature_codegen::vocabulary::Word;

/// A token as a grammar writes it.
pub fn spelling(word: &Word) -> String {
    match word.literals.first() {
        Some(literal) => Spelling::Literal(literal.clone()).to_string(),
        None => word.variant.clone(),
    }
}

#[derive(Clone, Copy)]
pub struct Wording<'m>(pub &'m Model);

impl<'m> Wording<'m> {
    fn word(self, terminal: TerminalId) -> Result<&'m Word, &'static str> {
        let is_end = terminal == self.0.lowered.grammar.end;
        self.0.vocabulary.words.get(terminal.index()).ok_or(if is_end {
            "end of input"
        } else {
            "error"
        })
    }

    pub fn terminal(self, terminal: TerminalId) -> String {
        self.word(terminal).map_or_else(str::to_owned, spelling)
    }

    /// What messages call a token.
    pub fn display(self, terminal: TerminalId) -> &'m str {
        self.word(terminal).map_or_else(|name| name, |word| &word.display)
    }

    pub fn origin(self, nonterminal: NonterminalId) -> &'m Origin {
        &self.0.lowered.nonterminals[nonterminal.index()].origin
    }

    /// The origin of the nonterminal that a production makes.
    pub fn head(self, production: ProductionId) -> &'m Origin {
        self.origin(self.0.lowered.grammar.production(production).lhs)
    }

    pub fn rule(self, rule: RuleId) -> &'m str {
        &self.0.resolved.rule_term(rule).text
    }

    pub fn nonterminal(self, nonterminal: NonterminalId) -> String {
        let text = |term| &self.0.resolved.term(term).text;
        match self.origin(nonterminal) {
            Origin::Rule(rule) => self.rule(*rule).to_owned(),
            Origin::List(list) => match list.separator {
                Some(separator) => format!("list1<{}, {}>", text(list.item), text(separator)),
                None => format!("{}+", text(list.item)),
            },
            Origin::MidRule { .. } => format!("{{action {}}}", nonterminal.index()),
            Origin::Bundle => format!("(part {})", nonterminal.index()),
        }
    }

    pub fn symbol(self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(terminal) => self.terminal(terminal),
            Symbol::Nonterminal(nonterminal) => self.nonterminal(nonterminal),
        }
    }

    pub fn symbols(self, symbols: &[Symbol]) -> String {
        symbols.iter().map(|&symbol| self.symbol(symbol)).collect::<Vec<_>>().join(" ")
    }

    pub fn production(self, production: ProductionId) -> String {
        let production = self.0.lowered.grammar.production(production);
        let body =
            if production.rhs.is_empty() { "()".to_owned() } else { self.symbols(&production.rhs) };
        format!("{} → {body}", self.nonterminal(production.lhs))
    }

    pub fn item(self, item: &Item<'_>) -> String {
        let head = match item.rule {
            ItemRule::Start(_) => "(start)".to_owned(),
            ItemRule::Production(id) => self.nonterminal(self.0.lowered.grammar.production(id).lhs),
        };
        let (read, unread) = item.symbols.split_at(item.dot);
        let body = format!("{} • {}", self.symbols(read), self.symbols(unread));
        format!("{head} → {}", body.trim())
    }
}
