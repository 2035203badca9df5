//! Checks `fallback`, `split` and `reclassify`.

use tablature_automata::grammar::TerminalId;
use tablature_automata::ordered::{Map, Set};

use super::scope::Scope;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::grammar::syntax::{Code, Name, Pattern, Rewrite, Spelling, Subject, Syntax, Target};
use crate::vocabulary::Shape;

/// The most tokens that one token may be split into. The runtime has room for no more.
const PART_LIMIT: usize = 16;

pub struct Insertion {
    pub token: TerminalId,
    pub follows_break: bool,
    /// With the end of input, if `end` is listed.
    pub before: Set<TerminalId>,
}

/// The other ways to read tokens. A token is a key of at most one of the maps.
#[derive(Default)]
pub struct Rewrites {
    pub fallbacks: Map<TerminalId, Conversion>,
    /// The tokens whose fallback is a fork.
    pub forked: Set<TerminalId>,
    pub splits: Map<TerminalId, Split>,
    /// In the order in which they are asked.
    pub guards: Map<TerminalId, Vec<Guard>>,
    /// The modes, in the order in which they are tried, each with where the token is named.
    pub relexes: Map<TerminalId, Vec<(usize, Place)>>,
    /// In the order of the source, in which they are tried.
    pub insertions: Vec<Insertion>,
}

impl Rewrites {
    /// The keyword of the declaration that reads `token` in another way.
    pub fn keyword_of(&self, token: TerminalId) -> Option<&'static str> {
        (self.fallbacks.contains_key(&token).then_some("fallback"))
            .or(self.splits.contains_key(&token).then_some("split"))
            .or(self.guards.contains_key(&token).then_some("reclassify"))
            .or(self.relexes.contains_key(&token).then_some("relex"))
    }

    /// The most tokens that any one token is read as.
    pub fn most_parts(&self) -> usize {
        let parts = if self.splits.is_empty() { 1 } else { PART_LIMIT };
        if self.insertions.is_empty() { parts } else { 2 * parts }
    }
}

/// Turns a token into one of another kind.
#[derive(Clone)]
pub struct Conversion {
    pub target: TerminalId,
    /// Names the old payload in `payload` and in a guard.
    pub binding: Option<Pattern>,
    pub payload: Option<Code>,
    /// The target's name in the declaration.
    pub place: Place,
}

pub struct Split {
    /// Each with its share of the token's span.
    pub parts: Vec<(TerminalId, u16)>,
    pub place: Place,
}

#[derive(Clone)]
pub struct Guard {
    pub condition: Code,
    pub conversion: Conversion,
}

pub fn resolve(syntax: &Syntax, scope: &mut Scope<'_>, diagnostics: &mut Diagnostics) -> Rewrites {
    let mut checker = Checker { rewrites: Rewrites::default(), scope, diagnostics };
    for rewrite in &syntax.rewrites {
        checker.add(rewrite);
    }
    checker.check_chains();
    checker.rewrites
}

struct Checker<'a, 's> {
    rewrites: Rewrites,
    scope: &'a mut Scope<'s>,
    diagnostics: &'a mut Diagnostics,
}

impl Checker<'_, '_> {
    fn add(&mut self, rewrite: &Rewrite) -> Option<()> {
        match rewrite {
            Rewrite::Fallback { tokens, target, is_fork } => {
                let conversion = self.conversion(target, None)?;
                for name in tokens {
                    let token = self.source(name, false)?;
                    self.rewrites.fallbacks.insert(token, conversion.clone());
                    self.rewrites.forked.extend(is_fork.then_some(token));
                }
            }
            Rewrite::Split { token: name, parts } => {
                let token = self.source(name, false)?;
                let split = self.split(name, parts)?;
                self.rewrites.splits.insert(token, split);
            }
            Rewrite::Reclassify { binding, token, target, guard } => {
                let token = self.source(token, true)?;
                self.check_queries(guard, binding.as_ref());
                let guard = Guard {
                    condition: guard.clone(),
                    conversion: self.conversion(target, binding.as_ref())?,
                };
                self.rewrites.guards.get_or_default(token).push(guard);
            }
        }
        Some(())
    }

    fn refuse<T>(&mut self, place: Place, title: String) -> Option<T> {
        self.diagnostics.push(Diagnostic::error(place, title));
        None
    }

    fn token(&mut self, name: &Name) -> Option<(TerminalId, Shape)> {
        let token = self.scope.expect_terminal(name, self.diagnostics)?;
        match self.scope.vocabulary.words.get(token.index()) {
            Some(word) => Some((token, word.shape)),
            None => {
                self.refuse(name.place, "expected one of the lexer's tokens, not `error`".into())
            }
        }
    }

    fn source(&mut self, name: &Name, is_guarded: bool) -> Option<TerminalId> {
        let (token, _) = self.token(name)?;
        match self.rewrites.keyword_of(token) {
            Some("reclassify") if is_guarded => Some(token),
            Some(keyword) => {
                self.refuse(name.place, format!("`{}` already has a `{keyword}`", name.spelling))
            }
            None => Some(token),
        }
    }

    fn conversion(&mut self, target: &Target, binding: Option<&Pattern>) -> Option<Conversion> {
        let (token, shape) = self.token(&target.token)?;
        if let Some(payload) = &target.payload {
            self.check_queries(payload, binding);
            if shape == Shape::Bare {
                return self
                    .refuse(payload.place, format!("`{}` has no payload", target.token.spelling));
            }
        }
        let (binding, payload) = (binding.cloned(), target.payload.clone());
        Some(Conversion { target: token, binding, payload, place: target.token.place })
    }

    fn check_queries(&mut self, code: &Code, binding: Option<&Pattern>) {
        for query in &code.queries {
            let Some(name) = &query.binding else { continue };
            if query.subject == Subject::Remainder {
                self.refuse::<()>(query.place, "`remainder!()` takes no argument".into());
            } else if !binding.is_some_and(|pattern| pattern.binds(name)) {
                self.refuse::<()>(
                    name.span().into(),
                    format!("the token is not bound as `{name}`"),
                );
            }
        }
    }

    /// A token without a payload, and its text if it has a literal.
    fn piece(&mut self, name: &Name) -> Option<(TerminalId, Option<Vec<u8>>)> {
        let (token, shape) = self.token(name)?;
        if shape != Shape::Bare {
            return self.refuse(
                name.place,
                format!("`split` needs tokens without a payload, unlike `{}`", name.spelling),
            );
        }
        let text = match &name.spelling {
            Spelling::Literal(text) => Some(text),
            Spelling::Word(_) => self.scope.vocabulary.words[token.index()].literals.first(),
        };
        Some((token, text.cloned()))
    }

    fn split(&mut self, name: &Name, parts: &[Name]) -> Option<Split> {
        let place = name.place.to(parts[parts.len() - 1].place);
        let (_, whole) = self.piece(name)?;
        let pieces: Vec<_> = parts.iter().map(|part| self.piece(part)).collect::<Option<_>>()?;
        if pieces.len() < 2 {
            return self
                .refuse(place, "`split` needs two or more parts; for one, use `fallback`".into());
        }
        let texts: Option<Vec<Vec<u8>>> = pieces.iter().map(|(_, text)| text.clone()).collect();
        if whole.zip(texts.as_ref()).is_some_and(|(whole, texts)| whole != texts.concat()) {
            return self.refuse(place, format!("these parts do not spell `{}`", name.spelling));
        }
        let share = |index: usize| texts.as_ref().map_or(1, |texts| texts[index].len().max(1));
        let parts = pieces
            .iter()
            .enumerate()
            .map(|(index, (token, _))| (*token, share(index).min(u16::MAX.into()) as u16))
            .collect();
        Some(Split { parts, place })
    }

    /// A fallback may lead to a guard and a split to a split. No other reading is read again.
    fn check_chains(&mut self) {
        let Rewrites { fallbacks, splits, guards, .. } = &self.rewrites;
        let mut links = Vec::new();
        links.extend(fallbacks.values().map(|to| (to.target, to.place, "reclassify")));
        links.extend(
            guards
                .values()
                .flatten()
                .map(|guard| (guard.conversion.target, guard.conversion.place, "")),
        );
        links.extend(
            splits
                .values()
                .flat_map(|split| split.parts.iter().map(|part| (part.0, split.place, "split"))),
        );
        let chained = links.into_iter().find_map(|(token, place, allowed)| {
            let keyword = self.rewrites.keyword_of(token).filter(|keyword| *keyword != allowed)?;
            let token = self.scope.spelling_of(token);
            Some((place, format!("a token cannot be read as `{token}` here, since that has a `{keyword}` of its own")))
        });
        let overlong = splits.values().find(|split| self.has_too_many_parts(split)).map(|split| {
            (split.place, format!("this token is split past the limit of {PART_LIMIT} parts"))
        });
        if let Some((place, title)) = chained.or(overlong) {
            self.refuse::<()>(place, title);
        }
    }

    fn has_too_many_parts(&self, split: &Split) -> bool {
        let (mut pending, mut count) = (vec![split], 1);
        while let Some(split) = pending.pop() {
            count += split.parts.len() - 1;
            if count > PART_LIMIT {
                return true;
            }
            pending
                .extend(split.parts.iter().filter_map(|(part, _)| self.rewrites.splits.get(part)));
        }
        false
    }
}
