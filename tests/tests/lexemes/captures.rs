use tablature::{Lexer, lexer};
use tablature_tests::allocations;

use crate::shown;

#[lexer]
#[define(word = "(?<word>[a-zé]+)")]
#[skip(" +")]
#[derive(Debug, PartialEq)]
#[rustfmt::skip]
enum Token<'s> {
    #[regex("«(?<body>[^»]*)»", payload = body)]
    #[regex("'+(?<body>[^']+)'+", payload = body)]
    Text(&'s str),
    #[regex("#(?<type>[0-9]+)?u?", payload = type)]
    #[regex("[0-9]+")]
    Number(u8),
    #[regex("(?&word)(=(?<value>[0-9]+))?", captures, |lex| [lex.capture("word"), lex.capture("value"), lex.capture("other")])]
    #[regex("@(?&word),(?&word)", captures, callback = |lex| { lex.keep(1); [lex.capture("word"), None, None] })]
    #[regex(r"\?(?&word)", |lex| [lex.capture("word"), None, None])]
    #[regex("<(?&word)", around_a_peek, captures)]
    Parts([Option<&'s str>; 3]),
    #[token("!", captures)]
    Named(u8),
}

fn captures<'s>(_: &mut Lexer<'s, Token<'s>>) -> u8 {
    7
}

fn around_a_peek<'s>(lex: &mut Lexer<'s, Token<'s>>) -> [Option<&'s str>; 3] {
    let next = match lex.peek() {
        Some(Ok(Token::Parts([word, ..]))) => *word,
        _ => None,
    };
    [lex.capture("word"), next, None]
}

tablature::grammar! {
    parser Texts<'s> for Token<'s>;
    pub rule all -> Vec<&'s str> { Text* }
}

#[test]
fn a_payload_is_made_from_its_group() {
    assert_eq!(
        shown(Token::lexer("«é» «» ''a b' #12u 3 #u #256")),
        r#"Text("é") Text("") Text("a b") Number(12) Number(3) ! !"#
    );
    assert_eq!(Texts::all().parse("«a» 'b'").unwrap(), ["a", "b"]);
    assert_eq!(Texts::all().recover(drop).parse("«a» ! 'b' «c»").unwrap(), ["a", "b", "c"]);

    #[lexer(bytes)]
    #[derive(Debug)]
    enum Bytes {
        #[regex(r"\xFF+(?<rest>[^\xFF]+)", payload = rest)]
        Rest(Vec<u8>),
    }
    assert_eq!(shown(Bytes::lexer(b"\xFF\xFF\xC3\x01")), "Rest([195, 1])");
}

#[test]
fn a_callback_sees_the_groups_of_its_own_rule_alone() {
    let parts = |source| match Token::lexer(source).next() {
        Some(Ok(Token::Parts(parts))) => parts,
        other => panic!("{other:?}"),
    };
    assert_eq!(parts("é=12"), [Some("é"), Some("12"), None]);
    assert_eq!(parts("a"), [Some("a"), None, None]);
    assert_eq!(parts("@a,bc"), [Some("bc"), None, None]);
    assert_eq!(parts("?a"), [None; 3]);
    assert_eq!(parts("<a b"), [Some("a"), Some("b"), None]);
    assert_eq!(parts("<a ?b"), [Some("a"), None, None]);
    let mut lex = Token::lexer("a");
    lex.next();
    assert_eq!(lex.capture("word"), None);
}

#[test]
fn a_function_may_still_be_called_captures() {
    assert_eq!(shown(Token::lexer("!")), "Named(7)");
}

#[test]
fn a_long_lexeme_takes_no_memory() {
    let source = "é".repeat(300_000) + "=1";
    let (token, count) = allocations::count(|| Token::lexer(&source).next());
    assert_eq!(
        (token, count),
        (Some(Ok(Token::Parts([Some(&source[..600_000]), Some("1"), None]))), 0)
    );
}
