//! The names of symbols, linked to where the page describes them.

use tablature_automata::grammar::{Symbol, TerminalId};
use tablature_codegen::grammar::lower::Origin;
use tablature_codegen::grammar::resolve::RuleId;
use tablature_codegen::grammar::syntax::{self, Spelling};
use tablature_codegen::vocabulary::Word;

use super::markup::{Kind, Name};
use crate::describe::wording::{Wording, spelling};

pub fn other(text: impl Into<String>) -> Name {
    Name { text: text.into(), kind: Kind::Other, target: None }
}

pub fn token(word: &Word) -> Name {
    let target = Some(format!("token-{}", word.variant));
    match word.literals.first().map(|literal| std::str::from_utf8(literal)) {
        // Its box stands in for the quotes, unless the text could not be seen.
        Some(Ok(text)) if text.trim() == text => {
            Name { text: text.to_owned(), kind: Kind::Literal, target }
        }
        Some(_) => Name { text: spelling(word), kind: Kind::Literal, target },
        None => Name { text: spelling(word), kind: Kind::Token, target },
    }
}

pub fn terminal(wording: Wording<'_>, terminal: TerminalId) -> Name {
    wording
        .0
        .vocabulary
        .words
        .get(terminal.index())
        .map_or_else(|| other(wording.terminal(terminal)), token)
}

pub fn declaration(rule: &syntax::Rule) -> Name {
    let text = syntax::word(&rule.name);
    Name { target: Some(format!("rule-{text}")), text, kind: Kind::Rule }
}

/// A rule, or a template with its arguments.
pub fn rule(wording: Wording<'_>, rule: RuleId) -> Name {
    let declared = wording.0.resolved.rule_syntax(rule, &wording.0.syntax);
    Name { text: wording.rule(rule).to_owned(), ..declaration(declared) }
}

pub fn symbol(wording: Wording<'_>, symbol: Symbol) -> Name {
    match symbol {
        Symbol::Terminal(id) => terminal(wording, id),
        Symbol::Nonterminal(id) => match wording.origin(id) {
            Origin::Rule(id) => rule(wording, *id),
            _ => Name { kind: Kind::Rule, ..other(wording.nonterminal(id)) },
        },
    }
}

/// Every way in which the grammar may write a token or a rule.
pub fn by_spelling(wording: Wording<'_>) -> impl Iterator<Item = (Spelling, Name)> {
    let tokens = wording.0.vocabulary.words.iter().flat_map(|word| {
        let literals = word.literals.iter().cloned().map(Spelling::Literal);
        literals
            .chain([Spelling::Word(word.variant.clone())])
            .map(|spelling| (spelling, token(word)))
    });
    tokens.chain(
        wording
            .0
            .syntax
            .rules
            .iter()
            .map(declaration)
            .map(|name| (Spelling::Word(name.text.clone()), name)),
    )
}
