//! The JSON tree that every contender builds, and the meaning of its literals.

use std::borrow::Cow;

#[derive(Debug, PartialEq)]
pub enum Value<'s> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'s, str>),
    Array(Vec<Value<'s>>),
    Object(Vec<Member<'s>>),
}

pub type Member<'s> = (Cow<'s, str>, Value<'s>);

/// The value of a number that a lexer has accepted.
#[inline]
pub fn number(literal: &str) -> f64 {
    literal.parse().expect("a JSON number")
}

/// The text of a string that a lexer has accepted. It is borrowed unless it has an escape.
#[inline]
pub fn string(literal: &str) -> Cow<'_, str> {
    let contents = &literal[1..literal.len() - 1];
    if contents.as_bytes().contains(&b'\\') { unescape(contents).into() } else { contents.into() }
}

fn unescape(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text += plain;
        if escape.starts_with('u') {
            rest = &rest[plain.len()..];
            // A surrogate pair takes two escapes, so a whole run of them is decoded at once.
            let units = std::iter::from_fn(|| {
                let digits;
                (digits, rest) = rest.strip_prefix("\\u")?.split_at(4);
                u16::from_str_radix(digits, 16).ok()
            });
            text.extend(char::decode_utf16(units).map(|c| c.unwrap_or('\u{FFFD}')));
        } else {
            text.push(match escape.as_bytes()[0] {
                b'b' => '\x08',
                b'f' => '\x0C',
                b'n' => '\n',
                b'r' => '\r',
                b't' => '\t',
                itself => itself.into(),
            });
            rest = &escape[1..];
        }
    }
    text + rest
}
