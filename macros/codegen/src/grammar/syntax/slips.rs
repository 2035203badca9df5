//! Slips in a rule that reads well, which the compiler would blame on generated code.

use proc_macro2::{Span, TokenStream, TokenTree};

use super::exits::{is_mark, is_value, replace_exits};
use super::{Alternative, Content, Element, Header, Rule, word};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};

/// Tells whether the rule is sound.
pub(super) fn check(rule: &Rule, header: &Header, diagnostics: &mut Diagnostics) -> bool {
    let mut errors = Vec::from_iter(missing_type(rule));
    for alternative in &rule.alternatives {
        for tokens in alternative.codes().filter_map(|(_, code)| code.tokens.clone()) {
            replace_exits(tokens, &mut |exit, rest| {
                if !is_mark(exit, '?') {
                    errors.extend(faulty_return(exit.span(), rest, alternative, header));
                }
                None
            });
        }
    }
    let is_sound = errors.is_empty();
    errors.into_iter().for_each(|error| diagnostics.push(error));
    is_sound
}

fn missing_type(rule: &Rule) -> Option<Diagnostic> {
    if rule.ty.is_some() {
        return None;
    }
    let mut actions = rule.alternatives.iter().filter_map(|it| it.action.as_ref());
    let place = actions.find(|it| it.tokens.clone().is_some_and(gives_value))?.place;
    let name = word(&rule.name);
    let title =
        format!("rule `{name}` has no type, but its action on line {} gives a value", place.line());
    let error = Diagnostic::error(rule.name.span(), title).label(place, "this is not `()`");
    Some(error.help("write `-> Type` before the rule's braces"))
}

fn gives_value(tokens: TokenStream) -> bool {
    syn::parse2(tokens).is_ok_and(|code| is_value(&code))
}

fn faulty_return(
    at: Span,
    rest: &[TokenTree],
    alternative: &Alternative,
    header: &Header,
) -> Option<Diagnostic> {
    let end = rest.iter().position(|it| is_mark(it, ';') || is_mark(it, ',')).unwrap_or(rest.len());
    let is_faulty = match &rest[..end] {
        [] => true,
        [TokenTree::Ident(name)] if alternative.binder_of(name).is_some() => true,
        [TokenTree::Ident(name), TokenTree::Group(inside)] if name == "Err" => {
            // A variable may be an `Infallible` that is handed on.
            let is_variable = syn::parse2::<syn::Ident>(inside.stream())
                .is_ok_and(|it| word(&it).starts_with(char::is_lowercase));
            let error = Diagnostic::error(at, "`return Err(..)` needs an error type");
            return (header.error.is_none() && !is_variable)
                .then(|| error.help("put `#[error(Type)]` before `parser`"));
        }
        value => gives_value(value.iter().cloned().collect()),
    };
    is_faulty.then(|| {
        Diagnostic::error(at, "in an action, `return` can only fail the parse, as `return Err(..)`")
            .help("to leave early with a value, use a labelled block: `'done: { .. break 'done value; .. }`")
    })
}

impl Alternative {
    /// The start of a later line of it that is laid out as an alternative of its own would be.
    pub fn second_start(&self) -> Option<Place> {
        let start = |element: &Element| match (&element.binding, &element.content) {
            (Some(binding), _) => Some(Place::of(binding)),
            (None, Content::Symbol(symbol)) => Some(symbol.place),
            (None, Content::MidRule(_)) => None,
        };
        let first = self.place.first.start();
        let is_aligned =
            |it: &Place| it.line() > first.line && it.first.start().column == first.column;
        self.elements.iter().filter_map(start).find(is_aligned)
    }
}
