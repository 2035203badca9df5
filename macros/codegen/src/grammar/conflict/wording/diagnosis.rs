//! Recognises common mistakes, and describes the rewrite for those that no fix cures.

use tablature_automata::grammar::{NonterminalId, Symbol};
use tablature_automata::lr::explain::Choice;

use super::advice::Advisor;
use super::side::Side;
use crate::grammar::conflict::illustration::Illustration;
use crate::grammar::conflict::site::{self, Site};
use crate::grammar::conflict::{Cause, Subject, Verdict};
use crate::grammar::lower::Origin;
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

/// Says so if the sides end the same symbols, in two copies that flags or a `!` have made.
pub(super) fn rival_copies(subject: &Subject, cause: &Cause) -> Option<String> {
    let [Choice::Reduce(first), Choice::Reduce(second)] = cause.fork.choices else { return None };
    let heads = [first, second].map(|id| subject.grammar().production(id).lhs);
    let is_whole = |id: &NonterminalId| {
        let origin = &subject.model.lowered.nonterminals[id.index()].origin;
        !matches!(origin, Origin::Bundle)
    };
    let are_copies = subject.sites[first] == subject.sites[second] && heads[0] != heads[1];
    (are_copies && heads.iter().all(is_whole)).then(|| {
        "the two uses differ in their flags or in a `!`, so each has a copy of its own".into()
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
        if self.sides.iter().any(|side| matches!(side.site, Some(Site::MidRule(..)))) {
            "give both sides one shared rule that holds the action, or run it at the end".into()
        } else if self.cause.verdict == Verdict::Ambiguous {
            self.disambiguation()
        } else {
            self.postponement()
        }
    }

    /// How to spare the parser a choice that comes too early.
    fn postponement(&self) -> String {
        let [first, second] = self.sides.each_ref().map(|side| side.noun(self.subject));
        let sites = self.sides.each_ref().map(|side| side.site);
        if matches!(sites, [Some(Site::List(a)), Some(Site::List(b))] if a != b) {
            "use one list for both, with the items of either, and tell them apart in a later action"
                .into()
        } else if first != second {
            format!(
                "read the common part of {first} and {second} with one rule, and tell them apart in a later action"
            )
        } else {
            format!("let the next token show where {second} ends")
        }
    }

    /// How to leave a text one reading.
    fn disambiguation(&self) -> String {
        let sites = self.sides.each_ref().map(|side| side.site);
        let is_shift = self.sides[0].is_shift;
        if let Some(item) = empty_item(self.subject, self.sides) {
            return format!("make `{item}` match at least one token");
        }
        if let Some(longer) = self.rival_of_separator() {
            let list = self.sides[1].noun(self.subject);
            return format!(
                "give {list} an item that cannot be {longer}, which holds its separator"
            );
        }
        let [one, other] =
            self.sides.each_ref().map(|it| it.reading.as_ref().map(Illustration::narrow));
        match (sites, self.open_list()) {
            ([first, second @ Some(Site::List(list))], _) if is_shift && first == second => {
                let noun = self.sides[1].noun(self.subject);
                match list.separator {
                    None => format!(
                        "separate the items of {noun}, or make its item a rule, which can take #[prefer]"
                    ),
                    Some(_) => format!("make the item of {noun} a rule, which can take #[prefer]"),
                }
            }
            (_, Some(list)) => {
                format!("mark where {list} ends, with a separator or a closing token")
            }
            ([first, second], None) if first == second && one == other && !is_shift => {
                "keep the optionals and choices of this alternative from overlapping".into()
            }
            _ => "let only one of the alternatives match this text".into(),
        }
    }

    /// The alternative that would shift a list's separator, as the comma operator does in a call.
    fn rival_of_separator(&self) -> Option<String> {
        let [shift, reduction] = self.sides;
        let longer = shift.site?.alternative().filter(|_| shift.is_shift)?;
        let taker = reduction.reading.as_ref()?.taker()?;
        let is_separator = matches!(taker, Site::List(list) if list.separator.is_some());
        (is_separator && reduction.site == Some(taker)).then(|| self.subject.quoted(longer))
    }

    /// A list that takes part, unless its end is marked and it merely matches what a rival does.
    fn open_list(&self) -> Option<String> {
        let is_open = |side: &&Side| {
            let taker = side.reading.as_ref().and_then(Illustration::taker);
            let is_closed = self.sides[0].host != self.sides[1].host
                && taker.is_some_and(|taker| taker.alternative() == side.host);
            matches!(side.site, Some(Site::List(_))) && !is_closed
        };
        self.sides.iter().find(is_open).map(|side| side.noun(self.subject))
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
