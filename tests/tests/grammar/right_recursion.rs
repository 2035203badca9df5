//! Trying a token must not walk down a stack that right recursion has made deep. If it did, these
//! inputs would take billions of steps.

use tablature::{Span, grammar, lexer};
use tablature_tests::allocations::count;

const MANY: usize = 100_000;

#[lexer]
#[skip(" +")]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("let")] Let,
    #[token(";")] Semicolon,
    #[token("!")] Bang,
    #[token("!!")] Bangs,
    #[token("{")] Open,
    #[regex("[a-z]+")] Name(&'s str),
}

grammar! {
    pub parser Soft<'s> for Token<'s>;
    fallback "let" => Name;
    split "!!" => "!" "!";

    pub rule list -> usize { item => 1, item rest:list => rest + 1 }
    rule item { _:Name ";", "!" }
}

grammar! {
    /// Here both tokens can follow a list, so only the bottom of the stack refuses them.
    pub parser Merged<'s> for Token<'s>;
    fallback "let" => Name;
    split "!!" => "!" "!";

    pub rule file -> usize { list, "{" list ("let" | "!!") ";" ";" }
    rule list -> usize { item => 1, item rest:list => rest + 1 }
    rule item { _:Name ";", "!" }
}

#[test]
fn soft_keywords_and_split_tokens_take_linear_time() {
    for (unit, items) in [("let; ", MANY), ("!! ", 2 * MANY)] {
        let text = unit.repeat(MANY);
        assert_eq!(Soft::list().max_depth(usize::MAX).parse(&text), Ok(items));
        let merged = || Merged::file().max_depth(usize::MAX);
        assert_eq!(merged().parse(&text), Ok(items));
        assert_eq!(merged().recover(|error| panic!("{error}")).parse(&text), Ok(items));
        let mut parser = merged().push(&text);
        for (token, span) in Token::lexer(&text).spanned() {
            parser.feed(token.unwrap(), span).unwrap();
        }
        assert_eq!(parser.finish(), Ok(items));
    }
}

#[test]
fn a_soft_keyword_that_cannot_follow_the_list_allocates_nothing() {
    let text = "let; !! ".repeat(100);
    assert_eq!(count(|| Soft::list().parse(&text)), (Ok(300), 0));
}

#[test]
fn asking_a_push_parser_after_each_token_takes_linear_time() {
    let mut parser = Merged::file().max_depth(usize::MAX).push("");
    for _ in 0..MANY / 4 {
        parser.feed(Token::Bang, Span::default()).unwrap();
        assert_eq!(format!("{:?}", parser.expected()), r#"["`!`", "Name", "end of input"]"#);
        assert!(parser.feed(Token::Semicolon, Span::default()).is_err());
    }
    assert_eq!(parser.finish(), Ok(MANY / 4));
}
