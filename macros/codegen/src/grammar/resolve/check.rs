//! Checks each rule on its own: its name, its symbols, its bindings and the queries in its code.

use proc_macro2::Ident;
use tablature_automata::ordered::{Map, Set};

use super::scope::{EMPTY_USAGE, Meaning, Scope, trivia_in_use};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::syntax::{
    Alternative, Content, Name, Rule, Spelling, Subject, Symbol, SymbolKind, Syntax, mentions, word,
};

pub fn check(syntax: &Syntax, scope: &mut Scope<'_>, diagnostics: &mut Diagnostics) {
    if !syntax.rules.iter().any(Rule::is_entry) {
        let error = Diagnostic::error(syntax.header.name.span(), "this parser has no entry point");
        diagnostics.push(error.help("write `pub rule` for each rule at which parsing may start"));
    }
    for rule in &syntax.rules {
        if let Some(error) = faulty_head(rule, scope) {
            diagnostics.push(error);
        }
        rule.public_placeholder().into_iter().for_each(|error| diagnostics.push(error));
        check_distinct(rule.parameters.iter(), "parameter", diagnostics);
        for alternative in &rule.alternatives {
            if let Some(error) = misplaced_binding(alternative, rule, scope) {
                diagnostics.push(error);
                continue;
            }
            for symbol in alternative.symbols() {
                symbol.for_each_name(&mut |name, arguments| match scope.meaning(name, rule) {
                    Some(Meaning::Terminal(it)) if scope.is_trivia(it) => {
                        diagnostics.push(trivia_in_use(name));
                    }
                    Some(meaning) => {
                        check_arguments(name, meaning, arguments.len(), syntax, diagnostics)
                    }
                    None => scope.report_unknown(name, Some(rule), diagnostics),
                });
            }
            check_preferences(alternative, scope, diagnostics);
            check_bindings(alternative, diagnostics);
        }
    }
}

fn faulty_head(rule: &Rule, scope: &Scope<'_>) -> Option<Diagnostic> {
    let name = word(&rule.name);
    let (title, help) = if name == "error" {
        ("a rule cannot be named `error`".into(), "`error` is the symbol at which recovery resumes")
    } else if scope.terminal(&Spelling::Word(name.clone())).is_some() {
        (format!("`{name}` is already a token"), "give the rule a `snake_case` name of its own")
    } else if name.starts_with(char::is_uppercase) {
        (
            format!("rule `{name}` needs a `snake_case` name"),
            "names that start with a capital are tokens",
        )
    } else if rule.is_entry() && !rule.parameters.is_empty() {
        (
            format!("the template `{name}` cannot be `pub`"),
            "add a `pub rule` that uses it with arguments",
        )
    } else if rule.is_entry() && !rule.can_name_a_function() {
        (
            format!("a `pub rule` cannot be named `{name}`"),
            "it becomes a function, and no function has that name",
        )
    } else if rule.alternatives.is_empty() {
        (format!("rule `{name}` has no alternatives"), EMPTY_USAGE)
    } else {
        return None;
    };
    Some(Diagnostic::error(rule.name.span(), title).help(help))
}

/// Finds `Number(n)` or `expr:e`: a name that is no symbol, and that the action uses.
fn misplaced_binding(
    alternative: &Alternative,
    rule: &Rule,
    scope: &Scope<'_>,
) -> Option<Diagnostic> {
    let action = alternative.action.as_ref()?.tokens.as_ref()?;
    let mut previous = None;
    alternative.elements.iter().find_map(|element| {
        let Content::Symbol(Symbol { kind, .. }) = &element.content else { return None };
        let before = std::mem::replace(&mut previous, plain_name(kind));
        let (variable, symbol) = match (kind, &element.binding) {
            (SymbolKind::Named(name, _), Some(pattern)) if pattern.is_plain() => {
                (name, word(&pattern.variables[0].0))
            }
            (SymbolKind::Group(choices), None) if choices.len() == 1 && choices[0].len() == 1 => {
                (plain_name(&choices[0][0].kind)?, before?.spelling.to_string())
            }
            _ => return None,
        };
        let name = variable.spelling.to_string();
        // In `ty:typ => Decl { typ: ty }` the binding is right, and the rule is misspelt.
        let is_symbol = (scope.is_rule(&symbol) && mentions(action.clone(), &symbol) == 0)
            || scope.terminal(&Spelling::Word(symbol.clone())).is_some();
        let is_variable = scope.meaning(variable, rule).is_none()
            && (name == "_" || mentions(action.clone(), &name) > 0);
        let title = format!("a binding stands before its symbol: `{name}:{symbol}`");
        (is_symbol && is_variable).then(|| Diagnostic::error(variable.place, title))
    })
}

fn plain_name(kind: &SymbolKind) -> Option<&Name> {
    match kind {
        SymbolKind::Named(name, arguments) if arguments.is_empty() => Some(name),
        _ => None,
    }
}

fn check_arguments(
    name: &Name,
    meaning: Meaning,
    given: usize,
    syntax: &Syntax,
    diagnostics: &mut Diagnostics,
) {
    let parameters = match meaning {
        Meaning::Rule(index) => syntax.rules[index].parameters.iter().map(word).collect(),
        Meaning::List { .. } => vec!["item".to_owned(), "separator".to_owned()],
        Meaning::Parameter(_) | Meaning::Terminal(_) | Meaning::Gap(_) => Vec::new(),
    };
    let spelling = &name.spelling;
    let title = match parameters.len() {
        wanted if wanted == given => return,
        0 => format!("`{spelling}` takes no arguments"),
        1 => format!("`{spelling}<{}>` takes 1 argument, not {given}", parameters[0]),
        wanted => {
            format!("`{spelling}<{}>` takes {wanted} arguments, not {given}", parameters.join(", "))
        }
    };
    diagnostics.push(Diagnostic::error(name.place, title));
}

fn check_preferences(
    alternative: &Alternative,
    scope: &mut Scope<'_>,
    diagnostics: &mut Diagnostics,
) {
    let mut covered = Map::new();
    let preferences = alternative.preferences.iter().map(|it| ("prefer", &it.on, it.place));
    let forks = alternative.forks.iter().map(|it| ("fork", &it.on, it.place));
    for (keyword, on, place) in preferences.chain(forks) {
        let on = on.as_ref().map(|name| scope.expect_terminal(name, diagnostics));
        if let Some(earlier) = covered.insert(on, keyword).filter(|_| on != Some(None)) {
            let title =
                format!("this alternative already has a `#[{earlier}]` for the same tokens");
            diagnostics.push(Diagnostic::error(place, title));
        }
    }
}

fn check_bindings(alternative: &Alternative, diagnostics: &mut Diagnostics) {
    let variables = |count: usize| {
        let patterns =
            alternative.elements[..count].iter().filter_map(|element| element.binding.as_ref());
        patterns.flat_map(|pattern| &pattern.variables).map(|(name, _)| name)
    };
    if alternative.node.is_none() || alternative.codes().next().is_some() {
        check_distinct(variables(alternative.elements.len()), "binding", diagnostics);
    }
    for (left, code) in alternative.codes() {
        for query in &code.queries {
            if query.subject == Subject::Remainder {
                let title = "`remainder!()` works only in `reclassify` and `fallback`";
                diagnostics.push(Diagnostic::error(query.place, title));
            } else if let Some(name) = &query.binding
                && alternative.binder_of(name).is_none_or(|element| element >= left)
            {
                let known: Vec<String> = variables(left).map(word).collect();
                let error = Diagnostic::error(
                    name.span(),
                    format!("no symbol to the left is bound as `{name}`"),
                );
                diagnostics.push(error.suggest(&word(name), known.iter().map(String::as_str)));
            }
        }
    }
}

fn check_distinct<'a>(
    names: impl Iterator<Item = &'a Ident>,
    kind: &str,
    diagnostics: &mut Diagnostics,
) {
    let mut seen = Set::new();
    for name in names.filter(|name| !seen.insert(word(name))) {
        diagnostics
            .push(Diagnostic::error(name.span(), format!("the {kind} `{name}` stands twice")));
    }
}
