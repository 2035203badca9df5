//! Imports a yacc or Bison grammar. [`read()`] shows the order of the passes.

mod aliases;
mod end;
mod model;
mod prune;
mod read;
mod scan;
mod settle;
mod steering;
mod syntax;
mod tokens;
mod write;

use std::rc::Rc;

use super::Imported;
use super::output::Output;
use crate::console::message::Message;
use crate::console::text::Text;
pub use syntax::Name;
use tokens::Role;

/// A grammar that is ready to be written.
pub struct Read<'t> {
    text: &'t Rc<Text>,
    model: model::Model,
    settled: settle::Settled,
    warnings: Vec<Message>,
    losses: Vec<Message>,
}

/// What a scanner needs to know of a token.
pub struct Terminal {
    pub name: Name,
    /// That of its variant or its level.
    pub rust_name: Option<String>,
    pub is_level: bool,
    pub is_end: bool,
    pub literal: Option<String>,
    pub description: Option<String>,
}

/// Whether the variant of some name, and no other, has some literal.
pub type HasLiteral<'a> = &'a dyn Fn(&str, &str) -> bool;

pub fn import(text: &Rc<Text>) -> Imported {
    Ok(read(text)?.write(None))
}

pub fn read(text: &Rc<Text>) -> Result<Read<'_>, Vec<Message>> {
    // The first odd character of another kind of file would tell little.
    if !text.content.contains("%%") {
        let error = Message::error(format!("`{}` is not a yacc grammar", text.name));
        return Err(vec![error.help("in one, `%%` stands before the rules")]);
    }
    let mut losses = Vec::new();
    let tokens = scan::scan(text).map_err(|error| vec![error])?;
    let file = read::read(text, &tokens, &mut losses).map_err(|error| vec![error])?;
    let mut model = model::resolve(text, file)?;
    let mut warnings = prune::prune(text, &mut model).map_err(|error| vec![error])?;
    let (errors, left_out): (Vec<_>, Vec<_>) =
        end::remove(text, &mut model).into_iter().partition(Message::is_error);
    warnings.extend(left_out);
    losses.extend(errors.into_iter().chain(steering::warnings(text, &tokens)));
    let settled = settle::settle(text, &model, &mut losses).map_err(|error| vec![error])?;
    Ok(Read { text, model, settled, warnings, losses })
}

impl Read<'_> {
    pub fn terminals(&self) -> Vec<Terminal> {
        let terminal = |(role, token): (Role, &model::Token)| {
            let is_level = matches!(role, Role::Level(_));
            let (rust_name, literal, description) = match role {
                Role::Variant { name, literal, description } => (Some(name), literal, description),
                Role::Level(name) => (Some(name), None, None),
                Role::Error | Role::Unused => (None, None, None),
            };
            let is_end = token.is_end && rust_name.is_none();
            Terminal { name: token.name.clone(), rust_name, is_level, is_end, literal, description }
        };
        tokens::roles(&self.model).into_iter().zip(&self.model.tokens).map(terminal).collect()
    }

    /// `scanner` is given if the lexer will be replaced by one with the same variants.
    pub fn write(self, scanner: Option<HasLiteral<'_>>) -> (Output, Vec<Message>) {
        let output = write::write(self.text, &self.model, &self.settled, &self.losses, scanner);
        // A scanner knows the tokens' texts.
        let guesses = scanner.is_none().then(|| aliases::guesses(self.text, &self.model));
        (output, [self.warnings, self.losses, guesses.unwrap_or_default()].concat())
    }
}
