//! However the bytes are cut, random lexers give what they give for the whole text.
//!
//! Set `TABLATURE_ROUNDS` to try more of them.

use tablature::{LexError, Lines, Position, Span};
use tablature_codegen::lexer::analyse;
use tablature_interpreter::Interpreter;
use tablature_tests::random::Random;

use crate::reference::generate::{Features, Generator};
use crate::reference::without;

/// A kind, or an error with its message, whether it is incomplete, and its place.
type Item = (Result<usize, (String, bool, Option<Position>)>, Span);

fn interpreted(declaration: &str) -> Interpreter {
    Interpreter::new(&analyse(&syn::parse_str(declaration).unwrap()).0).unwrap()
}

fn item((kind, span): (Result<usize, LexError>, Span), lines: Option<&Lines>) -> Item {
    let flaw = |error: LexError| {
        assert_eq!(error.span(), span);
        let position = lines.map(|it| it.position(span.start)).or(error.position());
        (error.to_string(), error.is_incomplete(), position)
    };
    (kind.map_err(flaw), span)
}

fn whole(lexer: Interpreter, text: &[u8]) -> Vec<Item> {
    let lines = Lines::new(text);
    lexer.tokens(text).unwrap().map(|it| item(it, Some(&lines))).collect()
}

/// The items, and the steps that they took.
fn fed<'a>(
    lexer: Interpreter,
    pieces: impl IntoIterator<Item = &'a [u8]>,
    limit: usize,
) -> (Vec<Item>, usize) {
    let mut chunks = lexer.chunks(limit);
    let items = pieces.into_iter().map(Some).chain([None]).flat_map(|it| chunks.feed(it));
    (items.map(|it| item(it, None)).collect(), chunks.steps())
}

/// Byte by byte, at random, and for a short text in two at every place.
fn cuts<'a>(text: &'a [u8], random: &mut Random) -> Vec<Vec<&'a [u8]>> {
    let mut cuts = vec![vec![text], text.chunks(1).collect()];
    for longest in [3, 20, 200] {
        let mut rest = text;
        let piece = || {
            rest.split_off(..random.below(longest + 1).min(rest.len()))
                .filter(|it| it.len() + rest.len() > 0)
        };
        cuts.push(std::iter::from_fn(piece).collect());
    }
    cuts.extend(
        (1..text.len()).filter(|_| text.len() < 40).map(|at| vec![&text[..at], &text[at..]]),
    );
    cuts
}

/// Gives the number of tokens.
fn check(lexer: Interpreter, text: &[u8], random: &mut Random, context: &str) -> usize {
    let expected = whole(lexer, text);
    for pieces in cuts(text, random) {
        assert_eq!(fed(lexer, pieces.clone(), usize::MAX).0, expected, "{pieces:?}, {context}");
    }
    // With a limit and broken UTF-8 there is no whole text to ask, but the cuts must still agree.
    let (mut text, limit) = (text.to_vec(), random.between(1, 30));
    for _ in 0..random.below(3) {
        text.insert(random.below(text.len() + 1), *random.pick(&[0x80, 0xC3, 0xE2, 0xF0, 0xFF]));
    }
    let (at_once, lines) = (fed(lexer, [&text[..]], limit).0, Lines::new(&text));
    for (kind, span) in &at_once {
        match kind {
            Ok(_) => assert!(span.len() <= limit || context.contains("layout")),
            Err(flaw) => {
                assert_eq!(flaw.2, Some(lines.position(span.start)), "{text:?}, {context}")
            }
        }
    }
    for pieces in cuts(&text, random).into_iter().take(5) {
        assert_eq!(
            fed(lexer, pieces.clone(), limit).0,
            at_once,
            "{pieces:?} up to {limit}, {context}"
        );
    }
    expected.iter().filter(|item| item.0.is_ok()).count()
}

fn check_series(series: u64, features: Features) {
    let rounds = std::env::var("TABLATURE_ROUNDS").map_or(30, |rounds| rounds.parse().unwrap());
    let mut tokens = 0;
    for seed in (series << 32..).take(rounds) {
        let (mut generator, mut random) = (Generator::new(seed, features), Random::new(seed));
        let written = generator.specification();
        let valid = without(&written, "empty string").and_then(|it| without(&it, "can never win"));
        let Some(valid) = valid else { continue };
        let (lexer, context) =
            (interpreted(&valid.to_string()), format!("seed {seed}, of\n{valid}"));
        // The longer texts outlast the buffer.
        for parts in [1, 1, 1, 2, 4, 12] {
            let mut text: Vec<_> = (0..parts).flat_map(|_| generator.input(&written)).collect();
            if !valid.reads_bytes && random.one_in(3) {
                text.insert(random.below(2) * random.below(text.len() + 1), '\u{feff}');
            }
            tokens += check(lexer, &valid.encode(&text), &mut random, &context);
        }
    }
    assert!(tokens > 20 * rounds, "only {tokens} tokens were compared");
}

#[test]
fn keywords_in_modes() {
    check_series(0, Features { keywords: true, modes: true, ..Features::default() });
}

#[test]
fn anchors_and_contexts() {
    check_series(1, Features { anchors: true, conditions: true, ..Features::default() });
}

#[test]
fn backing_up() {
    check_series(2, Features { backing_up: true, conditions: true, ..Features::default() });
}

#[test]
fn everything_together() {
    let all = Features {
        modes: true,
        anchors: true,
        conditions: true,
        keywords: true,
        backing_up: false,
    };
    check_series(3, all);
}

#[test]
fn layout() {
    let words = [
        "a", "é", "\n", "\r\n", "\n  ", "\n    ", "\n\t", " ", "(", ")", "#c", "{\n}", "\\\n", "'",
        "?", ";",
    ];
    let mut random = Random::new(17);
    for options in ["", ", ignore = [Comment], strict_tabs"] {
        let declaration = format!(
            r##"#[mode(Text)] #[skip(r"[ \t]+|\\\n|\{{[^}}]*\}}")]
            #[layout(newline = Eol, indent = In, dedent = Out, open = ["("], close = [")"]{options})]
            enum T {{
                #[regex(r"\r?\n|;")] Eol, #[external] In, #[external] Out,
                #[token("(")] Open, #[token(")")] Close, #[regex("#.*")] Comment,
                #[regex(r"\p{{L}}+")] #[regex("[^']+", mode = Text)] Word,
                #[token("'", push = Text)] #[token("'", mode = Text, pop)] Quote,
            }}"##
        );
        let lexer = interpreted(&declaration);
        for length in 0..150 {
            let mark = if random.one_in(4) { "\u{feff}" } else { "" };
            let text: String =
                [mark].into_iter().chain((0..length).map(|_| *random.pick(&words))).collect();
            check(lexer, text.as_bytes(), &mut random, &declaration);
        }
    }
}

#[test]
fn bytes_one_by_one_take_linear_time() {
    for (declaration, [head, piece, tail]) in [
        (r#"enum T { #[regex("'[^']*'")] A }"#, ["'", "é", "'"]),
        (
            r#"#[skip(r"/\*(?s:.)*?\*/| ")] enum T { #[token("/")] A, #[token("*")] B }"#,
            ["", "/* ", ""],
        ),
        (r#"enum T { #[regex("[xz]")] A, #[regex("(xx)+y")] B }"#, ["", "x", "z"]),
        (
            r#"#[skip(" +")] enum T { #[token("f", followed_by = r" *\(")] A, #[regex("[f(]")] B }"#,
            ["f", " ", "("],
        ),
        (r#"#[skip(" ")] enum T { #[token("a")] A }"#, ["", " ", "a"]),
    ] {
        let lexer = interpreted(declaration);
        for size in [1, 1000] {
            let steps = |copies| {
                let text = [head, &piece.repeat(copies), tail].concat().into_bytes();
                let (items, steps) = fed(lexer, text.chunks(size), usize::MAX);
                assert_eq!(items, whole(lexer, &text));
                steps
            };
            let (small, large) = (steps(2_000), steps(20_000));
            assert!(large < 12 * small, "{small} steps, then {large}, for {declaration}");
        }
    }
}
