//! The closure that performs operations: one `match`, with an arm for each alternative.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use tablature_automata::grammar::{ProductionId, Symbol, TerminalId};
use tablature_automata::pack::operation;

use super::frames::{
    ARMS_APART, Arm, MOST_ARMS, Profile, list, list_apart, shares, take_likeliest,
};
use super::value::{Locals, located, slot};
use super::{Emitter, Signature, local, number};
use crate::grammar::lower::{Call, Holding, Reduction, Value};
use crate::grammar::types::UNIT;
use crate::vocabulary::Shape;

impl Emitter<'_> {
    pub(super) fn perform(&self) -> TokenStream {
        let Locals { operation: current, machine, lookahead, .. } = Locals::new();
        let Signature { private, header, .. } = self.signature;
        let (arms, in_place) = self.reductions();
        let (mut arms, givers) = self.in_order_of_inference(arms);
        arms.extend(self.extra_arms());
        let in_place = (!in_place.is_empty()).then(|| {
            let operations = in_place.into_iter().map(number);
            quote!(#(#operations)|* => unsafe { #machine.reduce_in_place(#current, #lookahead) },)
        });
        let name = &header.name;
        let arms = match self.profile {
            Profile::Release => self.optimised(arms, givers),
            Profile::Debug => shares(&arms).map_or_else(
                || list(&arms),
                |shares| list_apart(&shares, &[], &|arms| quote!(#private::apart(|| -> #private::Performed<#name> { match #current { #arms } }))),
            ),
        };
        let inline = self.inline();
        let operations = self.with_fail(quote!(match #current { #in_place #arms }));
        quote!(#inline move |#current, #machine, #lookahead| #operations)
    }

    /// All the arms, or in a large grammar the likeliest, with calls for the rest.
    fn optimised(&self, mut arms: Vec<Arm>, givers: usize) -> TokenStream {
        if arms.len() <= MOST_ARMS {
            return list(&arms);
        }
        let Locals { operation: current, machine, lookahead, .. } = Locals::new();
        let (private, name) = (&self.signature.private, &self.signature.header.name);
        let likelihoods = &self.program.likelihoods;
        let likely =
            |arm: &Arm| likelihoods.get(arm.operations.start).copied().unwrap_or(usize::MAX);
        let kept = take_likeliest(&mut arms, givers, &likely);
        list_apart(&arms.chunks(ARMS_APART).collect::<Vec<_>>(), &kept, &|arms| {
            let operations = self.with_fail(quote!(match #current { #arms }));
            quote!(#private::apart_on_copies(#machine, #lookahead, |#machine, #lookahead| -> #private::Performed<#name> { #operations }))
        })
    }

    fn inline(&self) -> Option<TokenStream> {
        (self.profile == Profile::Release).then(|| quote!(#[inline(always)]))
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
        let inline = self.inline();
        quote! {
            #inline
            move |#built, #place| match <#token as #runtime::Lex<#source>>::__kind(&#built) { #(#arms)* _ => {} }
        }
    }

    /// The arms of the productions, and the operations that need no code of their own.
    fn reductions(&self) -> (Vec<Arm>, Vec<usize>) {
        let productions: Vec<ProductionId> =
            (0..self.model.lowered.recipes.len()).map(ProductionId::new).collect();
        let is_large = productions.len() > MOST_ARMS;
        let shares_action = |&left: &ProductionId, &right: &ProductionId| {
            let alternative = |id| self.action_of(id).map(|call| call.alternative);
            let both = alternative(left).zip(alternative(right));
            both.is_some_and(|(left, right)| self.model.resolved.are_copies(left, right))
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
                    weight: forms.iter().map(|&form| self.weight(form)).sum(),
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
                let only = calls.first().map_or_else(|| self.value(only), |call| self.call(call));
                quote!(#pop let #value = #only;)
            }
            Reduction::Value(_) => {
                let action = self.action(&calls);
                let (pattern, body) = (&action.pattern, &action.body);
                let arguments = self.arguments(forms, &action.arguments);
                quote!(let (#frame, #pattern) = #arguments; let #value = { #body };)
            }
        };
        let lhs = |&form: &ProductionId| self.model.lowered.grammar.production(form).lhs;
        let marker = self.types.marker_of(lhs(&first).into());
        let lhs = if forms.iter().all(|form| lhs(form) == lhs(&first)) {
            number(lhs(&first).index()).into_token_stream()
        } else {
            let (all, first) =
                (forms.iter().map(|it| number(lhs(it).index())), number(operation(first)));
            quote!([#(#all),*][#current - #first])
        };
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

    /// An expression that pops whichever form is reduced, and gives its frame and its `arguments`.
    fn arguments(&self, forms: &[ProductionId], arguments: &[TokenStream]) -> TokenStream {
        let Locals { operation: current, frame, .. } = Locals::new();
        let Signature { runtime, private, header, .. } = self.signature;
        let given = local("given");
        let arm = |(&form, arguments)| {
            let (pop, first) = (self.pop(form), operation(form));
            // The value of a block would leak if one that nobody took panicked as it was dropped.
            let code = quote!({ let #given; { #pop #given = (#frame, #arguments); } #given });
            Arm { operations: first..first + 1, code, weight: self.weight(form) }
        };
        let arms: Vec<Arm> = forms.iter().zip(arguments).map(arm).collect();
        let Some(shares) = shares(&arms).filter(|_| self.profile == Profile::Debug) else {
            let arms = list(&arms);
            return quote!(match #current { #arms });
        };
        let (name, result) = (&header.name, quote!(::core::result::Result));
        let arms = list_apart(
            &shares,
            &[],
            &|arms| quote!(#private::apart(|| -> #result<_, <#name as #runtime::Grammar>::ActionError> { #result::Ok(match #current { #arms }) })),
        );
        quote! {
            match match #current { #arms } {
                #result::Ok(#given) => #given,
                #result::Err(#given) => return #result::Err(#given),
            }
        }
    }

    /// About how many values a production's code moves.
    fn weight(&self, id: ProductionId) -> usize {
        let rhs = &self.model.lowered.grammar.production(id).rhs;
        let taken = rhs.iter().filter(|&&symbol| self.has_value(symbol)).count();
        let parts = self.action_of(id).map_or(&[][..], |call| &call.parts);
        let made = parts.iter().filter(|part| !matches!(part.value, Value::Unit | Value::Slot(_)));
        2 + taken + made.count()
    }

    /// Pops a production's symbols, and moves each of their values to a variable.
    fn pop(&self, id: ProductionId) -> TokenStream {
        let Locals { machine, lookahead, frame, .. } = Locals::new();
        let rhs = &self.model.lowered.grammar.production(id).rhs;
        let (length, is_fused) = (number(rhs.len()), self.types.fused[id.index()]);
        let pop = if is_fused {
            quote!(#machine.pop_fused(#length, #lookahead))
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
                    quote!((&*#machine).take(#marker, #index))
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
