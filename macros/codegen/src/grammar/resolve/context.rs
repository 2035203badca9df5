//! Checks `relex` and `insert`.

use tablature_automata::grammar::TerminalId;
use tablature_automata::ordered::Set;

use super::scope::Scope;
use super::{Insertion, Rewrites};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::syntax::{Insert, Name, Relex, Spelling, Syntax, word};
use crate::spelling::closest;
use crate::vocabulary::Shape;

struct Checker<'a, 's> {
    scope: &'a mut Scope<'s>,
    diagnostics: &'a mut Diagnostics,
    /// The tokens that some rule names.
    used: Set<TerminalId>,
}

pub fn resolve(
    syntax: &Syntax,
    rewrites: &mut Rewrites,
    scope: &mut Scope<'_>,
    diagnostics: &mut Diagnostics,
) {
    if syntax.relexes.is_empty() && syntax.inserts.is_empty() {
        return;
    }
    let mut used = Set::new();
    for symbol in syntax.rules.iter().flat_map(|it| &it.alternatives).flat_map(|it| it.symbols()) {
        symbol.for_each_name(&mut |name, _| used.extend(scope.terminal(&name.spelling)));
    }
    // What `#[cfg]` has switched off may use any.
    if !syntax.switched_off.is_empty() {
        used.extend((0..scope.vocabulary.words.len()).map(TerminalId::new));
    }
    let mut checker = Checker { scope, diagnostics, used };
    syntax.relexes.iter().for_each(|relex| _ = checker.relex(relex, rewrites));
    syntax.inserts.iter().for_each(|insert| _ = checker.insert(insert, rewrites));
}

impl Checker<'_, '_> {
    fn refuse<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.diagnostics.push(error);
        None
    }

    fn token(&mut self, name: &Name) -> Option<TerminalId> {
        let token = self.scope.expect_terminal(name, self.diagnostics)?;
        if token.index() < self.scope.vocabulary.words.len() {
            return Some(token);
        }
        self.refuse(Diagnostic::error(
            name.place,
            "expected one of the lexer's tokens, not `error`",
        ))
    }

    fn relex(
        &mut self,
        Relex { tokens, mode: name }: &Relex,
        rewrites: &mut Rewrites,
    ) -> Option<()> {
        let vocabulary = self.scope.vocabulary;
        let Some(mode) = vocabulary.modes.iter().position(|it| it.name == word(name)) else {
            let error = Diagnostic::error(name.span(), format!("unknown mode `{name}`"));
            let known = vocabulary.modes.iter().map(|it| it.name.as_str());
            return self.refuse(match closest(&word(name), known) {
                Some(near) => error.help(format!("did you mean `{near}`?")),
                None => error.help(format!("declare it on the lexer: `#[mode({name})]`")),
            });
        };
        for written in tokens {
            let (token, spelling) = (self.token(written)?, &written.spelling);
            let error = |title: String| Diagnostic::error(written.place, title);
            let mut others = vocabulary.modes[mode].kinds.iter().map(|&it| TerminalId::new(it));
            let may_fit = |it| self.used.contains(&it) || rewrites.keyword_of(it).is_some();
            if vocabulary.words[token.index()].has_effect {
                let title = format!(
                    "`{spelling}` cannot be lexed again, as a rule of it has a callback or changes mode"
                );
                return self
                    .refuse(error(title).help("that cannot be undone, so take it off the rule"));
            } else if vocabulary.modes.iter().all(|it| !it.kinds.contains(&token.index())) {
                return self.refuse(error(format!(
                    "`{spelling}` has no pattern, so it cannot be lexed again"
                )));
            } else if !others.any(|it| it != token && may_fit(it)) {
                let title = format!(
                    "this `relex` can never apply: no rule uses another token of the mode `{name}`"
                );
                return self.refuse(
                    error(title).help(format!("give such a token's pattern `mode = {name}`")),
                );
            } else if let Some(keyword) = rewrites.keyword_of(token).filter(|it| *it != "relex") {
                return self.refuse(error(format!("`{spelling}` already has a `{keyword}`")));
            } else if rewrites
                .relexes
                .get(&token)
                .is_some_and(|modes| modes.iter().any(|it| it.0 == mode))
            {
                return self
                    .refuse(error(format!("`{spelling}` already has a `relex` to `{name}`")));
            }
            rewrites.relexes.get_or_default(token).push((mode, written.place));
        }
        Some(())
    }

    fn insert(&mut self, insert: &Insert, rewrites: &mut Rewrites) -> Option<()> {
        let (token, words) = (self.token(&insert.token)?, &self.scope.vocabulary.words);
        let (spelling, error) =
            (&insert.token.spelling, |title| Diagnostic::error(insert.token.place, title));
        if words[token.index()].shape != Shape::Bare {
            return self.refuse(error(format!(
                "`insert` needs a token without a payload, unlike `{spelling}`"
            )));
        } else if !self.used.contains(&token) {
            return self.refuse(error(format!(
                "this `insert` can never apply: no rule uses `{spelling}`"
            )));
        } else if let Some(keyword) = rewrites.keyword_of(token) {
            return self.refuse(error(format!(
                "`{spelling}` has a `{keyword}`, so it cannot be inserted"
            )));
        }
        let mut insertion = Insertion { token, follows_break: false, before: Set::new() };
        for name in &insert.before {
            let is_token = self.scope.terminal(&name.spelling).is_some();
            match &name.spelling {
                Spelling::Word(it) if it == "line_break" && !is_token => {
                    insertion.follows_break = true
                }
                Spelling::Word(it) if it == "end" && !is_token => {
                    insertion.before.insert(TerminalId::new(words.len()));
                }
                Spelling::Word(it) if !is_token && closest(it, ["line_break"]).is_some() => {
                    let error = Diagnostic::error(name.place, format!("unknown token `{it}`"));
                    return self.refuse(error.help("did you mean `line_break`?"));
                }
                _ => {
                    let listed = self.token(name)?;
                    if !self.used.contains(&listed) && rewrites.keyword_of(listed).is_none() {
                        let title = format!(
                            "nothing is ever inserted before `{}`, as no rule uses it",
                            name.spelling
                        );
                        return self.refuse(Diagnostic::error(name.place, title));
                    }
                    insertion.before.insert(listed);
                }
            }
        }
        rewrites.insertions.push(insertion);
        Some(())
    }
}
