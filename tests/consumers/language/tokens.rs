//! Lexers with every attribute, option and kind of callback.

#![no_implicit_prelude]

use ::core::option::Option as Maybe;
use ::core::primitive::{str as Text, u8 as Byte};
use ::core::result::Result as Outcome;
use ::core::str::FromStr as _;

#[allow(unused_imports, clippy::wildcard_imports, clippy::allow_attributes, reason = "in the way")]
use super::shadows::*;
use crate::runtime;

/// What a callback fails with.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub struct TooLarge;

/// A payload that only this module has in scope.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub struct Quoted(pub char);

/// The tokens of a small language.
#[runtime::lexer(crate = runtime, extras = u32, error = TooLarge)]
#[define(digit = "[0-9]")]
#[mode(Comment)]
#[mode(Text)]
#[mode(Operand)]
#[mode(Hex, extends = Main)]
#[skip(" +")]
#[skip("\n", |lex| lex.extras = lex.extras.saturating_add(1))]
#[skip("^#.*$")]
#[skip("<!--(?s:.)*?-->")]
#[skip(r"/\*", mode = [Main, Comment], push = Comment)]
#[skip(r"\*/", mode = Comment, pop)]
#[skip("[^*/]+|[*/]", mode = Comment)]
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub enum Token<'s> {
    /** `+` */ #[token("+")] Plus,
    /** `-` */ #[token("-")] Minus,
    /** `*` */ #[token("*")] #[token("×")] Star,
    /** `(` */ #[token("(")] Open,
    /** `)` */ #[token(")")] Close,
    /** `,` */ #[token(",")] Comma,
    /** `;` */ #[token(";", switch = Main)] Semicolon,
    /** `=` */ #[token("=")] Equals,
    /** `<` */ #[token("<")] Less,
    /** `>` */ #[token(">")] Greater,
    /** `>>` */ #[token(">>")] Shift,
    /** `let` */ #[token("let", ignore_case)] Let,
    /** `if` */ #[token("if", ignore_ascii_case)] If,
    /** `else` */ #[token("else")] Else,
    /** `type` */ #[token("type")] Type,
    /** `one` */ #[token("one")] One,
    /** `hex` */ #[token("hex", switch = Hex)] Hex,
    /** Only if the feature is on. */ #[cfg(feature = "alloc")] #[token("list")] List,
    /** A `bool` callback. */ #[regex("!+", |lex| lex.slice().len() < 3)] Bang,
    /** Opens or closes a string. */ #[token("\"", push = Text)] #[token("\"", mode = Text, pop)] Quote,
    /** A named field. */ #[regex("[^\"]+", mode = Text)] Piece { /** The lexeme. */ inside: &'s Text },
    /** From an `Option`. */ #[regex("'.'", quoted)] Character(Quoted),
    /** From a `Result`. */ #[regex("[0-9][0-9a-f]", hex, mode = Hex)] Byte(Byte),
    /** From a closure. */ #[regex("[a-z]+", |lex| lex.slice(), followed_by = ":")] Label(&'s Text),
    /** What parsers pass over. */ #[regex("//.*")] #[trivia] Remark,
    /** From a group. */ #[regex("`(?<inner>[a-z]*)`", payload = inner)] Raw(&'s Text),
    /** From captures. */ #[regex("~+(?<unit>[a-z]+)", |lex| lex.capture("unit"), captures)] Unit(&'s Text),
    /** Only by `relex`. */ #[regex("<[a-z]+>", mode = Operand)] Tag(&'s Text),
    /** Only by `insert`. */ #[external] Implied,
    /** From the reclassified name. */ #[external] TypeName(&'s Text),
    /** From `FromStr`, or an `Action`. */
    #[regex("(?&digit)+", not_followed_by = "%")]
    #[token("@", |lex| runtime::Action::Emit(Token::Number(lex.extras)))]
    #[regex("0x[0-9]+", |lex| u32::from_str(lex.slice()).map_err(|_| TooLarge))]
    #[name("a number")]
    #[placeholder(0)]
    Number(u32),
    /** The lexeme. */ #[regex(r"[a-zα-ω]+\b|[α-ω]+", except = "goto")] #[placeholder("_")] Name(&'s Text),
}

fn quoted<'s>(lex: &mut runtime::Lexer<'s, Token<'s>>) -> Maybe<Quoted> {
    ::core::iter::Iterator::nth(&mut lex.slice().chars(), 1).map(Quoted)
}

fn hex<'s>(lex: &mut runtime::Lexer<'s, Token<'s>>) -> Outcome<Byte, TooLarge> {
    Byte::from_str_radix(lex.slice(), 16).map_err(|_| TooLarge)
}

/// Indented bytes, with no lifetime of their own.
#[runtime::lexer(crate = runtime, bytes, ignore_ascii_case)]
#[skip(" +")]
#[layout(newline = Eol, indent = Indent, dedent = Dedent, open = [Open], close = [Close], ignore = [Remark], strict_tabs)]
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub enum Outline {
    /** A line's end. */ #[regex("\r?\n")] Eol,
    /** One level in. */ #[external] Indent,
    /** One level out. */ #[external] Dedent,
    /** `(` */ #[token("(")] Open,
    /** `)` */ #[token(")")] Close,
    /** No content of a line. */ #[regex("#.*\r?\n", |lex| lex.keep(lex.slice().trim_ascii_end().len()))] Remark,
    /** Letters. */ #[regex(r"[a-z\x80-\xFF]+")] Word,
}

/// A private lexer with one variant, in a function.
#[must_use]
pub fn count_digits(digits: &Text) -> ::core::primitive::usize {
    #[runtime::lexer(crate = runtime, keep_bom)]
    enum Digit {
        #[regex("[0-9]")]
        Any(Byte),
    }
    runtime::grammar! {
        parser Digits for Digit;
        pub rule count -> ::core::primitive::usize { n:digit* => n }
        rule digit { Any }
    }
    Digits::count().parse(digits).unwrap_or_default()
}
