//! The expression that makes a production's value from those of its symbols.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

use super::{Emitter, local, number};
use crate::grammar::lower::{Call, Stretch, Value};
use crate::grammar::resolve::ValueType;
use crate::grammar::types::inferred::is_inferred;
use crate::grammar::types::spelling::spell;

/// An action, in three pieces: `let pattern = arguments; body`.
pub(super) struct Invocation {
    pub pattern: TokenStream,
    /// One tuple for each form.
    pub arguments: Vec<TokenStream>,
    pub body: TokenStream,
}

/// The variables that all operations share.
pub(super) struct Locals {
    pub operation: Ident,
    pub machine: Ident,
    pub lookahead: Ident,
    pub frame: Ident,
    pub value: Ident,
}

impl Locals {
    pub fn new() -> Self {
        let [operation, machine, lookahead, frame, value] =
            ["operation", "machine", "lookahead", "frame", "value"].map(local);
        Self { operation, machine, lookahead, frame, value }
    }
}

/// The variable with the value of a production's symbol.
pub(super) fn slot(index: usize) -> Ident {
    local(&format!("symbol{index}"))
}

/// The same variable, which errors place at `span`.
pub(super) fn located(mut variable: Ident, span: Span) -> Ident {
    variable.set_span(variable.span().located_at(span));
    variable
}

impl Emitter<'_> {
    pub(super) fn spell(&self, ty: &ValueType) -> TokenStream {
        spell(ty, self.model, self.signature)
    }

    pub(super) fn value(&self, value: &Value) -> TokenStream {
        let private = &self.signature.private;
        match value {
            Value::Unit => quote!(()),
            Value::Slot(index) => slot(*index).into_token_stream(),
            Value::Field { slot, index } => field(*slot, *index),
            Value::Span(stretch) => span(stretch, 0),
            Value::Flag(flag) => quote!(#flag),
            Value::Present(inner) => {
                let inner = self.value(inner);
                quote!(::core::option::Option::Some(#inner))
            }
            Value::Absent(ty) if is_inferred(ty, self.model) => {
                let ty = ValueType::Option(ty.clone().into());
                self.typed_as(&ty, &quote!(::core::option::Option::None))
            }
            Value::NoItems(ty) if is_inferred(ty, self.model) => {
                self.typed_as(&ValueType::Vec(ty.clone().into()), &quote!(#private::Vec::new()))
            }
            Value::Absent(ty) => {
                let ty = self.spell(ty);
                quote!(::core::option::Option::<#ty>::None)
            }
            Value::NoItems(ty) => {
                let ty = self.spell(ty);
                quote!(#private::Vec::<#ty>::new())
            }
            Value::Push { list, item } => {
                let (list, item) = (self.value(list), self.value(item));
                quote!(#private::pushed(#list, #item))
            }
            Value::Zero => quote!(0_usize),
            Value::Increment(count) => {
                let count = self.value(count);
                quote!(#count.saturating_add(1))
            }
            Value::Select(values) => self.select(values),
            Value::Checked { value, ty, place } => {
                let (unchecked, checked) = (local("unchecked"), local("checked"));
                let (value, ty, blamed) =
                    (self.value(value), self.spell(ty), located(unchecked.clone(), place.first));
                quote!({ let #unchecked = #value; let #checked: #ty = #blamed; #checked })
            }
            Value::Action(call) => self.inline_call(call),
        }
    }

    /// `value`, with a type that cannot be spelt.
    fn typed_as(&self, ty: &ValueType, value: &TokenStream) -> TokenStream {
        let witness = self.types.witness(ty, self.model, self.signature);
        let private = &self.signature.private;
        quote!(#private::Marker::like(|| #witness).checked(#value))
    }

    /// Runs the action of the production's own alternative.
    pub(super) fn call(&self, call: &Call) -> TokenStream {
        let Invocation { pattern, arguments, body } = self.action(&[call]);
        let arguments = &arguments[0];
        quote!({ let #pattern = #arguments; #body })
    }

    /// Runs an action that was written into another alternative. If it fails, its own span is blamed.
    fn inline_call(&self, call: &Call) -> TokenStream {
        if self.signature.header.error.is_none() {
            return self.call(call);
        }
        let Invocation { pattern, arguments, body } = self.action(&[call]);
        let Locals { machine, value, .. } = Locals::new();
        let (arguments, span) = (&arguments[0], span(&Stretch::Slots(call.whole.clone()), 0));
        quote!({
            let #pattern = #arguments;
            (&*#machine).blame(::core::option::Option::Some(#span));
            let #value = { #body };
            (&*#machine).blame(::core::option::Option::None);
            #value
        })
    }

    fn select(&self, values: &[(Value, bool)]) -> TokenStream {
        let expressions = values.iter().map(|(value, _)| self.value(value));
        if values.iter().all(|&(_, is_kept)| is_kept) {
            return quote!((#(#expressions),*));
        }
        let name = |index: usize| local(&format!("part{index}"));
        let names = (0..values.len()).map(name);
        let kept: Vec<Ident> =
            (0..values.len()).filter(|&index| values[index].1).map(name).collect();
        let result = if let [only] = &kept[..] { quote!(#only) } else { quote!((#(#kept),*)) };
        quote!({ let (#(#names,)*) = (#(#expressions,)*); #result })
    }
}

pub(super) fn field(bundle: usize, index: usize) -> TokenStream {
    let (bundle, index) = (slot(bundle), number(index));
    quote!(#bundle.#index)
}

/// The span of some symbols, of which the first `stacked` were not popped.
pub(super) fn span(stretch: &Stretch, stacked: usize) -> TokenStream {
    match stretch {
        Stretch::Field { slot, index } => field(*slot, *index),
        Stretch::Slots(slots) => {
            let machine = Locals::new().machine;
            let [first, end] = [slots.start, slots.end]
                .map(|index| Literal::isize_unsuffixed(index as isize - stacked as isize));
            quote!(unsafe { (&*#machine).span(#first, #end) })
        }
    }
}
