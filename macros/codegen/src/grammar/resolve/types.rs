//! The types of symbols' values.

use std::rc::Rc;

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;
use tablature_automata::grammar::TerminalId;

use super::RuleId;
use crate::grammar::syntax::regroup;

#[derive(Clone)]
pub enum ValueType {
    Payload(TerminalId),
    /// What the rule declares, with the types of its arguments put in.
    Rule(RuleId),
    Option(Rc<ValueType>),
    Vec(Rc<ValueType>),
    Tuple(Rc<[ValueType]>),
}

/// Replaces each use of a template's parameter as a type by what `replacement` gives for its name.
pub fn substitute(
    tokens: TokenStream,
    replacement: &dyn Fn(&Ident) -> Option<TokenStream>,
) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let punct = |at: usize| match trees.get(at) {
        Some(TokenTree::Punct(punct)) => punct.as_char(),
        _ => ' ',
    };
    let is_path_separator = |at: usize| punct(at) == ':' && punct(at.wrapping_add(1)) == ':';
    let mut output = TokenStream::new();
    for (at, tree) in trees.iter().enumerate() {
        let is_member = is_path_separator(at.wrapping_sub(2))
            || matches!(punct(at.wrapping_sub(1)), '.' | '\'');
        let ty = match tree {
            TokenTree::Ident(name) if !is_member => replacement(name),
            _ => None,
        };
        match (tree, ty) {
            (_, Some(ty)) => {
                let ty = Group::new(Delimiter::None, ty);
                output.extend(if is_path_separator(at + 1) { quote!(<#ty>) } else { quote!(#ty) });
            }
            (TokenTree::Group(group), _) => {
                let inside = substitute(group.stream(), replacement);
                output.extend([regroup(group.delimiter(), inside, group.span())]);
            }
            (other, _) => output.extend([other.clone()]),
        }
    }
    output
}
