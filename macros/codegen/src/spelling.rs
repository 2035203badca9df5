//! Guesses at what was meant: "did you mean" suggestions, and patterns that were written as text.

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = folded(name);
    let tolerance = typed.len().div_ceil(3).min(3);
    candidates
        .into_iter()
        .map(|candidate| (folded(candidate), candidate))
        .filter(|(known, _)| known.len().abs_diff(typed.len()) <= tolerance)
        .map(|(known, candidate)| (distance(&typed, &known), candidate))
        .filter(|&(distance, _)| distance <= tolerance && distance < typed.len())
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// Whether it has a range such as `[a-z]`, or repeats a class as `\d+` and `[^"]*` do. Real tokens
/// such as `.*`, `\d` and `[]` do not count.
pub fn looks_like_pattern(text: &[u8]) -> bool {
    let class = text.iter().position(|&it| it == b'[').map_or(&[][..], |open| &text[open + 1..]);
    let class = &class[..class.iter().rposition(|&it| it == b']').unwrap_or(0)];
    let is_range = |it: &[u8]| {
        matches!(
            it,
            [b'a', b'-', b'f' | b'z']
                | [b'A', b'-', b'F' | b'Z']
                | [b'0' | b'1', b'-', b'7' | b'9']
        )
    };
    let is_repeat = |it: &[u8]| matches!(it, [b'\\', b'd' | b's' | b'w', b'+' | b'*'] | [_, b']', b'+' | b'*'] if it[0] != b'[');
    class.windows(3).any(is_range) || text.windows(3).any(is_repeat)
}

/// Case counts for nothing, and the cut bounds the cost of comparing.
fn folded(name: &str) -> Vec<char> {
    name.chars().flat_map(char::to_lowercase).take(64).collect()
}

/// Edits that turn `left` into `right`, where swapping two neighbours is one edit.
fn distance(left: &[char], right: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=right.len()).collect()];
    for i in 0..left.len() {
        let mut row = vec![i + 1];
        for j in 0..right.len() {
            let replaced = rows[i][j] + usize::from(left[i] != right[j]);
            let mut best = replaced.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && left[i] == right[j - 1] && left[i - 1] == right[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[left.len()][right.len()]
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn suggests_only_near_names() {
        let known = ["expr", "Number", "x"];
        assert_eq!(closest("exrp", known), Some("expr"));
        assert_eq!(closest("number", known), Some("Number"));
        assert_eq!(closest("statement", known), None);
        assert_eq!(closest("y", known), None);
    }
}
