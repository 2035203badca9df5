//! The variants of the enum: those of the scanner's rules in order, and then any other tokens.

use std::collections::HashMap;

use super::action::{Action, Token};
use super::ties::Settled;
use crate::import::names::{Namer, camel_case, spelled_out};
use crate::import::yacc::{Name, Terminal};

pub struct Variant<'a> {
    pub name: String,
    /// `None` for a token of the grammar that no scanner could return.
    pub token: Option<Token>,
    pub terminal: Option<&'a Terminal>,
    pub rules: Vec<&'a Settled>,
}

pub fn list<'a>(
    settled: &'a [Settled],
    actions: &[Action],
    terminals: &'a [Terminal],
) -> Vec<Variant<'a>> {
    let mut list = List::default();
    for rule in settled {
        rule.rule.token.iter().for_each(|token| list.entry(Some(token)).rules.push(rule));
    }
    let mut namer = Namer::for_variants();
    for terminal in terminals {
        let Some(name) = &terminal.rust_name else { continue };
        namer.claim(name);
        let token = match &terminal.name {
            _ if terminal.is_level => continue,
            Name::Identifier(name) => Some(Token::Named(name.clone())),
            Name::Character(character) => u8::try_from(*character).ok().map(Token::Character),
            Name::String(_) => None,
        };
        let variant = list.entry(token.as_ref());
        (variant.name, variant.terminal) = (name.clone(), Some(terminal));
    }
    let returned = actions.iter().flat_map(|action| &action.returned);
    returned
        .filter(|&token| *token != Token::FirstByte)
        .for_each(|token| _ = list.entry(Some(token)));

    // The scanner's own names have the first choice.
    let mut unnamed: Vec<_> = list.variants.iter_mut().filter(|it| it.terminal.is_none()).collect();
    unnamed.sort_by_key(|variant| !matches!(variant.token, Some(Token::Named(_))));
    for variant in unnamed {
        variant.name = namer.claim(&match &variant.token {
            Some(Token::Named(name)) => camel_case(name, "token"),
            Some(Token::Character(byte)) => spelled_out(&char::from(*byte).to_string()),
            Some(Token::Computed(line)) => format!("Line{line}"),
            Some(Token::FirstByte) | None => "Other".into(),
        });
    }
    list.variants
}

/// For each literal that one variant alone has, its name. A grammar may write that literal.
pub fn literals<'v>(variants: &'v [Variant<'_>]) -> HashMap<&'v [u8], Option<&'v str>> {
    let mut owners = HashMap::new();
    for variant in variants {
        for literal in variant.rules.iter().filter_map(|rule| rule.literal.as_deref()) {
            let owner = owners.entry(literal).or_insert(Some(variant.name.as_str()));
            owner.take_if(|owner| *owner != variant.name);
        }
    }
    owners
}

#[derive(Default)]
struct List<'a> {
    variants: Vec<Variant<'a>>,
    positions: HashMap<Token, usize>,
}

impl<'a> List<'a> {
    fn entry(&mut self, token: Option<&Token>) -> &mut Variant<'a> {
        let next = self.variants.len();
        let position =
            token.map_or(next, |token| *self.positions.entry(token.clone()).or_insert(next));
        if position == next {
            self.variants.push(Variant {
                name: String::new(),
                token: token.cloned(),
                terminal: None,
                rules: Vec::new(),
            });
        }
        &mut self.variants[position]
    }
}
