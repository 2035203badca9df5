//! `parse_prefix`, held to `parse` on the text before its error.

#[allow(dead_code, reason = "other tests use the rest")]
#[path = "../../languages/mod.rs"]
mod languages;

use std::cell::RefCell;

use tablature::{ErrorKind, grammar};
use tablature_tests::random::Random;

use self::languages::{contextual, guarded, soft};

grammar! {
    #[error(&'static str)]
    pub parser Sums(log: &RefCell<Vec<u32>>);
    skip " +";
    token Number(u32) = "[0-9]+";

    pub rule sum -> u32 {
        l:sum "+" r:Number => { log.borrow_mut().push(r); l.checked_add(r).ok_or("too large")? }
        "(" sum ")",
        Number,
    }
    pub rule numbers -> Vec<u32> { Number* }
}

#[test]
fn it_stops_before_what_cannot_continue() {
    let log = RefCell::default();
    for (text, end) in [("1 + 2", 5), ("1 + 2  ", 5), ("1 + 2 3", 5), ("1+2 )", 3), ("(1+2) $", 5)]
    {
        assert_eq!(Sums::sum(&log).parse_prefix(text), Ok((3, end)), "{text}");
        assert_eq!(log.take(), [2], "{text}");
    }
    assert_eq!(Sums::numbers(&log).parse_prefix("  + 1"), Ok((vec![], 0)));
    assert_eq!(Sums::numbers(&log).parse_prefix("1 99999999999"), Ok((vec![1], 1)));
}

#[test]
fn it_never_backs_up() {
    let log = RefCell::default();
    for text in ["", "1 +", "1 + )", "1 + $", "(1 2"] {
        let error = Sums::sum(&log).parse(text).unwrap_err();
        assert_eq!(Sums::sum(&log).parse_prefix(text), Err(error), "{text}");
    }
    let error = Sums::sum(&log).parse_prefix("4294967295 + 1 )").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, (0..14).into()));
}

/// Gives whether it stopped early with a value.
macro_rules! agrees {
    ($parse:expr, $text:expr) => {{
        let (text, found): (&str, _) = ($text, $parse.parse_prefix($text));
        assert_eq!($parse.trace(drop).parse_prefix(text), found, "{text:?}");
        let whole = $parse.parse(text);
        let stop = whole.as_ref().map_or_else(|error| error.span().start, |_| text.len());
        let wanted = match $parse.parse(&text[..stop]) {
            Ok(value) => Ok((value, text[..stop].trim_end().len())),
            Err(_) => Err(whole.unwrap_err()),
        };
        assert_eq!(found, wanted, "{text:?}");
        found.is_ok() && stop < text.len()
    }};
}

#[test]
fn it_is_parse_on_the_text_before_the_error() {
    let early = [
        (soft::TEXTS.take(600).iter()).filter(|it| agrees!(soft::Soft::program(), &it.1)).count(),
        (guarded::TEXTS.take(600).iter())
            .filter(|it| agrees!(guarded::Guarded::program(), &it.1))
            .count(),
        (contextual::TEXTS.take(600).iter())
            .filter(|it| agrees!(contextual::Contextual::program(), &it.1))
            .count(),
    ];
    assert!(early.iter().all(|&count| count > 10), "{early:?}");
}

grammar! {
    pub parser Forked<'s>;
    skip " +";
    token Name(&'s str) = "[a-z]";

    pub rule file -> Vec<String> { entry* }
    rule entry -> String { #[fork] key:Name "=" values:value+ => format!("{key}{values:?}") }
    rule value -> String {
        #[fork(shift)] name:Name => name.into(),
        name:Name "<" inner:Name ">" "!" => format!("{name}<{inner}>"),
        "<" => "less".into(),
        ">" => "greater".into(),
    }
}

#[test]
fn a_fork_that_is_open_ends_with_any_reading_that_can() {
    let (mut random, mut early) = (Random::new(4), 0);
    for _ in 0..3_000 {
        let words = ["a ", "b ", "c ", "= ", "< ", "> ", "! ", "$ ", "d < e "];
        let rest: String = (0..random.below(9)).map(|_| *random.pick(&words)).collect();
        early += usize::from(agrees!(Forked::file(), &format!("k = v {rest}")));
    }
    assert!(early > 500, "{early}");
}
