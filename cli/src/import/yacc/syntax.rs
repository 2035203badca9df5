//! What a yacc file says, before its names are resolved.

use std::fmt;
use std::ops::Range;

use tablature_automata::grammar::Associativity;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    Identifier(String),
    Character(char),
    String(String),
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Identifier(name) => f.write_str(name),
            Self::Character(character) => write!(f, "{character:?}"),
            Self::String(text) => write!(f, "{text:?}"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Mention {
    pub name: Name,
    pub at: Range<usize>,
}

/// A token in `%token` or in a line of precedence.
#[derive(Clone, Debug)]
pub struct Declared {
    pub mention: Mention,
    pub number: Option<u64>,
    pub alias: Option<String>,
    /// Whether it has a type or a translation, so that an alias may describe it and not spell it.
    pub is_described: bool,
}

/// A symbol or an action in mid-rule, with its named reference.
#[derive(Clone, Debug)]
pub struct Part<S> {
    pub piece: Piece<S>,
    pub reference: Option<String>,
}

#[derive(Clone, Debug)]
pub enum Piece<S> {
    Symbol(S),
    Code(String),
}

/// `S` is a [`Mention`] as it is read, and then a symbol.
#[derive(Clone, Debug)]
pub struct Alternative<S> {
    pub at: Range<usize>,
    pub parts: Vec<Part<S>>,
    pub prec: Option<S>,
    pub action: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub head: Mention,
    pub comments: Option<Range<usize>>,
    pub alternatives: Vec<Alternative<Mention>>,
}

#[derive(Clone, Debug, Default)]
pub struct File {
    pub tokens: Vec<Declared>,
    pub levels: Vec<(Associativity, Vec<Declared>)>,
    pub starts: Vec<Mention>,
    /// Those of `%nterm`, which need no rules.
    pub nonterminals: Vec<Mention>,
    /// Those of `%type`, which may be tokens too.
    pub typed: Vec<Mention>,
    pub definitions: Vec<Definition>,
    pub settings: Settings,
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// `%no-default-prec`
    pub only_explicit_levels: bool,
    /// `%define lr.type` asks for more than LALR(1).
    pub splits_states: bool,
    /// `%glr-parser`
    pub is_generalized: bool,
}
