//! `#[mode]`.

use proc_macro2::{Ident, Span};
use syn::Attribute;
use syn::parse::ParseStream;

use super::arguments::{Arguments, Result, bare_name, has_more, name_of};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lexer::Mode;

const MAX_MODES: usize = 256;

pub fn read(attributes: &[Attribute], diagnostics: &mut Diagnostics) -> Vec<Mode> {
    let mut modes = vec![Mode { name: Ident::new("Main", Span::call_site()), extends: None }];
    let mut extensions = Vec::new();
    for attribute in super::named(attributes, "mode") {
        let extension = super::parse(attribute, diagnostics, |input| declare(input, &mut modes));
        extensions.extend(extension.flatten());
    }
    if let Some(mode) = modes.get(MAX_MODES) {
        let title = format!("too many modes: the limit is {MAX_MODES}");
        diagnostics.push(Diagnostic::error(mode.name.span(), title));
        return modes;
    }
    for (mode, parent) in extensions {
        if let Err(diagnostic) = extend(mode, &parent, &mut modes) {
            diagnostics.push(*diagnostic);
        }
    }
    modes
}

/// The position of the mode called `name`.
pub fn find(name: &Ident, modes: &[Mode]) -> std::result::Result<usize, Box<Diagnostic>> {
    let wanted = name_of(name);
    modes.iter().position(|mode| name_of(&mode.name) == wanted).ok_or_else(|| {
        let names: Vec<_> = modes.iter().map(|mode| name_of(&mode.name)).collect();
        let error = Diagnostic::error(name.span(), format!("unknown mode `{wanted}`"));
        Box::new(match error.suggest(&wanted, names.iter().map(String::as_str)) {
            error if error.helps.is_empty() => {
                error.help(format!("declare it on the enum with `#[mode({wanted})]`"))
            }
            error => error,
        })
    })
}

/// Adds a mode, and returns it with the name of any mode that it extends.
fn declare(input: ParseStream<'_>, modes: &mut Vec<Mode>) -> Result<Option<(usize, Ident)>> {
    let name: Ident = input.parse()?;
    let position = add(&name, modes);
    has_more(input)?;
    if let Ok(other) = input.fork().parse::<Ident>()
        && name_of(&other).starts_with(char::is_uppercase)
    {
        // The whole list is declared even so, lest each use be one more error.
        while let Ok(name) = input.parse() {
            add(&name, modes);
            _ = has_more(input);
        }
        let error = Diagnostic::error(other.span(), "`#[mode]` declares one mode");
        return Err(error.help(format!("add `#[mode({other})]`")).into());
    }
    let mut arguments = Arguments::new(input, "`#[mode]`", &["extends"]);
    let mut parent = None;
    while arguments.next()?.is_some() {
        parent = Some(bare_name(arguments.value("Main")?)?);
    }
    match (position, parent) {
        (None, parent) => Ok(parent.map(|parent| (modes.len() - 1, parent))),
        (Some(0), Some(parent)) => Ok(Some((0, parent))),
        (Some(0), None) => Err(Diagnostic::error(name.span(), "the mode `Main` always exists")
            .help("remove this attribute")
            .into()),
        _ => {
            Err(Diagnostic::error(name.span(), format!("the mode `{name}` is declared twice"))
                .into())
        }
    }
}

/// Adds a mode, or else returns the position of the one that has its name.
fn add(name: &Ident, modes: &mut Vec<Mode>) -> Option<usize> {
    let position =
        modes.iter().take(MAX_MODES).position(|mode| name_of(&mode.name) == name_of(name));
    if position.is_none() {
        modes.push(Mode { name: name.clone(), extends: None });
    }
    position
}

fn extend(
    mode: usize,
    name: &Ident,
    modes: &mut [Mode],
) -> std::result::Result<(), Box<Diagnostic>> {
    let parent = find(name, modes)?;
    let own = &modes[mode];
    let mut ancestors = std::iter::successors(Some(parent), |&mode| modes[mode].extends);
    let title = if own.extends.is_some() {
        format!("the mode `{}` already extends another", own.name)
    } else if ancestors.any(|ancestor| ancestor == mode) {
        format!("the mode `{}` would extend itself", own.name)
    } else {
        modes[mode].extends = Some(parent);
        return Ok(());
    };
    Err(Box::new(Diagnostic::error(name.span(), title)))
}
