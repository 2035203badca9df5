//! Recognises common mistakes, and describes the rewrite for those that no fix cures.

use tablature_automata::grammar::Symbol;
use tablature_automata::lr::explain::Choice;

use super::advice::Advisor;
use super::conflict::Side;
use super::listed;
use crate::grammar::conflict::site::{self, Site};
use crate::grammar::conflict::{Cause, Subject, Verdict};
use crate::vocabulary::Shape;

/// Why precedence does not settle a conflict between operators.
pub(super) fn missing_level(subject: &Subject, cause: &Cause) -> Option<String> {
    let production = subject.production(site::reduction(&cause.fork));
    let token = subject.token(cause.fork.terminal);
    let last_token = production.rhs.iter().rev().find_map(|symbol| symbol.terminal());
    Some(match (production.level, subject.level_of(cause.fork.terminal), last_token) {
        _ if subject.model.syntax.levels.is_empty() => return None,
        (Some(_), Some(_), _) => format!("the `level` line of {token} does not say how it groups"),
        (Some(_), None, _) => format!("{token} has no precedence"),
        (None, _, Some(last)) if subject.level_of(last).is_none() => {
            format!(
                "an alternative has the precedence of its last token, and {} has none",
                subject.token(last)
            )
        }
        (None, _, Some(_)) => return None,
        (None, _, None) => {
            "an alternative has the precedence of its last token, and this one holds no token"
                .into()
        }
    })
}

/// The item of a list around the conflict, if it can be empty and has no separator.
pub(super) fn empty_item<'a>(subject: &Subject<'a>, sides: &[Side; 2]) -> Option<&'a str> {
    let readings = sides.iter().filter_map(|side| side.reading.as_ref());
    readings.flat_map(|reading| reading.empty_items()).find_map(|id| match subject.sites[id] {
        Site::List(list) if list.separator.is_none() => {
            Some(&*subject.model.resolved.term(list.item).text)
        }
        _ => None,
    })
}

impl Advisor<'_> {
    pub fn rewrite(&self) -> String {
        let [first, second] = self.sides.each_ref().map(|side| side.noun(self.subject));
        let sites = self.sides.each_ref().map(|side| side.site);
        let has = |test: fn(&Site) -> bool| sites.iter().flatten().any(test);
        if self.cause.verdict != Verdict::Ambiguous {
            return if has(|site| matches!(site, Site::MidRule(..))) {
                "give both sides one shared rule that holds the action, or run it at the end".into()
            } else if self.continues_right_recursion() {
                format!(
                    "write {first} with a list form, or left-recursive, in the alternative that uses it"
                )
            } else if first == second {
                format!("let the next token show where {second} ends")
            } else {
                format!(
                    "read the common part of {first} and {second} with one rule, and tell them apart in a later action"
                )
            };
        }
        if let Some(item) = empty_item(self.subject, self.sides) {
            format!("make `{item}` match at least one token")
        } else if self.sides[0].is_shift && matches!(sites[1], Some(Site::List(_))) {
            format!(
                "separate the items of {second}, or make its item a rule, which can take #[prefer]"
            )
        } else if has(|site| matches!(site, Site::List(_))) {
            format!("mark where {} ends, with a separator or a closing token", self.list_noun())
        } else if sites[0] == sites[1] && !self.sides[0].is_shift {
            "keep the optionals and choices of this alternative from overlapping".into()
        } else {
            "let only one of the alternatives match this text".into()
        }
    }

    fn continues_right_recursion(&self) -> bool {
        let production =
            self.sides[0].reading.as_ref().map(|it| self.subject.production(it.focus()));
        self.sides[0].is_shift && production.is_some_and(|it| it.rhs.last() == Some(&it.lhs.into()))
    }

    fn list_noun(&self) -> String {
        let is_list = |side: &&Side| matches!(side.site, Some(Site::List(_)));
        listed(self.sides.iter().find(is_list).map(|side| side.noun(self.subject)))
    }

    /// Two rules that both consist of one name are most often a type and a variable.
    pub fn feedback(&self) -> Option<String> {
        let token = |choice| match choice {
            Choice::Reduce(id) => match self.subject.production(id).rhs[..] {
                [Symbol::Terminal(only)] => Some(only),
                _ => None,
            },
            Choice::Shift => None,
        };
        let [first, second] = self.cause.fork.choices.map(token);
        let word =
            self.subject.model.vocabulary.words.get(first.filter(|_| first == second)?.index())?;
        let is_name =
            word.shape != Shape::Bare && word.sample.as_ref()?.starts_with(char::is_alphabetic);
        (is_name && self.cause.verdict == Verdict::Ambiguous).then(|| {
            format!("if it depends on how the `{}` was declared, `reclassify` can turn it into another token", word.variant)
        })
    }
}
