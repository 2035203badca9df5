//! Gets `(?&name)` past a parser that does not know it.
//!
//! Each becomes `(?:name)`, which has the same length. The translator then takes any group that
//! starts at one of these offsets for a reference, and refuses a class that contains one.

use crate::ordered::Map;

/// The text to parse, and the names by the offset of their opening parenthesis.
pub fn mask(text: &str) -> (String, Map<usize, &str>) {
    let mut masked = text.to_owned();
    let mut references = Map::new();
    for (start, _) in text.match_indices("(?&") {
        let backslashes = start - text[..start].trim_end_matches('\\').len();
        let rest = &text[start + 3..];
        let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        if backslashes.is_multiple_of(2) && length > 0 && rest[length..].starts_with(')') {
            masked.replace_range(start + 2..start + 3, ":");
            references.insert(start, &rest[..length]);
        }
    }
    (masked, references)
}
