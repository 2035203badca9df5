//! Just enough of C to find where an action ends, and what it says.

/// The words, literals and marks of some code, with their offsets. Comments and blanks are left
/// out, but for line breaks. A comment that is never closed gives `/*`.
pub fn words(code: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut start = 0;
    let next = move || {
        let rest = &code[start..];
        let is_wordy = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let (length, counts) = match (rest.chars().next()?, rest.as_bytes()) {
            (_, [b'/', b'*', ..]) => match rest[2..].find("*/") {
                Some(inside) => (inside + 4, false),
                None => {
                    let opener = (start, &rest[..2]);
                    start = code.len();
                    return Some(Some(opener));
                }
            },
            (_, [b'/', b'/', ..]) => (rest.find('\n').unwrap_or(rest.len()), false),
            (quote @ ('"' | '\''), _) => (literal_length(rest, quote), true),
            (first, _) if is_wordy(first) => {
                (rest.find(|c| !is_wordy(c)).unwrap_or(rest.len()), true)
            }
            (first, _) => (first.len_utf8(), first == '\n' || !first.is_whitespace()),
        };
        start += length;
        Some(counts.then_some((start - length, &rest[..length])))
    };
    std::iter::from_fn(next).flatten()
}

/// A literal that is left open ends with its line.
fn literal_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((offset, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '\n' => return offset,
            _ if character == quote => return offset + 1,
            _ => {}
        }
    }
    text.len()
}

/// The length of the code that ends at the first line break outside braces, if the text allows.
pub fn line_length(code: &str) -> Option<usize> {
    let mut depth = 0isize;
    for (offset, word) in words(code) {
        match word {
            "{" => depth += 1,
            "}" => depth -= 1,
            "/*" => return None,
            "\n" if depth <= 0 => return Some(offset),
            _ => {}
        }
    }
    (depth <= 0).then_some(code.len())
}

/// The names of the macros that `code` defines with a `return` and no `if`.
pub fn returning_macros(code: &str) -> Vec<String> {
    let name = |line: &str| match Vec::from_iter(words(line).map(|(_, word)| word))[..] {
        ["#", "define", name, ref body @ ..]
            if body.contains(&"return") && !body.contains(&"if") =>
        {
            Some(name.to_owned())
        }
        _ => None,
    };
    code.replace("\\\n", " ").lines().filter_map(name).collect()
}

/// With a stop at every eighth column, which old C mixes with spaces.
pub fn without_tabs(code: &str) -> String {
    let (mut result, mut column) = (String::new(), 0);
    for character in code.chars() {
        let (shown, count) = if character == '\t' { (' ', 8 - column % 8) } else { (character, 1) };
        result.extend(std::iter::repeat_n(shown, count));
        column = if character == '\n' { 0 } else { column + count };
    }
    result
}

/// The byte of a literal such as `'+'` or `'\n'`.
pub fn character(word: &str) -> Option<u8> {
    let inside = word.strip_prefix('\'')?.strip_suffix('\'')?;
    match inside.as_bytes() {
        &[byte] => Some(byte),
        [b'\\', b'x', ..] => u8::from_str_radix(&inside[2..], 16).ok(),
        [b'\\', b'0'..=b'7', ..] => u8::from_str_radix(&inside[1..], 8).ok(),
        &[b'\\', byte] => Some("abtnvfr".find(char::from(byte)).map_or(byte, |at| 7 + at as u8)),
        _ => None,
    }
}
