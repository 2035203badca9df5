//! The example languages, and the programs that run them.

mod arrows;
mod c11;
mod calc;
mod infer;
mod js;
mod json;
mod lua;
mod lua_server;
mod minijava;
mod mistakes;
mod programs;
mod python;
mod straight_line;

use tablature::{ErrorKind, Grammar, ParseError};

/// Far more levels than a recursive walk could take on a test's stack.
const LONG: usize = 50_000;

/// Checks each case of a file from `cases/`, with LF and with CRLF.
fn check_cases(cases: &str, is_valid: impl Fn(&str) -> bool) {
    let cases = cases.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let is_wrong = |case: &&str| {
        let texts = ["\n", "\r\n"].map(|line_end| case[2..].replace('⏎', line_end));
        texts.iter().any(|text| is_valid(text) != case.starts_with('+'))
    };
    let wrong: Vec<_> = cases.filter(is_wrong).collect();
    assert!(wrong.is_empty(), "misjudged:\n{}", wrong.join("\n"));
}

/// The text at each error.
fn culprits<'s, P: Grammar>(source: &'s str, errors: &[ParseError<P>]) -> Vec<&'s str> {
    errors.iter().map(|error| &source[error.span()]).collect()
}

/// The line of an offset, from 1.
fn line(source: &str, offset: usize) -> usize {
    source[..offset].matches('\n').count() + 1
}

/// The line on which each error starts.
fn lines<P: Grammar>(source: &str, errors: &[ParseError<P>]) -> Vec<usize> {
    errors.iter().map(|error| line(source, error.span().start)).collect()
}

fn kinds<P: Grammar>(errors: &[ParseError<P>]) -> Vec<ErrorKind> {
    errors.iter().map(ParseError::kind).collect()
}
