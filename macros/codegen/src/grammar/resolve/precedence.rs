//! Gives tokens and level names their levels.

use tablature_automata::grammar::LevelId;
use tablature_automata::ordered::{Map, Set};

use super::scope::Scope;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::grammar::syntax::{Name, Spelling, Syntax};

pub struct Precedence {
    pub terminal_levels: Vec<Option<LevelId>>,
    /// The names that are not tokens.
    named_levels: Map<String, (LevelId, Place)>,
}

pub fn resolve(
    syntax: &Syntax,
    scope: &mut Scope<'_>,
    diagnostics: &mut Diagnostics,
) -> Precedence {
    let mut precedence = Precedence {
        terminal_levels: vec![None; scope.terminal_count()],
        named_levels: Map::new(),
    };
    for (index, line) in syntax.levels.iter().enumerate() {
        let level = LevelId::new(index);
        for member in &line.members {
            let earlier = match (scope.terminal(&member.spelling), &member.spelling) {
                (Some(terminal), _) => precedence.terminal_levels[terminal.index()].replace(level),
                (None, Spelling::Word(name)) => precedence
                    .named_levels
                    .insert(name.clone(), (level, member.place))
                    .map(|(level, _)| level),
                (None, Spelling::Literal(_)) => {
                    scope.report_unknown(member, None, diagnostics);
                    None
                }
            };
            if let Some(earlier) = earlier {
                let place = syntax.levels[earlier.index()].place;
                let title =
                    format!("`{}` already has a level, on line {}", member.spelling, place.line());
                diagnostics
                    .push(Diagnostic::error(member.place, title).label(place, "its first level"));
            }
        }
    }
    if !diagnostics.has_errors() {
        let mut reported = Set::new();
        for name in requests(syntax) {
            let is_none = name.spelling == Spelling::Word("none".into());
            if precedence.level_of(name, scope).is_none()
                && !is_none
                && reported.insert(&name.spelling)
            {
                precedence.report_missing(name, scope, diagnostics);
            }
        }
    }
    precedence
}

/// The arguments of all `#[prec]` attributes.
fn requests(syntax: &Syntax) -> impl Iterator<Item = &Name> {
    let alternatives = syntax.rules.iter().flat_map(|rule| &rule.alternatives);
    alternatives.filter_map(|alternative| alternative.level.as_ref())
}

impl Precedence {
    pub fn level_of(&self, name: &Name, scope: &Scope<'_>) -> Option<LevelId> {
        match (scope.terminal(&name.spelling), &name.spelling) {
            (Some(terminal), _) => self.terminal_levels[terminal.index()],
            (None, Spelling::Word(name)) => self.named_levels.get(name).map(|&(level, _)| level),
            (None, Spelling::Literal(_)) => None,
        }
    }

    fn report_missing(&self, name: &Name, scope: &mut Scope<'_>, diagnostics: &mut Diagnostics) {
        let spelling = &name.spelling;
        let error = match (scope.terminal(spelling), spelling) {
            (Some(_), _) => {
                Diagnostic::error(name.place, format!("the token `{spelling}` has no level"))
            }
            (None, Spelling::Word(text)) => {
                Diagnostic::error(name.place, format!("unknown level `{text}`"))
                    .suggest(text, self.named_levels.keys().map(String::as_str))
            }
            (None, Spelling::Literal(_)) => return scope.report_unknown(name, None, diagnostics),
        };
        diagnostics.push(if error.helps.is_empty() {
            error.help(format!("add a line such as `level {spelling};` to `precedence {{ .. }}`"))
        } else {
            error
        });
    }

    /// A level name that no `#[prec]` uses is most often a misspelt token.
    pub fn check_use(&self, syntax: &Syntax, scope: &Scope<'_>, diagnostics: &mut Diagnostics) {
        let used: Set<String> = requests(syntax).map(|name| name.spelling.to_string()).collect();
        for (name, &(_, place)) in &self.named_levels {
            if !used.contains(name) && !syntax.switched_off.contains(name) {
                let title =
                    format!("`{name}` is not a token, and no `#[prec({name})]` uses it as a level");
                let error = Diagnostic::error(place, title);
                diagnostics.push(if scope.is_rule(name) {
                    error.help("only tokens have levels: list the rule's, and put #[inline] on it")
                } else {
                    error.suggest(name, scope.variants())
                });
            }
        }
    }
}
