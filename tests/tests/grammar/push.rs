use std::cell::RefCell;

use tablature::{ErrorKind, Push, Span, grammar};

use crate::support::Token;

grammar! {
    #[error(&'static str)]
    pub parser Lines<'s>(log: &RefCell<Vec<i64>>) for Token<'s>;

    pub rule total -> i64 {
        () => 0,
        total:total line:line => { log.borrow_mut().push(line); total + line }
    }
    rule line -> i64 { sum ";" }
    rule sum -> i64 { l:sum "+" r:atom => { log.borrow_mut().push(-1); l + r } atom }
    rule atom -> i64 { Number, "(" sum ")", "!" => Err("bang")? }
}

const ANYWHERE: Span = Span::new(0, 0);

fn names(expected: tablature::Expected<Lines>) -> String {
    expected.map(|token| token.name()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_refused_token_changes_nothing() {
    let log = RefCell::default();
    let mut parser = Lines::total(&log).push("");
    assert_eq!(names(parser.expected()), "`(` `!` Number end of input");
    for token in [Token::Number(1), Token::Plus, Token::Number(2)] {
        parser.feed(token, ANYWHERE).unwrap();
    }
    let before = log.borrow().clone();
    let error = parser.feed(Token::Close, Span::new(4, 5)).unwrap_err();
    assert_eq!((error.span(), names(error.expected())), (Span::new(4, 5), "`+` `;`".into()));
    assert_eq!((names(parser.expected()), log.borrow().clone()), ("`+` `;`".into(), before));

    parser.feed(Token::Semicolon, ANYWHERE).unwrap();
    assert_eq!(*log.borrow(), [-1, 3], "a line is acted on as soon as it is whole");
    assert_eq!(parser.finish(), Ok(3));
}

#[test]
fn after_a_failed_action_every_call_fails() {
    let log = RefCell::default();
    let mut parser = Lines::total(&log).push("");
    assert_eq!(parser.feed(Token::Bang, ANYWHERE).unwrap_err().into_action_error(), Some("bang"));
    assert_eq!(parser.feed(Token::Number(1), ANYWHERE).unwrap_err().kind(), ErrorKind::Action);
    assert_eq!(parser.expected().len(), 0);
    assert!(parser.finish().is_err());
}

struct Console<'a> {
    parser: Box<dyn Push<Lines, Token<'static>, i64> + 'a>,
}

#[test]
fn a_push_parser_lives_in_a_field_and_can_finish_later() {
    let log = RefCell::default();
    let mut console = Console { parser: Box::new(Lines::total(&log).push("")) };
    console.parser.feed(Token::Number(5), ANYWHERE).unwrap();
    assert!(console.parser.finish().unwrap_err().is_incomplete());
    console.parser.feed(Token::Semicolon, ANYWHERE).unwrap();
    assert_eq!(console.parser.finish(), Ok(5));
    assert!(console.parser.finish().is_err());
}

#[test]
fn a_finished_parser_blames_no_action() {
    let log = RefCell::default();
    let mut console = Console { parser: Box::new(Lines::total(&log).push("")) };
    assert_eq!(console.parser.finish(), Ok(0));
    let fed = console.parser.feed(Token::Number(1), ANYWHERE).unwrap_err();
    for error in [fed, console.parser.finish().unwrap_err()] {
        assert_eq!(error.to_string(), "the parse has already ended");
        assert_eq!(error.kind(), ErrorKind::Ended);
    }
}

#[test]
fn a_push_parser_recovers_too() {
    let (log, text, mut errors) = (RefCell::default(), "(1 + 2; 3; 0 4;", Vec::new());
    let mut parser = Lines::total(&log).recover(|error| errors.push(error.span().start)).push(text);
    Token::lexer(text)
        .spanned()
        .for_each(|(token, span)| parser.feed(token.unwrap(), span).unwrap());
    assert_eq!((parser.finish(), errors), (Ok(10), vec![6, 13]));
}

#[test]
fn a_trace_shows_every_move_in_the_grammars_words() {
    let mut steps = Vec::new();
    Lines::total(&RefCell::default())
        .trace(|step| steps.push(step.to_string()))
        .parse("1 + 2;")
        .unwrap();
    let expected = [
        "reduce total = ()",
        "shift Number `1`",
        "reduce atom = Number",
        "reduce sum = atom",
        "shift `+`",
        "shift Number `2`",
        "reduce atom = Number",
        "reduce sum = sum \"+\" atom",
        "shift `;`",
        "reduce line = sum \";\"",
        "reduce total = total line",
    ];
    assert_eq!(steps, expected);
}

#[test]
fn a_push_parser_may_move_to_another_thread() {
    let mut parser = crate::calculator::Calc::expr().push("");
    parser.feed(Token::Number(5), ANYWHERE).unwrap();
    assert_eq!(std::thread::spawn(move || parser.finish()).join().unwrap(), Ok(5));
}

#[test]
fn a_refused_token_is_not_incomplete_input() {
    let log = RefCell::default();
    let mut parser = Lines::total(&log).push("");
    assert!(!parser.feed(Token::Close, ANYWHERE).unwrap_err().is_incomplete());
}
