//! Runs a lexer that has been analysed but not compiled, for `cargo tablature` and for tests.
//!
//! It hands the runtime's own scanner the tables that `#[lexer]` would have emitted, so the two
//! cannot disagree. Callbacks and conversions do not run: a match is taken as its rule's token.
//! This crate has no stable interface of its own.

mod tables;

use std::convert::Infallible;
use std::str::Utf8Error;

use tablature_codegen::lexer::{Lexer, ModeChange};
use tablature_core::__private::command::{Reel, Replay, Spot};
use tablature_core::__private::lexer::{self as runtime, Abilities, Arrays, Tables};
use tablature_core::{Chunks, Lex, LexError, Span, Streamable};

/// Enough for the largest lexer.
type Room = Arrays<255, 200, { 3 * 1024 }>;

/// A lexer that is ready to run.
#[derive(Clone, Copy)]
pub struct Interpreter {
    tables: &'static Tables,
    actions: &'static [Reaction],
}

#[derive(Clone, Copy)]
struct Reaction {
    /// `None` for a skip.
    kind: Option<usize>,
    change: Option<ModeChange>,
    /// The rule's position, if it has a callback.
    calling_rule: Option<usize>,
}

impl Interpreter {
    /// `None` if the lexer has errors. Its tables are never freed, as the scanner wants constants.
    pub fn new(lexer: &Lexer) -> Option<Self> {
        let built = lexer.built.as_ref()?;
        let action = |&index: &usize| {
            let rule = &lexer.declaration.rules[index];
            Reaction {
                kind: rule.kind,
                change: rule.change,
                calling_rule: rule.callback.as_ref().map(|_| index),
            }
        };
        let actions = built.actions.iter().map(action).collect::<Vec<_>>().leak();
        Some(Self { tables: tables::leak(lexer, &built.packed, &built.actions), actions })
    }

    /// The kinds of the tokens in `source`. Unless the lexer reads bytes, that must be UTF-8.
    pub fn tokens(self, source: &[u8]) -> Result<Tokens<'_>, Utf8Error> {
        if self.tables.reads_utf8 {
            str::from_utf8(source)?;
        }
        Ok(Tokens(tablature_core::Lexer::with_extras(
            source,
            Extras { interpreter: self, steps: 0, callbacks: Vec::new() },
        )))
    }

    /// A lexer that is fed.
    pub fn chunks(self, max_token: usize) -> Fed {
        let extras = Extras { interpreter: self, steps: 0, callbacks: Vec::new() };
        Fed(Chunks::with_extras(extras).max_token(max_token))
    }
}

/// What [`Interpreter::chunks`] gives.
pub struct Fed(Chunks<Kind>);

impl Fed {
    /// The kinds of the tokens that `bytes` decide. `None` ends the input.
    pub fn feed(&mut self, bytes: Option<&[u8]>) -> Vec<(Result<usize, LexError>, Span)> {
        let tokens = match bytes {
            Some(bytes) => self.0.feed(bytes),
            None => self.0.finish(),
        };
        tokens.map(|(kind, span)| (kind.map(|kind| kind.0), span)).collect()
    }

    /// As [`Tokens::steps`].
    pub fn steps(&self) -> usize {
        self.0.extras().steps
    }
}

/// What a replay came across.
pub struct Met {
    /// The lexical errors, by their slots.
    pub flaws: Vec<Option<LexError>>,
    /// The kinds and spans of the `#[trivia]` tokens.
    pub trivia: Vec<(usize, Span)>,
    /// As [`Tokens::callbacks`].
    pub callbacks: Vec<(usize, Span)>,
}

/// The iterator of [`Interpreter::tokens`].
pub struct Tokens<'s>(tablature_core::Lexer<'s, Kind>);

impl Tokens<'_> {
    /// Gives `work` the rest as recovery reads it, and the place of the next token.
    pub fn replay<R>(
        mut self,
        may_go_back: bool,
        work: impl FnOnce(&mut dyn Reel, Spot) -> R,
    ) -> (R, Met) {
        let mut replay = Replay::new(&mut self.0, may_go_back);
        let spot = replay.spot(replay.here());
        let result = work(&mut replay, spot);
        let flaws = replay.shelf().drain(..).map(|item| item?.err()).collect();
        let trivia = replay.trivia().to_vec();
        (result, Met { flaws, trivia, callbacks: std::mem::take(&mut self.0.extras.callbacks) })
    }

    /// The position of the mode in which the next token will be lexed.
    pub fn mode(&self) -> usize {
        self.0.mode().into()
    }

    /// The matches so far whose callback would have run: each rule's position, and the span.
    pub fn callbacks(&self) -> &[(usize, Span)] {
        &self.0.extras.callbacks
    }

    /// The scanner's work so far, in steps of an automaton.
    pub fn steps(&self) -> usize {
        self.0.extras.steps
    }
}

impl Iterator for Tokens<'_> {
    type Item = (Result<usize, LexError>, Span);

    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?.map(|kind| kind.0), self.0.span()))
    }
}

struct Kind(usize);

struct Extras {
    interpreter: Interpreter,
    steps: usize,
    callbacks: Vec<(usize, Span)>,
}

// SAFETY: nothing here keeps any text, or reaches beyond its match.
unsafe impl Streamable for Kind {}

// SAFETY: the source is bytes, so any span in bounds is valid. The type is private and reaches no
// parser, which alone reads the constants that are left empty. Nothing changes `interpreter`.
unsafe impl<'s> Lex<'s> for Kind {
    type Source = [u8];
    type Extras = Extras;
    type Error = Infallible;
    type Mode = u8;
    type Room = Room;

    const SHAPES: &'static [u8] = &[];
    const HAS_PLACEHOLDER: &'static [bool] = &[];
    const MODES: &'static [u8] = &{
        let (mut modes, mut mode) = ([0; 256], 0);
        while mode < modes.len() {
            modes[mode] = mode as u8;
            mode += 1;
        }
        modes
    };

    fn tables(extras: &Extras) -> &'static Tables {
        extras.interpreter.tables
    }

    fn mode_index(mode: u8) -> u8 {
        mode
    }

    fn __kind(&self) -> usize {
        self.0
    }

    fn build(kind: usize, _: &'s [u8]) -> Self {
        Self(kind)
    }

    fn act(
        action: usize,
        lexer: &mut tablature_core::Lexer<'s, Self>,
    ) -> Result<Option<Self>, LexError> {
        let Reaction { kind, change, calling_rule } = lexer.extras.interpreter.actions[action];
        match change {
            Some(ModeChange::Push(mode)) => runtime::push(lexer, mode as u8)?,
            Some(ModeChange::Pop) => lexer.pop_mode(),
            Some(ModeChange::Switch(mode)) => runtime::switch(lexer, mode as u8),
            None => {}
        }
        let span = lexer.span();
        lexer.extras.callbacks.extend(calling_rule.map(|rule| (rule, span)));
        Ok(kind.map(Self))
    }

    fn placeholder(_: usize) -> Option<Self> {
        None
    }

    fn error_abilities() -> Abilities<Infallible> {
        Abilities { describe: None, compare: None, details: runtime::Details::NONE }
    }

    fn count_steps(extras: &mut Extras, steps: usize) {
        extras.steps += steps;
    }
}
