//! One variant and its attributes.

use syn::parse::ParseStream;
use syn::{Attribute, LitStr, Meta, Type};

use super::arguments::{Result, has_more};
use super::{ON_A_VARIANT, ON_THE_ENUM, external, named, parse, refuse, rule, single};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::lexer::{Declaration, Field, Grouping, Variant};
use crate::spelling::looks_like_pattern;
use crate::vocabulary::Shape;

pub fn read(syntax: &syn::Variant, declaration: &mut Declaration, diagnostics: &mut Diagnostics) {
    let kind = declaration.variants.len();
    refuse(&syntax.attrs, &ON_THE_ENUM, "the enum", diagnostics);
    let mut has_pattern = false;
    for attribute in &syntax.attrs {
        let is_literal = attribute.path().is_ident("token");
        if is_literal || attribute.path().is_ident("regex") {
            has_pattern = true;
            let rule = parse(attribute, diagnostics, |input| {
                rule::read(input, Some(kind), is_literal, declaration)
            });
            if let Some(Grouping::Payload(_, span)) =
                rule.as_ref().and_then(|it| it.grouping.as_ref())
                && syntax.fields.is_empty()
            {
                let error = Diagnostic::error(*span, format!("`{}` has no payload", syntax.ident));
                diagnostics.push(error.help("give the variant a field, or remove the option"));
            }
            if let Some(rule) =
                rule.as_ref().filter(|it| is_literal && looks_like_pattern(&it.text.bytes))
            {
                let title = "this looks like a pattern, but it is matched as exact text";
                diagnostics.push(Diagnostic::warning(rule.text.span, title).help(
                    "write `#[regex(..)]`, or in a grammar `token Name = r\"..\";`; if the text is meant, escape it there",
                ));
            }
            declaration.rules.extend(rule);
        }
    }
    let field = field(syntax, diagnostics);
    let shape = match &field {
        Some(field) if is_source_slice(&field.ty, declaration) => Shape::Text,
        _ if syntax.fields.is_empty() => Shape::Bare,
        _ => Shape::Value,
    };
    let external = named(&syntax.attrs, "external").collect::<Vec<_>>();
    check_origin(syntax, has_pattern, external.first().copied(), diagnostics);
    let external = external::read(&external, syntax, &declaration.options, diagnostics);
    let display =
        single(&syntax.attrs, "name", diagnostics).and_then(|it| parse(it, diagnostics, display));
    let placeholder = single(&syntax.attrs, "placeholder", diagnostics).and_then(|attribute| {
        if shape == Shape::Bare {
            let title = "a token without a payload needs no `#[placeholder]`";
            diagnostics.push(Diagnostic::error(Place::of(attribute), title));
            return None;
        }
        parse(attribute, diagnostics, only)
    });
    let name = syntax.ident.clone();
    let trivia = single(&syntax.attrs, "trivia", diagnostics);
    if let Some(attribute) = trivia.filter(|it| !matches!(it.meta, Meta::Path(_))) {
        diagnostics.push(Diagnostic::error(Place::of(attribute), "`#[trivia]` takes no arguments"));
    }
    let is_trivia = trivia.is_some();
    let variant = Variant { name, shape, field, display, external, is_trivia, placeholder };
    declaration.variants.push(variant);
}

fn only<T: syn::parse::Parse>(input: ParseStream<'_>) -> Result<T> {
    let value = input.parse()?;
    has_more(input)?;
    Ok(value)
}

fn display(input: ParseStream<'_>) -> Result<String> {
    let name: LitStr = only(input)?;
    if name.value().trim().is_empty() {
        return Err(Diagnostic::error(name.span(), "a token's name cannot be blank").into());
    }
    Ok(name.value())
}

fn check_origin(
    syntax: &syn::Variant,
    has_pattern: bool,
    external: Option<&Attribute>,
    diagnostics: &mut Diagnostics,
) {
    let name = &syntax.ident;
    diagnostics.push(match external {
        None if !has_pattern && named(&syntax.attrs, "error").next().is_some() => {
            Diagnostic::error(name.span(), format!("`{name}` has no pattern"))
                .help("remove the variant: the lexer gives `Err(LexError)` for text that no rule matches")
        }
        None if !has_pattern => Diagnostic::error(name.span(), format!("`{name}` has no pattern"))
            .help("add `#[token(\"..\")]` or `#[regex(\"..\")]`, or `#[external]` if other code makes it"),
        Some(external) if has_pattern => {
            Diagnostic::error(Place::of(external), format!("`{name}` has a pattern, so it is not external"))
                .help("remove `#[external]`: callbacks may emit any variant")
        }
        _ => return,
    });
}

fn field(syntax: &syn::Variant, diagnostics: &mut Diagnostics) -> Option<Field> {
    for field in &syntax.fields {
        refuse(&field.attrs, &ON_THE_ENUM, "the enum", diagnostics);
        refuse(&field.attrs, &ON_A_VARIANT, "a variant", diagnostics);
    }
    if syntax.fields.len() > 1 {
        let error = Diagnostic::error(Place::of(&syntax.fields), "a token has one field at most");
        diagnostics.push(error.help("put the values in a tuple or a struct"));
        return None;
    }
    syntax
        .fields
        .iter()
        .next()
        .map(|field| Field { name: field.ident.clone(), ty: field.ty.clone() })
}

/// Whether `ty` is written `&'s str`, or `&'s [u8]` under `bytes`, with the source's lifetime.
fn is_source_slice(ty: &Type, declaration: &Declaration) -> bool {
    let Type::Reference(reference) = unwrapped(ty) else { return false };
    let is_named = |ty: &Type, name: &str| matches!(unwrapped(ty), Type::Path(ty) if ty.qself.is_none() && ty.path.is_ident(name));
    let is_source = match unwrapped(&reference.elem) {
        Type::Slice(slice) => declaration.options.reads_bytes && is_named(&slice.elem, "u8"),
        other => !declaration.options.reads_bytes && is_named(other, "str"),
    };
    let source = declaration.generics.lifetimes().next().map(|parameter| &parameter.lifetime.ident);
    let own = reference.lifetime.as_ref().map(|lifetime| &lifetime.ident);
    is_source && reference.mutability.is_none() && source.is_some() && own == source
}

fn unwrapped(mut ty: &Type) -> &Type {
    loop {
        ty = match ty {
            Type::Group(group) => &group.elem,
            Type::Paren(parenthesised) => &parenthesised.elem,
            _ => return ty,
        };
    }
}
