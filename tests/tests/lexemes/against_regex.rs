//! On random patterns, each group holds what the `regex` crate captures.

use regex::Regex;
use tablature::__private::lexer::{Edge, Groups, Search, Symbols};
use tablature::Span;
use tablature_automata::lex::captures::{self, Captures};
use tablature_codegen::lexer::analyse;
use tablature_interpreter::Interpreter;
use tablature_tests::random::Random;

fn pattern(random: &mut Random, depth: usize, groups: &mut usize) -> String {
    let leaves = ["a", "a", "b", "é", "[ab]", "[^a]", "[é中]", "(?s:.)", "", "^", "$", r"(?-u:\b)"];
    let repeats = ["*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{1,2}?", "{2,}", "{0}"];
    let choice = if depth == 0 { 0 } else { random.below(9) };
    let mut part = || pattern(random, depth - 1, groups);
    match choice {
        0 => random.pick(&leaves).to_string(),
        1..=3 => part() + &part(),
        4 => format!("(?:{}|{})", part(), part()),
        5 | 6 => format!("(?:{}){}", part(), random.pick(&repeats)),
        _ => {
            let body = part();
            *groups += 1;
            format!("(?<g{groups}>{body})")
        }
    }
}

/// The values whose source `#[lexer]` writes.
fn leak(captures: &Captures) -> (Groups, Vec<Symbols>) {
    let edge = |edge| match edge {
        captures::Edge::AfterStart(bytes) => Edge::AfterStart(bytes),
        captures::Edge::BeforeEnd(bytes) => Edge::BeforeEnd(bytes),
    };
    let rule = &captures.rules[0];
    let names =
        rule.names.iter().map(|(name, it)| (&*name.clone().leak(), it.map(|it| it.map(edge))));
    let sets = captures
        .sets
        .iter()
        .map(|it| Symbols { ascii: it.ascii, ranges: it.ranges.clone().leak() });
    let (names, steps) = (Vec::from_iter(names).leak(), rule.steps.clone().leak());
    (Groups { names, steps, start: rule.start as u16 }, sets.collect())
}

#[test]
fn groups_are_those_of_the_regex_crate() {
    let rounds = std::env::var("TABLATURE_ROUNDS").map_or(50, |rounds| rounds.parse().unwrap());
    let (mut random, mut fixed, mut searched) = (Random::new(1), 0, 0);
    for _ in 0..20 * rounds {
        let pattern = format!("(?mR){}", pattern(&mut random, 4, &mut 0));
        let item = format!("enum T {{ #[regex({pattern:?}, f, captures)] A }}");
        let (lexer, _) = analyse(&syn::parse_str(&item).unwrap());
        let Some(interpreter) = Interpreter::new(&lexer) else { continue };
        let (groups, sets) = leak(&lexer.built.as_ref().unwrap().captures);
        let whole = Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap();
        for _ in 0..60 {
            let pieces = ["a", "a", "a", "b", "b", "é", "中", "\n", "\r"];
            let text: String = (0..random.between(1, 5)).map(|_| *random.pick(&pieces)).collect();
            let (input, lexeme) = (text.as_bytes(), Span::new(0, text.len()));
            let is_token = interpreter.tokens(input).unwrap().next() == Some((Ok(0), lexeme));
            let Some(expected) = whole.captures(&text) else {
                assert!(!is_token, "{pattern:?} on {text:?}");
                continue;
            };
            for &(name, edges) in groups.names {
                let search = Search { input, lexeme, reads_utf8: true, drops_bom: true };
                let (found, wanted) =
                    (search.find::<200>(&groups, &sets, name), expected.name(name));
                assert_eq!(
                    found,
                    wanted.map(|it| it.range().into()),
                    "{name} of {pattern:?} on {text:?}"
                );
                *if edges.is_some() { &mut fixed } else { &mut searched } += 1;
            }
        }
    }
    assert!(fixed > 10 * rounds && searched > 10 * rounds, "{fixed}, {searched}");
}
