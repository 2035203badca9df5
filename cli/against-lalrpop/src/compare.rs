//! Runs two parsers on generated sentences, and on damaged copies.
//!
//! The import guides the search, as LALRPOP's lexer is slow to start. Some of the texts that it
//! refuses on the way are compared too, so a sentence that it lacks still shows.

use std::collections::BTreeSet;
use std::fmt::{Debug, Display};

use lalrpop_util::ParseError as Theirs;
use tablature::{ErrorKind, Grammar, ParseError};

use crate::random::Random;

const MOST_WALKS: usize = 1_500;
const ENOUGH_TEXTS: usize = 1_500;

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Value(String),
    /// The text ends too soon. LALRPOP places that after the last token, and Tablature at the end.
    Incomplete,
    Syntax(usize),
    Lexical(usize),
    Failed(String),
}

pub fn theirs<T>(result: Result<impl Debug, Theirs<usize, T, impl Display>>) -> Outcome {
    match result {
        Ok(value) => Outcome::Value(format!("{value:?}")),
        Err(Theirs::UnrecognizedEof { .. }) => Outcome::Incomplete,
        Err(Theirs::UnrecognizedToken { token, .. } | Theirs::ExtraToken { token }) => {
            Outcome::Syntax(token.0)
        }
        Err(Theirs::InvalidToken { location }) => Outcome::Lexical(location),
        Err(Theirs::User { error }) => Outcome::Failed(error.to_string()),
    }
}

pub fn ours(result: Result<impl Debug, ParseError<impl Grammar>>) -> Outcome {
    let error = match result {
        Ok(value) => return Outcome::Value(format!("{value:?}")),
        Err(error) => error,
    };
    match error.kind() {
        ErrorKind::Syntax if error.found().unwrap().is_end() => Outcome::Incomplete,
        ErrorKind::Syntax => Outcome::Syntax(error.span().start),
        ErrorKind::Lexical if error.lex_error().unwrap().user_error().is_none() => {
            Outcome::Lexical(error.span().start)
        }
        _ => Outcome::Failed(error.to_string()),
    }
}

/// `words` has a `|` between two.
pub fn compare(
    name: &str,
    words: &str,
    theirs: impl Fn(&str) -> Outcome,
    ours: impl Fn(&str) -> Outcome,
) {
    let words: Vec<_> = words.split('|').collect();
    let (mut random, mut texts) = (Random(1), BTreeSet::new());
    for _ in 0..MOST_WALKS {
        if texts.len() >= ENOUGH_TEXTS {
            break;
        }
        let mut text = String::new();
        for _ in 0..3 * words.len().min(40) {
            let blanks = ["", " ", " ", "  ", "\n "][random.below(5)];
            let longer = format!("{text}{blanks}{}", words[random.below(words.len())]);
            match ours(&longer) {
                Outcome::Incomplete => text = longer,
                Outcome::Failed(_) => drop(texts.insert(longer)),
                Outcome::Value(_) => {
                    texts.extend([damaged(&longer, &words, &mut random), format!("{longer} ")]);
                    text = longer;
                }
                _ => texts.extend((random.below(8) == 0).then_some(longer)),
            }
        }
        texts.insert(text);
    }
    let mut valid = 0;
    for text in &texts {
        let (expected, found) = (theirs(text), ours(text));
        valid += usize::from(matches!(expected, Outcome::Value(_)));
        // An action may run before the next token is looked at, and so fail ahead of that token's error.
        let fails_sooner = matches!(found, Outcome::Failed(_))
            && match expected {
                Outcome::Syntax(at) | Outcome::Lexical(at) => ours(&text[..at]) == found,
                _ => expected == Outcome::Incomplete,
            };
        assert!(
            expected == found || fails_sooner,
            "{text:?}\nLALRPOP:   {expected:?}\nTablature: {found:?}"
        );
    }
    let invalid = texts.len() - valid;
    println!("{name}: {valid} valid and {invalid} invalid texts");
    assert!(valid >= 100 && invalid >= 100, "too few to tell");
}

fn damaged(text: &str, words: &[&str], random: &mut Random) -> String {
    let places: Vec<_> = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
    let first = random.below(places.len());
    let last = (first + random.below(3)).min(places.len() - 1);
    let filling = ["", "§", words[random.below(words.len())]][random.below(3)];
    format!("{}{filling}{}", &text[..places[first]], &text[places[last]..])
}
