//! The table of precedence, as a language's manual would print it.

use std::collections::BTreeMap;

use tablature_automata::grammar::Associativity;
use tablature_codegen::grammar::syntax::{self, Spelling};

use super::markup::escape;
use super::names;
use crate::describe::wording::Wording;

/// Empty if the grammar declares no level.
pub fn card(wording: Wording<'_>) -> String {
    let syntax = &wording.0.syntax;
    if syntax.levels.is_empty() {
        return String::new();
    }
    let tokens: BTreeMap<_, _> = names::by_spelling(wording).collect();
    let forms = forms(wording);
    let row = |(index, level): (usize, &syntax::Level)| {
        let operators = level.members.iter().filter_map(|member| match &member.spelling {
            Spelling::Word(word) if word == "error" => Some(names::other(word).html() + " "),
            spelling => tokens.get(spelling).map(|token| token.html() + " "),
        });
        let forms = level.members.iter().filter_map(|member| forms.get(&member.spelling));
        let operators: String = operators.chain(forms.cloned()).collect();
        let grouping = match level.associativity {
            Associativity::Left => "left to right",
            Associativity::Right => "right to left",
            Associativity::Nonassoc => "does not chain",
            Associativity::Unspecified => "",
        };
        let number = syntax.levels.len() - index;
        format!("<tr><td>{number}<td class=\"symbols\">{operators}<td class=\"tight\">{grouping}")
    };
    format!(
        "<section class=\"card\" id=\"precedence\"><header><h2>Precedence</h2>\
         <span class=\"faint\">The first level binds tightest</span></header>\
         <table class=\"ruled\"><tr><th>Level<th>Operators<th>Groups{}</table></section>\n",
        syntax.levels.iter().enumerate().rev().map(row).collect::<String>()
    )
}

/// The alternatives that ask for each level with `#[prec]`. A name such as `NEG` says little alone.
fn forms(wording: Wording<'_>) -> BTreeMap<&Spelling, String> {
    let mut forms: BTreeMap<_, String> = BTreeMap::new();
    for rule in &wording.0.syntax.rules {
        let target = escape(&names::declaration(rule).target.unwrap_or_default());
        for alternative in &rule.alternatives {
            let Some(level) = &alternative.level else { continue };
            let symbols: Vec<String> = alternative.symbols().map(syntax::Symbol::text).collect();
            let text =
                if symbols.is_empty() { "()".to_owned() } else { escape(&symbols.join(" ")) };
            *forms.entry(&level.spelling).or_default() +=
                &format!("<a class=\"form\" href=\"#{target}\">{text}</a> ");
        }
    }
    forms
}
