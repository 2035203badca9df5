//! The parts of Lua's literals that a pattern cannot check, or not readably.

use tablature::Lexer;

use super::Token;

/// Extends the opener just matched, such as `[==[`, to the closer with as many `=`.
/// Without a closer it takes the rest of the input, and gives `None`.
pub fn long_bracket<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Option<&'s [u8]> {
    let level = lex.slice().iter().filter(|&&byte| byte == b'=').count();
    let rest = lex.remainder();
    let closes = |at: &usize| {
        let signs = || rest[at + 1..].iter().take_while(|&&byte| byte == b'=').count();
        rest[*at] == b']' && signs() == level && rest.get(at + level + 1) == Some(&b']')
    };
    let closer = (0..rest.len()).find(closes);
    lex.bump(closer.map_or(rest.len(), |at| at + level + 2));
    closer.map(|_| lex.slice())
}

/// Gives back a quoted string if its escapes are valid.
pub fn short_string(literal: &[u8]) -> Result<&[u8], &'static str> {
    let mut rest = literal;
    while let Some(backslash) = rest.iter().position(|&byte| byte == b'\\') {
        check_escape(&rest[backslash + 1..])?;
        rest = &rest[backslash + 2..];
    }
    Ok(literal)
}

fn check_escape(escape: &[u8]) -> Result<(), &'static str> {
    let require = |holds: bool, message| if holds { Ok(()) } else { Err(message) };
    match escape {
        [b'x', rest @ ..] => {
            require(digits(rest, 16, 2).0 == 2, "`\\x` needs two hexadecimal digits")
        }
        [b'0'..=b'9', ..] => require(digits(escape, 10, 3).1 <= 255, "decimal escape above 255"),
        [b'u', b'{', rest @ ..] => {
            let (count, value) = digits(rest, 16, usize::MAX);
            let is_closed = count > 0 && rest.get(count) == Some(&b'}');
            require(
                is_closed && value < 1 << 31,
                "`\\u{...}` needs a hexadecimal number below 2^31",
            )
        }
        [letter, ..] if b"abfnrtvz\\\"'\r\n".contains(letter) => Ok(()),
        _ => Err("invalid escape in a string"),
    }
}

/// How many digits `text` begins with, up to `most`, and their value.
fn digits(text: &[u8], radix: u32, most: usize) -> (usize, u32) {
    let digits = text.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
    digits.fold((0, 0), |(count, value): (usize, u32), digit| {
        (count + 1, value.saturating_mul(radix).saturating_add(digit))
    })
}
