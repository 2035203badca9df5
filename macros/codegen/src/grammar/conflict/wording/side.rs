//! One side of a conflict, and the words for what it does.

use tablature_automata::lr::explain::Choice;

use crate::diagnostic::Place;
use crate::grammar::conflict::illustration::Illustration;
use crate::grammar::conflict::site::Site;
use crate::grammar::conflict::{Cause, Subject};
use crate::grammar::resolve::AlternativeId;

/// One side of the conflict that is shown.
pub(super) struct Side<'a> {
    pub is_shift: bool,
    pub reading: Option<Illustration<'a>>,
    /// What it reduces or continues. A shift of the end of input has none.
    pub site: Option<Site>,
    /// The alternative that the site is in. For a list only an example tells.
    pub host: Option<AlternativeId>,
}

impl<'a> Side<'a> {
    pub fn new(subject: &'a Subject<'a>, cause: &Cause, index: usize) -> Self {
        let reading = cause.examples.as_ref().map(|it| Illustration::new(subject, &it[index]));
        let choice = cause.fork.choices[index];
        let production = match (choice, &reading) {
            (Choice::Reduce(production), _) => Some(production),
            (Choice::Shift, Some(reading)) => (!reading.accepts()).then(|| reading.focus()),
            (Choice::Shift, None) => {
                let member = cause.group.members.iter().find(|member| member.fork == cause.fork);
                member.and_then(|member| member.continued.first().copied())
            }
        };
        let site = production.map(|id| subject.sites[id]);
        let host =
            site.and_then(|site| site.alternative().or_else(|| reading.as_ref()?.within(|_| true)));
        Self { is_shift: choice == Choice::Shift, reading, site, host }
    }

    pub fn place(&self, subject: &Subject) -> Option<Place> {
        Some(subject.place(self.host.map(Site::End).or(self.site)?))
    }

    /// What the side makes of the text.
    pub fn noun(&self, subject: &Subject) -> String {
        match self.site {
            Some(Site::End(id)) => format!("`{}`", subject.rule_name(id)),
            Some(Site::MidRule(id, _)) => format!("the action inside `{}`", subject.rule_name(id)),
            Some(Site::List(list)) => short(&subject.list_term(list, self.host).text, "the list"),
            None => "the whole text".into(),
        }
    }

    /// Such as "ends `stmt`".
    pub fn deed(&self, subject: &Subject) -> String {
        let noun = self.noun(subject);
        let is_new = self.reading.as_ref().is_some_and(|it| it.narrow().start == it.dot);
        match (self.site, self.is_shift) {
            (None, _) => format!("ends {noun}"),
            (_, true) if is_new => format!("begins {noun}"),
            (_, true) => format!("continues {noun}"),
            (Some(Site::MidRule(..)), _) => format!("runs {noun}"),
            (Some(Site::List(list)), _) => {
                let item = short(&subject.model.resolved.term(list.item).text, "an item");
                let is_first = self.reading.as_ref().is_some_and(|reading| {
                    let production = subject.production(reading.focus());
                    production.rhs.first() != Some(&production.lhs.into())
                });
                if is_first {
                    format!("starts {noun} with {item}")
                } else {
                    format!("adds {item} to {noun}")
                }
            }
            (Some(Site::End(_)), _) if is_new => format!("makes an empty {noun}"),
            (Some(Site::End(_)), _) => format!("ends {noun}"),
        }
    }
}

/// Quotes a symbol, unless it is too long to stand in a sentence.
fn short(text: &str, otherwise: &str) -> String {
    if text.len() <= 24 { format!("`{text}`") } else { otherwise.into() }
}
