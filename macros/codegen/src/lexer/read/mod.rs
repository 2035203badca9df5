//! From the enum and its attributes to a [`Declaration`]. A part that is wrong is reported and left out.

mod arguments;
mod external;
mod layout;
mod modes;
pub mod options;
mod rule;
mod variant;

use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{Attribute, GenericParam, ItemEnum, Meta, Token};

use super::{Declaration, Definition};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use arguments::{Result, name_of};

const MAX_VARIANTS: usize = 10_000;
const MAX_RULES: usize = 20_000;

pub const ON_THE_ENUM: [&str; 4] = ["skip", "define", "mode", "layout"];
const ON_A_VARIANT: [&str; 6] = ["token", "regex", "external", "name", "placeholder", "trivia"];

pub fn declaration(item: &ItemEnum, diagnostics: &mut Diagnostics) -> Declaration {
    let is_lexer = |attribute: &&Attribute| {
        let last = attribute.path().segments.last();
        last.is_some_and(|last| last.ident == "lexer" || last.ident == "lexer_options")
    };
    let list = item.attrs.iter().find(is_lexer).and_then(|it| it.meta.require_list().ok());
    let mut declaration = Declaration {
        visibility: item.vis.clone(),
        name: item.ident.clone(),
        generics: item.generics.clone(),
        options: options::read(
            list.map(|list| list.tokens.clone()).unwrap_or_default(),
            diagnostics,
        ),
        definitions: Vec::new(),
        modes: modes::read(&item.attrs, diagnostics),
        variants: Vec::new(),
        rules: Vec::new(),
        layout: None,
    };
    check_generics(item, diagnostics);
    check_logos(item, diagnostics);
    refuse(&item.attrs, &ON_A_VARIANT, "a variant", diagnostics);
    for attribute in named(&item.attrs, "define") {
        parse(attribute, diagnostics, |input| definitions(input, &mut declaration));
    }
    for attribute in named(&item.attrs, "skip") {
        let skip =
            parse(attribute, diagnostics, |input| rule::read(input, None, false, &declaration));
        declaration.rules.extend(skip);
    }
    for variant in &item.variants {
        variant::read(variant, &mut declaration, diagnostics);
    }
    declaration.layout = layout::read(item, &declaration, diagnostics);
    check_counts(&declaration, diagnostics);
    declaration
}

fn definitions(input: ParseStream<'_>, declaration: &mut Declaration) -> Result<()> {
    loop {
        let name: syn::Ident = input.call(syn::ext::IdentExt::parse_any)?;
        input.parse::<Token![=]>()?;
        let text = rule::pattern_text(input, &declaration.options)?;
        let (span, name) = (name.span(), name_of(&name));
        if declaration.definitions.iter().any(|other| other.name == name) {
            return Err(
                Diagnostic::error(span, format!("the pattern `{name}` is defined twice")).into()
            );
        }
        declaration.definitions.push(Definition { name, text });
        if !arguments::has_more(input)? {
            return Ok(());
        }
    }
}

fn check_generics(item: &ItemEnum, diagnostics: &mut Diagnostics) {
    let is_lifetime = |parameter: &&GenericParam| matches!(parameter, GenericParam::Lifetime(_));
    if let Some(parameter) = item.generics.params.iter().find(|parameter| !is_lifetime(parameter)) {
        let title = "a lexer cannot have type or const parameters";
        let help = "it may have lifetimes, of which the first is the source's";
        diagnostics.push(Diagnostic::error(Place::of(parameter), title).help(help));
    }
}

fn check_logos(item: &ItemEnum, diagnostics: &mut Diagnostics) {
    let derives_logos = |it: &Attribute| it.to_token_stream().to_string().contains("Logos");
    if let Some(attribute) = named(&item.attrs, "logos").next()
        && !item.attrs.iter().any(derives_logos)
    {
        diagnostics.push(Diagnostic::error(Place::of(attribute), "`#[logos]` has no meaning to `#[lexer]`").help(
            "write `#[skip(\"regex\")]`, `#[define(name = \"regex\")]`, or `#[lexer(extras = Type, error = Type)]`",
        ));
    }
}

fn check_counts(declaration: &Declaration, diagnostics: &mut Diagnostics) {
    let (place, title) = if let Some(variant) = declaration.variants.get(MAX_VARIANTS) {
        (variant.name.span(), format!("too many tokens: the limit is {MAX_VARIANTS}"))
    } else if let Some(rule) = declaration.rules.get(MAX_RULES) {
        (rule.text.span, format!("too many rules: the limit is {MAX_RULES}"))
    } else if declaration.variants.is_empty() {
        (declaration.name.span(), "a lexer needs at least one token".into())
    } else {
        return;
    };
    diagnostics.push(Diagnostic::error(place, title));
}

fn named<'a>(attributes: &'a [Attribute], name: &'a str) -> impl Iterator<Item = &'a Attribute> {
    attributes.iter().filter(move |attribute| attribute.path().is_ident(name))
}

/// The attribute called `name`, of which there may be only one.
fn single<'a>(
    attributes: &'a [Attribute],
    name: &'a str,
    diagnostics: &mut Diagnostics,
) -> Option<&'a Attribute> {
    let mut all = named(attributes, name);
    let first = all.next();
    if let Some(second) = all.next() {
        diagnostics
            .push(Diagnostic::error(Place::of(second), format!("`#[{name}]` is given twice")));
    }
    first
}

/// Reports the attributes that are ours but belong on `home`.
fn refuse(attributes: &[Attribute], names: &[&str], home: &str, diagnostics: &mut Diagnostics) {
    for attribute in attributes {
        if let Some(name) = names.iter().find(|name| attribute.path().is_ident(name)) {
            let title = format!("`#[{name}]` belongs on {home}");
            diagnostics.push(Diagnostic::error(Place::of(attribute), title));
        }
    }
}

/// Reads the arguments of an attribute that needs some.
fn parse<T>(
    attribute: &Attribute,
    diagnostics: &mut Diagnostics,
    read: impl FnOnce(ParseStream<'_>) -> Result<T>,
) -> Option<T> {
    if let Meta::List(list) = &attribute.meta
        && !list.tokens.is_empty()
    {
        let mut result = None;
        let parsed = list
            .parse_args_with(|input: ParseStream<'_>| arguments::finish(input, read, &mut result));
        return arguments::report(parsed, result, diagnostics);
    }
    let name = attribute.path().to_token_stream().to_string();
    let example = match name.as_str() {
        "token" => "\"+\"",
        "regex" | "skip" => "r\"\\s+\"",
        "define" => "digit = \"[0-9]\"",
        "mode" => "Text",
        "layout" => "newline = Eol, indent = Indent, dedent = Dedent",
        "external" => "\"+\", Tok::Plus",
        "name" => "\"a number\"",
        _ => "0",
    };
    let error = Diagnostic::error(
        Place::of(attribute),
        format!("`#[{name}]` needs an argument in parentheses"),
    );
    diagnostics.push(error.help(format!("for example, `#[{name}({example})]`")));
    None
}
