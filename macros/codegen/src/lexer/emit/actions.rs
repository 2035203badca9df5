//! The body of `Lex::act`: changes of mode, callbacks and conversions.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::Expr;

use super::adapt::kept_error;
use super::tables::option;
use super::{code, construct, number};
use crate::diagnostic::Place;
use crate::lexer::{Declaration, Grouping, Lexer, ModeChange, Rule, Variant};
use crate::vocabulary::Shape;

pub fn body(lexer: &Lexer) -> TokenStream {
    let declaration = &lexer.declaration;
    let rules: Vec<usize> = match &lexer.built {
        Some(built) => built.actions.clone(),
        // Callbacks are kept even so, for their own errors and for the imports that they use.
        None => (0..declaration.rules.len())
            .filter(|&it| declaration.rules[it].callback.is_some())
            .collect(),
    };
    let has_captures = declaration.has_captures();
    // A rule with groups has an action of its own, so these come in the order of their tables.
    let mut grouped = 0..;
    let arms = rules.iter().enumerate().filter_map(|(index, &rule)| {
        let rule = &declaration.rules[rule];
        let groups = rule.grouping.as_ref().and_then(|_| grouped.next()).map(number);
        let (index, action) = (number(index), action(rule, groups, has_captures, declaration)?);
        Some(code!(#index => { #action }))
    });
    code!(match __action { #(#arms)* _ => ::core::unreachable!() })
}

/// An expression of type `Option<ty>`: the payload that `text` gives a rule with no callback.
/// `runtime` is the path of the `tablature` crate.
pub fn payload_from_text(
    runtime: &TokenStream,
    ty: &TokenStream,
    text: &TokenStream,
) -> TokenStream {
    let conversion = conversion(&code!(#runtime::__private::lexer), ty, text);
    code!({
        use #runtime::__private::lexer::dispatch::*;
        #conversion
    })
}

fn conversion(module: &TokenStream, ty: &TokenStream, text: &TokenStream) -> TokenStream {
    quote_spanned!(blaming(ty)=> (&&#module::FromText::<#ty, _>::of(#text)).__payload())
}

/// Our own span, placed so that a type error underlines `syntax`.
fn blaming(syntax: impl ToTokens) -> Span {
    Span::mixed_site().located_at(Place::of(syntax).first)
}

/// `None` for a variant that has too many fields to be built.
fn action(
    rule: &Rule,
    groups: Option<Literal>,
    has_captures: bool,
    declaration: &Declaration,
) -> Option<TokenStream> {
    let variant = rule.kind.map(|kind| (number(kind), &declaration.variants[kind]));
    if variant.as_ref().is_some_and(|(_, it)| it.shape != Shape::Bare && it.field.is_none()) {
        return None;
    }
    // A mode fits a byte, except in a lexer that has been refused for having too many.
    let change = rule.change.map(|change| match change {
        ModeChange::Push(mode) => {
            let mode = number(mode % 256);
            code!(__lexer::push(__lex, #mode)?;)
        }
        ModeChange::Pop => code!(__lex.pop_mode();),
        ModeChange::Switch(mode) => {
            let mode = number(mode % 256);
            code!(__lexer::switch(__lex, #mode);)
        }
    });
    if let Some(Grouping::Payload(name, _)) = &rule.grouping {
        let (kind, variant) = variant?;
        let ty = variant.field.as_ref()?.ty.to_token_stream();
        let payload = conversion(&code!(__lexer), &ty, &code!(__text));
        let token = construct(variant, code!(__payload));
        return Some(code! {
            #change
            let __payload = __lexer::group(__lex, #groups, #name).and_then(|__text| #payload);
            __lexer::converted(__lex, #kind, __payload.map(|__payload| #token))
        });
    }
    let result = match (&rule.callback, variant) {
        (Some(callback), _) => {
            call(callback, rule.kind, has_captures.then(|| option(groups)), declaration)
        }
        (None, None) => code!(::core::result::Result::Ok(::core::option::Option::None)),
        (None, Some((kind, variant @ Variant { shape: Shape::Value, field: Some(field), .. }))) => {
            let payload =
                conversion(&code!(__lexer), &field.ty.to_token_stream(), &code!((&*__lex).slice()));
            let token = construct(variant, code!(__payload));
            code!(__lexer::converted(__lex, #kind, #payload.map(|__payload| #token)))
        }
        (None, Some((_, variant))) => {
            let token = construct(variant, code!((&*__lex).slice()));
            code!(::core::result::Result::Ok(::core::option::Option::Some(#token)))
        }
    };
    Some(code!(#change #result))
}

/// `groups` is given if the lexer has captures: an `Option` of the rule's own.
fn call(
    callback: &Expr,
    kind: Option<usize>,
    groups: Option<TokenStream>,
    declaration: &Declaration,
) -> TokenStream {
    let variant = kind.map(|kind| &declaration.variants[kind]);
    let field = variant.and_then(|variant| variant.field.as_ref());
    let ty = field.map_or(code!(()), |field| field.ty.to_token_stream());
    let payload = if field.is_some() { code!(__payload) } else { code!(()) };
    let (kind, token) = match kind.map(number).zip(variant) {
        Some((kind, variant)) => {
            let token = construct(variant, &payload);
            (
                code!(::core::option::Option::Some(#kind)),
                code!(::core::option::Option::Some(#token)),
            )
        }
        None => (code!(::core::option::Option::None), code!(::core::option::Option::None)),
    };
    let error = kept_error(&declaration.options);
    let enter = groups.map(|groups| code!(let __outer = __lexer::enter(__lex, #groups);));
    let leave = enter.as_ref().map(|_| code!(__lexer::leave(__lex, __outer);));
    quote_spanned! {blaming(callback)=>
        #enter
        let __verdict = __lexer::call::<Self, #ty, _>(__lex, #callback).__verdict();
        #leave
        let __convert = (&&&&(&__verdict).errors::<#error>()).__converter();
        __lexer::settle(__lex, #kind, |#payload| #token, __convert, __verdict)
    }
}
