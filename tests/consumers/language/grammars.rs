//! Grammars with every item, attribute and form of symbol.

#![no_implicit_prelude]

#[cfg(feature = "alloc")]
use ::alloc::vec::Vec as List;
use ::core::cell::Cell;
use ::core::option::Option as Maybe;
use ::core::primitive::{str as Text, usize as Count};

#[allow(
    unused_imports,
    clippy::wildcard_imports,
    clippy::allow_attributes,
    reason = "in the way"
)]
use super::shadows::*;
use super::tokens::{Outline, Token};
use crate::runtime;

/// What an action fails with.
#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
pub struct Overflow;

runtime::grammar! {
    /// Runs statements as it reads them.
    #[error(Overflow)]
    #[stack(64)]
    pub parser Script<'s>(total: &mut u32, types: &Cell<&'s Text>, mut fuel: u8) for Token<'s>;

    precedence {
        nonassoc "=";
        left "+" "-";
        right "*" ">>";
        level NEGATION;
    }

    fallback "let" => Name;
    fallback "one" => Number(1);
    fallback "else" => Number;
    fallback Piece => Name;
    split ">>" => ">" ">";
    reclassify name:Name => TypeName if types.get() == *name && !remainder!().is_empty();
    reclassify number:Number => Byte(0) if *number == u32::MAX;

    /// The number of statements.
    pub rule program -> Count { count:statement* => count }

    rule statement {
        "let" Name annotated:annotation? "=" sum:expr ";" => *total = if annotated { 0 } else { sum },
        #[note("a type needs a name")]
        "type" name:Name ";" => types.set(name),
        #[prefer(shift)] "if" "(" expr ")" statement,
        "if" "(" expr ")" statement "else" statement,
        "hex" first:Byte second:Byte? ";" => fuel = second.unwrap_or(first),
        Bang (Label | Piece)+ (";" | ","),
        "\"" Piece? "\"" list1_trailing<Character, ","> ";",
        mistake:error ";" => *total = if mistake.is_incomplete() { 1 } else { 2 },
        "," error ",",
    }

    rule annotation { type }
    rule type { TypeName, TypeName "<" list1<type, ","> ">" }

    /// The value of an expression.
    #[name("an expression")]
    pub rule expr -> u32 {
        #[prec("+")] left:expr operation_of:additive right:expr => operation_of(left, right).ok_or(Overflow)?,
        left:expr "*" right:expr => { left.checked_mul(right).ok_or(Overflow)? }
        left:expr ">>" right:expr => left.checked_shr(right).unwrap_or(0),
        left:expr "=" right:expr => ::core::convert::From::from(left == right),
        #[prec(NEGATION)] "-" operand:expr => operand.wrapping_neg(),
        bracketed<expr>,
        Number,
        Name => { fuel = fuel.checked_sub(1).ok_or(Overflow)?; *total }
        Bang => return ::core::result::Result::Err(Overflow),
        "<" inner:Number ">" => if inner == 0 { runtime::fail!(span!(inner), Overflow) } else { inner },
        #[cfg(feature = "alloc")]
        "list" terms:bracketed<list0_trailing<expr, ",">> => terms.first().copied().unwrap_or(0),
    }

    #[inline]
    rule additive -> fn(u32, u32) -> Maybe<u32> {
        "+" => u32::checked_add,
        "-" => u32::checked_sub,
    }

    #[note("brackets come in pairs")]
    rule bracketed<X> -> X { "(" X ")" }
}

runtime::grammar! {
    /// Takes values, spans and texts in every way.
    pub parser Values<'s, 'a, T, const N: Count>(table: &'a [T; N]) for Token<'s> where T: ::core::marker::Copy;

    /// An entry of the table.
    pub rule entry -> Maybe<&'a T> { names:"+"* => table.get(names) }
    /// A default action with several values.
    pub rule tuple -> (&'s Text, Maybe<u32>, u32) { Name ("=" Number)? "," (Number | "-" Number) }
    /// A value that is left out.
    pub rule last -> Maybe<u32> { _:Name Number? }
    /// Spans and texts.
    pub rule places -> (runtime::Span, runtime::Span, &'s Text, &'s Text) {
        open:"(" empty inside:tuple? ")" => (span!(), span!(open), text!(), text!(inside)),
    }
    /// Actions in mid-rule.
    pub rule midway -> (u32, Count) {
        (name, mut number):pair<Name, Number> { *number = number.saturating_add(1); }
        "," saved:{ name.len().saturating_add(text!().len()) } _:Character? ";" => (number, saved),
    }
    /// Many optionals, and an action that only passes a value on.
    pub rule flags -> u32 { "+"? "-"? "*"? "<"? ">"? "="? last:same => last }
    /// Every list.
    #[cfg(feature = "alloc")]
    pub rule lists -> (List<u32>, List<&'s Text>, List<u32>, List<(&'s Text, u32)>) {
        Number* ";" Name+ ";" list0<Number, ","> ";" list1<pair<Name, Number>, ",">,
    }

    rule same -> u32 { number:Number => number }
    rule empty { () }
    rule pair<K, V> -> (K, V) { K "=" V }
}

runtime::grammar! {
    #[tables(lalr)]
    #[expect_conflicts(shift_reduce = 1)]
    pub parser Outlines for Outline;

    pub rule lines { line+ }
    rule line { Word Eol (Indent lines Dedent)?, "(" words ")" Eol }
    rule words { Word, words words }
}

runtime::grammar! {
    /// Has its bounds before its lexer, and elides the source's lifetime.
    pub parser Words<'s, T> where T: ::core::default::Default for Token<'s>;

    /// A name, and a default.
    pub rule word -> (&Text, T) { name:Name => (name, T::default()) }
}

runtime::grammar! {
    /// Has tokens that depend on their context.
    pub parser Lines<'s> for Token<'s>;

    relex "<" => Operand;
    insert Implied before line_break | ")" | end;
    fallback "let" => Name;
    flags Compare = true, Negate;

    /// The number of statements.
    pub rule statements -> Count { count:statement* => count }

    rule statement {
        "if" _:value[-Compare] "<" _:value[+Negate] (";" | Implied),
        "(" _:statements ")",
        !("(" | "let" same_line "<") _:value (";" | Implied),
    }
    rule value -> Count {
        #[when(all(Compare, not(Negate)))] left:value same_line "<" right:atom => left.saturating_add(right),
        #[when(any(Negate))] "-" atom,
        atom,
    }
    rule atom -> Count {
        word:(Name | Tag) => word.len(),
        left:atom adjacent "*" => left,
        "(" "," ")" => 0,
    }
}

runtime::grammar! {
    /// Lets later text decide.
    pub parser Entries<'s> for Token<'s>;

    /// The number of entries.
    pub rule file -> Count { count:entry* => count }
    rule entry { #[fork] Name "=" Name+ }

    /// Whether the names are summed.
    pub rule line -> Count { term+ "+" => 1, factor+ "*" => 0 }
    rule term { #[fork] Name }
    rule factor { Name }
}
