//! All that a grammar knows of its lexer.

/// What a variant carries. The numbers are those of the runtime's `Lex::SHAPES`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// No field.
    Bare = 0,
    /// A field that is written `&'s str` (`&'s [u8]` under `bytes`), with the source's lifetime.
    Text = 1,
    /// Any other field.
    Value = 2,
}

/// One variant of the lexer's enum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    /// The variant's name, without `r#`.
    pub variant: String,
    /// What messages call it, backticks included.
    pub display: String,
    /// The texts of its `#[token]` and `#[external]` attributes.
    pub literals: Vec<Vec<u8>>,
    pub shape: Shape,
    pub is_trivia: bool,
    /// Whether a rule of it has a callback or changes mode.
    pub has_effect: bool,
    /// A short, readable text that lexes as this token. An `#[external]` token has none.
    pub sample: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mode {
    pub name: String,
    /// Those that have a rule in it, or in a mode that it extends. Sorted.
    pub kinds: Vec<usize>,
}

/// The tokens of a lexer. A token's position in `words` is its kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vocabulary {
    pub words: Vec<Word>,
    pub modes: Vec<Mode>,
    /// Text that the lexer skips, to stand between samples: a space if possible, else maybe empty.
    pub separator: String,
    /// The number of the enum's lifetimes.
    pub lifetimes: usize,
    pub reads_bytes: bool,
    /// Whether the lexer declares `error = Type`.
    pub has_error_type: bool,
    /// Whether the lexer had compile errors, so that `words` may be incomplete.
    pub is_broken: bool,
}
