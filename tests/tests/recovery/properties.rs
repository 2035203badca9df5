//! What `errors` and `recover` promise, on seeded texts.

use std::collections::BTreeSet;

use tablature_tests::bnf::Bnf;
use tablature_tests::damage::damage;
use tablature_tests::promises::{Promises, Ways};
use tablature_tests::random::Random;
use tablature_tests::ways;

use crate::languages::texts::{Sort, Texts};
use crate::languages::token::Token;
use crate::languages::{contextual, guarded, layers, resuming, soft};
use crate::scripts::{self, BLOCKS, BRACES, calls_during, valid_text};

const TEXTS: usize = 120;

/// Which texts a grammar can finish without a token that lacks a placeholder.
#[derive(PartialEq)]
enum Finishes {
    Any,
    Cut,
    Some,
}

fn check_language(ways: &Ways, texts: &Texts, finishes: Finishes) {
    let mut promises = Promises::default();
    for (sort, text) in &texts.take(TEXTS) {
        promises.of_any_text(ways, text);
        // A guard looks ahead for a `!`, and nothing can foresee what an edit does to its answer.
        if finishes != Finishes::Some || !text.contains('!') {
            promises.of_advice(ways, text);
        }
        if finishes == Finishes::Any {
            promises.of_placeholders(ways, text);
        }
        if *sort == Sort::Valid {
            for (_, span) in Token::lexer(text).spanned() {
                promises.of_a_cut_between_tokens(ways, &text[..span.end]);
                if finishes != Finishes::Some {
                    promises.of_placeholders(ways, &text[..span.end]);
                }
            }
        }
    }
    promises.assert_kept();
}

#[test]
fn on_layered_rules() {
    check_language(&ways!(layers::Layers::program()), &layers::TEXTS, Finishes::Any);
}

#[test]
fn on_fallback_and_split() {
    check_language(&ways!(soft::Soft::program()), &soft::TEXTS, Finishes::Cut);
}

#[test]
fn on_error_alternatives() {
    check_language(&ways!(resuming::Resuming::program()), &resuming::TEXTS, Finishes::Cut);
}

#[test]
fn on_guards() {
    check_language(&ways!(guarded::Guarded::program()), &guarded::TEXTS, Finishes::Some);
}

#[test]
fn on_guards_and_error_alternatives() {
    check_language(&ways!(guarded::GuardedResuming::program()), &guarded::TEXTS, Finishes::Some);
}

#[test]
fn on_gaps_insertions_and_flags() {
    check_language(&ways!(contextual::Contextual::program()), &contextual::TEXTS, Finishes::Any);
}

#[test]
fn on_relex() {
    check_language(
        &ways!(contextual::Relexing::program()),
        &contextual::RELEXING_TEXTS,
        Finishes::Cut,
    );
}

/// Words that change the lexer's state, are no token, or are nearly one.
const ODD_WORDS: &[&str] =
    &["' ", "\" ", "( ", ") ", "} ", "\n", "   ", "$ ", "300 ", "whiel ", "“é” ", "\u{a0}", "， "];

fn damaged(random: &mut Random, valid: &str) -> String {
    let edits = random.between(1, 3);
    if random.one_in(2) {
        return damage(random, valid, edits, ODD_WORDS);
    }
    let mut characters: Vec<char> = valid.chars().collect();
    characters.remove(random.below(characters.len()));
    characters.into_iter().collect()
}

fn check_callbacks(promises: &mut Promises, ways: &Ways, text: &str, has_extras: bool) {
    let errors = calls_during(|| drop((ways.errors)(text)));
    let recover = calls_during(|| drop((ways.recover)(text)));
    for (way, calls) in [("errors", errors), ("recover", recover)] {
        let holds = calls.iter().collect::<BTreeSet<_>>().len() == calls.len();
        promises.claim(&format!("`{way}` runs no callback twice"), text, holds, &calls);
        let holds = !has_extras || calls.is_sorted_by_key(|(start, ..)| start);
        promises.claim(&format!("`{way}` runs callbacks in order"), text, holds, &calls);
    }
}

fn check_script(ways: &Ways, bnf: &str, token_ends: fn(&str) -> Vec<usize>, has_extras: bool) {
    let (bnf, random, mut promises) = (Bnf::new(bnf), &mut Random::new(12), Promises::default());
    for round in 0..TEXTS {
        let valid = valid_text(random, &bnf);
        let calls = calls_during(|| assert_eq!((ways.parse)(&valid), Ok(()), "{valid}"));
        assert!(!calls.is_empty(), "{valid}");

        for text in [&valid, &damaged(random, &valid), &damaged(random, &valid)] {
            promises.of_any_text(ways, text);
            promises.of_advice(ways, text);
            promises.of_placeholders(ways, text);
            check_callbacks(&mut promises, ways, text, has_extras);
        }
        // Each text has many beginnings.
        if round % 10 == 0 {
            for (end, _) in valid.char_indices() {
                promises.of_placeholders(ways, &valid[..end]);
                check_callbacks(&mut promises, ways, &valid[..end], has_extras);
            }
            for end in token_ends(&valid) {
                promises.of_a_cut_between_tokens(ways, &valid[..end]);
            }
        }
    }
    promises.assert_kept();
}

macro_rules! check_script {
    ($language:ident, $bnf:expr, has_extras = $has_extras:expr) => {{
        use scripts::$language::{Script, Token};
        let ends = |text: &str| Token::lexer(text).spanned().map(|(_, span)| span.end).collect();
        check_script(&ways!(Script::program()), $bnf, ends, $has_extras);
    }};
}

#[test]
fn on_layout() {
    check_script!(blocks, BLOCKS, has_extras = false);
}

#[test]
fn on_layout_with_extras() {
    check_script!(blocks_with_extras, BLOCKS, has_extras = true);
}

#[test]
fn on_nested_modes() {
    check_script!(braces, BRACES, has_extras = false);
}

#[test]
fn on_nested_modes_with_extras() {
    check_script!(braces_with_extras, BRACES, has_extras = true);
}
