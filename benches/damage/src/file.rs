//! A valid text with its tokens, and changes to it.

use std::ops::Range;

use tablature::Span;

use crate::Language;

#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Name,
    String,
    Other,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub span: Span,
    pub class: Class,
}

/// A range of a file, and what replaces it.
pub type Change = (Range<usize>, String);

pub struct File {
    pub text: String,
    pub tokens: Vec<Token>,
    /// The tokens before this one were added to make the file valid, and are not to be damaged.
    pub first_real: usize,
}

impl File {
    /// `None` unless the text is valid, and has tokens after the prelude.
    pub(crate) fn new<L: Language>(prelude: &str, body: &str) -> Option<Self> {
        let text = format!("{prelude}{body}");
        let tokens = L::tokens(&text)?;
        let first_real = tokens.iter().position(|token| token.span.start >= prelude.len())?;
        L::is_valid(&text).then_some(Self { text, tokens, first_real })
    }

    /// The text of a token, which is empty past the last.
    pub fn spelling(&self, token: usize) -> &str {
        self.tokens.get(token).map_or("", |token| &self.text[token.span])
    }

    pub fn range(&self, token: usize) -> Range<usize> {
        self.tokens[token].span.into()
    }

    /// The text with changes, which must be in order.
    pub fn with(&self, changes: &[Change]) -> String {
        let mut text = self.text.clone();
        for (range, new) in changes.iter().rev() {
            text.replace_range(range.clone(), new);
        }
        text
    }

    /// Whether `text` has the same tokens. In these languages a token's text decides its kind.
    pub fn has_tokens_of<L: Language>(&self, text: &str) -> bool {
        let own = (0..self.tokens.len()).map(|token| self.spelling(token));
        L::tokens(text).is_some_and(|tokens| tokens.iter().map(|token| &text[token.span]).eq(own))
    }
}
