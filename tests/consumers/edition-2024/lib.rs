//! The language in edition 2024, with the dependency renamed.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

use renamed as runtime;

#[path = "../language/mod.rs"]
pub mod language;

renamed::grammar! {
    /// Its lexer is in another crate, and it has so many productions that its actions are split up.
    pub parser Foreign<'s> for edition_2021::language::tokens::Token<'s>;

    fallback "let" => Name;
    fallback "if" => Number;

    /// Three of anything.
    pub rule triple -> (u8, u8, u8) { any any any }
    /// A payload whose type is not in scope here.
    pub rule letter -> char { quoted:Character => quoted.0 }
    /// No values at all.
    pub rule nothing { "(" ")" }

    #[inline]
    rule any -> u8 { "+" => 0, "-" => 1, "*" => 2, "(" => 3, ")" => 4, ";" => 5, Name => 6, Number => 7 }
}

#[test]
fn the_lexer_may_be_in_another_crate() {
    assert_eq!(Foreign::triple().parse("- let 1"), Ok((1, 6, 7)));
    assert_eq!(Foreign::letter().parse("'x'"), Ok('x'));
}
