//! What a LALRPOP file says.

use std::collections::HashMap;
use std::fmt;
use std::ops::Range;

use super::rust::{captures, mentions};

pub type At = Range<usize>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Terminal {
    Quoted(String),
    Regex(String),
    Bare(String),
}

/// As LALRPOP spells it, since it orders inline rules by their spelling.
impl fmt::Display for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Quoted(text) => write!(f, "{text:?}"),
            Self::Regex(text) => write!(f, "r#{text:?}#"),
            Self::Bare(name) => f.write_str(name),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub kind: Kind,
    pub mark: Mark,
    pub at: At,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Terminal(Terminal),
    /// A rule, or a macro with its arguments. Until names are resolved, any name.
    Rule(String, Vec<Symbol>),
    Parameter(String),
    Group(Vec<Symbol>),
    /// With `?`, `*` or `+`.
    Repeat(Box<Symbol>, char),
    /// `@L`
    Left,
    /// `@R`
    Right,
    /// `!`
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    Plain,
    /// `<X>`
    Chosen,
    /// `<pattern:X>`
    Named(String),
}

impl Symbol {
    pub fn plain(kind: Kind, at: &At) -> Self {
        Self { kind, mark: Mark::Plain, at: at.clone() }
    }

    pub fn parts(&self) -> &[Symbol] {
        match &self.kind {
            Kind::Rule(_, parts) | Kind::Group(parts) => parts,
            Kind::Repeat(part, _) => std::slice::from_ref(part),
            _ => &[],
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Symbol] {
        match &mut self.kind {
            Kind::Rule(_, parts) | Kind::Group(parts) => parts,
            Kind::Repeat(part, _) => std::slice::from_mut(part),
            _ => &mut [],
        }
    }

    /// Those that its mark binds.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        let pattern = if let Mark::Named(pattern) = &self.mark { pattern } else { "" };
        pattern.split(['(', ')', ',', ' ']).filter(|word| !["", "mut"].contains(word))
    }

    pub fn is_location(&self) -> bool {
        matches!(self.kind, Kind::Left | Kind::Right)
    }

    /// Whether it has a value in LALRPOP that only an action can make in `grammar!`.
    pub fn needs_action(&self) -> bool {
        self.is_location()
            || matches!(self.kind, Kind::Error)
            || matches!(&self.kind, Kind::Group(parts) if parts.is_empty())
    }
}

/// The symbols and all that they hold, each before its parts.
pub fn walk(symbols: &[Symbol]) -> impl Iterator<Item = &Symbol> {
    let mut pending: Vec<_> = symbols.iter().rev().collect();
    std::iter::from_fn(move || {
        pending.pop().inspect(|symbol| pending.extend(symbol.parts().iter().rev()))
    })
}

pub fn walk_mut(symbols: &mut [Symbol], visit: &mut impl FnMut(&mut Symbol)) {
    for symbol in symbols {
        visit(symbol);
        walk_mut(symbol.parts_mut(), visit);
    }
}

/// The positions that `<>` stands for: those with a mark, or else all.
pub fn selected(symbols: &[Symbol]) -> Vec<usize> {
    let takes_all = symbols.iter().all(|symbol| symbol.mark == Mark::Plain);
    (0..symbols.len()).filter(|&index| takes_all || symbols[index].mark != Mark::Plain).collect()
}

/// A Rust type, in which `#Symbol#` may stand for that symbol's.
#[derive(Clone, Debug, Default)]
pub struct Type {
    /// With one `#` in the place of each symbol.
    pub text: String,
    pub symbols: Vec<Symbol>,
}

#[derive(Clone, Debug, Default)]
pub struct Action {
    pub code: String,
    pub at: At,
    pub is_fallible: bool,
    pub shape: Shape,
    /// Whether a `return` or a `?` leaves the action itself.
    pub leaves_early: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    Expression,
    Block,
    /// The inside of a block.
    Statements,
}

/// `if Parameter == "text"`, or with `!=`, `~~` or `!~`.
#[derive(Clone, Debug)]
pub struct Condition {
    pub parameter: String,
    pub test: Test,
    pub is_negated: bool,
    pub at: At,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    pub text: String,
    pub is_regex: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    None,
    All,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub at: At,
    pub comments: String,
    /// The predicate of each `#[cfg]`.
    pub cfgs: Vec<String>,
    pub level: Option<u32>,
    pub side: Option<Side>,
    pub symbols: Vec<Symbol>,
    pub condition: Option<Condition>,
    pub action: Option<Action>,
}

impl Alternative {
    pub fn reads_parameter(&self, name: &str) -> bool {
        self.symbols.iter().flat_map(Symbol::variables).all(|variable| variable != name)
            && self.action.as_ref().is_some_and(|action| captures(&action.code, name))
    }

    /// The positions whose values its action reads, or that its default value is made of.
    pub fn read_positions(&self) -> Vec<usize> {
        let mut positions = selected(&self.symbols);
        if let Some(action) = self.action.as_ref().filter(|action| !action.code.contains("<>")) {
            positions.retain(|&index| {
                self.symbols[index].variables().any(|name| mentions(&action.code, name))
            });
        }
        positions
    }
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub name: String,
    pub at: At,
    pub comments: String,
    pub cfgs: Vec<String>,
    /// Empty if it is private.
    pub visibility: String,
    pub is_inline: bool,
    /// Whether its one alternative was a group in another rule.
    pub was_group: bool,
    pub parameters: Vec<String>,
    pub ty: Option<Type>,
    pub alternatives: Vec<Alternative>,
}

impl Rule {
    pub fn position_of(&self, parameter: &str) -> usize {
        self.parameters.iter().position(|it| it == parameter).expect("names were resolved")
    }

    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.alternatives.iter().flat_map(|alternative| walk(&alternative.symbols))
    }

    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        self.alternatives.iter().filter_map(|alternative| alternative.action.as_ref())
    }
}

/// An item of `match { .. }`.
#[derive(Clone, Debug)]
pub struct Entry {
    pub at: At,
    pub comments: String,
    /// How many `else`s stand before it.
    pub tier: usize,
    /// `None` for `_`.
    pub pattern: Option<Terminal>,
    /// `None` if its text is skipped.
    pub name: Option<Terminal>,
}

/// An item of `extern { enum .. }`.
#[derive(Clone, Debug)]
pub struct Conversion {
    pub at: At,
    pub comments: String,
    pub cfgs: Vec<String>,
    pub name: Terminal,
    /// The text around the `<Type>`s.
    pub pattern: Vec<String>,
    pub types: Vec<String>,
}

/// A piece of Rust, and where it stands.
#[derive(Clone, Debug)]
pub struct Snippet {
    pub text: String,
    pub at: At,
}

#[derive(Clone, Debug, Default)]
pub struct File {
    /// What each `#![..]` holds.
    pub attributes: Vec<String>,
    /// Each `use` line, after its comments.
    pub uses: Vec<(String, String)>,
    pub comments: String,
    pub generics: Vec<String>,
    pub parameters: Vec<(String, String)>,
    pub bounds: String,
    pub token_comments: String,
    pub entries: Option<Vec<Entry>>,
    pub location: Option<Snippet>,
    pub error: Option<Snippet>,
    pub foreign_token: Option<Snippet>,
    pub conversions: Vec<Conversion>,
    pub rules: Vec<Rule>,
    pub last_comments: String,
}

impl File {
    /// By name. A name has several rules only under different `#[cfg]`s.
    pub fn definitions(&self) -> HashMap<&str, Vec<usize>> {
        let mut definitions = HashMap::<_, Vec<_>>::new();
        for (index, rule) in self.rules.iter().enumerate() {
            definitions.entry(rule.name.as_str()).or_default().push(index);
        }
        definitions
    }

    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        self.rules.iter().flat_map(Rule::actions)
    }

    /// All the Rust in it, but for its `use` lines.
    pub fn rust(&self) -> impl Iterator<Item = &str> {
        let declared = [&self.location, &self.error, &self.foreign_token];
        let conversions = self.conversions.iter();
        (self.actions().map(|action| &action.code))
            .chain(self.rules.iter().filter_map(|rule| Some(&rule.ty.as_ref()?.text)))
            .chain(self.parameters.iter().flat_map(|(name, ty)| [name, ty]))
            .chain(self.generics.iter().chain([&self.bounds]))
            .chain(declared.into_iter().flatten().map(|snippet| &snippet.text))
            .chain(conversions.flat_map(|it| it.pattern.iter().chain(&it.types)))
            .map(String::as_str)
    }

    pub fn location_type(&self) -> &str {
        match (&self.foreign_token, &self.location) {
            (None, _) => "usize",
            (Some(_), Some(location)) => &location.text,
            (Some(_), None) => "()",
        }
    }

    pub fn token_type(&self) -> &str {
        self.foreign_token.as_ref().map_or("lalrpop_util::lexer::Token<'input>", |ty| &ty.text)
    }

    pub fn error_type(&self) -> &str {
        self.error.as_ref().map_or("&'static str", |ty| &ty.text)
    }

    /// The arguments of LALRPOP's `ParseError` and `ErrorRecovery`.
    pub fn error_arguments(&self) -> String {
        format!("{}, {}, {}", self.location_type(), self.token_type(), self.error_type())
    }
}
