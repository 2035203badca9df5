use tablature::{Grammar, ParseError, lexer};

#[lexer]
#[skip(r"\s+")]
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Token<'s> {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("=")]
    Equals,
    #[token("!")]
    Bang,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("let")]
    Let,
    #[regex("[0-9]+")]
    Number(i64),
    #[regex("[a-zé]+")]
    Name(&'s str),
}

pub fn expected<G: Grammar>(error: &ParseError<G>) -> String {
    error.expected().map(|token| token.to_string()).collect::<Vec<_>>().join(" ")
}

/// Feeds a push parser the tokens of a text, and finishes.
macro_rules! feed_all {
    ($parser:expr, $lexer:ident, $text:expr) => {{
        let mut parser = $parser;
        $lexer::lexer($text)
            .spanned()
            .try_for_each(|(token, span)| parser.feed(token.unwrap(), span))
            .and_then(|()| parser.finish())
    }};
}
pub(crate) use feed_all;

/// The results of `parse`, `recover` and `push`, with `$keep` applied to each value.
macro_rules! each_way {
    ($parse:expr, $lexer:ident, $text:expr, $keep:expr) => {
        [
            $parse.parse($text).map($keep),
            $parse.recover(drop).parse($text).map($keep),
            $crate::support::feed_all!($parse.push($text), $lexer, $text).map($keep),
        ]
    };
}
pub(crate) use each_way;

/// Runs `work` on a stack of that size. An overflow aborts the program, and names the test.
pub fn on_a_thread(kilobytes: usize, work: fn()) {
    let name = std::thread::current().name().unwrap_or_default().to_owned();
    let thread = std::thread::Builder::new().name(name).stack_size(kilobytes * 1024);
    thread.spawn(work).unwrap().join().unwrap();
}
