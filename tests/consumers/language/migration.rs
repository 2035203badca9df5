//! Tokens of another lexer, inferred types, and a grammar with no enum.

#![no_implicit_prelude]

use ::core::primitive::str as Text;

#[allow(unused_imports, clippy::wildcard_imports, clippy::allow_attributes, reason = "in the way")]
use super::shadows::*;
use crate::runtime;

/// The tokens of another lexer.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub enum Old<S> {
    /// Punctuation.
    Mark(char),
    /// A word.
    Word(S),
    /// A number.
    Digits {
        /// What it stands for.
        value: u8,
        /// How many digits it has.
        width: u8,
    },
}

/// The error of that lexer.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub struct OldError;

/// How those tokens map.
#[runtime::lexer(crate = runtime, from = Old<&'s Text>, error = OldError)]
#[derive(::core::fmt::Debug)]
pub enum Adapted<'s> {
    /// A sign.
    #[external("+", Old::Mark('+'))] #[external(Old::Word(word) if word == "plus")] Plus,
    /// A name.
    #[external(Old::Word(word) => word)] Name(&'s Text),
    /// A number.
    #[external(Old::Digits { value: number, width } => (number, width))] Number((u8, u8)),
}

runtime::grammar! {
    /// Its private rules have inferred types.
    pub parser Pairs<'s> for Adapted<'s>;

    /// The width of the number, if there is one.
    pub rule width -> u8 { found:pair? "+" => found.map_or(0, |it| it.1) }
    rule pair -> (_, _) { (_:Name Number) }
    #[allow(dead_code)]
    rule unfinished -> _ { Name "+" }
}

runtime::grammar! {
    /// It declares its own tokens.
    pub parser Alone<'s>;

    skip " +";
    /// A name.
    token Name(&'s Text) = r"[a-z]+", except = "no";
    #[name("a digit")]
    token Digit(u8) = r"[0-9]", |lex| lex.slice().parse::<u8>().ok();
    token Comma = ",";

    /// The last entry.
    pub rule last -> (&'s Text, u8) { (_:entry ",")* entry }
    rule entry -> _ { Name "=" Digit }
}
