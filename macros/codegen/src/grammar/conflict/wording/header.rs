//! Errors about the tables as a whole.

use tablature_automata::lr::Endless;
use tablature_automata::lr::explain::Explainer;

use super::conflict::kind_and_token;
use super::listed;
use crate::diagnostic::Diagnostic;
use crate::grammar::conflict::cause::MAX_CAUSES;
use crate::grammar::conflict::group::MAX_SORTED;
use crate::grammar::conflict::site::{self, Site};
use crate::grammar::conflict::{Cause, Subject};
use crate::grammar::syntax::ExpectedConflicts;

/// The most causes that a wrong count lists.
const MAX_SUMMARIES: usize = 12;

/// The counts of `#[expect_conflicts]` are wrong.
pub fn unexpected(subject: &Subject, expected: ExpectedConflicts, causes: &[Cause]) -> Diagnostic {
    let found = subject.tables.counts();
    let title = format!(
        "expected {} shift/reduce and {} reduce/reduce conflicts, but the tables have {} and {}",
        expected.shift_reduce, expected.reduce_reduce, found.shift_reduce, found.reduce_reduce
    );
    let mut error = Diagnostic::error(expected.place, title);
    if causes.is_empty() {
        return error.help("remove `#[expect_conflicts]`");
    }
    for cause in causes.iter().take(MAX_SUMMARIES) {
        let place = subject.place(subject.sites[site::reduction(&cause.fork)]);
        let example = cause.examples.as_ref().map(|[example, _]| {
            let joints = subject.joints(example);
            format!(":  {}", subject.text(&example.tokens(), &joints, &[(example.dot(), "•")]))
        });
        let conflict = kind_and_token(subject, cause);
        error =
            error.note(format!("line {}, {conflict}{}", place.line(), example.unwrap_or_default()));
        error = error.label(place, conflict);
    }
    if causes.len() > MAX_SUMMARIES {
        error = error.note(format!("and {} more causes", causes.len() - MAX_SUMMARIES));
    }
    error
        .help(format!(
            "to settle them as yacc does, write #[expect_conflicts(shift_reduce = {}, reduce_reduce = {})]",
            found.shift_reduce, found.reduce_reduce
        ))
        .help("to have each one explained, remove the attribute")
}

pub fn left_out(subject: &Subject, conflicts: usize) -> Diagnostic {
    let title = format!(
        "{conflicts} more conflicts are not explained, past the limit of {MAX_CAUSES} causes or {MAX_SORTED} conflicts"
    );
    Diagnostic::error(subject.model.syntax.header.name.span(), title)
}

pub fn endless(subject: &Subject, endless: &Endless) -> Diagnostic {
    let mut sites: Vec<Site> = endless.reductions.iter().map(|it| subject.sites[it.1]).collect();
    sites.dedup();
    let next = subject.before(endless.lookahead);
    let title = format!("the parser would reduce for ever {next}");
    let mut error = Diagnostic::error(subject.place(sites[0]), title);
    if let Some(mut text) =
        Explainer::favouring(subject.tables, subject.plain_tokens()).text_before(endless.state)
    {
        let dot = text.len();
        text.extend(Some(endless.lookahead).filter(|&next| next != subject.grammar().end));
        error = error.note(format!("example:  {}", subject.text(&text, &[], &[(dot, "•")])));
    }
    let name = |&site: &Site| match site {
        Site::End(id) => format!("{} to `{}`", subject.quoted(id), subject.rule_name(id)),
        Site::MidRule(id, _) => format!("the action in {}", subject.quoted(id)),
        Site::List(list) => format!("an empty item of `{}`", subject.list_term(list, None).text),
    };
    let settler = match subject.model.syntax.header.expected_conflicts {
        Some(_) => "the way that its conflicts are settled",
        None => "precedence or `#[prefer]`",
    };
    error
        .note(format!(
            "it reduces {} again and again, because of {settler}",
            listed(sites.iter().map(name))
        ))
        .help("let no rule consist of itself alone, and repeat nothing that can be empty")
}
