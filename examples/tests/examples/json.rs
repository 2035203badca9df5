use std::fs;
use std::path::Path;

use tablature::ErrorKind;
use tablature_examples::json::{Value, parse};
use tablature_tests::skip;

use crate::{LONG, culprits, kinds, lines};

#[test]
fn values_are_built() {
    let items = vec![Value::Null, Value::Bool(true), Value::Number(-150.0)];
    let members = vec![
        ("a".into(), Value::Array(items)),
        ("b\n".into(), Value::String("é😀\u{fffd}".into())),
    ];
    let source = r#"{"a": [null, true, -1.5e2], "b\n": "\u00e9\ud83d\ude00\ud83d"}"#;
    assert_eq!(parse(source).unwrap(), Value::Object(members));
}

#[test]
fn each_mistake_is_one_error() {
    let source = include_str!("../../samples/broken.json");
    assert_eq!(lines(source, &parse(source).unwrap_err()), [2, 3, 4]);
}

#[test]
fn near_misses_are_whole_lexical_errors() {
    let source = r#"{key: 01, "b": [NaN, 'c', 1., "C:\windows"]}"#;
    let errors = parse(source).unwrap_err();
    assert_eq!(kinds(&errors), [ErrorKind::Lexical; 6]);
    assert_eq!(culprits(source, &errors), ["key", "01", "NaN", "'c'", "1.", r#""C:\windows""#]);
}

#[test]
fn a_slip_after_a_near_miss_is_still_reported() {
    let errors = parse("[NaN, NaN, 1, 2, 3 4]").unwrap_err();
    assert_eq!(kinds(&errors), [ErrorKind::Lexical, ErrorKind::Lexical, ErrorKind::Syntax]);
}

#[test]
fn comments_are_named() {
    let errors = parse("[1, // a\n2 /* b\n*/]").unwrap_err();
    let messages: Vec<_> = errors.iter().map(ToString::to_string).collect();
    assert_eq!(messages, ["JSON has no comments"; 2]);
}

#[test]
fn depth_cannot_overflow_the_stack() {
    let nest = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert_eq!(parse(&nest(9000)).unwrap().count(), 9000);
    assert_eq!(kinds(&parse(&nest(LONG)).unwrap_err()), [ErrorKind::TooDeep]);
}

#[test]
fn json_test_suite() {
    let suite = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data/json/test_parsing");
    let Ok(entries) = fs::read_dir(&suite) else {
        return skip::because(format_args!("JSONTestSuite is not in {}", suite.display()));
    };
    let (mut accepted, mut rejected) = (0, 0);
    for entry in entries.map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        let bytes = fs::read(entry.path()).unwrap();
        let is_valid = str::from_utf8(&bytes).is_ok_and(|source| parse(source).is_ok());
        match (&name[..2], is_valid) {
            ("y_", true) => accepted += 1,
            ("n_", false) => rejected += 1,
            ("y_" | "n_", _) => panic!("{name} is misjudged"),
            _ => {}
        }
    }
    assert_eq!((accepted, rejected), (95, 188));
}
