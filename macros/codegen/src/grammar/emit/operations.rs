//! The closure that performs operations: one `match`, with an arm for each alternative.

use std::ops::Range;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use tablature_automata::grammar::{ProductionId, Symbol, TerminalId};
use tablature_automata::pack::operation;

use super::types::UNIT;
use super::value::{Locals, located, slot};
use super::{Emitter, Signature, local, number};
use crate::grammar::lower::{Call, Holding, Reduction, Value};
use crate::vocabulary::Shape;

/// With more arms than this, the compiler is faster on several functions than on one.
const MOST_ARMS: usize = 400;
const ARMS_APART: usize = 64;

/// Some operations, and their code.
pub(super) struct Arm {
    pub operations: Range<usize>,
    pub code: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn perform(&self) -> TokenStream {
        let Locals { operation: current, machine, lookahead, .. } = Locals::new();
        let Signature { private, header, .. } = self.signature;
        let (mut arms, in_place) = self.reductions();
        arms.extend(self.extra_arms());
        let in_place = (!in_place.is_empty()).then(|| {
            let operations = in_place.into_iter().map(number);
            quote!(#(#operations)|* => unsafe { #machine.reduce_in_place(#current, #lookahead.span()) },)
        });
        let list = |arms: &[Arm]| {
            arms.iter().map(|arm| matched(&arm.operations, &arm.code)).collect::<TokenStream>()
        };
        let never = quote!(_ => unsafe { ::core::hint::unreachable_unchecked() });
        let arms = if arms.len() <= MOST_ARMS {
            list(&arms)
        } else {
            let name = &header.name;
            let apart = |arms: &[Arm]| {
                let (operations, arms) =
                    (arms[0].operations.start..arms[arms.len() - 1].operations.end, list(arms));
                matched(
                    &operations,
                    &quote!(#private::apart(|| -> #private::Performed<#name> { match #current { #arms #never } })),
                )
            };
            arms.chunks(ARMS_APART).map(apart).collect()
        };
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |#current, #machine, #lookahead| match #current { #in_place #arms #never }
        }
    }

    /// The closure that moves a shifted token's payload to the stack.
    pub(super) fn stash(&self) -> TokenStream {
        let Signature { runtime, source, token, .. } = self.signature;
        let (built, place) = (local("token"), local("place"));
        let kinds = (0..self.model.vocabulary.words.len())
            .map(|kind| (kind, Symbol::Terminal(TerminalId::new(kind))));
        let arms = kinds.filter(|&(_, symbol)| self.types.of(symbol) != UNIT).map(|(kind, symbol)| {
            let (kind, marker) = (number(kind), self.types.marker_of(symbol));
            quote!(#kind => unsafe { #place.put(#marker, #runtime::__private::Payload::<#kind>::take(#built).unwrap_unchecked()) },)
        });
        quote! {
            #[inline(always)]
            move |#built, #place| match <#token as #runtime::Lex<#source>>::kind(&#built) { #(#arms)* _ => {} }
        }
    }

    /// The arms of the productions, and the operations that need no code of their own.
    fn reductions(&self) -> (Vec<Arm>, Vec<usize>) {
        let productions: Vec<ProductionId> =
            (0..self.model.lowered.recipes.len()).map(ProductionId::new).collect();
        let is_large = productions.len() > MOST_ARMS;
        let shares_action = |&left: &ProductionId, &right: &ProductionId| {
            let alternative = |id| self.action_of(id).map(|call| call.alternative);
            alternative(left).is_some() && alternative(left) == alternative(right)
        };
        let (mut arms, mut in_place) = (Vec::new(), Vec::new());
        for forms in productions.chunk_by(shares_action) {
            let first = forms[0];
            if self.program.passes[first.index()] || (is_large && self.has_no_values(first)) {
                in_place.push(operation(first));
            } else {
                arms.push(Arm {
                    operations: operation(first)..operation(first) + forms.len(),
                    code: self.reduction(forms),
                });
            }
        }
        (arms, in_place)
    }

    /// The action that gives a production its value, unless the production is skipped.
    fn action_of(&self, id: ProductionId) -> Option<&Call> {
        match &self.model.lowered.recipes[id.index()].reduction {
            Reduction::Value(Value::Action(call)) if !self.program.passes[id.index()] => Some(call),
            _ => None,
        }
    }

    fn has_no_values(&self, id: ProductionId) -> bool {
        let lowered = &self.model.lowered;
        matches!(lowered.recipes[id.index()].reduction, Reduction::Value(Value::Unit))
            && lowered
                .grammar
                .production(id)
                .rhs
                .iter()
                .all(|&symbol| self.types.of(symbol) == UNIT)
    }

    /// The forms of an alternative differ only in how they find its action's arguments.
    fn reduction(&self, forms: &[ProductionId]) -> TokenStream {
        let Locals { operation: current, machine, frame, value, .. } = Locals::new();
        let first = forms[0];
        let calls: Vec<&Call> = forms.iter().filter_map(|&form| self.action_of(form)).collect();
        let pop = self.pop(first);
        let evaluation = match &self.model.lowered.recipes[first.index()].reduction {
            Reduction::MidRule { call, left } => {
                let action = self.mid_rule_action(call, left);
                quote!(#pop let #value = #action;)
            }
            Reduction::Value(only) if calls.len() < 2 => {
                let only = self.value(only);
                quote!(#pop let #value = #only;)
            }
            Reduction::Value(_) => {
                let action = self.action(&calls);
                let (pattern, body) = (&action.pattern, &action.body);
                let arms = forms.iter().zip(&action.arguments).enumerate().map(
                    |(index, (&form, arguments))| {
                        let (pop, operation) = (self.pop(form), number(operation(form)));
                        let operation =
                            if index + 1 == forms.len() { quote!(_) } else { quote!(#operation) };
                        quote!(#operation => { #pop (#frame, #arguments) })
                    },
                );
                quote!(let (#frame, #pattern) = match #current { #(#arms)* }; let #value = { #body };)
            }
        };
        let lhs = self.model.lowered.grammar.production(first).lhs;
        let (marker, lhs) = (self.types.marker_of(lhs.into()), number(lhs.index()));
        // If the value lives too briefly for the stack, the compiler blames the push.
        let host = self.model.lowered.recipes[first.index()].host;
        let host = host.map(|host| {
            self.model.resolved.alternative_syntax(host, &self.model.syntax).place.first
        });
        let at = host.map_or_else(Span::call_site, |host| Span::call_site().located_at(host));
        let [machine, frame, marker, value] =
            [machine, frame, marker, value].map(|name| located(name, at));
        let push = quote_spanned!(at=> #machine.push(#frame, #marker, #value, #lhs));
        quote!({ #evaluation unsafe { #push } })
    }

    /// Pops a production's symbols, and moves each of their values to a variable.
    fn pop(&self, id: ProductionId) -> TokenStream {
        let Locals { machine, lookahead, frame, .. } = Locals::new();
        let rhs = &self.model.lowered.grammar.production(id).rhs;
        let (length, is_fused) = (number(rhs.len()), self.types.fused[id.index()]);
        let pop = if is_fused {
            quote!(#machine.pop_fused(#length, #lookahead.span()))
        } else {
            quote!(#machine.pop(#length))
        };
        let (mut names, mut takes) = (Vec::new(), Vec::new());
        for (index, &symbol) in rhs.iter().enumerate() {
            takes.push(match symbol {
                Symbol::Terminal(token) if is_fused && index + 1 == rhs.len() => {
                    if self.model.vocabulary.words[token.index()].shape == Shape::Bare {
                        continue;
                    }
                    let kind = number(token.index());
                    quote!(#lookahead.take::<#kind>())
                }
                _ if !self.has_value(symbol) => continue,
                _ => {
                    let (marker, index) = (self.types.marker_of(symbol), number(index));
                    quote!(#machine.take(#marker, #index))
                }
            });
            names.push(slot(index));
        }
        quote!(let (#frame, #(#names),*) = unsafe { (#pop, #(#takes),*) };)
    }

    /// A value may be of type `()`.
    fn has_value(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(_) => self.types.of(symbol) != UNIT,
            Symbol::Nonterminal(id) => {
                !matches!(self.model.lowered.nonterminals[id.index()].holding, Holding::Nothing)
            }
        }
    }
}

fn matched(operations: &Range<usize>, code: &TokenStream) -> TokenStream {
    let (first, last) = (number(operations.start), number(operations.end - 1));
    if operations.len() == 1 { quote!(#first => #code,) } else { quote!(#first..=#last => #code,) }
}
