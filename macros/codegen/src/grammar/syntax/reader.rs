//! What the readers of all items share: `#[cfg]`, and carrying on after a mistake.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::parse::discouraged::Speculative;

use super::attributes::Attributes;
use super::code::between;
use super::own_lexer::Lexical;
use super::{Configuration, Syntax, word};
use crate::diagnostic::Diagnostics;

pub(super) struct Reader<'a, 'c> {
    pub syntax: Syntax,
    pub configuration: &'a mut Configuration<'c>,
    pub diagnostics: &'a mut Diagnostics,
    pub has_precedence: bool,
    pub lexicals: Vec<Lexical>,
}

impl Reader<'_, '_> {
    /// Runs `read`. If it fails, reports the error and leaves `input` where it was.
    pub fn attempt<T>(
        &mut self,
        input: ParseStream<'_>,
        read: impl FnOnce(&mut Self, ParseStream<'_>) -> syn::Result<T>,
    ) -> Option<T> {
        let fork = input.fork();
        let result = read(self, &fork).map_err(|error| self.diagnostics.push_syntax_error(error));
        result.inspect(|_| input.advance_to(&fork)).ok()
    }

    /// Reads attributes, and then something that `#[cfg]` may switch off.
    pub fn configured<T>(
        &mut self,
        input: ParseStream<'_>,
        read: impl FnOnce(&mut Self, Attributes, bool) -> syn::Result<T>,
    ) -> syn::Result<Option<T>> {
        let start = input.cursor();
        let mut attributes = Attributes::read(input)?;
        let conditions = attributes.take_conditions(self.diagnostics);
        let is_on = conditions.iter().all(|predicate| (self.configuration)(predicate));
        let item = read(self, attributes, is_on)?;
        if !is_on {
            self.note_switched_off(between(start, input.cursor()));
        }
        Ok(is_on.then_some(item))
    }

    fn note_switched_off(&mut self, tokens: TokenStream) {
        for tree in tokens {
            match tree {
                TokenTree::Ident(name) => drop(self.syntax.switched_off.insert(word(&name))),
                TokenTree::Group(group) => self.note_switched_off(group.stream()),
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }
}
