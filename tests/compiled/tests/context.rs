//! Compiled parsers with flags, `!x`, gaps, `relex` and `insert` do what the plain reference does.

// Random declarations often have no effect, and such warnings arrive as deprecations.
#![allow(deprecated)]

use tablature::{Grammar, ParseError, Push};
use tablature_tests::contextual::{Kind, Outcome, Reference, Sample};
use tablature_tests::promises::{Promises, Ways};
use tablature_tests::random::Random;

struct Compiled {
    with_lexer: fn(&str) -> [Outcome; 3],
    without_lexer: fn(&str) -> [Outcome; 2],
    ways: Ways,
}

macro_rules! compiled {
    ($parser:ident) => {
        Compiled {
            with_lexer: |text| {
                let mut first = None;
                let _ = $parser::r0().recover(|error| _ = first.get_or_insert(error)).parse(text);
                let traced = $parser::r0().trace(drop).parse(text);
                [$parser::r0().parse(text), traced, first.map_or(Ok(()), Err)].map(outcome)
            },
            without_lexer: |text| {
                let given = $parser::r0().parse_tokens(text, Token::lexer(text).spanned());
                [given, push(text, &mut $parser::r0().push(text))].map(outcome)
            },
            ways: tablature_tests::ways!($parser::r0()),
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/context.rs"));

fn outcome<G: Grammar>(result: Result<(), ParseError<G>>) -> Outcome {
    result.map_err(|error| {
        let names: Vec<_> = error.expected().map(|it| it.variant().unwrap_or("End")).collect();
        let kinds = Kind::ALL.into_iter().filter(|kind| names.contains(&&*format!("{kind:?}")));
        (error.span().start, kinds.collect())
    })
}

fn push<G: Grammar>(text: &str, parser: &mut dyn Push<G, Token, ()>) -> Result<(), ParseError<G>> {
    for (token, span) in Token::lexer(text).spanned() {
        let token = token.unwrap();
        let before = format!("{:?}", parser.expected());
        let (is_accepted, fed) = (parser.accepts(&token, span), parser.feed(token, span));
        assert_eq!(is_accepted, fed.is_ok(), "{text:?} at {span:?}");
        assert!(
            is_accepted || format!("{:?}", parser.expected()) == before,
            "{text:?} at {span:?}"
        );
        fed?;
    }
    parser.finish()
}

#[test]
fn every_way_to_run_agrees_with_the_reference() {
    let (random, mut promises, mut counts) = (&mut Random::new(3), Promises::default(), [0, 0]);
    for (seed, parser) in all_parsers() {
        let sample = Sample::new(seed);
        let Some(reference) = Reference::new(&sample) else { continue };
        promises.grammar = sample.source("P");
        for _ in 0..60 {
            let text = &reference.text(random);
            if let Some(wanted) = reference.parse(text, true) {
                let found = (parser.with_lexer)(text);
                let holds = found.iter().all(|it| *it == wanted);
                promises.claim(
                    "a text is read as by the reference",
                    text,
                    holds,
                    &(found, &wanted),
                );
                counts[usize::from(wanted.is_ok())] += 1;
            }
            if let Some(wanted) = reference.parse(text, false) {
                let found = (parser.without_lexer)(text);
                let holds = found.iter().all(|it| *it == wanted);
                promises.claim(
                    "tokens are read as by the reference",
                    text,
                    holds,
                    &(found, wanted),
                );
            }
            promises.of_any_text(&parser.ways, text);
            // Advice keeps words apart, and finishes a text before the blanks at its end.
            if !promises.grammar.contains("adjacent") {
                promises.of_advice(&parser.ways, text.trim_end());
            }
        }
    }
    promises.assert_kept();
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}
