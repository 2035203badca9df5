//! Lexes a text, and checks the payloads that need no code of the user's.

use std::ops::Range;
use std::str::{FromStr, Utf8Error};

use tablature_automata::grammar::TerminalId;
use tablature_codegen::grammar::resolve::Rewrites;
use tablature_codegen::lexer::{self, Lexer};
use tablature_core::__private::command::{Reel, Spot, Terminal};
use tablature_interpreter::{Interpreter, Met};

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
    pub tokens: Vec<Token>,
    pub faults: Vec<Fault>,
    /// The matches whose callback was not run.
    pub callbacks: Vec<Range<usize>>,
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
            match item {
                Err(error) => scanned.faults.push(Fault::lexical(error)),
                Ok(kind)
                    if has_callback
                        || self.is_named(kind)
                        || self.converts(kind, &source[span.clone()]) =>
                {
                    scanned.tokens.push(Token { terminal: TerminalId::new(kind), span });
                }
                Ok(kind) => {
                    let name = &self.lexer.vocabulary.words[kind].display;
                    scanned.faults.push(Fault::invalid(span.into(), name));
                }
            }
        }
        scanned.callbacks = items.callbacks().iter().map(|&(_, span)| span.into()).collect();
        Ok(scanned)
    }

    /// As [`scan`](Self::scan), for a source that it has taken, but without trivia and only up to a
    /// fault. A token is lexed again if a `relex` makes it the one that is `wanted` there.
    pub fn scan_towards(
        &self,
        source: &[u8],
        wanted: &[TerminalId],
        rewrites: &Rewrites,
    ) -> Scanned {
        let (mut tokens, met) = self.replay(source, |reel, mut spot| {
            let (mut tokens, end) = (Vec::new(), self.lexer.vocabulary.words.len());
            while let Some(mut next) =
                reel.next(spot).filter(|it| !it.0.is_flaw() && it.0.token.terminal.index() != end)
            {
                let (token, after) = (next.0.token, next.1);
                let wanted = wanted.get(tokens.len()).map(|it| Terminal::new(it.index()));
                let modes = rewrites.relexes.get(&TerminalId::new(token.terminal.index()));
                let mut modes = modes.into_iter().flatten().map(|it| it.0 as u8);
                if wanted.is_some_and(|it| it != token.terminal)
                    && let Some(mode) =
                        modes.find(|&mode| reel.match_again(after, token, mode) == wanted)
                {
                    next = reel.lex_again(after, token, mode).unwrap_or(next);
                }
                tokens.push(Token::from(next.0.token));
                spot = next.1;
            }
            tokens
        });
        let callbacks: Vec<Range<usize>> = met.callbacks.iter().map(|it| it.1.into()).collect();
        let is_sound = |token: &&Token| {
            let kind = token.terminal.index();
            callbacks.contains(&token.span)
                || self.is_named(kind)
                || self.converts(kind, &source[token.span.clone()])
        };
        tokens.truncate(tokens.iter().take_while(is_sound).count());
        let faults = met.flaws.into_iter().flatten().map(Fault::lexical).collect();
        Scanned { tokens, faults, callbacks }
    }

    /// Gives `work` a source that [`scan`](Self::scan) has taken, as recovery reads it.
    pub fn replay<R>(
        &self,
        source: &[u8],
        work: impl FnOnce(&mut dyn Reel, Spot) -> R,
    ) -> (R, Met) {
        let tokens = self.interpreter.tokens(source).expect("the source was scanned");
        tokens.replay(self.lexer.declaration.options.extras.is_none(), work)
    }

    /// Whether its name stands for a token of this kind.
    pub fn is_named(&self, kind: usize) -> bool {
        kind < self.conversions.len() && is_read_by_name(&self.lexer.declaration, kind)
    }

    pub fn converts(&self, kind: usize, text: &[u8]) -> bool {
        let conversion = self.conversions.get(kind).copied().flatten();
        conversion.is_none_or(|converts| str::from_utf8(text).is_ok_and(converts))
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
