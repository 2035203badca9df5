//! Ordinary mistakes get one error, at their cause, and the right advice or none.
//!
//! The cases are model-written and model-labelled. Each has the `line` that a person would want
//! pointed at, and the `corrected` text.

use bumpalo::Bump;
use serde_json::Value;
use tablature::{Grammar, ParseError};
use tablature_examples::shell::fixed;
use tablature_examples::{c11, json, lua};

use crate::line;

/// No parser can guess a new name, nor where a comment ends that only a callback can lex.
const MAY_LACK_EDITS: [(&str, &str); 3] =
    [("lua", "keyword as a name"), ("c", "keyword as a name"), ("lua", "unclosed comment")];

/// Each token with its text, or `None` for a lexical error.
macro_rules! tokens {
    ($token:ty) => {
        |text: &str| {
            let tokens = <$token>::lexer(text.as_ref()).spanned();
            tokens.map(|(token, span)| Some(format!("{:?} {}", token.ok()?, &text[span]))).collect()
        }
    };
}

fn check<P: Grammar>(
    language: &str,
    errors_of: fn(&str) -> Vec<ParseError<P>>,
    tokens: fn(&str) -> Vec<Option<String>>,
) {
    let all: Vec<Value> = serde_json::from_str(include_str!("cases/mistakes.json")).unwrap();
    let cases: Vec<_> = all.iter().filter(|case| case["language"] == language).collect();
    assert!(!cases.is_empty());

    let mut reports = Vec::new();
    for case in cases {
        let [kind, text, corrected] =
            ["kind", "text", "corrected"].map(|key| case[key].as_str().unwrap());
        assert!(errors_of(corrected).is_empty(), "{corrected}");
        let errors = errors_of(text);
        let mended = String::from_utf8(fixed(text.as_bytes(), &errors)).unwrap();
        let fault = match &errors[..] {
            [error] if !lines_shown(text, error).iter().any(|line| case["line"] == *line) => {
                format!("nothing is on line {}", case["line"])
            }
            [error] if error.edits().next().is_none() => {
                if MAY_LACK_EDITS.contains(&(language, kind)) {
                    continue;
                }
                "no edits".into()
            }
            [_] if tokens(&mended) == tokens(corrected) => continue,
            // That case makes its mistake twice.
            [_, _] if kind == "wrong quotes" && mended == corrected => continue,
            [_] => format!("the edits give {mended:?}"),
            _ => format!("{} errors", errors.len()),
        };
        reports.push(format!("{kind}, in {text:?}: {fault}"));
        reports.extend(errors.iter().map(|error| format!("{}\n", error.render(language, text))));
    }
    assert!(reports.is_empty(), "{}", reports.join("\n"));
}

fn lines_shown<P: Grammar>(text: &str, error: &ParseError<P>) -> Vec<usize> {
    let edits = error.edits().map(|edit| edit.span());
    edits.chain([error.span()]).chain(error.opener()).map(|span| line(text, span.start)).collect()
}

#[test]
fn in_lua() {
    let errors = |text: &str| lua::parse(text.as_bytes(), &Bump::new()).err().unwrap_or_default();
    check("lua", errors, tokens!(lua::Token));
}

#[test]
fn in_c() {
    check("c", |text| c11::parse(text).err().unwrap_or_default(), tokens!(c11::Token));
}

#[test]
fn in_json() {
    check("json", |text| json::parse(text).err().unwrap_or_default(), tokens!(json::Token));
}
