//! The error for one cause of conflicts.

use tablature_automata::lr::explain::Choice;
use tablature_automata::ordered::Set;

use super::side::Side;
use super::{advice, diagnosis, listed};
use crate::diagnostic::Diagnostic;
use crate::grammar::conflict::group::Kind;
use crate::grammar::conflict::illustration::Illustration;
use crate::grammar::conflict::site::Site;
use crate::grammar::conflict::{Cause, Subject, Verdict};
use crate::grammar::resolve::AlternativeId;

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
    let hosts = sides.iter().filter_map(|side| side.host);
    if let Some(start) = hosts.filter_map(|host| subject.written(host).second_start()).next() {
        let line = start.line();
        error.helps.insert(
            0,
            format!("if line {line} is an alternative of its own, a comma is missing before it"),
        );
    }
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
