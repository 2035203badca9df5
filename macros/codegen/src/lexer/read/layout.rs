//! `#[layout]`.

use proc_macro2::Span;
use syn::parse::ParseStream;
use syn::{ItemEnum, LitStr};

use super::arguments::{Arguments, Result, bare_name, name_of, one_or_list};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::lexer::{Declaration, Layout, Variant};
use crate::vocabulary::Shape;

const OPTIONS: [&str; 7] =
    ["newline", "indent", "dedent", "open", "close", "ignore", "strict_tabs"];

pub fn read(
    item: &ItemEnum,
    declaration: &Declaration,
    diagnostics: &mut Diagnostics,
) -> Option<Layout> {
    let attribute = super::single(&item.attrs, "layout", diagnostics)?;
    // A rule that could not be read would make a false error of its literal.
    let lacks_rules = declaration.rules.iter().filter(|rule| rule.is_literal).count()
        < item.variants.iter().flat_map(|variant| super::named(&variant.attrs, "token")).count();
    if lacks_rules {
        return None;
    }
    super::parse(attribute, diagnostics, |input| layout(input, Place::of(attribute), declaration))
}

fn layout(input: ParseStream<'_>, place: Place, declaration: &Declaration) -> Result<Layout> {
    let mut roles = vec![None; declaration.variants.len()];
    let mut strict_tabs = false;
    let mut arguments = Arguments::new(input, "`#[layout]`", &OPTIONS);
    while let Some(role) = arguments.next()? {
        let token = |input: ParseStream<'_>| token(input, declaration);
        let tokens = match role {
            "strict_tabs" => {
                strict_tabs = true;
                continue;
            }
            "open" | "close" | "ignore" => one_or_list(arguments.value("[Variant, ..]")?, token)?,
            _ => vec![token(arguments.value("Variant")?)?],
        };
        for (kind, span) in tokens {
            check_role(kind, role, roles[kind].replace(role), declaration)
                .map_err(|title| Diagnostic::error(span, title))?;
        }
    }
    let kind = |role: &str| {
        roles.iter().position(|&given| given == Some(role)).ok_or_else(|| {
            let error = Diagnostic::error(place, format!("`#[layout]` needs `{role} = Variant`"));
            super::arguments::Failure::from(error)
        })
    };
    let nesting =
        roles.iter().map(|&role| i8::from(role == Some("open")) - i8::from(role == Some("close")));
    let is_ignored = |(&role, variant): (_, &Variant)| role == Some("ignore") || variant.is_trivia;
    let ignored: Vec<bool> = roles.iter().zip(&declaration.variants).map(is_ignored).collect();
    Ok(Layout {
        newline: kind("newline")?,
        indent: kind("indent")?,
        dedent: kind("dedent")?,
        nesting: nesting.collect(),
        ignored: if ignored.contains(&true) { ignored } else { Vec::new() },
        strict_tabs,
    })
}

/// A token, by its variant or by one of its literals.
fn token(input: ParseStream<'_>, declaration: &Declaration) -> Result<(usize, Span)> {
    if input.peek(LitStr) {
        let literal: LitStr = input.parse()?;
        let text = literal.value();
        let mut rules = declaration
            .rules
            .iter()
            .filter(|rule| rule.is_literal && rule.text.bytes == text.as_bytes());
        return match rules.next().and_then(|rule| rule.kind) {
            Some(kind) if rules.all(|rule| rule.kind == Some(kind)) => Ok((kind, literal.span())),
            _ => Err(Diagnostic::error(
                literal.span(),
                format!("`{text}` is not the literal of exactly one token"),
            )
            .into()),
        };
    }
    let ident = bare_name(input)?;
    let name = name_of(&ident);
    let names: Vec<_> = declaration.variants.iter().map(|variant| name_of(&variant.name)).collect();
    match names.iter().position(|known| *known == name) {
        Some(kind) => Ok((kind, ident.span())),
        None => {
            let error = Diagnostic::error(ident.span(), format!("unknown token `{name}`"));
            Err(error.suggest(&name, names.iter().map(String::as_str)).into())
        }
    }
}

fn check_role(
    kind: usize,
    role: &str,
    earlier: Option<&str>,
    declaration: &Declaration,
) -> std::result::Result<(), String> {
    let variant = &declaration.variants[kind];
    let name = &variant.name;
    Err(match (role, earlier) {
        (_, Some(earlier)) => format!("`{name}` is already named under `{earlier}`"),
        ("ignore", _) => return Ok(()),
        _ if variant.is_trivia => format!("`{name}` is `#[trivia]`, which the layout passes over"),
        ("newline", _) if variant.external.is_some() => {
            format!("the newline token `{name}` needs a pattern")
        }
        ("indent" | "dedent", _) if variant.external.is_none() => {
            format!("the {role} token `{name}` must be `#[external]`")
        }
        ("newline" | "indent" | "dedent", _) if variant.shape == Shape::Value => {
            format!(
                "the layout makes `{name}` itself, so its only payload can be a slice of the source"
            )
        }
        _ => return Ok(()),
    })
}
