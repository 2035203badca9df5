//! Types and their unification (Damas and Milner, 1982).
//!
//! Each variable records the depth of the `let` that owns it, so that generalising need not
//! search the scope (Rémy, 1992). Types share their parts, and each walk keeps its own stack.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display, Formatter};

/// A few nested `let`s can make a type of astronomical size, so the work is bounded.
const MOST_STEPS: usize = 500_000;
const LONGEST_TEXT: usize = 100_000;
/// The level of a variable that stands for any type.
const GENERIC: usize = usize::MAX;

/// An index into the table of types.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Type(usize);

impl Type {
    pub(super) const INT: Self = Self(0);
    pub(super) const BOOL: Self = Self(1);
}

#[derive(Clone, Copy)]
enum Node {
    Base(&'static str),
    Function(Type, Type),
    Variable { level: usize },
    SameAs(Type),
}

#[derive(Debug, Clone, PartialEq)]
pub enum TypeError {
    Unbound(String),
    Mismatch([String; 2]),
    Infinite([String; 2]),
    TooComplex,
}

impl Display for TypeError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unbound(name) => write!(f, "unbound variable `{name}`"),
            Self::Mismatch([a, b]) => write!(f, "mismatched types: expected `{a}`, found `{b}`"),
            Self::Infinite([a, b]) => write!(f, "infinite type: `{a}` occurs in `{b}`"),
            Self::TooComplex => write!(f, "the types take more than {MOST_STEPS} steps to infer"),
        }
    }
}

pub(super) struct Types {
    nodes: Vec<Node>,
    level: usize,
    steps: usize,
}

impl Default for Types {
    fn default() -> Self {
        Self { nodes: vec![Node::Base("int"), Node::Base("bool")], level: 0, steps: 0 }
    }
}

impl Types {
    pub fn variable(&mut self) -> Type {
        self.add(Node::Variable { level: self.level })
    }

    pub fn function(&mut self, parameter: Type, result: Type) -> Type {
        self.add(Node::Function(parameter, result))
    }

    /// Makes two types equal, and gives the type that both now are.
    pub fn unify(&mut self, expected: Type, found: Type) -> Result<Type, TypeError> {
        let mut pending = vec![(found, expected)];
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.resolve(a), self.resolve(b));
            match (self.nodes[a.0], self.nodes[b.0]) {
                _ if a == b => {}
                (Node::Variable { level }, _) => self.solve(a, level, b)?,
                (_, Node::Variable { level }) => self.solve(b, level, a)?,
                (Node::Function(p, r), Node::Function(q, s)) => {
                    self.step()?;
                    pending.extend([(r, s), (p, q)]);
                }
                _ => return Err(TypeError::Mismatch(self.show([expected, found]))),
            }
        }
        Ok(expected)
    }

    pub fn enter_let(&mut self) {
        self.level += 1;
    }

    /// Makes generic the variables of `value` that belong to the `let` now ending.
    pub fn leave_let(&mut self, value: Type) -> Result<(), TypeError> {
        self.level -= 1;
        let parts = self.parts(value)?;
        self.move_variables(&parts, self.level, GENERIC);
        Ok(())
    }

    /// A copy of `scheme` with new variables for its generic ones.
    pub fn instantiate(&mut self, scheme: Type) -> Result<Type, TypeError> {
        let mut copies = BTreeMap::new();
        for part in self.parts(scheme)? {
            if let Node::Function(..) | Node::Variable { level: GENERIC } = self.nodes[part.0] {
                copies.insert(part, self.variable());
            }
        }
        let copy = |old| copies.get(&old).copied().unwrap_or(old);
        for (old, new) in &copies {
            if let Node::Function(p, r) = self.nodes[old.0] {
                self.nodes[new.0] = Node::Function(copy(self.resolve(p)), copy(self.resolve(r)));
            }
        }
        Ok(copy(self.resolve(scheme)))
    }

    /// Writes types, naming their variables `'a`, `'b` and so on in order of appearance.
    pub fn show<const N: usize>(&mut self, types: [Type; N]) -> [String; N] {
        let mut names = BTreeMap::new();
        types.map(|whole| {
            let mut text = String::new();
            // `Err` is punctuation that is still to be written.
            let mut pending = vec![Ok(whole)];
            while let Some(piece) = pending.pop() {
                match piece.map(|part| self.resolve(part)).map(|part| (part, self.nodes[part.0])) {
                    _ if text.len() > LONGEST_TEXT => return text + "...",
                    Err(word) | Ok((_, Node::Base(word))) => text += word,
                    Ok((_, Node::Function(parameter, result))) => {
                        let parameter = self.resolve(parameter);
                        let nested = matches!(self.nodes[parameter.0], Node::Function(..));
                        let (open, arrow) = if nested { ("(", ") -> ") } else { ("", " -> ") };
                        pending.extend([Ok(result), Err(arrow), Ok(parameter), Err(open)]);
                    }
                    Ok((variable, _)) => {
                        let next = names.len();
                        text += &variable_name(*names.entry(variable).or_insert(next));
                    }
                }
            }
            text
        })
    }

    fn add(&mut self, node: Node) -> Type {
        self.nodes.push(node);
        Type(self.nodes.len() - 1)
    }

    fn step(&mut self) -> Result<(), TypeError> {
        self.steps += 1;
        if self.steps > MOST_STEPS { Err(TypeError::TooComplex) } else { Ok(()) }
    }

    /// Follows the links that unification left, and halves the path as it goes.
    fn resolve(&mut self, mut at: Type) -> Type {
        while let Node::SameAs(next) = self.nodes[at.0] {
            if let link @ Node::SameAs(_) = self.nodes[next.0] {
                self.nodes[at.0] = link;
            }
            at = next;
        }
        at
    }

    /// `whole` and every type within it.
    fn parts(&mut self, whole: Type) -> Result<BTreeSet<Type>, TypeError> {
        let (mut parts, mut pending) = (BTreeSet::new(), vec![whole]);
        while let Some(part) = pending.pop() {
            let part = self.resolve(part);
            if let (true, Node::Function(p, r)) = (parts.insert(part), self.nodes[part.0]) {
                self.step()?;
                pending.extend([p, r]);
            }
        }
        Ok(parts)
    }

    fn solve(&mut self, variable: Type, level: usize, solution: Type) -> Result<(), TypeError> {
        let parts = self.parts(solution)?;
        if parts.contains(&variable) {
            return Err(TypeError::Infinite(self.show([variable, solution])));
        }
        self.move_variables(&parts, level, level);
        self.nodes[variable.0] = Node::SameAs(solution);
        Ok(())
    }

    fn move_variables(&mut self, parts: &BTreeSet<Type>, deeper_than: usize, to: usize) {
        for part in parts {
            match &mut self.nodes[part.0] {
                Node::Variable { level } if *level > deeper_than => *level = to,
                _ => {}
            }
        }
    }
}

fn variable_name(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    if index < 26 { format!("'{letter}") } else { format!("'{letter}{}", index / 26) }
}
