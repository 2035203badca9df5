//! A flex pattern as a tree over bytes, with its flags applied.
//!
//! Definitions are shared, so what later passes ask of a tree is worked out as it is built.

use std::rc::Rc;

use super::bytes::Bytes;

#[derive(Clone, Debug)]
pub struct Regex {
    pub node: Rc<Node>,
    /// The length that all matches have.
    pub width: Option<usize>,
    pub may_be_empty: bool,
    /// The bytes that it matches alone, that a match may start with, and that one may hold.
    pub singles: Bytes,
    pub firsts: Bytes,
    pub members: Bytes,
    pub depth: usize,
    /// In nodes, with definitions written out.
    pub size: usize,
}

#[derive(Debug)]
pub enum Node {
    /// With no member, this is the only tree that matches nothing.
    Set(Bytes),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat(Regex, usize, Option<usize>),
    /// A definition, by its Rust name.
    Named(String, Regex),
}

/// What a rule matches: `^head/context`.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub starts_line: bool,
    pub head: Regex,
    pub context: Option<Regex>,
}

impl Node {
    pub fn parts(&self) -> &[Regex] {
        match self {
            Self::Set(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat(body, ..) | Self::Named(_, body) => std::slice::from_ref(body),
        }
    }
}

impl Regex {
    pub fn set(bytes: Bytes) -> Self {
        Self::new(Node::Set(bytes))
    }

    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match &*part.node {
                _ if part.is_void() => return part,
                Node::Sequence(inner) => flat.extend_from_slice(inner),
                _ => flat.push(part),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::new(Node::Sequence(flat)) }
    }

    pub fn choice(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Vec<_> = parts.into_iter().filter(|part| !part.is_void()).collect();
        match parts.len() {
            0 => Self::set(Bytes::NONE),
            1 => parts.remove(0),
            _ => Self::new(Node::Choice(parts)),
        }
    }

    pub fn repeat(self, min: usize, max: Option<usize>) -> Self {
        match (min, max) {
            (0, _) if max == Some(0) || self.is_void() => Self::sequence([]),
            _ if max == Some(1) && min == 1 || self.is_void() => self,
            _ => Self::new(Node::Repeat(self, min, max)),
        }
    }

    pub fn named(self, name: String) -> Self {
        if self.is_void() { self } else { Self::new(Node::Named(name, self)) }
    }

    pub fn is_void(&self) -> bool {
        matches!(*self.node, Node::Set(Bytes::NONE))
    }

    fn new(node: Node) -> Self {
        let parts = node.parts();
        let union = |parts: &[Self], of: fn(&Self) -> Bytes| {
            parts.iter().fold(Bytes::NONE, |union, part| union | of(part))
        };
        let (singles, firsts) = (union(parts, |it| it.singles), union(parts, |it| it.firsts));
        let (width, may_be_empty, singles, firsts) = match node {
            Node::Set(bytes) => (Some(1), false, bytes, bytes),
            Node::Sequence(_) => {
                let mut needed = (0..parts.len()).filter(|&index| !parts[index].may_be_empty);
                let (first, second) = (needed.next(), needed.next());
                let singles = first.map_or(singles, |first| parts[first].singles);
                (
                    parts.iter().try_fold(0usize, |sum, part| sum.checked_add(part.width?)),
                    first.is_none(),
                    if second.is_none() { singles } else { Bytes::NONE },
                    first.map_or(firsts, |first| union(&parts[..=first], |it| it.firsts)),
                )
            }
            Node::Choice(_) | Node::Named(..) => {
                let width =
                    parts[0].width.filter(|_| parts.iter().all(|it| it.width == parts[0].width));
                (width, parts.iter().any(|it| it.may_be_empty), singles, firsts)
            }
            Node::Repeat(ref body, min, max) => (
                body.width.filter(|_| max == Some(min)).and_then(|width| width.checked_mul(min)),
                min == 0 || body.may_be_empty,
                if min <= 1 || body.may_be_empty { singles } else { Bytes::NONE },
                firsts,
            ),
        };
        Self {
            width,
            may_be_empty,
            singles,
            firsts,
            members: firsts | union(parts, |it| it.members),
            depth: 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0),
            size: parts.iter().fold(1, |size, part| size.saturating_add(part.size)),
            node: Rc::new(node),
        }
    }

    /// Those of its matches that start with one of `bytes`. It may grow as in [`Self::nonempty`].
    pub fn starting_with(&self, bytes: Bytes) -> Self {
        match &*self.node {
            _ if self.width == Some(1) => Self::set(self.singles & bytes),
            _ if !self.may_be_empty && self.firsts & bytes == self.firsts => self.clone(),
            Node::Sequence(parts) => {
                let optional = parts.iter().take_while(|part| part.may_be_empty).count();
                Self::choice(parts.iter().enumerate().take(optional + 1).map(|(index, first)| {
                    let rest = parts[index + 1..].iter().cloned();
                    Self::sequence([first.starting_with(bytes)].into_iter().chain(rest))
                }))
            }
            Node::Repeat(body, min, max) => {
                let rest = body.clone().repeat(min.saturating_sub(1), max.map(|max| max - 1));
                Self::sequence([body.starting_with(bytes), rest])
            }
            node => Self::choice(node.parts().iter().map(|part| part.starting_with(bytes))),
        }
    }

    /// What it matches but for the empty text, as in `a+` for `a*`. The result may be as large as
    /// `size` squared.
    pub fn nonempty(&self) -> Self {
        match &*self.node {
            _ if !self.may_be_empty => self.clone(),
            Node::Sequence(parts) => Self::choice((0..parts.len()).map(|first| {
                let rest = parts[first + 1..].iter().cloned();
                Self::sequence([parts[first].nonempty()].into_iter().chain(rest))
            })),
            Node::Repeat(body, _, max) => body.nonempty().repeat(1, *max),
            node => Self::choice(node.parts().iter().map(Self::nonempty)),
        }
    }
}
