//! Writes patterns in the syntax of the `regex` crate, so that they read either text or bytes.

use super::bytes::Bytes;
use super::regex::{Node, Pattern, Regex};

#[derive(Clone, Copy)]
pub struct Speller {
    /// Whether the lexer has `ignore_ascii_case`.
    pub ignores_case: bool,
    pub reads_bytes: bool,
}

/// How tightly a piece must hold together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Alone,
    InSequence,
    UnderRepeat,
}

impl Speller {
    pub fn regex(self, regex: &Regex) -> String {
        self.piece(regex, Place::Alone)
    }

    /// All that flex counts toward the length of a match. The head is the group `head` if asked.
    pub fn pattern(self, pattern: &Pattern, names_head: bool) -> String {
        let Pattern { starts_line, head, context } = pattern;
        let head = match (names_head, *starts_line || context.is_some()) {
            (true, _) => format!("(?<head>{})", self.regex(head)),
            (false, true) => self.piece(head, Place::InSequence),
            (false, false) => self.regex(head),
        };
        let context = context.as_ref().map(|context| self.piece(context, Place::InSequence));
        format!("{}{head}{}", if *starts_line { "^" } else { "" }, context.unwrap_or_default())
    }

    /// The text that a `#[token]` would need to do what the pattern does.
    pub fn literal(self, pattern: &Pattern) -> Option<Vec<u8>> {
        let mut head = &pattern.head;
        while let Node::Named(_, body) = &*head.node {
            head = body;
        }
        let parts = match &*head.node {
            _ if pattern.starts_line || pattern.context.is_some() => return None,
            Node::Sequence(parts) => parts,
            _ => std::slice::from_ref(head),
        };
        let byte = |part: &Regex| match *part.node {
            Node::Set(set) => self.written(set)?.only(),
            _ => None,
        };
        parts.iter().map(byte).collect()
    }

    /// The length in bytes that all matches have.
    pub fn width(self, regex: &Regex) -> Option<usize> {
        regex.width.filter(|_| self.reads_bytes || (regex.members & Bytes::WIDE).is_empty())
    }

    fn piece(self, regex: &Regex, place: Place) -> String {
        let parts = |place| regex.node.parts().iter().map(move |part| self.piece(part, place));
        let (text, fits) = match &*regex.node {
            &Node::Set(set) => return self.set(set),
            Node::Named(name, _) => return format!("(?&{name})"),
            Node::Choice(_) => (Vec::from_iter(parts(Place::Alone)).join("|"), Place::Alone),
            Node::Sequence(_) => (parts(Place::InSequence).collect(), Place::InSequence),
            Node::Repeat(body, min, max) => {
                let operator = match (min, max) {
                    (0, None) => "*".into(),
                    (1, None) => "+".into(),
                    (0, Some(1)) => "?".into(),
                    (_, None) => format!("{{{min},}}"),
                    (_, Some(max)) if min == max => format!("{{{min}}}"),
                    (_, Some(max)) => format!("{{{min},{max}}}"),
                };
                (self.piece(body, Place::UnderRepeat) + &operator, Place::InSequence)
            }
        };
        if place <= fits { text } else { format!("({text})") }
    }

    /// The members that must be written, unless the lexer's folding would add others.
    fn written(self, set: Bytes) -> Option<Bytes> {
        match self.ignores_case {
            true => (set.folded() == set).then(|| set & !Bytes::of(b'A'..=b'Z')),
            false => Some(set),
        }
    }

    fn set(self, set: Bytes) -> String {
        let is_negated =
            set & Bytes::WIDE == Bytes::WIDE && (set != Bytes::WIDE || !self.reads_bytes);
        let Some(members) = self.written(if is_negated { !set } else { set }) else {
            return format!("(?-i:{})", Self { ignores_case: false, ..self }.set(set));
        };
        match (is_negated, members.only()) {
            (true, _) if members.is_empty() => return "(?s:.)".into(),
            (true, Some(b'\n')) => return ".".into(),
            (false, Some(byte)) => return escaped(byte, br"\.+*?()|[]{}^$"),
            _ => {}
        }
        let member = |byte| escaped(byte, br"\[]^-&~");
        let run = |run: &[u8]| match *run {
            [first, _, _, .., last] => format!("{}-{}", member(first), member(last)),
            _ => run.iter().copied().map(member).collect(),
        };
        let members = Vec::from_iter(members.iter());
        let runs: String = members.chunk_by(|&left, &right| right - left == 1).map(run).collect();
        format!("[{}{runs}]", if is_negated { "^" } else { "" })
    }
}

fn escaped(byte: u8, special: &[u8]) -> String {
    match byte {
        _ if special.contains(&byte) => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        b'\t' | b'\n' | b'\r' => byte.escape_ascii().to_string(),
        _ => format!("\\x{byte:02X}"),
    }
}

/// A pattern as a Rust literal.
pub fn quoted(pattern: &str) -> String {
    let hashes = |after: &str| after.len() - after.trim_start_matches('#').len() + 1;
    let fence = "#".repeat(pattern.split('"').skip(1).map(hashes).max().unwrap_or(0));
    match pattern.contains(['\\', '"']) {
        true if fence.len() < 256 => format!("r{fence}\"{pattern}\"{fence}"),
        _ => format!("{pattern:?}"),
    }
}
