//! The generated parsers, behind plain functions.

// Random declarations often settle nothing, and such warnings arrive as deprecations.
#![allow(deprecated)]

use tablature::{Grammar, ParseError, Push};
use tablature_tests::bnf::interpret::Outcome;
use tablature_tests::promises::Ways;

pub struct Compiled {
    pub parse: fn(&str) -> Outcome,
    pub push: fn(&str) -> Outcome,
    /// Also counts the reductions.
    pub trace: fn(&str) -> (Outcome, usize),
    pub recover: fn(&str) -> (Option<String>, Vec<Outcome>),
    pub ways: Ways,
}

macro_rules! compiled {
    ($parser:ident) => {
        Compiled {
            parse: |text| outcome(text, $parser::r0().parse(text)),
            push: |text| push(text, &mut $parser::r0().push(text)),
            trace: |text| {
                let mut reductions = 0;
                let result = $parser::r0()
                    .trace(|step| reductions += usize::from(!step.is_shift()))
                    .parse(text);
                (outcome(text, result), reductions)
            },
            recover: |text| {
                let mut errors = Vec::new();
                let result = $parser::r0()
                    .recover(|error| errors.push(outcome(text, Err(error))))
                    .parse(text);
                (result.ok(), errors)
            },
            ways: tablature_tests::ways!($parser::r0()),
        }
    };
}

// Declares `all_parsers`, which gives them in the order of the corpus.
include!(concat!(env!("OUT_DIR"), "/parsers.rs"));

fn node(rule: &str, children: &[&str]) -> String {
    format!("({})", [&[rule], children].concat().join(" "))
}

fn outcome<G: Grammar>(text: &str, result: Result<String, ParseError<G>>) -> Outcome {
    match result {
        Ok(tree) => Outcome::Tree(tree),
        Err(error) => Outcome::Error {
            at: text[..error.span().start].split_whitespace().count(),
            expected: error
                .expected()
                .map(|token| token.literal().unwrap_or("$end").into())
                .collect(),
        },
    }
}

fn push<G: Grammar>(text: &str, parser: &mut dyn Push<G, Token, String>) -> Outcome {
    let fed = Token::lexer(text).spanned().try_for_each(|(token, span)| {
        let is_expected = parser.expected().any(|expected| expected.literal() == Some(&text[span]));
        let fed = parser.feed(token.unwrap(), span);
        assert_eq!(fed.is_ok(), is_expected);
        fed
    });
    outcome(text, fed.and_then(|()| parser.finish()))
}
