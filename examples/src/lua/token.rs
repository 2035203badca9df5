//! Lua's tokens. The source is bytes, as strings and comments may be in any encoding.

use tablature::lexer;

use super::literal::{long_bracket, short_string};

#[lexer(bytes, error = &'static str)]
#[skip(r"[ \t\n\v\f\r]+")]
#[skip(r"\A(\xEF\xBB\xBF|(\xEF\xBB\xBF)?#[^\n]*)")]
#[define(decimal = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
#[define(hex = r"0[xX]([[:xdigit:]]+\.?[[:xdigit:]]*|\.[[:xdigit:]]+)([pP][+-]?[0-9]+)?")]
#[define(escape = r"\\(z[ \t\n\v\f\r]*|\r\n|\n\r|(?s:.))")]
#[derive(Debug, Clone, Copy, PartialEq)]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("and")] And,
    #[token("break")] Break,
    #[token("do")] Do,
    #[token("else")] Else,
    #[token("elseif")] Elseif,
    #[token("end")] End,
    #[token("false")] False,
    #[token("for")] For,
    #[token("function")] Function,
    #[token("goto")] Goto,
    #[token("if")] If,
    #[token("in")] In,
    #[token("local")] Local,
    #[token("nil")] Nil,
    #[token("not")] Not,
    #[token("or")] Or,
    #[token("repeat")] Repeat,
    #[token("return")] Return,
    #[token("then")] Then,
    #[token("true")] True,
    #[token("until")] Until,
    #[token("while")] While,

    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("//")] SlashSlash,
    #[token("%")] Percent,
    #[token("^")] Caret,
    #[token("#")] Hash,
    #[token("&")] Ampersand,
    #[token("~")] Tilde,
    #[token("|")] Bar,
    #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight,
    #[token("==")] Equal,
    #[token("~=")] NotEqual,
    #[token("<=")] LessEqual,
    #[token(">=")] GreaterEqual,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("=")] Assign,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("::")] ColonColon,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token("..")] Concat,
    #[token("...")] Ellipsis,

    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    #[name("a name")]
    #[placeholder(b"_")]
    Name(&'s [u8]),

    #[regex("(?&decimal)|(?&hex)")]
    // Lua reads `3x` and `1..2` as one bad numeral, not as two tokens.
    #[regex("((?&decimal)|(?&hex))[A-Za-z0-9_.]+", |_| Err::<&[u8], _>("malformed number"))]
    #[name("a number")]
    #[placeholder(b"0")]
    Number(&'s [u8]),

    #[regex(r#""([^"\\\r\n]|(?&escape))*""#, |lex| short_string(lex.slice()))]
    #[regex(r"'([^'\\\r\n]|(?&escape))*'", |lex| short_string(lex.slice()))]
    #[regex(r"\[=*\[", |lex| long_bracket(lex).ok_or("unfinished long string"))]
    #[name("a string")]
    #[placeholder(b"''")]
    String(&'s [u8]),

    #[regex(r"--[^\r\n]*", except = r"--\[=*\[(?s:.)*")]
    #[regex(r"--\[=*\[", |lex| long_bracket(lex).map(drop).ok_or("unfinished long comment"))]
    #[name("a comment")]
    #[trivia]
    Comment,
}
