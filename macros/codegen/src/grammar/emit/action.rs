//! The user's actions, with their bindings and the answers to their queries in scope.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use tablature_automata::grammar::Symbol;
use tablature_automata::ordered::{Map, Set};

use super::value::{Invocation, Locals, located, slot, span};
use super::{Emitter, local, number};
use crate::grammar::lower::{Call, Stretch, Value};
use crate::grammar::resolve::AlternativeId;
use crate::grammar::syntax::{Alternative, Code, Content, Query, Subject, regroup, replace_exits};
use crate::grammar::types::spelling::with_arguments;

impl Emitter<'_> {
    fn written(&self, id: AlternativeId) -> &Alternative {
        self.model.resolved.alternative_syntax(id, &self.model.syntax)
    }

    /// The final action of the alternative that all of `calls` are forms of.
    pub(super) fn action(&self, calls: &[&Call]) -> Invocation {
        let id = calls[0].alternative;
        let (alternative, written) = (self.model.resolved.alternative(id), self.written(id));
        let code = written.action.as_ref().expect("only an alternative with an action is called");
        let mut patterns = Vec::new();
        let mut arguments = vec![Vec::new(); calls.len()];
        for (index, element) in alternative.elements.iter().enumerate() {
            if !element.is_bound
                && calls.iter().all(|call| matches!(call.parts[index].value, Value::Unit))
            {
                continue;
            }
            // An unbound element may still have inline actions to run, in its turn.
            patterns.push(if element.is_bound {
                written.elements[index].binding.to_token_stream()
            } else {
                quote!(())
            });
            for (call, arguments) in calls.iter().zip(&mut arguments) {
                let value = self.value(&call.parts[index].value);
                arguments.push(if element.is_bound { value } else { quote!({ let _ = #value; }) });
            }
        }
        for (name, query) in answers(written, code) {
            patterns.push(name.into_token_stream());
            calls
                .iter()
                .zip(&mut arguments)
                .for_each(|(call, arguments)| arguments.push(answer(query, written, call, 0)));
        }

        let last_mid_rule = written
            .codes()
            .map(|(left, _)| left)
            .filter(|&left| left < written.elements.len())
            .max();
        let uses = mark_used(written, true, |index| {
            last_mid_rule.is_some_and(|left| index < left) || written.asks_span_of(index)
        });
        let (value, at) = (Locals::new().value, code.place.first);
        let code = self.user_code(code, id);
        let result = match &self.model.resolved.rule_term(alternative.rule).ty {
            Some(ty) => {
                let ty = self.spell(ty);
                quote!(let #value: #ty = #code; #value)
            }
            None => {
                let (private, at) = (&self.signature.private, Span::call_site().located_at(at));
                let check = quote_spanned!(at=> no_value());
                quote!(let #value = #code; #private::Given(#value).#check)
            }
        };
        Invocation {
            pattern: quote!((#(#patterns,)*)),
            arguments: arguments.iter().map(|arguments| quote!((#(#arguments,)*))).collect(),
            body: quote!(#uses #result),
        }
    }

    /// An expression that runs a mid-rule action on references to the values of `left`.
    pub(super) fn mid_rule_action(&self, call: &Call, left: &[Symbol]) -> TokenStream {
        let (alternative, written) =
            (self.model.resolved.alternative(call.alternative), self.written(call.alternative));
        let Content::MidRule(code) = &written.elements[call.parts.len()].content else {
            unreachable!("a mid-rule call ends at its action");
        };
        let answers = answers(written, code).into_iter().map(|(name, query)| {
            let answer = answer(query, written, call, left.len());
            quote!(let #name = #answer;)
        });
        let mut lent = Set::new();
        let mut bindings = TokenStream::new();
        for (part, element) in call.parts.iter().zip(&written.elements) {
            let Some(pattern) =
                element.binding.as_ref().filter(|pattern| !pattern.variables.is_empty())
            else {
                continue;
            };
            let (pattern, value) = (pattern.borrowing(), self.value(&part.value));
            if let Value::Slot(index) | Value::Field { slot: index, .. } = part.value {
                lent.insert(index);
            }
            bindings.extend(if let Value::Slot(_) = part.value {
                quote!(let #pattern = *#value;)
            } else {
                quote!(let #pattern = #value;)
            });
        }
        // If a saved value borrows from a loan, the compiler blames the loan: let that be the action.
        let at = Span::call_site().located_at(code.place.first);
        let machine = located(Locals::new().machine, at);
        let loans = lent.into_iter().map(|index| {
            let (name, marker, distance) =
                (slot(index), self.types.marker_of(left[index]), number(left.len() - index));
            quote_spanned!(at=> let #name = unsafe { (&*#machine).lend(#marker, #distance) };)
        });
        let uses = mark_used(written, false, |index| index < call.parts.len());
        let code = self.user_code(code, call.alternative);
        let saved = Locals::new().value;
        let run = if alternative.elements[call.parts.len()].is_bound {
            quote!(let #saved = #code; #saved)
        } else {
            quote!(#code;)
        };
        quote!({ #(#loans)* #(#answers)* #bindings #uses #run })
    }

    fn user_code(&self, code: &Code, id: AlternativeId) -> TokenStream {
        let written = self.written(id);
        let mut name = |query: &Query| {
            located(answer_name(query, written), query.place.first).into_token_stream()
        };
        let Some(tokens) = code.answered(&mut name) else {
            let (private, uses) = (&self.signature.private, mark_used(written, true, |_| true));
            return quote!({ #uses #private::never() });
        };
        let rule = self.model.resolved.alternative(id).rule;
        self.set_apart(
            with_arguments(tokens, rule, Some(written), self.model, self.signature),
            code,
        )
    }

    /// An expression with the value of `tokens`, after which the compiler calls nothing unreachable.
    /// If the grammar has no error type, a `?` in it says so.
    pub(super) fn set_apart(&self, mut tokens: TokenStream, code: &Code) -> TokenStream {
        if tokens.clone().into_iter().all(is_plain) {
            return tokens;
        }
        let (private, mut import) = (&self.signature.private, None);
        if self.signature.header.error.is_none() {
            tokens = replace_exits(tokens, &mut |exit, _| {
                let TokenTree::Punct(mark) = exit else { return None };
                import = Some(quote!(use #private::Question as _;));
                Some(quote_spanned!(mark.span()=> .__question()))
            });
        }
        let at = Span::call_site().located_at(code.place.first);
        let tokens = regroup(Delimiter::Parenthesis, tokens, at);
        quote!(if true { #import #tokens } else { #private::never() })
    }
}

/// Keeps the compiler from calling bindings unused that another action of the alternative may use.
fn mark_used(
    written: &Alternative,
    are_owned: bool,
    is_shared: impl Fn(usize) -> bool,
) -> TokenStream {
    let elements = written.elements.iter().enumerate().filter(|&(index, _)| is_shared(index));
    let variables = elements
        .filter_map(|(_, element)| element.binding.as_ref())
        .flat_map(|pattern| &pattern.variables);
    let uses = variables.map(|(name, is_mutable)| {
        let mutability = (are_owned && *is_mutable).then(|| quote!(mut));
        quote!(let _ = &#mutability #name;)
    });
    uses.collect()
}

fn answer_name(query: &Query, written: &Alternative) -> Ident {
    let subject = query.subject.name();
    match query.binding.as_ref().and_then(|name| written.binder_of(name)) {
        Some(element) => local(&format!("{subject}{element}")),
        None => local(subject),
    }
}

/// Each different query of `code`, with the variable for its answer.
fn answers<'a>(written: &Alternative, code: &'a Code) -> Map<Ident, &'a Query> {
    code.queries.iter().map(|query| (answer_name(query, written), query)).collect()
}

fn answer(query: &Query, written: &Alternative, call: &Call, stacked: usize) -> TokenStream {
    let span = match query.binding.as_ref().and_then(|name| written.binder_of(name)) {
        Some(element) => span(&call.parts[element].stretch, stacked),
        None => span(&Stretch::Slots(call.whole.clone()), stacked),
    };
    let lookahead = Locals::new().lookahead;
    if query.subject == Subject::Span { span } else { quote!((&*#lookahead).text(#span)) }
}

/// Whether it has no part in leaving an action.
fn is_plain(tree: TokenTree) -> bool {
    match tree {
        TokenTree::Group(_) => false,
        TokenTree::Ident(word) => word != "return",
        TokenTree::Punct(mark) => mark.as_char() != '?',
        TokenTree::Literal(_) => true,
    }
}
