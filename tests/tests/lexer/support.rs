//! Ways to run a lexer and to show what it gave.

use std::fmt::Debug;

use tablature::{Lex, Lexer};
use tablature_codegen::lexer::analyse;
use tablature_interpreter::Interpreter;

/// A token's name, or `ERROR`, and its start and end.
pub type Item = (String, usize, usize);

/// A lexer made at run time from the source text of its enum.
pub struct Interpreted {
    pub lexer: tablature_codegen::lexer::Lexer,
    pub interpreter: Interpreter,
}

impl Interpreted {
    /// The lexer, or the messages of its compile errors.
    pub fn try_new(declaration: &str) -> Result<Self, Vec<String>> {
        let (lexer, diagnostics) = analyse(&syn::parse_str(declaration).expect("an enum"));
        match Interpreter::new(&lexer) {
            Some(interpreter) => Ok(Self { lexer, interpreter }),
            None => Err(diagnostics.iter().map(|diagnostic| diagnostic.message()).collect()),
        }
    }

    #[track_caller]
    pub fn new(declaration: &str) -> Self {
        Self::try_new(declaration).unwrap()
    }

    pub fn items(&self, input: impl AsRef<[u8]>) -> Vec<Item> {
        let name = |kind: usize| self.lexer.vocabulary.words[kind].variant.clone();
        let tokens = self.interpreter.tokens(input.as_ref()).unwrap();
        tokens
            .map(|(kind, span)| (kind.map_or("ERROR".into(), name), span.start, span.end))
            .collect()
    }
}

/// What is left in a compiled lexer: each token as `Debug` shows it, each error with its span.
pub fn shown<'s, T: Lex<'s> + Debug>(lexer: Lexer<'s, T>) -> String {
    let show = |(item, span): (Result<T, tablature::LexError<T::Error>>, _)| match item {
        Ok(token) => format!("{token:?}"),
        Err(error) => {
            assert_eq!(error.span(), span);
            format!("<{span:?} {error}>")
        }
    };
    lexer.spanned().map(show).collect::<Vec<_>>().join(" ")
}
