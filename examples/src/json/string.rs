//! The meaning of a string literal.

use std::str::Chars;

/// What stands between the quotes.
pub fn contents(literal: &str) -> &str {
    &literal[1..literal.len() - 1]
}

/// The text of a literal with escapes. Half a surrogate pair becomes U+FFFD.
pub fn decode(literal: &str) -> Result<String, &'static str> {
    // `\u` escapes are UTF-16 code units, so that is the form in which to collect the text.
    let mut units = Vec::with_capacity(literal.len());
    let mut chars = contents(literal).chars();
    while let Some(c) = chars.next() {
        match c {
            '\\' => units.push(escape(&mut chars)?),
            '\0'..' ' => return Err("a control character in a string must be escaped"),
            _ => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
        }
    }
    Ok(String::from_utf16_lossy(&units))
}

fn escape(chars: &mut Chars<'_>) -> Result<u16, &'static str> {
    Ok(match chars.next() {
        Some(c @ ('"' | '\\' | '/')) => c as u16,
        Some('b') => 0x08,
        Some('t') => 0x09,
        Some('n') => 0x0A,
        Some('f') => 0x0C,
        Some('r') => 0x0D,
        Some('u') => (0..4)
            .try_fold(0, |unit, _| Some(unit << 4 | chars.next()?.to_digit(16)? as u16))
            .ok_or("`\\u` needs four hexadecimal digits")?,
        _ => return Err("unknown escape in a string"),
    })
}
