//! MiniJava's tokens.

use tablature::lexer;

#[lexer(error = &'static str)]
#[skip(r"\s+")]
#[skip(r"//[^\r\n]*")]
#[skip(r"/\*(?s:.)*?\*/")]
#[skip(r"/\*", crate::comment::unfinished)]
#[derive(Debug, Clone, Copy, PartialEq)]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("boolean")] Boolean,
    #[token("class")] Class,
    #[token("else")] Else,
    #[token("extends")] Extends,
    #[token("false")] False,
    #[token("if")] If,
    #[token("int")] Int,
    #[token("length")] Length,
    #[token("main")] Main,
    #[token("new")] New,
    #[token("public")] Public,
    #[token("return")] Return,
    #[token("static")] Static,
    #[token("String")] String,
    #[token("this")] This,
    #[token("true")] True,
    #[token("void")] Void,
    #[token("while")] While,
    #[token("System.out.println")] Println,

    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token(".")] Dot,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token("=")] Assign,
    #[token("&&")] And,
    #[token("<")] Less,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("!")] Bang,

    #[regex("[0-9]+")]
    #[name("a number")]
    #[placeholder(0)]
    Number(i32),

    #[regex(r"[_$\p{XID_Start}][$\p{XID_Continue}]*")]
    #[name("a name")]
    #[placeholder("")]
    Identifier(&'s str),
}
