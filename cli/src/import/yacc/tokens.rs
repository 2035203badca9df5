//! What becomes of each yacc token: a variant of the lexer, the name of a level, or nothing.

use std::collections::HashSet;

use super::aliases::{description, literal};
use super::model::{ERROR, Model, Token};
use super::syntax::Name;
use crate::import::names::{Namer, camel_case, snake_case, spelled_out};

#[derive(Debug)]
pub enum Role {
    Error,
    Variant {
        name: String,
        literal: Option<String>,
        description: Option<String>,
    },
    /// It is in no rule, and serves `%prec` alone.
    Level(String),
    Unused,
}

impl Role {
    /// How the grammar writes it.
    pub fn spelling(&self) -> Option<String> {
        match self {
            Self::Error => Some("error".to_owned()),
            Self::Variant { literal: Some(literal), .. } => Some(format!("{literal:?}")),
            Self::Variant { name, .. } | Self::Level(name) => Some(name.clone()),
            Self::Unused => None,
        }
    }
}

pub fn roles(model: &Model) -> Vec<Role> {
    let count = model.tokens.len();
    let (mut in_rules, mut in_prec) = (vec![false; count], vec![false; count]);
    for alternative in model.alternatives() {
        alternative.tokens().for_each(|token| in_rules[token.index()] = true);
        alternative.prec_token().into_iter().for_each(|token| in_prec[token.index()] = true);
    }
    let mut namer = Namer::for_variants();
    let mut literals = HashSet::new();
    let role_of = |(index, token): (usize, &Token)| {
        let is_only_a_level = in_prec[index] && !in_rules[index] && token.alias.is_none();
        match &token.name {
            _ if index == ERROR.index() => Role::Error,
            _ if token.is_end && !in_rules[index] && !in_prec[index] => Role::Unused,
            Name::Identifier(name) if is_only_a_level => match token.level {
                Some(_) => Role::Level(namer.claim(&snake_case(name).to_ascii_uppercase())),
                None => Role::Unused,
            },
            name => {
                let literal = literal(token).filter(|literal| literals.insert(literal.clone()));
                let description = description(token, literal.as_deref());
                let name = namer.claim(&match name {
                    Name::Identifier(name) => camel_case(name, "token"),
                    Name::Character(character) => spelled_out(&character.to_string()),
                    Name::String(text) => spelled_out(text),
                });
                Role::Variant { name, literal, description }
            }
        }
    };
    model.tokens.iter().enumerate().map(role_of).collect()
}
