//! `tablature::fail!` is `return Err(..)` at a span of the action's choice.

use std::error::Error;
use std::ops::Range;

use tablature::{ErrorKind, Span, grammar};

use crate::support::{Token, each_way};

/// The user's own, which has nothing to do with ours.
macro_rules! fail {
    ($span:expr, $error:expr) => {
        $span.len() as i64 + $error
    };
}

mod other {
    #[allow(clippy::single_component_path_imports)]
    pub(super) use fail;
}

macro_rules! ensure {
    ($holds:expr, $span:expr, $error:expr) => {
        if !$holds {
            tablature::fail!($span, $error);
        }
    };
}

grammar! {
    #[error(&'static str)]
    parser Checks<'s> for Token<'s>;

    fallback "else" => Number(tablature::fail!(span!().start..span!().start + 1, "payload"));
    reclassify name:Name => Number(0) if {
        ensure!(*name != "bad", span!().end - 1..span!().end, "guard");
        false
    };

    pub rule checks -> i64 { all:check+ => all.iter().sum() }
    rule check -> i64 {
        "let" name:Name ";" => tablature::fail!(span!(name), "final",),
        "(" n:Number { ensure!(*n != 0, span!(n), "mid-rule"); } ")" => n,
        "{" n:negative? "}" => n.filter(|&n| n != -1).ok_or("host")?,
        "+" n:Number => fail!(span!(n), 10) + other::fail!(span!(n), 100) + n,
        "*" n:Number => tablature::fail!(span!(n), n.checked_div(0).map(|_| "").ok_or("first")?),
        "!" n:Number => {
            let attempt = || -> Result<i64, &str> { ::tablature::fail!(span!(n), "dropped") };
            attempt().unwrap_or(n)
        }
        "=" => tablature::fail!(Span::new(900, 800), "nowhere"),
    }
    #[inline]
    rule negative -> i64 { "-" n:Number => { ensure!(n != 0, span!(n), "inline"); -n } }
}

#[track_caller]
fn fails(text: &str, message: &str, span: Range<usize>) {
    for error in each_way!(Checks::checks(), Token, text, drop).map(Result::unwrap_err) {
        assert_eq!((error.kind(), error.span()), (ErrorKind::Action, span.clone().into()));
        assert_eq!(error.into_action_error(), Some(message));
    }
}

#[test]
fn all_code_can_fail_at_its_own_span() {
    fails("let abc ;", "final", 4..7);
    fails("( 0 )", "mid-rule", 2..3);
    fails("{ - 0 }", "inline", 4..5);
    fails("let bad ;", "guard", 6..7);
    fails("+ else", "payload", 2..3);
}

#[test]
fn a_guard_that_a_repair_asks_has_its_span_too() {
    let error = Checks::checks().recover(drop).parse("( 1 let bad ;").unwrap_err();
    assert_eq!((error.span(), error.into_action_error()), ((10..11).into(), Some("guard")));
}

#[test]
fn other_failures_keep_their_spans() {
    fails("{ - 1 }", "host", 0..7);
    fails("* 1", "first", 0..3);
    fails("! 1 { }", "host", 4..7);
}

#[test]
fn other_macros_of_that_name_stay_the_users() {
    assert_eq!(Checks::checks().parse("+ 1"), Ok(113));
}

#[test]
fn a_span_outside_the_text_is_rendered() {
    let error = Checks::checks().parse("=").unwrap_err();
    assert!(error.render("file", "=").to_string().starts_with("error: nowhere\n --> file:1:2"));
}

grammar! {
    #[error(Box<dyn Error>)]
    parser Boxed for Token;

    pub rule value { "+" => tablature::fail!(0..0, Box::new(std::fmt::Error)), "-" => tablature::fail!(1..1, "text".into()) }
}

#[test]
fn the_error_is_coerced_and_inferred_as_in_a_return() {
    assert!(Boxed::value().parse("+").unwrap_err().action_error().unwrap().is::<std::fmt::Error>());
    assert_eq!(Boxed::value().parse("-").unwrap_err().to_string(), "text");
}
