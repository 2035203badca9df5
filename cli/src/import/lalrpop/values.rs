//! Which symbols need a value.
//!
//! In LALRPOP all have one. In `grammar!` a plain token or a rule with no type has none, and then
//! counts for nothing in a tuple, an option or a list. So what is read anywhere is given its value
//! everywhere, and the types agree.

use std::collections::{HashMap, HashSet};

use super::flags::Flags;
use super::rust::uses;
use super::syntax::{File, Kind, Rule, Symbol, Terminal, selected};
use super::tokens::Tokens;

#[derive(Default)]
pub struct Values {
    pub tokens: HashSet<Terminal>,
    pub rules: HashSet<String>,
    /// By the macro's name and the parameter's position: those whose value it reads.
    read: HashSet<(String, usize)>,
    /// Those to which some use gives a symbol that has a value.
    given: HashSet<(String, usize)>,
}

pub fn trace(file: &File, tokens: &Tokens, types: &[String], flags: &Flags) -> Values {
    let mut values = Values::default();
    values.tokens.extend(tokens.iter().filter(|it| it.has_payload()).map(|it| it.terminal.clone()));
    let mut uses_of = HashMap::<_, Vec<_>>::new();
    for (rule, ty) in file.rules.iter().zip(types) {
        let is_kept =
            rule.ty.is_some() || !rule.visibility.is_empty() || rule.actions().count() > 0;
        if is_kept && ty != "()" {
            values.rules.insert(rule.name.clone());
        }
        for symbol in rule.symbols() {
            if let Kind::Rule(name, arguments) = &symbol.kind {
                for (index, argument) in arguments.iter().enumerate() {
                    uses_of.entry((name.clone(), index)).or_default().push((rule, argument));
                }
            }
        }
    }
    uses_of.retain(|(name, index), _| flags.is_symbol(name, *index));
    loop {
        let before = values.count();
        for (rule, ty) in file.rules.iter().zip(types) {
            values.read_in(rule, ty);
        }
        for (parameter, arguments) in &uses_of {
            for (host, argument) in arguments {
                if values.read.contains(parameter) {
                    values.read(argument, host);
                }
                if values.has_value(argument, host) {
                    values.given.insert(parameter.clone());
                }
            }
        }
        if values.count() == before {
            return values;
        }
    }
}

impl Values {
    fn count(&self) -> usize {
        self.tokens.len() + self.rules.len() + self.read.len() + self.given.len()
    }

    fn read_in(&mut self, rule: &Rule, ty: &str) {
        let has_type = self.rules.contains(&rule.name);
        for (index, parameter) in rule.parameters.iter().enumerate() {
            if has_type && uses(ty, parameter) {
                self.read.insert((rule.name.clone(), index));
            }
        }
        for it in
            rule.alternatives.iter().filter(|it| it.action.is_some() || has_type && ty != "()")
        {
            it.read_positions().into_iter().for_each(|index| self.read(&it.symbols[index], rule));
        }
    }

    fn read(&mut self, symbol: &Symbol, host: &Rule) {
        match &symbol.kind {
            Kind::Terminal(terminal) => drop(self.tokens.insert(terminal.clone())),
            Kind::Rule(name, _) => drop(self.rules.insert(name.clone())),
            Kind::Parameter(name) => drop(self.read.insert(key(host, name))),
            _ => selected(symbol.parts())
                .into_iter()
                .for_each(|it| self.read(&symbol.parts()[it], host)),
        }
    }

    /// Whether it may have one in `grammar!` when it is not bound.
    pub fn has_value(&self, symbol: &Symbol, host: &Rule) -> bool {
        match &symbol.kind {
            Kind::Terminal(terminal) => self.tokens.contains(terminal),
            Kind::Rule(name, _) => self.rules.contains(name),
            Kind::Parameter(name) => self.given.contains(&key(host, name)),
            _ => selected(symbol.parts())
                .into_iter()
                .any(|it| self.has_value(&symbol.parts()[it], host)),
        }
    }
}

fn key(rule: &Rule, parameter: &str) -> (String, usize) {
    (rule.name.clone(), rule.position_of(parameter))
}
