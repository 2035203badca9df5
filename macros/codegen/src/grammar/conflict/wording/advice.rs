//! What to do about a conflict: the fix that was found, in words.

use tablature_automata::grammar::Associativity;

use super::joined;
use super::side::Side;
use crate::grammar::conflict::group::Kind;
use crate::grammar::conflict::site::{self, Site};
use crate::grammar::conflict::{Cause, Edit, Fix, Remedy, Subject, Verdict};
use crate::grammar::resolve::AlternativeId;
use crate::grammar::syntax::{Level, word};
use crate::vocabulary::Shape;

/// The most lines of `precedence` that are shown in full.
const MAX_LEVELS: usize = 12;
/// The most alternatives that one edit quotes. More are given by their lines.
const MAX_QUOTED: usize = 3;

pub(super) fn helps(subject: &Subject, cause: &Cause, sides: &[Side; 2]) -> Vec<String> {
    let advisor = Advisor { subject, cause, sides };
    let mut helps = match &cause.remedy {
        Remedy::Fix(fix) => advisor.fixes(fix),
        Remedy::Restructure => {
            vec![format!("no attribute cures this, so rewrite it: {}", advisor.rewrite())]
        }
        Remedy::Untried => {
            vec!["the budget for trying fixes is spent: mend the errors above first".into()]
        }
    };
    helps.extend(advisor.feedback());
    helps
}

pub(super) struct Advisor<'a> {
    pub subject: &'a Subject<'a>,
    pub cause: &'a Cause,
    pub sides: &'a [Side<'a>; 2],
}

impl Advisor<'_> {
    fn fixes(&self, first: &Fix) -> Vec<String> {
        let mut helps = self.fix(first, "");
        helps.extend(self.cause.options.iter().flat_map(|option| self.fix(option, "or ")));
        if matches!(first.edits[0], Edit::ForkAll) {
            helps.push(format!("or rewrite it: {}", self.rewrite()));
        }
        if matches!(first.edits[0], Edit::Precedence(_)) {
            helps.push("or to group them otherwise, reorder its lines (later ones bind tighter), or swap `left` and `right`".into());
        }
        helps
    }

    fn fix(&self, fix: &Fix, lead: &str) -> Vec<String> {
        let mut steps = self.steps(&fix.edits).into_iter();
        let purpose = self.purpose(&fix.edits);
        let first = format!("{lead}{purpose}, {}", steps.next().unwrap_or_default());
        let mut helps: Vec<_> =
            [first].into_iter().chain(steps.map(|it| format!("also {it}"))).collect();
        if let Some(price) = self.price(fix) {
            helps.last_mut().expect("a fix has a step").extend(["; but ", &price]);
        }
        helps
    }

    fn price(&self, fix: &Fix) -> Option<String> {
        let lost = fix
            .casualty
            .as_ref()
            .map(|it| format!("`{}` is then an error", self.subject.spelt(it)));
        let orphans = (!fix.orphans.is_empty()).then(|| {
            let verb = if fix.orphans.len() == 1 { "is" } else { "are" };
            let then = if lost.is_some() { "" } else { "then " };
            format!("{} {verb} {then}never used", self.alternatives(&fix.orphans))
        });
        match (lost, orphans, &fix.edits[0]) {
            (Some(lost), Some(orphans), _) => Some(format!("{lost}, and {orphans}")),
            (Some(price), None, _) | (None, Some(price), _) => Some(price),
            (_, _, Edit::Prefer { .. }) if !self.sides[0].is_shift => {
                Some("a text that fits only the other reading, if any, is then an error".into())
            }
            (_, _, Edit::ForkAll) => Some("every other conflict then forks too, unreported".into()),
            (_, _, Edit::Fork { .. }) if self.cause.verdict == Verdict::Undecided => {
                Some("if a text does read both ways, parsing it is an error".into())
            }
            _ => None,
        }
    }

    fn purpose(&self, edits: &[Edit]) -> String {
        match (&edits[0], self.cause.verdict) {
            (Edit::AllowSplitting, _) => "splitting cures this; to allow it".into(),
            (Edit::Precedence(_), _) => "to group the operators in the usual way".into(),
            (Edit::Inline(_), Verdict::Ambiguous) => {
                "to let the operators' precedence count".into()
            }
            (Edit::Inline(_) | Edit::Move { .. }, _) => {
                "to put the choice off until the texts differ".into()
            }
            (Edit::Level(..), _) => "to give it a precedence".into(),
            (Edit::Fork { reduce: None, .. } | Edit::ForkAll, _) => {
                "to let later text decide".into()
            }
            (Edit::Fork { .. }, _) => format!("{} only where both fit", self.reading(edits)),
            (Edit::Prefer { .. }, Verdict::Ambiguous) => self.reading(edits),
            (Edit::Prefer { .. }, _) => match (self.sides[0].is_shift, self.first_wins(edits)) {
                (true, true) => "to always shift here".into(),
                (true, false) => "to always reduce here".into(),
                (false, true) => "to always take the first here".into(),
                (false, false) => "to always take the second here".into(),
            },
        }
    }

    fn reading(&self, edits: &[Edit]) -> String {
        let token = self.subject.token(self.cause.fork.terminal);
        match (self.sides[0].is_shift, self.first_wins(edits)) {
            (true, true) if self.cause.group.kind == Kind::Operators => {
                "to reach as far to the right as possible".into()
            }
            (true, true) => match self.opener() {
                Some(opener) => format!("to give {token} to the nearest {opener}"),
                None => "to take the reading that shifts".into(),
            },
            (true, false) => "to take the reading that reduces".into(),
            (false, true) => "to take the first reading".into(),
            (false, false) => "to take the second reading".into(),
        }
    }

    fn first_wins(&self, edits: &[Edit]) -> bool {
        let second = self.sides[1].site.and_then(Site::alternative);
        let first =
            self.sides[0].site.and_then(Site::alternative).filter(|_| !self.sides[0].is_shift);
        edits.iter().any(|edit| match *edit {
            Edit::Prefer { alternative, reduce, .. }
            | Edit::Fork { alternative, reduce: Some(reduce), .. } => {
                self.is_same(alternative, if reduce { first } else { second })
            }
            _ => false,
        })
    }

    /// The keyword that opens both the inner and an outer phrase, as `if` does for a dangling `else`.
    fn opener(&self) -> Option<String> {
        let [shift, reduction] = self.sides.each_ref().map(|side| side.reading.as_ref());
        let [longer, ended] = shift?.contrast(reduction?);
        let (before, [opener, ..]) = shift?.tokens.split_at(ended.start) else { return None };
        let word = self.subject.model.vocabulary.words.get(opener.index())?;
        let is_nested = !ended.is_empty() && longer.start == ended.start && before.contains(opener);
        (is_nested && word.shape == Shape::Bare).then(|| self.subject.token(*opener))
    }

    /// One instruction for each kind of edit.
    fn steps(&self, edits: &[Edit]) -> Vec<String> {
        let mut steps = Vec::new();
        let mut inlined = Vec::new();
        let mut attributes: Vec<(String, Vec<AlternativeId>)> = Vec::new();
        let mut put = |text: String, id| match attributes.iter_mut().find(|it| it.0 == text) {
            Some((_, targets)) => targets.push(id),
            None => attributes.push((text, vec![id])),
        };
        for edit in edits {
            match edit {
                Edit::AllowSplitting => steps.push("remove #[tables(lalr)]".into()),
                Edit::Precedence(lines) => {
                    steps.push(precedence(lines, self.subject.model.syntax.levels.is_empty()))
                }
                Edit::Level(id, name) => put(format!("#[prec({})]", name.spelling), *id),
                Edit::Prefer { alternative, reduce, on } => {
                    let on = on.as_ref().map(|name| format!(", on = {}", name.spelling));
                    let winner = if *reduce { "reduce" } else { "shift" };
                    put(format!("#[prefer({winner}{})]", on.unwrap_or_default()), *alternative);
                }
                Edit::Fork { alternative, reduce, on } => {
                    let winner = reduce.map(|it| if it { "reduce" } else { "shift" }.to_owned());
                    let on = on.as_ref().map(|name| format!("on = {}", name.spelling));
                    let arguments: Vec<_> = winner.into_iter().chain(on).collect();
                    let text = match arguments.is_empty() {
                        true => "#[fork]".into(),
                        false => format!("#[fork({})]", arguments.join(", ")),
                    };
                    put(text, *alternative);
                }
                Edit::ForkAll => steps.push(match self.subject.model.syntax.header.lalr_only {
                    Some(_) => "write #[tables(glr)] in place of #[tables(lalr)]".into(),
                    None => "put #[tables(glr)] on the header".into(),
                }),
                Edit::Inline(rule) => {
                    let name = &self.subject.model.syntax.rules[*rule].name;
                    inlined.push(format!("`{}` (line {})", word(name), name.span().start().line));
                }
                &Edit::Move { alternative, to, .. } => steps.push(self.movement(alternative, to)),
            }
        }
        if !inlined.is_empty() {
            let noun = if inlined.len() == 1 { "rule" } else { "rules" };
            steps.push(format!("put #[inline] on the {noun} {}", joined(inlined)));
        }
        steps.extend(
            attributes
                .iter()
                .map(|(text, ids)| format!("put {text} on {}", self.alternatives(ids))),
        );
        steps
    }

    fn movement(&self, id: AlternativeId, to: usize) -> String {
        let resolved = &self.subject.model.resolved;
        let elements = &resolved.alternative(id).elements;
        let goal = match elements[to].term {
            Some(passed) if to + 1 < elements.len() => {
                let repeats = elements[..to].iter().any(|element| element.term == Some(passed));
                format!(
                    "after {}`{}`",
                    if repeats { "the later " } else { "" },
                    resolved.term(passed).text
                )
            }
            _ => "to its end, after `=>`".into(),
        };
        format!("move the action in {} {goal}", self.alternatives(&[id]))
    }

    fn is_same(&self, id: AlternativeId, other: Option<AlternativeId>) -> bool {
        let written = |id| site::written(self.subject.model, id);
        Some(written(id)) == other.map(written)
    }

    fn alternatives(&self, ids: &[AlternativeId]) -> String {
        if ids.len() > MAX_QUOTED {
            let mut lines: Vec<_> =
                ids.iter().map(|&id| self.subject.written(id).place.line().to_string()).collect();
            let count = lines.len();
            lines.dedup();
            if lines.len() == count {
                return format!("the alternatives on lines {}", joined(lines));
            }
        }
        let name = |&id: &AlternativeId| match self.is_same(id, self.sides[1].host) {
            true => "this alternative".into(),
            false if ids.len() == 1 => format!("the alternative {}", self.subject.quoted(id)),
            false => self.subject.quoted(id),
        };
        joined(ids.iter().map(name).collect())
    }
}

fn precedence(lines: &[(Level, bool)], is_new: bool) -> String {
    let line = |(at, (level, _)): (usize, &(Level, bool))| {
        let is_near_change =
            lines[at.saturating_sub(1)..].iter().take(at.min(1) + 2).any(|it| it.1);
        let keyword = match level.associativity {
            _ if lines.len() > MAX_LEVELS && !is_near_change => return "..".into(),
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::Nonassoc => "nonassoc",
            Associativity::Unspecified => "level",
        };
        let members: Vec<_> = level.members.iter().map(|name| name.spelling.to_string()).collect();
        format!("{keyword} {};", members.join(" "))
    };
    let mut lines: Vec<String> = lines.iter().enumerate().map(line).collect();
    lines.dedup();
    format!(
        "{} precedence {{ {} }}",
        if is_new { "add" } else { "change the block to" },
        lines.join(" ")
    )
}
