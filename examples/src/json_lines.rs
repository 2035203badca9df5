//! The sum of a field over JSON lines, from a stream of any length.

use std::io::{self, Read};

use tablature::{Lexer, ParseError, grammar, lexer};

use crate::json::string;

/// The extras are the name of the field. No payload borrows, as a stream does not keep its text.
#[lexer(extras = String)]
#[skip(r"[ \t\r]+")]
#[rustfmt::skip]
pub enum Token {
    #[token("\n")] #[name("the end of the line")] Newline,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token("null")] Null,
    #[token("true")] True,
    #[token("false")] False,

    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    #[name("a number")]
    #[placeholder(0.0)]
    Number(f64),

    /// Whether it is the name of the field.
    #[regex(r#""[^"\\\x00-\x1F]*""#, |lex| string::contents(lex.slice()) == lex.extras)]
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#, is_field_once_decoded)]
    #[name("a string")]
    #[placeholder(false)]
    String(bool),
}

fn is_field_once_decoded(lex: &mut Lexer<'_, Token>) -> bool {
    // An escape is at most six bytes for each of those that it stands for.
    let (literal, field) = (lex.slice(), &lex.extras);
    literal.len() <= 6 * field.len() + 2 && string::decode(literal).is_ok_and(|it| it == *field)
}

grammar! {
    pub parser JsonLines for Token;

    // A list would keep every line's value. Left recursion keeps one.
    pub rule sum -> f64 { line, sum:sum Newline line:line => sum + line }

    rule line -> f64 { () => 0.0, object, Number => 0.0, other => 0.0, error => 0.0 }

    rule object -> f64 {
        "{" "}" => 0.0,
        "{" field:members "}" => field.unwrap_or(0.0),
    }
    rule members -> Option<f64> { member, earlier:members "," later:member => later.or(earlier) }
    rule member -> Option<f64> { is_field:String ":" value:value => is_field.then_some(value) }

    /// Any but a number counts as 0.
    #[name("a value")]
    rule value -> f64 { Number, object => 0.0, other => 0.0 }

    rule other { "null", "true", "false", String => (), "[" "]", "[" items "]" }
    rule items { value => (), items "," value => () }
}

/// Adds up the numbers that the objects at the top level have under `field`. Each error is
/// handed over, and the lines after it are still read.
pub fn sum(
    field: &str,
    reader: impl Read,
    report: impl FnMut(ParseError<JsonLines>),
) -> io::Result<Result<f64, ParseError<JsonLines>>> {
    JsonLines::sum().extras(field.into()).recover(report).parse_reader(reader)
}
