//! What each way of writing costs. It builds no peer, so it is quick.

use race::{Inputs, Race, best_times};
use support::{kind, mix, record};

include!("../../contenders/tablature/src/tokens.rs");

/// Gives a checksum of a valid text.
type Job = fn(&str) -> u64;

macro_rules! lexers {
    ($($name:ident: $file:literal $(, $before:ident)?;)*) => {$(
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", $file, ".rs"));

            pub fn run(text: &str) -> u64 {
                let (mut lexer, mut sum) = (Token::lexer(text), 0);
                while $(lexer.$before().is_some() &&)? let Some(token) = lexer.next() {
                    let token = token.unwrap();
                    let place = lexer.span().end + token.text(&lexer).len();
                    sum = super::mix(sum, super::kind(&token) + place as u64);
                }
                sum
            }
        }
    )*};
}

macro_rules! grammars {
    ($($name:ident),*) => {$(
        mod $name {
            use support::{binary, mix};

            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));

            pub fn run(text: &str) -> u64 {
                Parser::start().parse(text).unwrap()
            }
        }
    )*};
}

lexers! {
    plain: "plain";
    peek: "plain", peek;
    unicode: "unicode";
    context: "context";
    boundary: "boundary";
    case: "case";
    long: "long";
    mode: "mode";
    anchor: "anchor";
}
grammars!(small, braces, large);

/// The text with each name changed, so that every lexer here gives the same tokens.
fn with_names(text: &str, change: impl Fn(&str) -> String) -> String {
    let (mut changed, mut done) = (String::new(), 0);
    for (token, span) in plain::Token::lexer(text).spanned() {
        if let Ok(plain::Token::Name(name)) = token {
            changed += &text[done..span.start];
            changed += &change(name);
            done = span.end;
        }
    }
    changed + &text[done..]
}

/// Each letter as one of the 26 that begin at `first`.
fn in_script(name: &str, first: char) -> String {
    let letter = |it: char| match it.to_ascii_lowercase() {
        lower @ 'a'..='z' => char::from_u32(first as u32 + (lower as u32 - 'a' as u32)).unwrap(),
        _ => it,
    };
    name.chars().map(letter).collect()
}

fn compare(race: &Race, row: &str, jobs: [(Job, &str); 2]) {
    let row = format!("cliffs/{row}");
    if race.is_chosen(&row) {
        let [(without, text), (with, own_text)] = jobs;
        assert!(text != own_text || without(text) == with(text), "{row}: the results differ");
        let times = best_times(2, |index| jobs[index].0(jobs[index].1));
        record(&row, "without", times[0]);
        record(&row, "with", times[1]);
    }
}

fn main() {
    let race = Race::from_arguments();
    let c = &with_names(race.inputs().bare_sqlite()[0].text(), |name| {
        let is_free = matches!(case::Token::lexer(name).next(), Some(Ok(case::Token::Name(_))))
            && matches!(long::Token::lexer(name).next(), Some(Ok(long::Token::Name(_))));
        if is_free { name.into() } else { format!("{name}_") }
    });
    let lexers: [(&str, Job); 7] = [
        ("peek", peek::run),
        ("context", context::run),
        ("boundary", boundary::run),
        ("case", case::run),
        ("long", long::run),
        ("mode", mode::run),
        ("anchor", anchor::run),
    ];
    for (row, job) in lexers {
        compare(&race, row, [(plain::run, c), (job, c)]);
    }
    for (row, first) in [("cyrillic", 'а'), ("katakana", 'ア')] {
        let other = with_names(c, |name| in_script(name, first));
        compare(&race, row, [(unicode::run, c), (unicode::run, &other)]);
    }
    let program = Inputs::layered(race.inputs()).remove(0);
    for (row, job) in [("braces", braces::run as Job), ("large", large::run)] {
        compare(&race, row, [(small::run, program.text()), (job, program.text())]);
    }
}
