//! The real scanner, fast paths and all, against the plain matcher, on random lexers.
//!
//! Set `TABLATURE_ROUNDS` to try more of them.

use crate::reference::generate::{Features, Generator};
use crate::reference::{Change, Specification, without};
use crate::support::{Interpreted, Item};

#[test]
fn plain_patterns() {
    check(0, Features::default());
}

#[test]
fn keywords() {
    check(1, Features { keywords: true, ..Features::default() });
}

#[test]
fn contexts_except_and_lazy_repeats() {
    check(2, Features { conditions: true, ..Features::default() });
}

#[test]
fn anchors() {
    check(3, Features { anchors: true, ..Features::default() });
}

#[test]
fn keywords_in_modes() {
    check(4, Features { keywords: true, modes: true, ..Features::default() });
}

#[test]
fn keywords_between_anchors() {
    check(7, Features { keywords: true, anchors: true, ..Features::default() });
}

#[test]
fn keywords_beside_contexts() {
    check(8, Features { keywords: true, conditions: true, ..Features::default() });
}

#[test]
fn everything_together() {
    check(
        5,
        Features {
            modes: true,
            anchors: true,
            conditions: true,
            keywords: true,
            backing_up: false,
        },
    );
}

#[test]
fn backing_up() {
    check(6, Features { backing_up: true, conditions: true, ..Features::default() });
}

fn check(series: u64, features: Features) {
    let rounds = std::env::var("TABLATURE_ROUNDS").map_or(50, |rounds| rounds.parse().unwrap());
    let mut tokens = 0;
    for seed in (series << 32..).take(rounds) {
        let mut generator = Generator::new(seed, features);
        let written = generator.specification();
        let Some(valid) = without(&written, "empty string") else { continue };
        // The matcher keeps the rules that are said never to win, and so checks that too.
        let Some(accepted) = without(&valid, "can never win") else { continue };
        let lexer = Interpreted::new(&accepted.to_string());
        for _ in 0..12 {
            let text = generator.input(&written);
            let actual = lexer.items(valid.encode(&text));
            let expected = expected(&valid, &accepted, &text, &actual);
            assert_eq!(
                actual,
                expected,
                "seed {seed}, on {:?}, of\n{valid}",
                String::from_iter(&text)
            );
            tokens += actual.iter().filter(|item| item.0 != "ERROR").count();
        }
    }
    assert!(tokens > 20 * rounds, "only {tokens} tokens were compared");
}

/// What the matcher finds. Where it cannot tell how far an error reaches, it follows `actual`.
fn expected(
    all: &Specification,
    accepted: &Specification,
    text: &[char],
    actual: &[Item],
) -> Vec<Item> {
    let offset = |at: usize| all.encode(&text[..at]).len();
    let (mut items, mut at, mut mode) = (Vec::new(), 0, 0);
    let mut pushed = Vec::new();
    while at < text.len() {
        let start = at;
        let Some((rule, end)) = all.winner(mode, text, at) else {
            let actual_end = actual.get(items.len()).map_or(0, |item| item.2);
            let goes_on = |end| {
                accepted.could_begin(mode, &text[..end], start).unwrap_or(offset(end) <= actual_end)
            };
            at = (start + 1..=text.len())
                .take_while(|&end| goes_on(end))
                .last()
                .unwrap_or(start + 1);
            items.push(("ERROR".into(), offset(start), offset(at)));
            continue;
        };
        at = end;
        items.extend(rule.name.clone().map(|name| (name, offset(start), offset(end))));
        match rule.change {
            Some(Change::Push(next)) => {
                pushed.push((std::mem::replace(&mut mode, next), start, end))
            }
            Some(Change::Pop) => mode = pushed.pop().map_or(mode, |(mode, ..)| mode),
            Some(Change::Switch(next)) => mode = next,
            None => {}
        }
    }
    items.extend(
        pushed.first().map(|&(_, start, end)| ("ERROR".into(), offset(start), offset(end))),
    );
    items
}
