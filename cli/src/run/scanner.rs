//! Lexes a text, and reads the names of `#[external]` tokens as those tokens.

use std::collections::HashSet;
use std::ops::Range;
use std::str::{FromStr, Utf8Error};

use syn::parse_quote;
use tablature_automata::grammar::TerminalId;
use tablature_codegen::lexer::{self, Declaration, Lexer};
use tablature_interpreter::Interpreter;

use super::Fault;
use super::tree::Token;
use crate::import::snake_case;

pub struct Scanner<'l> {
    pub lexer: &'l Lexer,
    interpreter: Interpreter,
    /// By kind: tells whether a text converts to the payload, if that has a primitive type.
    conversions: Vec<Option<Conversion>>,
}

type Conversion = fn(&str) -> bool;

#[derive(Default)]
pub struct Scanned {
    pub tokens: Vec<Token>,
    pub faults: Vec<Fault>,
    /// The matches whose callback was not run.
    pub callbacks: Vec<Range<usize>>,
}

impl<'l> Scanner<'l> {
    /// `lexer` comes from `item`. `None` if it has errors.
    pub fn new(lexer: &'l Lexer, item: &syn::ItemEnum) -> Option<Self> {
        let named =
            with_names(lexer, item).and_then(|item| Interpreter::new(&lexer::analyse(&item).0));
        let fields = lexer.declaration.variants.iter().map(|variant| variant.field.as_ref());
        let conversions = fields.map(|field| conversion(&field?.ty)).collect();
        Some(Self { lexer, interpreter: named.or_else(|| Interpreter::new(lexer))?, conversions })
    }

    /// Whether every text of this kind that [`scan`](Self::scan) takes has a payload.
    pub fn checks_payload(&self, kind: usize) -> bool {
        self.conversions[kind].is_some()
    }

    pub fn scan(&self, source: &[u8]) -> Result<Scanned, Utf8Error> {
        let mut scanned = Scanned::default();
        let mut items = self.interpreter.tokens(source)?;
        while let Some((item, span)) = items.next() {
            let span = Range::from(span);
            match item {
                Err(error) => {
                    let points_back =
                        scanned.tokens.last().is_some_and(|last| span.start < last.span.end);
                    scanned.faults.push(Fault::Lexical(
                        error,
                        if points_back { source.len() } else { span.start },
                    ));
                }
                Ok(kind)
                    if self.converts(kind, &source[span.clone()])
                        || items
                            .callbacks()
                            .last()
                            .is_some_and(|(_, last)| last.start >= span.start) =>
                {
                    scanned.tokens.push(Token { terminal: TerminalId::new(kind), span });
                }
                Ok(kind) => {
                    let title = format!(
                        "this is not valid as {}",
                        self.lexer.vocabulary.words[kind].display
                    );
                    scanned.faults.push(Fault::Other { span, title, label: None, help: None });
                }
            }
        }
        scanned.callbacks = items.callbacks().iter().map(|&(_, span)| span.into()).collect();
        Ok(scanned)
    }

    fn converts(&self, kind: usize, text: &[u8]) -> bool {
        let is_name = || is_read_by_name(&self.lexer.declaration, kind);
        self.conversions[kind]
            .is_none_or(|converts| is_name() || str::from_utf8(text).is_ok_and(converts))
    }
}

/// Whether a token is external, and not the layout's to make.
pub fn is_read_by_name(declaration: &Declaration, kind: usize) -> bool {
    let is_layout = declaration
        .layout
        .as_ref()
        .is_some_and(|layout| [layout.indent, layout.dedent].contains(&kind));
    declaration.variants[kind].is_external && !is_layout
}

/// The enum with each external token's name as its literal, if it has such tokens.
///
/// Where no token has a pattern, as after `import`, no word of the input can mean anything else. So
/// there a name may be in any case, and have yacc's underscores.
fn with_names(lexer: &Lexer, item: &syn::ItemEnum) -> Option<syn::ItemEnum> {
    let Lexer { declaration, vocabulary, .. } = lexer;
    let kinds: Vec<usize> = (0..declaration.variants.len())
        .filter(|&kind| is_read_by_name(declaration, kind))
        .collect();
    let has_patterns = declaration.rules.iter().any(|rule| rule.kind.is_some() && !rule.is_literal);
    let literals = vocabulary.words.iter().flat_map(|word| &word.literals);
    let mut taken: HashSet<Vec<u8>> =
        literals.map(|literal| literal.to_ascii_lowercase()).collect();
    let modes: Vec<_> = declaration.modes.iter().map(|mode| &mode.name).collect();

    let mut item = item.clone();
    for &kind in &kinds {
        let (name, attributes) = (&vocabulary.words[kind].variant, &mut item.variants[kind].attrs);
        attributes.retain(|attribute| {
            !["external", "name"].iter().any(|name| attribute.path().is_ident(name))
        });
        let mut loose = vec![name.to_ascii_lowercase(), snake_case(name)];
        loose.retain(|form| !has_patterns && taken.insert(form.clone().into_bytes()));
        if !loose.contains(&name.to_ascii_lowercase()) {
            attributes.push(parse_quote!(#[token(#name, mode = [#(#modes),*])]));
        }
        attributes.extend(
            loose
                .iter()
                .map(|form| parse_quote!(#[token(#form, ignore_ascii_case, mode = [#(#modes),*])])),
        );
    }
    // Names need something between them.
    if declaration.rules.is_empty() {
        item.attrs.push(parse_quote!(#[skip(r"[ \t\r\n]+")]));
    }
    (!kinds.is_empty()).then_some(item)
}

fn conversion(ty: &syn::Type) -> Option<Conversion> {
    fn converts<T: FromStr>(text: &str) -> bool {
        text.parse::<T>().is_ok()
    }
    macro_rules! among {
        ($name:expr; $($primitive:ident)*) => {
            [$((stringify!($primitive), converts::<$primitive> as Conversion)),*].into_iter().find(|(name, _)| $name == name)
        };
    }
    let syn::Type::Path(ty) = ty else { return None };
    let name = ty.path.get_ident()?;
    Some(among!(name; bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize)?.1)
}
