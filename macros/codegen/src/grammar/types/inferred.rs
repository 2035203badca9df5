//! Types with a `_`, which are the same only if they come from the same rule.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::spelling::spell;
use super::{Types, marker};
use crate::grammar::Model;
use crate::grammar::quoting::local;
use crate::grammar::resolve::ValueType;
use crate::grammar::signature::Signature;
use crate::grammar::syntax::mentions;

pub fn is_inferred(ty: &ValueType, model: &Model) -> bool {
    match ty {
        ValueType::Payload(_) => false,
        &ValueType::Rule(rule) => {
            let written = model.resolved.rule_syntax(rule, &model.syntax);
            let mut arguments = written.parameters.iter().zip(&model.resolved.rule(rule).arguments);
            written.placeholder().is_some()
                || arguments.any(|(name, &argument)| {
                    let ty = model.resolved.term(argument).ty.as_ref();
                    mentions(written.ty.to_token_stream(), &name.to_string()) > 0
                        && ty.is_some_and(|ty| is_inferred(ty, model))
                })
        }
        ValueType::Option(inner) | ValueType::Vec(inner) => is_inferred(inner, model),
        ValueType::Tuple(parts) => parts.iter().any(|part| is_inferred(part, model)),
    }
}

/// Copies of a rule for flags have the same text, and must agree, as they share their actions.
fn identity(ty: &ValueType, model: &Model) -> String {
    match ty {
        ValueType::Payload(terminal) => terminal.index().to_string(),
        &ValueType::Rule(rule) => model.resolved.rule_term(rule).text.clone(),
        ValueType::Option(inner) => format!("?{}", identity(inner, model)),
        ValueType::Vec(inner) => format!("*{}", identity(inner, model)),
        ValueType::Tuple(parts) => {
            format!("[{}]", parts.iter().map(|it| identity(it, model) + ";").collect::<String>())
        }
    }
}

impl Types {
    pub(super) fn intern_inferred(
        &mut self,
        ty: &ValueType,
        model: &Model,
        signature: &Signature,
    ) -> usize {
        let (private, witness) = (&signature.private, self.witness(ty, model, signature));
        *self.by_identity.get_or_insert_with(identity(ty, model), |_| {
            self.markers.push(quote!(#private::Marker::like(|| #witness)));
            self.markers.len() - 1
        })
    }

    /// An expression that must never run, and has the type with each `_` as its rule infers it.
    pub fn witness(&self, ty: &ValueType, model: &Model, signature: &Signature) -> TokenStream {
        let private = &signature.private;
        if let Some(&index) = self.by_identity.get(&identity(ty, model)) {
            let marker = marker(index);
            return quote!(#marker.witness());
        }
        let inner = |ty| self.witness(ty, model, signature);
        match ty {
            ValueType::Payload(_) | ValueType::Rule(_) => {
                let ty = spell(ty, model, signature);
                quote!(#private::Marker::<#ty>::NEW.witness())
            }
            ValueType::Option(ty) => {
                let ty = inner(ty);
                quote!(::core::option::Option::Some(#ty))
            }
            ValueType::Vec(ty) => {
                let (list, item) = (local("list"), inner(ty));
                quote!({ let mut #list = #private::Vec::new(); #list.push(#item); #list })
            }
            ValueType::Tuple(parts) => {
                let parts = parts.iter().map(inner);
                quote!((#(#parts),*))
            }
        }
    }
}
