//! What the user declared, with names resolved to positions.

use proc_macro2::{Ident, Span, TokenStream};
use syn::{Expr, Generics, Pat, Type, Visibility};
use tablature_automata::lex::pattern::Case;

use crate::vocabulary::Shape;

pub struct Declaration {
    pub visibility: Visibility,
    pub name: Ident,
    pub generics: Generics,
    pub options: Options,
    pub definitions: Vec<Definition>,
    /// `Main` is the first.
    pub modes: Vec<Mode>,
    /// A variant's position is its kind.
    pub variants: Vec<Variant>,
    /// The skips, then the rules of each variant. A rule's position is its `RuleId`.
    pub rules: Vec<Rule>,
    pub layout: Option<Layout>,
}

/// The arguments of `#[lexer]`.
pub struct Options {
    pub reads_bytes: bool,
    pub keeps_bom: bool,
    pub case: Case,
    pub extras: Option<Type>,
    pub error: Option<Type>,
    /// The type of another lexer's tokens.
    pub from: Option<Type>,
    /// The path of the `tablature` crate.
    pub runtime: TokenStream,
}

impl Options {
    pub fn drops_bom(&self) -> bool {
        !self.keeps_bom && !self.reads_bytes
    }
}

/// The value of a string literal, and where it stands.
#[derive(Clone)]
pub struct Text {
    /// UTF-8, except in a `#[token]` of a `bytes` lexer.
    pub bytes: Vec<u8>,
    pub span: Span,
}

impl Text {
    /// The text, with escapes for any bytes that are not UTF-8.
    pub fn shown(&self) -> String {
        shown(&self.bytes)
    }
}

pub struct Definition {
    pub name: String,
    pub text: Text,
}

pub struct Mode {
    pub name: Ident,
    pub extends: Option<usize>,
}

pub struct Variant {
    pub name: Ident,
    pub shape: Shape,
    /// `None` also if the variant has too many.
    pub field: Option<Field>,
    /// From `#[name]`.
    pub display: Option<String>,
    pub external: Option<External>,
    pub is_trivia: bool,
    pub placeholder: Option<Expr>,
}

/// What the `#[external]` attributes of a variant say.
#[derive(Default)]
pub struct External {
    /// What grammars may write for it.
    pub literals: Vec<Text>,
    pub mappings: Vec<Mapping>,
}

/// `pattern if guard => payload`, over the tokens of another lexer.
pub struct Mapping {
    pub pattern: Pat,
    pub guard: Option<Expr>,
    pub payload: Option<Expr>,
}

pub struct Field {
    pub name: Option<Ident>,
    pub ty: Type,
}

pub struct Rule {
    /// `None` for a skip.
    pub kind: Option<usize>,
    pub text: Text,
    /// Whether it is a `#[token]`.
    pub is_literal: bool,
    pub callback: Option<Expr>,
    pub case: Case,
    pub modes: Vec<usize>,
    pub change: Option<ModeChange>,
    pub followed_by: Option<Text>,
    pub not_followed_by: Option<Text>,
    pub except: Option<Text>,
    pub grouping: Option<Grouping>,
}

/// What a rule does with the named groups of its pattern, and where it says so.
pub enum Grouping {
    Payload(String, Span),
    Captures(Span),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ModeChange {
    Push(usize),
    Pop,
    Switch(usize),
}

/// The kinds that `#[layout]` names.
pub struct Layout {
    pub newline: usize,
    pub indent: usize,
    pub dedent: usize,
    /// By kind: 1 for a token that opens, -1 for one that closes, else 0.
    pub nesting: Vec<i8>,
    /// By kind: whether it is no content of a line. Empty if none is.
    pub ignored: Vec<bool>,
    pub strict_tabs: bool,
}

impl Declaration {
    /// By kind: whether it is `#[trivia]`. Empty if none is.
    pub fn trivia(&self) -> Vec<bool> {
        let trivia: Vec<bool> = self.variants.iter().map(|variant| variant.is_trivia).collect();
        if trivia.contains(&true) { trivia } else { Vec::new() }
    }

    /// Whether a match of `rule` takes more than naming its kind.
    pub fn needs_action(&self, rule: &Rule) -> bool {
        let converts = rule.kind.is_some_and(|kind| self.variants[kind].shape == Shape::Value);
        converts || rule.callback.is_some() || rule.change.is_some() || rule.grouping.is_some()
    }

    pub fn has_captures(&self) -> bool {
        self.rules.iter().any(|rule| matches!(rule.grouping, Some(Grouping::Captures(_))))
    }
}

/// `bytes` as text, with escapes for those that are not UTF-8.
pub fn shown(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for byte in chunk.invalid() {
            text += &format!("\\x{byte:02X}");
        }
    }
    text
}
