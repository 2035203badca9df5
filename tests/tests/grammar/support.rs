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
