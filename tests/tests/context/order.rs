//! When an action runs, relative to the lexer.

use std::cell::RefCell;

use tablature::{grammar, lexer};

type Log = RefCell<Vec<&'static str>>;

#[lexer(extras = &'s Log)]
#[mode(Other)]
#[skip(" +")]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("/")] Slash,
    #[token("b", |lex| lex.extras.borrow_mut().push("lex b"))] B,
    #[token("c", |lex| lex.extras.borrow_mut().push("lex c"))] C,
    #[regex("[0-9]")] Digit(&'s str),
    #[token("12", |lex| lex.extras.borrow_mut().push("lex b"), mode = Other)] Twelve,
}

grammar! {
    pub parser Ordered<'s>(log: &Log) for Token<'s>;

    relex Digit => Other;

    pub rule mid { "/" { log.borrow_mut().push("action") } ("b" | "12") "c" }
    pub rule own { opener "b" "c" }
    rule opener { "/" => log.borrow_mut().push("action") }
}

const BEFORE: [&str; 3] = ["action", "lex b", "lex c"];
const AFTER: [&str; 3] = ["lex b", "action", "lex c"];

macro_rules! orders {
    ($entry:ident, $text:expr) => {{
        let log = &Log::default();
        let parse = || Ordered::$entry(log).extras(log);
        let logged = |result: Result<(), _>| result.map(|()| log.take()).unwrap();
        [
            logged(parse().parse($text)),
            logged(parse().trace(drop).parse($text)),
            logged(parse().recover(drop).parse($text)),
        ]
    }};
}

#[test]
fn in_valid_text_the_lexer_is_at_most_one_token_ahead() {
    for order in [orders!(mid, "/ b c"), orders!(own, "/ b c")].concat() {
        assert!(order == BEFORE || order == AFTER, "{order:?}");
    }
}

#[test]
fn a_token_is_lexed_again_before_the_actions_that_it_causes() {
    assert_eq!(orders!(mid, "/ 12 c"), [AFTER; 3]);
}

#[test]
fn feed_runs_the_actions_that_need_no_further_token() {
    let log = &Log::default();
    let mut parser = Ordered::mid(log).push("/");
    parser.feed(Token::Slash, (0..1).into()).unwrap();
    assert_eq!(log.take(), ["action"]);
}
