//! Lexes a text, and checks the payloads that need no code of the user's.

use std::collections::VecDeque;
use std::ops::Range;
use std::str::{FromStr, Utf8Error};

use tablature_automata::grammar::TerminalId;
use tablature_codegen::lexer::{self, Lexer};
use tablature_core::__private::command::is_malformed_token;
use tablature_interpreter::Interpreter;

use super::Fault;
use super::external::{is_read_by_name, with_names};
use super::tree::Token;

pub struct Scanner<'l> {
    pub lexer: &'l Lexer,
    /// Whether it has `#[external]` tokens, but could not be given their names as rules.
    pub lacks_names: bool,
    interpreter: Interpreter,
    /// By kind: tells whether a text converts to the payload, if that has a primitive type.
    conversions: Vec<Option<Conversion>>,
}

type Conversion = fn(&str) -> bool;

#[derive(Default)]
pub struct Scanned {
    pub items: VecDeque<Result<Token, Flaw>>,
    /// The matches whose callback was not run.
    pub callbacks: Vec<Range<usize>>,
}

/// A lexical error.
pub struct Flaw {
    pub fault: Fault,
    /// Whether it was meant to be a token, so that a parser will find one missing.
    pub is_malformed: bool,
}

impl Scanned {
    pub fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.items.iter().flatten()
    }

    pub fn is_sound(&self) -> bool {
        self.items.iter().all(Result::is_ok)
    }

    pub fn into_faults(self) -> Vec<Fault> {
        self.items.into_iter().filter_map(|item| Some(item.err()?.fault)).collect()
    }
}

impl<'l> Scanner<'l> {
    /// `lexer` comes from `item`. `None` if it has errors.
    pub fn new(lexer: &'l Lexer, item: &syn::ItemEnum) -> Option<Self> {
        let named = with_names(&lexer.declaration, item)
            .map(|item| Interpreter::new(&lexer::analyse(&item).0));
        let lacks_names = matches!(named, Some(None));
        let fields = lexer.declaration.variants.iter().map(|variant| variant.field.as_ref());
        let conversions = fields.map(|field| conversion(&field?.ty)).collect();
        let interpreter = named.flatten().or_else(|| Interpreter::new(lexer))?;
        Some(Self { lexer, lacks_names, interpreter, conversions })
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
            let has_callback =
                items.callbacks().last().is_some_and(|(_, last)| last.start >= span.start);
            scanned.items.push_back(match item {
                Err(error) => {
                    let is_malformed = is_malformed_token(&error);
                    Err(Flaw { fault: Fault::Lexical(error), is_malformed })
                }
                Ok(kind) => {
                    let token = Token { terminal: TerminalId::new(kind), span };
                    let is_exempt = has_callback || is_read_by_name(&self.lexer.declaration, kind);
                    if is_exempt { Ok(token) } else { self.convert(&token, source).map(|()| token) }
                }
            });
        }
        scanned.callbacks = items.callbacks().iter().map(|&(_, span)| span.into()).collect();
        Ok(scanned)
    }

    /// Fails if the token's text is no payload for it.
    pub fn convert(&self, token: &Token, source: &[u8]) -> Result<(), Flaw> {
        let (kind, span) = (token.terminal.index(), token.span.clone());
        let text = str::from_utf8(&source[span.clone()]);
        if self.conversions[kind].is_none_or(|converts| text.is_ok_and(converts)) {
            return Ok(());
        }
        let title = format!("this is not valid as {}", self.lexer.vocabulary.words[kind].display);
        Err(Flaw {
            fault: Fault::Other { span, title, label: None, help: None },
            is_malformed: true,
        })
    }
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
