//! What the text of a token says.

use std::borrow::Cow;

use super::Token;

/// A name with its `\u` escapes replaced, if each stands for a character that may be there.
pub fn name(text: &str) -> Option<Cow<'_, str>> {
    let mut pieces = text.split("\\u");
    let mut name = Cow::from(pieces.next()?);
    for piece in pieces {
        let (code, rest) = code_point(piece)?;
        name.to_mut().extend([char::from_u32(code).filter(|&it| it != '\\')?]);
        name.to_mut().push_str(rest);
    }
    if let Cow::Owned(name) = &name {
        // With a letter added, a keyword is a name too.
        let longer = format!("{name}_");
        let (token, span) = Token::lexer(&longer).spanned().next()?;
        let is_name = matches!(token, Ok(Token::Name | Token::HashName));
        let is_alike = name.starts_with('#') == text.starts_with('#');
        (is_name && is_alike && span == (0..longer.len()).into()).then_some(())?;
    }
    Some(name)
}

/// Whether a name can never be an identifier.
pub fn is_reserved(name: &str) -> bool {
    use Token::*;
    !matches!(
        Token::lexer(name).next(),
        Some(Ok(Name
            | As
            | Async
            | Await
            | From
            | Get
            | Let
            | Meta
            | Of
            | Set
            | Static
            | Target
            | Yield))
    )
}

pub fn is_reserved_if_strict(name: &str) -> bool {
    matches!(name, "implements" | "interface" | "let" | "package" | "private")
        || matches!(name, "protected" | "public" | "static" | "yield")
}

/// The code point at the start of what follows `\u`, and the rest.
fn code_point(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) = match text.strip_prefix('{') {
        Some(text) => text.split_at_checked(text.find(|it: char| !it.is_ascii_hexdigit())?),
        None => text.split_at_checked(4),
    }?;
    let rest = if text.starts_with('{') { rest.strip_prefix('}')? } else { rest };
    Some((hexadecimal(digits).filter(|&it| it <= 0x10_FFFF)?, rest))
}

fn hexadecimal(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// The text after each backslash that is not itself escaped.
fn escapes(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let escape = text.split_once('\\')?.1;
        text = escape.strip_prefix('\\').unwrap_or(escape);
        Some(escape)
    })
}

/// Whether a string has an escape such as `\1` or `\08`.
pub fn has_octal_escape(text: &str) -> bool {
    escapes(text).any(|it| matches!(it.as_bytes(), [b'1'..=b'9', ..] | [b'0', b'0'..=b'9', ..]))
}

/// Whether a part of a template has an escape that only a tag could make sense of.
pub fn has_bad_escape(text: &str) -> bool {
    let is_bad = |escape: &str| match escape.split_at_checked(1) {
        Some(("u", rest)) => code_point(rest).is_none(),
        Some(("x", rest)) => rest.get(..2).and_then(hexadecimal).is_none(),
        _ => false,
    };
    has_octal_escape(text) || escapes(text).any(is_bad)
}

/// Whether the flags of a regular expression are known, and none comes twice.
pub fn has_good_flags(regex: &str) -> bool {
    let flags = regex.rsplit('/').next().unwrap_or_default();
    "dgimsuy".chars().filter(|&it| flags.contains(it)).count() == flags.len()
}
