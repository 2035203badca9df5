//! The body of `grammar!` as the user wrote it, less what `#[cfg]` switches off.

mod attributes;
mod body;
mod code;
mod context;
mod exits;
mod habits;
mod header;
mod items;
mod labels;
mod lifetimes;
mod own_lexer;
mod pattern;
mod placeholders;
mod reader;
mod rule;
mod slips;
mod tokens;
mod words;

use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;
use syn::{Attribute, Generics, ItemEnum, Path, Type, Visibility};
use tablature_automata::grammar::Associativity;
use tablature_automata::lr::Counts;
use tablature_automata::ordered::Set;

pub use body::read;
pub use code::{Code, Query, Subject, mentions, regroup};
pub use context::{Condition, Insert, Relex};
pub use exits::replace_exits;
pub use habits::instead_of_name;
pub use header::read_header;
pub use pattern::Pattern;

use crate::diagnostic::Place;

/// Says whether the predicate of a `#[cfg(..)]` holds.
pub type Configuration<'a> = dyn FnMut(&TokenStream) -> bool + 'a;

#[derive(Clone)]
pub struct Syntax {
    pub header: Header,
    /// If the header has no `for`: the `#[lexer]` enum that its tokens are shorthand for.
    pub own_lexer: Option<ItemEnum>,
    pub rules: Vec<Rule>,
    /// The names of nodes and enums, also of those whose alternative or rule could not be read.
    pub views: Vec<Ident>,
    /// The lines of `precedence`, lowest first.
    pub levels: Vec<Level>,
    pub rewrites: Vec<Rewrite>,
    pub relexes: Vec<Relex>,
    pub inserts: Vec<Insert>,
    /// Each with its value at an entry point.
    pub flags: Vec<(Ident, bool)>,
    /// Names mentioned by what is switched off. They may be in use in another configuration.
    pub switched_off: Set<String>,
    /// Whether a syntax error made the reader pass over symbols or items.
    pub has_gaps: bool,
    /// Whether an action does not parse. Symbols after a missing comma may be lost in it.
    pub has_broken_action: bool,
}

impl Syntax {
    /// All actions, guards and payloads' expressions.
    pub fn codes(&self) -> impl Iterator<Item = &Code> {
        let alternatives = self.rules.iter().flat_map(|rule| &rule.alternatives);
        let others = self.rewrites.iter().flat_map(|rewrite| match rewrite {
            Rewrite::Fallback { target, .. } => [target.payload.as_ref(), None],
            Rewrite::Split { .. } => [None, None],
            Rewrite::Reclassify { target, guard, .. } => [target.payload.as_ref(), Some(guard)],
        });
        alternatives.flat_map(Alternative::codes).map(|(_, code)| code).chain(others.flatten())
    }
}

#[derive(Clone)]
pub struct Header {
    pub docs: Vec<Attribute>,
    /// `#[allow(..)]` and its kin, which apply to the actions.
    pub lints: Vec<Attribute>,
    /// The predicates of the header's own `#[cfg]` attributes.
    pub conditions: Vec<TokenStream>,
    pub error: Option<Type>,
    /// Where `#[tables(lalr)]` stands.
    pub lalr_only: Option<Place>,
    /// `#[tables(glr)]`.
    pub forks_all: bool,
    pub expected_conflicts: Option<ExpectedConflicts>,
    /// The name in `#[tree(Kind)]`.
    pub tree: Option<Ident>,
    /// `#[stack(n)]`.
    pub stack: Option<usize>,
    pub visibility: Visibility,
    pub name: Ident,
    /// With the `where` clause.
    pub generics: Generics,
    pub parameters: Vec<Parameter>,
    /// The lexer's enum, with its lifetimes.
    pub lexer: Path,
    /// Whether it has no `for`, so that the grammar declares that enum.
    pub declares_tokens: bool,
}

#[derive(Clone, Copy)]
pub struct ExpectedConflicts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    pub place: Place,
}

impl ExpectedConflicts {
    pub fn are(self, found: Counts) -> bool {
        (self.shift_reduce, self.reduce_reduce) == (found.shift_reduce, found.reduce_reduce)
    }
}

#[derive(Clone)]
pub struct Parameter {
    pub mutability: Option<syn::Token![mut]>,
    pub name: Ident,
    pub ty: Type,
}

#[derive(Clone)]
pub struct Rule {
    pub docs: Vec<Attribute>,
    pub is_inline: bool,
    /// Whether `#[allow(dead_code)]` stands on it or on the header.
    pub may_be_unused: bool,
    /// `#[name("..")]`.
    pub display: Option<String>,
    pub note: Option<Note>,
    pub visibility: Visibility,
    pub name: Ident,
    /// A rule with parameters is a template.
    pub parameters: Vec<Ident>,
    /// The name after `as`.
    pub view: Option<Ident>,
    pub ty: Option<Type>,
    pub alternatives: Vec<Alternative>,
}

impl Rule {
    /// These keywords have no raw form.
    pub fn can_name_a_function(&self) -> bool {
        !["self", "Self", "super", "crate", "_"].contains(&word(&self.name).as_str())
    }

    pub fn is_entry(&self) -> bool {
        !matches!(self.visibility, Visibility::Inherited)
    }
}

#[derive(Clone)]
pub struct Alternative {
    pub docs: Vec<Attribute>,
    /// `#[prec(..)]`.
    pub level: Option<Name>,
    pub preferences: Vec<Preference>,
    pub forks: Vec<Fork>,
    pub note: Option<Note>,
    /// `#[when(..)]`.
    pub condition: Option<Condition>,
    /// The name before `=`.
    pub node: Option<Ident>,
    /// Never empty.
    pub elements: Vec<Element>,
    pub action: Option<Code>,
    /// The elements, without attributes and action.
    pub place: Place,
}

/// `#[note("..")]`.
#[derive(Clone)]
pub struct Note {
    pub text: String,
    pub place: Place,
}

/// `#[prefer(..)]`.
#[derive(Clone)]
pub struct Preference {
    pub reduce: bool,
    pub on: Option<Name>,
    pub place: Place,
}

/// `#[fork]`.
#[derive(Clone)]
pub struct Fork {
    /// Whether reducing wins, if there is a winner.
    pub reduce: Option<bool>,
    pub on: Option<Name>,
    pub place: Place,
}

#[derive(Clone)]
pub struct Element {
    pub binding: Option<Pattern>,
    pub content: Content,
}

impl Element {
    /// Its binding, if that is just a name.
    pub fn label(&self) -> Option<&Ident> {
        self.binding.as_ref()?.name()
    }
}

#[derive(Clone)]
pub enum Content {
    Symbol(Symbol),
    MidRule(Code),
}

#[derive(Clone)]
pub struct Symbol {
    /// Only a symbol in a group has one. That of an [`Element`] is its binding.
    pub label: Option<Ident>,
    /// `_:x` in a group.
    pub is_dropped: bool,
    /// `[+A, -B]`.
    pub flags: Vec<(Ident, bool)>,
    pub kind: SymbolKind,
    pub place: Place,
}

#[derive(Clone)]
pub enum SymbolKind {
    /// A token, a rule, a template's parameter or `error`; with arguments, a template or a list.
    Named(Name, Vec<Symbol>),
    /// Choices of sequences. `()` is one empty sequence.
    Group(Vec<Vec<Symbol>>),
    Optional(Box<Symbol>),
    Star(Box<Symbol>),
    Plus(Box<Symbol>),
    /// `!x`.
    Not(Box<Symbol>),
}

impl Symbol {
    fn new(kind: SymbolKind, place: Place) -> Self {
        Self { label: None, is_dropped: false, flags: Vec::new(), kind, place }
    }

    /// The symbols directly in it.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.kind {
            SymbolKind::Named(_, arguments) => arguments.iter().collect(),
            SymbolKind::Group(choices) => choices.iter().flatten().collect(),
            SymbolKind::Optional(it)
            | SymbolKind::Star(it)
            | SymbolKind::Plus(it)
            | SymbolKind::Not(it) => vec![it],
        }
    }

    /// Calls `visit` with each name in the symbol, and that name's arguments.
    pub fn for_each_name<'a>(&'a self, visit: &mut impl FnMut(&'a Name, &'a [Symbol])) {
        if let SymbolKind::Named(name, arguments) = &self.kind {
            visit(name, arguments);
        }
        self.parts().into_iter().for_each(|part| part.for_each_name(visit));
    }
}

impl Alternative {
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.elements.iter().filter_map(|element| match &element.content {
            Content::Symbol(symbol) => Some(symbol),
            Content::MidRule(_) => None,
        })
    }

    /// The mid-rule actions and the action, each with the number of elements to its left.
    pub fn codes(&self) -> impl Iterator<Item = (usize, &Code)> {
        let elements = self.elements.iter().enumerate();
        let mid_rule = elements.filter_map(|(index, element)| match &element.content {
            Content::MidRule(code) => Some((index, code)),
            Content::Symbol(_) => None,
        });
        mid_rule.chain(self.action.iter().map(|code| (self.elements.len(), code)))
    }

    /// Whether it is of the form `e:expr => e`.
    pub fn gives_its_binding(&self) -> bool {
        let pattern = self.elements.first().and_then(|element| element.binding.as_ref());
        let name = self.action.as_ref().and_then(Code::as_name);
        pattern.zip(name).is_some_and(|(pattern, name)| pattern.is_plain() && pattern.binds(&name))
    }

    /// The index of the element that binds `name`.
    pub fn binder_of(&self, name: &Ident) -> Option<usize> {
        self.elements
            .iter()
            .position(|element| element.binding.as_ref().is_some_and(|pattern| pattern.binds(name)))
    }

    /// Whether any of the alternative's code asks for the span or text of an element.
    pub fn asks_span_of(&self, element: usize) -> bool {
        let Some(pattern) = self.elements.get(element).and_then(|it| it.binding.as_ref()) else {
            return false;
        };
        let queries = self.codes().flat_map(|(_, code)| &code.queries);
        queries.filter_map(|query| query.binding.as_ref()).any(|name| pattern.binds(name))
    }
}

/// How a declaration refers to a token, a rule or a level.
#[derive(Clone)]
pub struct Name {
    pub spelling: Spelling,
    pub place: Place,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spelling {
    /// An identifier, without `r#`.
    Word(String),
    Literal(Vec<u8>),
}

impl std::fmt::Display for Spelling {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Word(word) => f.write_str(word),
            Self::Literal(bytes) => match std::str::from_utf8(bytes) {
                Ok(text) => write!(f, "{text:?}"),
                Err(_) => write!(f, "b\"{}\"", bytes.escape_ascii()),
            },
        }
    }
}

/// One line of `precedence`.
#[derive(Clone)]
pub struct Level {
    pub associativity: Associativity,
    pub members: Vec<Name>,
    pub place: Place,
}

/// `fallback`, `split` or `reclassify`: another way to read a token.
#[derive(Clone)]
pub enum Rewrite {
    Fallback { tokens: Vec<Name>, target: Target, is_fork: bool },
    Split { token: Name, parts: Vec<Name> },
    Reclassify { binding: Option<Pattern>, token: Name, target: Target, guard: Code },
}

/// `Name` or `Name(expression)`.
#[derive(Clone)]
pub struct Target {
    pub token: Name,
    pub payload: Option<Code>,
}

impl Syntax {
    /// The types to declare after an error, and whether each is a view. The last of a name counts.
    pub fn tree_types(&self) -> impl Iterator<Item = (Ident, bool)> {
        let kinds = self.header.tree.iter().flat_map(|it| [it.clone(), self.header.stub_kind()]);
        self.views.iter().map(|it| (it.clone(), true)).chain(kinds.map(|it| (it, false)))
    }
}

impl Header {
    /// Stands for the enum of kinds after an error, as the user's name may be taken or absent.
    pub fn stub_kind(&self) -> Ident {
        quote::format_ident!("__{}Kind", self.name)
    }
}

/// An identifier's text, without `r#`.
pub fn word(ident: &Ident) -> String {
    ident.unraw().to_string()
}
