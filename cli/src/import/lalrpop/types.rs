//! The type of each rule, as written or as LALRPOP infers it.

use std::collections::HashMap;

use super::Log;
use super::rust::{substituted, tuple};
use super::syntax::{Alternative, File, Kind, Rule, Symbol, Terminal, selected};
use crate::console::message::Message;

/// Each rule can double the length of the last one's type.
const MAX_LENGTH: usize = 10_000;

/// By rule. In a macro's, a parameter stands for its argument's type.
pub fn infer(file: &File, log: &mut Log<'_>) -> Vec<String> {
    let types = vec![None; file.rules.len()];
    let mut typer = Typer { file, definitions: file.definitions(), types };
    let mut pending: Vec<_> = (0..file.rules.len()).collect();
    loop {
        let before = pending.len();
        pending.retain(|&index| {
            typer.types[index] = typer.rule(&file.rules[index]);
            typer.types[index].is_none()
        });
        if pending.len() == before {
            break;
        }
        // Rules mostly use later ones, or mostly earlier ones.
        pending.reverse();
    }
    for rule in pending.into_iter().map(|index| &file.rules[index]) {
        let error = Message::error(format!("the type of `{}` cannot be inferred", rule.name));
        log.add(&rule.at, error.help("write it after the name and a colon"));
    }
    for rule in file.rules.iter().filter(|rule| rule.ty.is_none()) {
        let conditional = rule.alternatives.iter().filter(|it| it.condition.is_some());
        let expected = typer.rule(rule).unwrap_or_default().replace(' ', "");
        let differs = |it: &&Alternative| {
            typer.alternative(it).is_some_and(|ty| ty.replace(' ', "") != expected)
        };
        if let Some(alternative) = conditional.into_iter().find(differs) {
            let error = Message::error("a type that depends on a condition cannot be carried over");
            log.add(&alternative.at, error.help("make this alternative a rule of its own"));
        }
    }
    typer.types.into_iter().map(Option::unwrap_or_default).collect()
}

struct Typer<'f> {
    file: &'f File,
    definitions: HashMap<&'f str, Vec<usize>>,
    types: Vec<Option<String>>,
}

impl Typer<'_> {
    fn rule(&self, rule: &Rule) -> Option<String> {
        let Some(written) = &rule.ty else {
            return rule.alternatives.iter().find_map(|it| self.alternative(it));
        };
        let mut pieces = written.text.split('#');
        let mut ty = pieces.next()?.to_owned();
        for (symbol, piece) in written.symbols.iter().zip(pieces) {
            ty = ty + &self.symbol(symbol)? + piece;
        }
        Some(ty)
    }

    fn alternative(&self, alternative: &Alternative) -> Option<String> {
        self.sequence(&alternative.symbols).filter(|_| alternative.action.is_none())
    }

    fn sequence(&self, symbols: &[Symbol]) -> Option<String> {
        let types = selected(symbols).into_iter().map(|index| self.symbol(&symbols[index]));
        Some(tuple(&types.collect::<Option<Vec<_>>>()?))
    }

    fn symbol(&self, symbol: &Symbol) -> Option<String> {
        let ty = match &symbol.kind {
            Kind::Terminal(terminal) => token_type(self.file, terminal),
            Kind::Parameter(name) => name.clone(),
            Kind::Rule(name, arguments) => {
                let index = self.definitions[name.as_str()][0];
                let mut is_known = true;
                let ty = substituted(self.types[index].as_ref()?, |word| {
                    let at = self.file.rules[index].parameters.iter().position(|it| it == word)?;
                    let ty = self.symbol(&arguments[at]);
                    is_known &= ty.is_some();
                    ty
                });
                is_known.then_some(ty)?
            }
            Kind::Group(parts) => self.sequence(parts)?,
            Kind::Repeat(item, '?') => format!("Option<{}>", self.symbol(item)?),
            Kind::Repeat(item, _) => format!("Vec<{}>", self.symbol(item)?),
            Kind::Left | Kind::Right => self.file.location_type().to_owned(),
            Kind::Error => format!("lalrpop_util::ErrorRecovery<{}>", self.file.error_arguments()),
        };
        Some(ty).filter(|ty| ty.len() <= MAX_LENGTH)
    }
}

/// A token of another lexer that selects no field gives itself.
pub fn token_type(file: &File, terminal: &Terminal) -> String {
    match file.conversions.iter().find(|conversion| conversion.name == *terminal) {
        Some(conversion) if !conversion.types.is_empty() => tuple(&conversion.types),
        _ if file.foreign_token.is_some() => file.token_type().to_owned(),
        _ => "&'input str".to_owned(),
    }
}
