//! The `_` in a rule's type.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::ToTokens;

use super::{Rule, word};
use crate::diagnostic::Diagnostic;

impl Rule {
    /// The first `_` that stands for a part of its type.
    pub fn placeholder(&self) -> Option<Span> {
        first_in(self.ty.to_token_stream())
    }

    pub fn public_placeholder(&self) -> Option<Diagnostic> {
        let span = self.placeholder().filter(|_| self.is_entry())?;
        let title = format!("the type of the `pub rule` `{}` cannot be inferred", word(&self.name));
        let help = "it is a function's result, so write it out; only a private rule may have `_`";
        Some(Diagnostic::error(span, title).help(help))
    }
}

/// Passes over `'_`, `fn(_: T)`, a block and the input of a macro.
fn first_in(tokens: TokenStream) -> Option<Span> {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let is_mark = |at: usize, mark: char| matches!(trees.get(at), Some(TokenTree::Punct(it)) if it.as_char() == mark);
    trees.iter().enumerate().find_map(|(at, tree)| match tree {
        _ if is_mark(at.wrapping_sub(1), '\'') || is_mark(at.wrapping_sub(1), '!') => None,
        TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
            first_in(group.stream())
        }
        TokenTree::Ident(name) if name == "_" && !is_mark(at + 1, ':') => Some(name.span()),
        _ => None,
    })
}
