//! `parse_reader` against `parse`, and what only a reader can do.

use std::io::{self, Read};
use std::ops::ControlFlow;

use tablature::{ErrorKind, Position};
use tablature_tests::damage::damage;
use tablature_tests::random::Random;

use crate::languages::{Outline, Script, check_outline, check_script, pieces};

const STATEMENTS: [&str; 12] = [
    "let a = b / 2 ;",
    "LET é = /x y/ / c\n",
    "( LeT )\n",
    "a < b < c >> ( 1 ) ;",
    "a < b < c >> 7\n",
    "union u // c\n",
    "union < Kx /* \n */ a! ;",
    "{ a /* c */ > `t\r\nu` }",
    "{ ! a b ) }",
    "{ { ( /r/ ) } a\r\n b }\n",
    "a < b > ( /z/ / `` )\u{2028}",
    "                                        \n",
];
const LINES: [&str; 5] = [
    "a\n",
    "a :\n  b..\n  # c\n\n  ( c\n d ) :\n    e\n",
    "( a \\\n b ) # é\r\n",
    "a :\n\tb :\n\t\tc\n",
    "    # c\n",
];
const ODD: [&str; 9] = ["` ", "? ", "/* ", "999 ", "fail ; ", "( ", "} ", "lte ", "\n   "];
const CUTS: [&[usize]; 4] = [&[1], &[2, 0, 3], &[61], &[usize::MAX]];

fn text(random: &mut Random, pieces: &[&str], count: usize, edits: usize) -> String {
    let mut all: Vec<_> = (0..count).map(|_| *random.pick(pieces)).collect();
    all.push(pieces[0]);
    damage(random, &all.concat(), edits, &ODD)
}

fn rounds(usual: usize) -> usize {
    std::env::var("TABLATURE_ROUNDS").map_or(usual, |rounds| rounds.parse().unwrap())
}

#[test]
fn every_way_to_read_a_token() {
    let (mut random, mut errors) = (Random::new(1), 0);
    assert_eq!(check_script(&STATEMENTS.concat().replace("{ ! a b ) }", ""), &CUTS), 0);
    for round in 0..rounds(150) {
        errors += check_script(&text(&mut random, &STATEMENTS, round % 30, round % 4), &CUTS);
    }
    assert!(errors > 100, "only {errors} errors were compared");
}

#[test]
fn layout_extras_and_a_payload_with_no_placeholder() {
    let (mut random, mut errors) = (Random::new(2), 0);
    assert_eq!(check_outline(&LINES.concat(), &CUTS), 0);
    for round in 0..rounds(150) {
        errors += check_outline(&text(&mut random, &LINES, round % 30, round % 4), &CUTS);
    }
    assert!(errors > 100, "only {errors} errors were compared");
}

/// Recovery keeps 32 kB behind it, so only these see text discarded between two errors.
#[test]
fn long_texts_with_many_errors() {
    let mut random = Random::new(3);
    for _ in 0..rounds(150).div_ceil(150) {
        let mut long = |pieces: &[&str]| -> String {
            let part = |random: &mut Random| {
                text(random, pieces, 8, 1).replace("fail", "a").replace(['`', '*'], "")
            };
            (0..150).map(|_| part(&mut random) + &" ".repeat(1000) + "\n").collect()
        };
        assert!(check_script(&long(&STATEMENTS), &[&[7], &[5000]]) > 50);
        assert!(check_outline(&long(&LINES), &[&[7], &[5000]]) > 50);
    }
}

#[test]
fn an_error_that_begins_long_ago_knows_its_place() {
    let filler = "a ;                    \n".repeat(4_000);
    for (text, kind) in [
        (format!("{filler} {{ {{ b }} {filler} fail }}"), ErrorKind::Action),
        (format!("{filler} `{filler}"), ErrorKind::Lexical),
    ] {
        let error = Script::count().parse_reader(text.as_bytes()).unwrap().unwrap_err();
        assert_eq!(
            (error.kind(), error.position()),
            (kind, Some(Position { line: 4_001, column: 2 }))
        );
        check_script(&text, &[&[4096]]);
    }
}

#[test]
fn broken_utf8_is_one_error() {
    for bytes in [&b"a ;\n`b\xFFc` ; d"[..], b"a ;\n/b\xFFc/ ; d"] {
        let mut errors = Vec::new();
        let parser =
            Script::count().recover(|it| errors.push(format!("{it} at {:?}", it.position())));
        assert_eq!(parser.parse_reader(pieces(bytes, &[1])).unwrap(), Ok(3));
        assert_eq!(errors, ["this is not valid UTF-8 at Some(Position { line: 2, column: 3 })"]);
    }
}

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::ConnectionReset.into())
    }
}

#[test]
fn a_reader_that_fails_is_not_taken_to_end() {
    for (text, expected) in
        [("", 0), ("a ; b", 0), ("( a /", 0), ("a ; /b", 0), ("a < b", 0), ("a ) b ( c", 1)]
    {
        let mut errors = 0;
        let recovered =
            Script::count().recover(|_| errors += 1).parse_reader(text.as_bytes().chain(Broken));
        assert_eq!(
            (recovered.unwrap_err().kind(), errors),
            (io::ErrorKind::ConnectionReset, expected),
            "{text}"
        );
        let plain = Script::count().parse_reader(text.as_bytes().chain(Broken));
        assert_eq!(plain.is_ok(), expected > 0, "{text}");
    }
}

#[test]
fn a_token_without_end_names_the_limit() {
    const MESSAGE: &str = "this token is too long: the limit, `max_token`, is 1000 bytes";
    for (head, column, count) in [("a ; ", 5, 1), ("a ; /", 5, 1), ("a ; /*", 5, 1), (") ; ", 5, 2)]
    {
        let endless = || head.as_bytes().chain(io::repeat(b'x'));
        let mut errors = Vec::new();
        let parser =
            Script::count().max_token(1000).recover(|error| errors.push(error.to_string()));
        let error = parser.parse_reader(endless()).unwrap().unwrap_err();
        assert_eq!(
            (&*error.to_string(), error.position()),
            (MESSAGE, Some(Position { line: 1, column }))
        );
        assert_eq!((errors.len(), &*errors[count - 1]), (count, MESSAGE), "{head}");
        let plain = Script::count().max_token(1000).parse_reader(endless()).unwrap().unwrap_err();
        assert_eq!(plain.to_string(), errors[0]);
    }
}

#[test]
fn a_handler_can_end_a_stream_that_does_not() {
    let parser = Outline::count().extras(7).try_recover(|_| ControlFlow::Break(()));
    let error =
        parser.parse_reader(b"a\n:".chain(io::repeat(b'\n')).take(1 << 17)).unwrap().unwrap_err();
    assert_eq!(error.position(), Some(Position { line: 2, column: 1 }));
}

#[test]
fn an_error_alternative_does_not_wait_for_more_input() {
    let mut errors = 0;
    let parser = Script::count().try_recover(|_| {
        errors += 1;
        if errors < 2 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert!(parser.parse_reader(b"{ ! a b } c ; { ! d }".chain(Broken)).is_ok());
    assert_eq!(errors, 2);
}
