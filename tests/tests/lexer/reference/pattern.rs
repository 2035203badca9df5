//! Patterns that are matched by trying every way, straight from their tree.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, PartialEq)]
pub enum Case {
    Exact,
    Ascii,
    Unicode,
}

#[derive(Clone)]
pub enum Pattern {
    Set { members: Vec<char>, is_negated: bool },
    Anchor(&'static str),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat { body: Box<Pattern>, min: usize, max: Option<usize>, is_lazy: bool },
}

/// What a pattern is matched against.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub text: &'a [char],
    pub case: Case,
    /// Whether to take `text` for a prefix: anchors always hold, and at its end anything matches.
    pub is_prefix: bool,
}

impl Pattern {
    pub fn literal(text: &str) -> Self {
        Self::Sequence(
            text.chars().map(|c| Self::Set { members: vec![c], is_negated: false }).collect(),
        )
    }

    pub fn any(&self, test: fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Sequence(parts) | Self::Choice(parts) => {
                    parts.iter().any(|part| part.any(test))
                }
                Self::Repeat { body, .. } => body.any(test),
                _ => false,
            }
    }

    /// Where a match from `at` can end, in the order in which a backtracking engine would find them.
    pub fn ends(&self, subject: Subject<'_>, at: usize) -> Vec<usize> {
        match self {
            Self::Set { members, is_negated } => match subject.text.get(at) {
                Some(&c) => {
                    let is_member = members.iter().any(|&member| subject.case.equates(member, c));
                    Vec::from_iter((is_member != *is_negated).then_some(at + 1))
                }
                None => Vec::from_iter(subject.is_prefix.then_some(at)),
            },
            Self::Anchor(anchor) => {
                Vec::from_iter((subject.is_prefix || holds(anchor, subject.text, at)).then_some(at))
            }
            Self::Sequence(parts) => parts.iter().fold(vec![at], |starts, part| {
                distinct(starts.into_iter().flat_map(|start| part.ends(subject, start)))
            }),
            Self::Choice(parts) => distinct(parts.iter().flat_map(|part| part.ends(subject, at))),
            Self::Repeat { .. } => {
                let mut ends = Vec::new();
                self.repeat(subject, (at, 0), &mut Vec::new(), &mut ends);
                distinct(ends)
            }
        }
    }

    fn repeat(
        &self,
        subject: Subject<'_>,
        (at, count): (usize, usize),
        tried: &mut Vec<(usize, usize)>,
        ends: &mut Vec<usize>,
    ) {
        let &Self::Repeat { ref body, min, max, is_lazy } = self else { unreachable!() };
        let count = if max.is_none() { count.min(min) } else { count };
        if tried.contains(&(at, count)) {
            return;
        }
        tried.push((at, count));
        ends.extend((is_lazy && count >= min).then_some(at));
        if max != Some(count) {
            for end in body.ends(subject, at) {
                self.repeat(subject, (end, count + 1), tried, ends);
            }
        }
        ends.extend((count >= min).then_some(at));
    }
}

impl Case {
    fn equates(self, a: char, b: char) -> bool {
        match self {
            Self::Exact => a == b,
            Self::Ascii => a.eq_ignore_ascii_case(&b),
            Self::Unicode => a.to_lowercase().eq(b.to_lowercase()),
        }
    }
}

fn distinct(ends: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut seen = [false; 256];
    ends.into_iter().filter(|&end| !std::mem::replace(&mut seen[end], true)).collect()
}

fn holds(anchor: &str, text: &[char], at: usize) -> bool {
    let (before, after) = text.split_at(at);
    let is_word = |c: Option<&char>| c.is_some_and(|&c| c.is_ascii_alphanumeric() || c == '_');
    match anchor {
        "^" => matches!(before, [] | [.., '\n']),
        "$" => {
            matches!(after, [] | ['\r', '\n', ..])
                || after[0] == '\n' && before.last() != Some(&'\r')
        }
        r"\A" => before.is_empty(),
        r"\z" => after.is_empty(),
        r"\b" => is_word(before.last()) != is_word(after.first()),
        r"\B" => is_word(before.last()) == is_word(after.first()),
        r"\b{start}" => !is_word(before.last()) && is_word(after.first()),
        _ => unreachable!(),
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let joined =
            |parts: &[Self], by| parts.iter().map(Self::to_string).collect::<Vec<_>>().join(by);
        match self {
            Self::Set { members, is_negated } => {
                let escape = |&c: &char| match u8::try_from(c) {
                    Ok(byte) if !byte.is_ascii_alphanumeric() => format!("\\x{byte:02X}"),
                    _ => c.to_string(),
                };
                let members: String = members.iter().map(escape).collect();
                write!(f, "[{}{members}]", if *is_negated { "^" } else { "" })
            }
            Self::Anchor(anchor) => f.write_str(anchor),
            Self::Sequence(parts) => f.write_str(&joined(parts, "")),
            Self::Choice(parts) => write!(f, "({})", joined(parts, "|")),
            Self::Repeat { body, min, max, is_lazy } => {
                let max = max.map_or(String::new(), |max| max.to_string());
                write!(f, "({body}){{{min},{max}}}{}", if *is_lazy { "?" } else { "" })
            }
        }
    }
}
