//! The error for one cause of conflicts.

use tablature_automata::lr::explain::Choice;
use tablature_automata::ordered::Set;

use super::{advice, diagnosis, listed};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::conflict::group::Kind;
use crate::grammar::conflict::illustration::Illustration;
use crate::grammar::conflict::site::Site;
use crate::grammar::conflict::{Cause, Subject, Verdict};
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
    fn new(subject: &'a Subject<'a>, cause: &Cause, index: usize) -> Self {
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

    fn place(&self, subject: &Subject) -> Option<Place> {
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
    fn deed(&self, subject: &Subject) -> String {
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

pub fn conflict(subject: &Subject, cause: &Cause) -> Diagnostic {
    let sides = [0, 1].map(|index| Side::new(subject, cause, index));
    let place = sides[1].place(subject).expect("a reduction has a site");
    let mut error = Diagnostic::error(place, title(subject, cause));
    if let [Some(first), Some(second)] = sides.each_ref().map(|side| side.reading.as_ref()) {
        error.notes.extend(examples(subject, &sides, [first, second]));
    }
    error.notes.extend(aligned(quotes(subject, cause, &sides)));
    error.notes.extend(remarks(subject, cause, &sides));
    error.helps = advice::helps(subject, cause, &sides);
    for (side, name) in sides.iter().zip(side_names(cause)) {
        error
            .labels
            .extend(side.place(subject).map(|it| (it, format!("{name} {}", side.deed(subject)))));
    }
    error
}

pub(super) fn kind_and_token(subject: &Subject, cause: &Cause) -> String {
    let kind =
        if cause.fork.choices[0] == Choice::Shift { "shift/reduce" } else { "reduce/reduce" };
    format!("{kind} conflict {}", subject.before(cause.fork.terminal))
}

fn title(subject: &Subject, cause: &Cause) -> String {
    let verdict = match cause.verdict {
        Verdict::Ambiguous => "the grammar is ambiguous",
        Verdict::NeedsLookahead => "the parser would need more lookahead than one token",
        Verdict::Merged => "the LALR(1) tables merge two contexts that splitting would keep apart",
        Verdict::Undecided => "it is undecided whether more lookahead would settle it",
    };
    format!("{}: {verdict}", kind_and_token(subject, cause))
}

fn side_names(cause: &Cause) -> [&'static str; 2] {
    match cause.fork.choices[0] {
        Choice::Shift => ["the shift", "the reduction"],
        Choice::Reduce(_) => ["the first", "the second"],
    }
}

fn examples(subject: &Subject, sides: &[Side; 2], readings: [&Illustration; 2]) -> Vec<String> {
    // Where the texts are alike, both sides must be possible, so what touches for one does for both.
    let alike =
        readings[0].tokens.iter().zip(&readings[1].tokens).take_while(|it| it.0 == it.1).count();
    let shared = readings.iter().flat_map(|it| &it.joints).filter(|&&at| at < alike);
    let shared: Vec<usize> = shared.copied().collect();
    let text = |it: &Illustration, marks: &[(usize, &str)]| {
        subject.text(&it.tokens, &[&shared[..], &it.joints].concat(), marks)
    };
    let dotted = |it: &Illustration| format!("example:  {}", text(it, &[(it.dot, "•")]));
    let mut lines = readings.map(dotted).to_vec();
    lines.dedup();
    let is_bracket = |&token: &_| subject.sample(token).contains(['[', ']']);
    let has_brackets = readings.iter().any(|reading| reading.tokens.iter().any(is_bracket));
    let (open, close) = if has_brackets { ("⟦", "⟧") } else { ("[", "]") };
    let ranges = readings[0].contrast(readings[1]);
    let bracketed = |index: usize| {
        let (side, reading, range) = (&sides[index], readings[index], &ranges[index]);
        let text = text(reading, &[(range.start, open), (range.end, close)]);
        let label = if side.is_shift { "shift: " } else { "reduce:" };
        // Two reductions often cover the same tokens.
        let is_named = !sides[0].is_shift && matches!(side.site, Some(Site::End(_)));
        let name = if is_named { format!("(as {})", side.noun(subject)) } else { String::new() };
        (format!("{label}   {text}"), name)
    };
    lines.extend(aligned([0, 1].map(bracketed).into()));
    lines
}

/// What each side does, with the alternative in which it does so.
fn quotes(subject: &Subject, cause: &Cause, sides: &[Side; 2]) -> Vec<(String, String)> {
    let (resolved, syntax) = (&subject.model.resolved, &subject.model.syntax);
    let quote = |deed: String, id: AlternativeId| {
        let line = subject.written(id).place.line();
        (format!("{deed}, line {line}:"), resolved.alternative_text(id))
    };
    let is_plain =
        |id| resolved.rule_syntax(resolved.alternative(id).rule, syntax).parameters.is_empty();
    let mut lines = Vec::new();
    for (side, name) in sides.iter().zip(side_names(cause)) {
        let deed = format!("{name} {}", side.deed(subject));
        lines.push(side.host.map_or((deed.clone(), String::new()), |id| quote(deed, id)));
        let (Some(reading), Some(host)) = (&side.reading, side.host) else { continue };
        let ended = reading.ended_phrase().filter(|&it| sides[0].is_shift && Some(it) != side.site);
        if let Some(Site::End(outer)) = ended.filter(|it| it.alternative() != Some(host)) {
            lines.push(quote(format!("  and with it `{}`", subject.rule_name(outer)), outer));
        } else if let Some(user) = reading.within(is_plain).filter(|&user| user != host) {
            lines.push(quote(format!("  within `{}`", subject.rule_name(user)), user));
        }
    }
    lines
}

fn aligned(rows: Vec<(String, String)>) -> Vec<String> {
    let width = rows.iter().map(|(left, _)| left.chars().count()).max().unwrap_or(0);
    let line = |(left, right): (String, String)| {
        if right.is_empty() { left } else { format!("{left:width$}  {right}") }
    };
    rows.into_iter().map(line).collect()
}

fn remarks(subject: &Subject, cause: &Cause, sides: &[Side; 2]) -> Vec<String> {
    let token = subject.token(cause.fork.terminal);
    let mut remarks = Vec::new();
    remarks.extend(match cause.verdict {
        _ if cause.examples.is_none() => Some("no short text that the declarations allow was found to show it".into()),
        Verdict::Ambiguous => diagnosis::empty_item(subject, sides).map(|item| format!("`{item}` can be empty, so any number of them fit in here")),
        Verdict::NeedsLookahead => Some(format!("the parser must choose at •, where it sees only {token}, but the texts differ later")),
        Verdict::Merged => Some("what comes before • tells the two apart, but LALR(1) forgets it".into()),
        Verdict::Undecided => Some("the search found no text that reads both ways, but ran out of steps before it could rule one out".into()),
    });
    if cause.group.kind == Kind::Operators {
        remarks.extend(diagnosis::missing_level(subject, cause));
    }
    remarks.extend(diagnosis::rival_copies(subject, cause));
    let places: Set<_> =
        cause.group.members.iter().map(|it| (it.fork.terminal, it.fork.state)).collect();
    let terminals: Set<_> = places.iter().map(|place| place.0).collect();
    if cause.group.members.iter().any(|member| member.clash != cause.group.members[0].clash)
        && places.len() > 1
    {
        let tokens = listed(terminals.into_iter().map(|terminal| subject.token(terminal)));
        remarks.push(format!("this one cause makes {} conflicts, on {tokens}", places.len()));
    }
    remarks
}
