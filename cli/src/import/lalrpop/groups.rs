//! Makes an inline rule of each nested symbol that needs an action, since a group can hold none.

use std::collections::{HashMap, HashSet};

use super::instances::spelling;
use super::syntax::{Alternative, File, Kind, Mark, Rule, Symbol, selected, walk};

pub fn hoist(file: &mut File) {
    let names = file.rules.iter().map(|rule| rule.name.clone()).collect();
    let mut hoister = Hoister { names, known: HashMap::new(), made: Vec::new() };
    for mut rule in std::mem::take(&mut file.rules) {
        let mut alternatives = std::mem::take(&mut rule.alternatives);
        for symbol in alternatives.iter_mut().flat_map(|it| &mut it.symbols) {
            hoister.visit(symbol, &rule);
        }
        file.rules.push(Rule { alternatives, ..rule });
        file.rules.append(&mut hoister.made);
    }
}

struct Hoister {
    names: HashSet<String>,
    /// Equal groups must stay one symbol, or their repetitions would conflict.
    known: HashMap<(String, Vec<String>), String>,
    made: Vec<Rule>,
}

impl Hoister {
    fn visit(&mut self, symbol: &mut Symbol, host: &Rule) {
        symbol.parts_mut().iter_mut().for_each(|part| self.visit(part, host));
        if let Kind::Group(parts) = &symbol.kind {
            let gives_special = selected(parts).into_iter().any(|it| parts[it].needs_action());
            if gives_special || parts.iter().any(Symbol::is_location) {
                symbol.kind = self.rule(parts.clone(), host);
            }
            return;
        }
        for part in symbol.parts_mut().iter_mut().filter(|part| part.needs_action()) {
            part.kind = self.rule(vec![Symbol { mark: Mark::Plain, ..part.clone() }], host);
        }
    }

    fn rule(&mut self, symbols: Vec<Symbol>, host: &Rule) -> Kind {
        let at = symbols[0].at.clone();
        let is_used = |name: &&String| {
            walk(&symbols).any(|it| matches!(&it.kind, Kind::Parameter(used) if used == *name))
        };
        let parameters: Vec<_> = host.parameters.iter().filter(is_used).cloned().collect();
        let argument = |name: &String| Symbol::plain(Kind::Parameter(name.clone()), &at);
        let arguments = parameters.iter().map(argument).collect();

        let group = Symbol::plain(Kind::Group(symbols.clone()), &at);
        let key = (spelling(&group, &|name| name.to_owned()), parameters.clone());
        let name = self.known.entry(key).or_insert_with(|| {
            let mut name = format!("{}Part", host.name);
            while !self.names.insert(name.clone()) {
                name.push('_');
            }
            let alternative = Alternative { at: at.clone(), symbols, ..Alternative::default() };
            self.made.push(Rule {
                name: name.clone(),
                at,
                is_inline: true,
                was_group: true,
                parameters,
                alternatives: vec![alternative],
                ..Rule::default()
            });
            name
        });
        Kind::Rule(name.clone(), arguments)
    }
}
