//! What `errors`, `recover` and `try_recover` promise of a parser whose actions do not fail.

mod ways;

use std::collections::BTreeMap;
use std::fmt::Debug;

use tablature::{ErrorKind, Span};

pub use ways::{Fault, Recovered, Ways};

/// Keeps the shortest text on which each claim fails, so that one fault does not hide another.
#[derive(Default)]
pub struct Promises {
    /// Shown with a failure, where one test has many grammars.
    pub grammar: String,
    broken: BTreeMap<String, (usize, String)>,
    has_followed_advice: bool,
}

impl Promises {
    pub fn claim(&mut self, claim: &str, text: &str, holds: bool, found: &dyn Debug) {
        if !holds && self.broken.get(claim).is_none_or(|(length, _)| text.len() < *length) {
            let report = format!("{claim}, on {text:?}\n  found: {found:?}\n{}", self.grammar);
            self.broken.insert(claim.into(), (text.len(), report));
        }
    }

    pub fn of_any_text(&mut self, ways: &Ways, text: &str) {
        let (stop, errors) = ((ways.parse)(text).err(), (ways.errors)(text));
        let recovered = (ways.recover)(text);
        let reported = &recovered.reported;

        let holds = errors.is_empty() == stop.is_none();
        self.claim("`errors` is empty just when `parse` succeeds", text, holds, &errors);
        let holds = stop.iter().all(|stop| stop.edits.is_empty());
        self.claim("an error of `parse` has no edits", text, holds, &stop);
        let holds = reported.first().map(|it| &it.message) == stop.as_ref().map(|it| &it.message);
        self.claim("`recover` starts with the message of `parse`", text, holds, &(&stop, reported));

        // Not so under `recover`, which learns only at the end that a mode was never closed.
        let holds = errors.is_sorted_by_key(|fault| fault.span.start);
        self.claim("`errors` is in order", text, holds, &errors);

        for (way, faults) in [("errors", &errors), ("recover", reported)] {
            let edits = || faults.iter().flat_map(|fault| &fault.edits).map(|edit| edit.0);
            let holds = edits().is_sorted_by(|left, right| left.end <= right.start);
            self.claim(&format!("edits of `{way}` are in order and apart"), text, holds, faults);
            let others = faults.iter().flat_map(|fault| [Some(fault.span), fault.opener]).flatten();
            let holds = edits().chain(others).all(|span| text.get(span.start..span.end).is_some());
            self.claim(&format!("spans of `{way}` split no character"), text, holds, faults);
        }

        for count in 1..=reported.len().min(2) {
            let found = (ways.try_recover)(text, count);
            let holds = found.reported == reported[..count]
                && found.result.as_ref() == Err(&reported[count - 1]);
            self.claim("`Break` ends the parse with that error", text, holds, &found);
        }
        let found = (ways.try_recover)(text, usize::MAX);
        self.claim("without `Break`, `try_recover` is `recover`", text, found == recovered, &found);
    }

    /// Takes the advice of the errors up to the first whose advice is missing or has no spelling.
    /// One alone may not do: the error that is first by its cause need not be the first to be met.
    pub fn of_advice(&mut self, ways: &Ways, text: &str) {
        let Err(stop) = (ways.parse)(text) else { return };
        let all = [("errors", (ways.errors)(text)), ("recover", (ways.recover)(text).reported)];
        for (way, faults) in all {
            let is_spelt =
                |it: &&Fault| !it.edits.is_empty() && it.edits.iter().all(|edit| edit.1.is_some());
            let (advised, rest) = faults.split_at(faults.iter().take_while(is_spelt).count());
            // The parse may then have stopped at an error that is left as it was.
            if advised.is_empty() || rest.first().is_some_and(|it| it.span.start <= stop.span.end) {
                continue;
            }
            let edits: Vec<_> = advised.iter().flat_map(|fault| &fault.edits).collect();
            let Some((mended, origins)) = applied(text, &edits) else { continue };
            let next = (ways.parse)(&mended).err().filter(|it| it.kind != ErrorKind::Ambiguous);
            let holds = next.iter().all(|next| origins[next.span.start] > stop.span.start);
            self.claim(
                &format!("advice of `{way}` lets the parse go further"),
                text,
                holds,
                &(mended, next),
            );
            self.has_followed_advice = true;
        }
    }

    /// For a text that can be mended with tokens that have no payload, or a placeholder.
    pub fn of_placeholders(&mut self, ways: &Ways, text: &str) {
        let recovered = (ways.recover)(text);
        self.claim("`recover` gives a value", text, recovered.result.is_ok(), &recovered);
    }

    /// For the beginning of a valid text.
    pub fn of_a_cut_between_tokens(&mut self, ways: &Ways, text: &str) {
        let (recovered, errors) = ((ways.recover)(text), (ways.errors)(text));
        let holds = recovered.reported.len() <= 1;
        self.claim("a cut is at most one error under `recover`", text, holds, &recovered);
        self.claim("a cut is at most one error under `errors`", text, errors.len() <= 1, &errors);
    }

    #[track_caller]
    pub fn assert_kept(self) {
        let reports: Vec<String> = self.broken.into_values().map(|(_, report)| report).collect();
        assert!(reports.is_empty(), "these do not hold:\n\n{}", reports.join("\n"));
        assert!(self.has_followed_advice, "no text had advice to follow");
    }
}

/// The edited text, and where in `text` each of its offsets came from. `None` for unsound edits,
/// which another claim reports.
fn applied(text: &str, edits: &[&(Span, Option<String>)]) -> Option<(String, Vec<usize>)> {
    let (mut mended, mut origins, mut done) = (String::new(), Vec::new(), 0);
    for (span, new) in edits {
        mended += text.get(done..span.start)?;
        mended += new.as_ref()?;
        origins.extend(done..span.start);
        origins.resize(mended.len(), span.start);
        done = span.end;
    }
    mended += text.get(done..)?;
    origins.extend(done..=text.len());
    Some((mended, origins))
}
