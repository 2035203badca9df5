//! Characters and classes.

use super::{Bytes, Flags, Patterns, Result};

impl Patterns<'_> {
    /// The bytes of a character or an escape, within whatever opens at `opener`.
    pub(super) fn character(&mut self, opener: usize) -> Result<Vec<u8>> {
        let is_escape = self.eat("\\");
        let rest = self.rest();
        let Some(character) = rest.chars().next().filter(|&next| next != '\n') else {
            return Err(self.fault_at(opener, "the line ends before this is complete"));
        };
        let number = |skipped: usize, most: usize, radix: u32| {
            let digits = rest[skipped..].chars().take(most).map_while(|it| it.to_digit(radix));
            let (value, length) = digits
                .fold((0, skipped), |(value, length), digit| (value * radix + digit, length + 1));
            (length > skipped).then(|| (vec![value as u8], length))
        };
        let escaped = match (character, "abtnvfr".find(character)) {
            _ if !is_escape => None,
            (_, Some(offset)) => Some((vec![7 + offset as u8], 1)),
            ('x', _) => number(1, 2, 16),
            _ => number(0, 3, 8),
        };
        let (bytes, length) = escaped.unwrap_or_else(|| match self.dialect.is_latin1 {
            true => (vec![character as u8], character.len_utf8()),
            false => (character.to_string().into(), character.len_utf8()),
        });
        self.advance(length);
        self.names_wide_bytes |= !bytes.is_ascii();
        Ok(bytes)
    }

    /// A class, and any that `{-}` and `{+}` join to it.
    pub(super) fn classes(&mut self, flags: Flags) -> Result<Bytes> {
        let mut set = self.class(flags)?;
        loop {
            self.skip_comments(flags)?;
            let subtracts = self.eat("{-}");
            if !subtracts && !self.eat("{+}") {
                return Ok(set);
            }
            self.skip_comments(flags)?;
            self.splice()?;
            let other = self.class(flags)?;
            set = if subtracts { set & !other } else { set | other };
        }
    }

    fn class(&mut self, flags: Flags) -> Result<Bytes> {
        let start = self.position();
        if !self.eat("[") {
            return Err(self.fault("expected a class in brackets"));
        }
        let is_negated = self.eat("^");
        let mut set = self.member(flags, start)?;
        while !self.eat("]") {
            set = set | self.member(flags, start)?;
        }
        Ok(if is_negated { !set } else { set })
    }

    fn member(&mut self, flags: Flags, opener: usize) -> Result<Bytes> {
        let fold = |set: Bytes| if flags.ignores_case { set.folded() } else { set };
        if let Some(set) = self.expression(flags)? {
            return Ok(set);
        }
        let (start, mut low) = (self.position(), self.character(opener)?);
        if self.rest().starts_with("-]") || !self.eat("-") {
            return Ok(fold(Bytes::of(low)));
        }
        // The range is between the bytes that touch the dash.
        let mut high = self.character(opener)?;
        let (first, last) = (low.remove(low.len() - 1), high.remove(0));
        if first > last {
            return Err(self.fault_at(start, "this range runs backward"));
        }
        let range = Bytes::of((first..=last).chain(low).chain(high));
        // flex folds a range only if both its ends are letters of one case.
        let is_of_letters = first.is_ascii_alphabetic() && last.is_ascii_alphabetic();
        let other = (flags.ignores_case && is_of_letters).then_some(first ^ 0x20..=last ^ 0x20);
        Ok(range | Bytes::of(other.into_iter().flatten()))
    }

    /// As in `[:alpha:]`, if one comes next.
    fn expression(&mut self, flags: Flags) -> Result<Option<Bytes>> {
        let Some(rest) = self.rest().strip_prefix("[:") else { return Ok(None) };
        let letters = rest.strip_prefix('^').unwrap_or(rest);
        let after = letters.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let name = letters[..letters.len() - after.len()].to_ascii_lowercase();
        if name.is_empty() || !after.starts_with(":]") {
            return Ok(None);
        }
        let is_negated = letters.len() < rest.len();
        let test: fn(&u8) -> bool = match name.as_str() {
            "lower" | "upper" if flags.ignores_case && is_negated => |_| true,
            "lower" | "upper" if flags.ignores_case => u8::is_ascii_alphabetic,
            "alnum" => u8::is_ascii_alphanumeric,
            "alpha" => u8::is_ascii_alphabetic,
            "blank" => |byte| b" \t".contains(byte),
            "cntrl" => u8::is_ascii_control,
            "digit" => u8::is_ascii_digit,
            "graph" => u8::is_ascii_graphic,
            "lower" => u8::is_ascii_lowercase,
            "print" => |byte| matches!(byte, b' '..=b'~'),
            "punct" => u8::is_ascii_punctuation,
            "space" => |byte| matches!(byte, b' ' | b'\t'..=b'\r'),
            "upper" => u8::is_ascii_uppercase,
            "xdigit" => u8::is_ascii_hexdigit,
            _ => return Err(self.fault(format!("there is no class `{name}`"))),
        };
        self.advance(4 + rest.len() - after.len());
        Ok(Some(Bytes::of((0..=u8::MAX).filter(|byte| test(byte) != is_negated))))
    }
}
