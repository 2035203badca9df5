//! Turns the conditions of macros into flags, so that each macro stays one rule.
//!
//! `if Goal != "as"` becomes `#[when(not(GoalAs))]`. A use that gives a string sets the flag, and one
//! that passes a parameter on inherits it. Parameters that are passed to one another share their flags.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::Log;
use super::patterns::passes;
use super::rust::uses;
use super::syntax::{At, Condition, File, Kind, Rule, Symbol, Terminal, Test, walk};
use crate::console::message::Message;
use crate::import::names::{Namer, spelled_out};

/// A macro's name, and a position among its parameters.
type Parameter = (String, usize);

#[derive(Default)]
pub struct Flags {
    pub names: Vec<String>,
    tests: Vec<Test>,
    /// The flags that each parameter decides, in its macro or in those that it is passed to.
    decided: BTreeMap<Parameter, BTreeSet<usize>>,
    /// The parameters that are more than strings for conditions.
    symbols: HashSet<Parameter>,
    /// The rules that can be reached while a flag is set.
    raised: HashSet<(String, usize)>,
}

pub fn plan(file: &File, log: &mut Log<'_>) -> Flags {
    let mut flags = Flags::default();
    let passings = passings(file);
    flags.find_symbols(file, &passings);
    flags.declare(file, &passings);
    for rule in &file.rules {
        flags.check(rule, log);
    }
    flags.find_raised(file);
    flags
}

/// Each parameter that is the whole of an argument, and the parameter that takes it.
fn passings(file: &File) -> Vec<(Parameter, Parameter)> {
    let mut passings = Vec::new();
    for rule in &file.rules {
        for (taker, argument) in rule.symbols().flat_map(arguments) {
            if let Kind::Parameter(name) = &argument.kind {
                passings.push(((rule.name.clone(), rule.position_of(name)), taker));
            }
        }
    }
    passings
}

fn arguments(symbol: &Symbol) -> impl Iterator<Item = (Parameter, &Symbol)> {
    let name = if let Kind::Rule(name, _) = &symbol.kind { Some(name) } else { None };
    let parts = symbol.parts().iter().enumerate();
    parts.filter_map(move |(index, argument)| Some(((name?.clone(), index), argument)))
}

impl Flags {
    pub fn is_symbol(&self, rule: &str, index: usize) -> bool {
        self.symbols.contains(&(rule.to_owned(), index))
    }

    fn find_symbols(&mut self, file: &File, passings: &[(Parameter, Parameter)]) {
        for rule in &file.rules {
            for (index, name) in rule.parameters.iter().enumerate() {
                let is_it =
                    |it: &&Symbol| matches!(&it.kind, Kind::Parameter(used) if used == name);
                let passed = rule.symbols().flat_map(arguments).map(|(_, argument)| argument);
                let is_in_type = rule.ty.as_ref().is_some_and(|ty| {
                    uses(&ty.text, name) || walk(&ty.symbols).any(|it| is_it(&it))
                });
                if is_in_type || rule.symbols().filter(is_it).count() > passed.filter(is_it).count()
                {
                    self.symbols.insert((rule.name.clone(), index));
                }
            }
        }
        while let Some((giver, _)) = (passings.iter())
            .find(|(giver, taker)| self.symbols.contains(taker) && !self.symbols.contains(giver))
        {
            self.symbols.insert(giver.clone());
        }
    }

    fn declare(&mut self, file: &File, passings: &[(Parameter, Parameter)]) {
        let mut conditions = Vec::new();
        for rule in &file.rules {
            for condition in rule.alternatives.iter().filter_map(|it| it.condition.as_ref()) {
                conditions
                    .push(((rule.name.clone(), rule.position_of(&condition.parameter)), condition));
            }
        }
        let givers = |taker: &Parameter| closure(taker, passings.iter().map(|(a, b)| (b, a)));
        let deciding: HashSet<_> = conditions.iter().flat_map(|(it, _)| givers(it)).collect();
        let links = passings.iter().filter(|(_, taker)| deciding.contains(taker));
        let (mut namer, mut families) = (Namer::for_variants(), Vec::<BTreeSet<Parameter>>::new());
        for (parameter, Condition { parameter: name, test, .. }) in &conditions {
            let is_it =
                |&flag: &usize| families[flag].contains(parameter) && self.tests[flag] == *test;
            let flag = (0..families.len()).find(is_it).unwrap_or_else(|| {
                families
                    .push(closure(parameter, links.clone().flat_map(|(a, b)| [(a, b), (b, a)])));
                self.names.push(namer.claim(&format!("{name}{}", spelled_out(&test.text))));
                self.tests.push(test.clone());
                families.len() - 1
            });
            for giver in givers(parameter) {
                self.decided.entry(giver).or_default().insert(flag);
            }
        }
    }

    /// A flag has one value in a rule, and a use sets it for its arguments too.
    fn check(&self, rule: &Rule, log: &mut Log<'_>) {
        let mut refuse = |at: &At| {
            let error = Message::error("two strings for one condition cannot be carried over");
            log.add(at, error.help("write the macro out for one of them"));
        };
        let own =
            (0..rule.parameters.len()).flat_map(|it| self.decided_by(&(rule.name.clone(), it)));
        let mut seen = HashSet::new();
        if !own.into_iter().all(|flag| seen.insert(flag)) {
            refuse(&rule.at);
        }
        for symbol in rule.symbols() {
            let set = self.given(symbol);
            let inherits = |(taker, argument): (Parameter, &Symbol)| {
                matches!(argument.kind, Kind::Parameter(_))
                    && self.decided_by(&taker).iter().any(|flag| set.contains_key(flag))
            };
            if walk(symbol.parts()).flat_map(arguments).any(inherits) {
                refuse(&symbol.at);
            }
        }
    }

    fn decided_by(&self, parameter: &Parameter) -> BTreeSet<usize> {
        self.decided.get(parameter).cloned().unwrap_or_default()
    }

    /// The flags that the strings among a symbol's arguments decide.
    fn given(&self, symbol: &Symbol) -> BTreeMap<usize, bool> {
        let mut given = BTreeMap::new();
        for (taker, argument) in arguments(symbol) {
            if let Kind::Terminal(Terminal::Quoted(text)) = &argument.kind {
                let flags = self.decided_by(&taker).into_iter();
                given.extend(flags.map(|it| (it, passes(text, &self.tests[it]) == Ok(true))));
            }
        }
        given
    }

    fn find_raised(&mut self, file: &File) {
        let mut before = None;
        while before.replace(self.raised.len()) != Some(self.raised.len()) {
            for flag in 0..self.tests.len() {
                for rule in &file.rules {
                    let is_set = self.raised.contains(&(rule.name.clone(), flag));
                    rule.alternatives.iter().for_each(|it| self.raise(&it.symbols, flag, is_set));
                }
            }
        }
    }

    fn raise(&mut self, symbols: &[Symbol], flag: usize, is_set: bool) {
        for symbol in symbols {
            let is_set = self.given(symbol).get(&flag).copied().unwrap_or(is_set);
            if let (Kind::Rule(name, _), true) = (&symbol.kind, is_set) {
                self.raised.insert((name.clone(), flag));
            }
            self.raise(symbol.parts(), flag, is_set);
        }
    }

    /// As in `[+A, -B]`. A flag that is off already is left out, unless a use around it sets flags.
    pub fn settings(&self, symbol: &Symbol, host: &Rule, is_in_setting: bool) -> String {
        let is_needed = |&(flag, is_set): &(usize, bool)| {
            is_set || is_in_setting || self.raised.contains(&(host.name.clone(), flag))
        };
        let spelled = |(flag, is_set): (usize, _)| {
            format!("{}{}", if is_set { '+' } else { '-' }, self.names[flag])
        };
        let settings: Vec<_> =
            self.given(symbol).into_iter().filter(is_needed).map(spelled).collect();
        if settings.is_empty() { String::new() } else { format!("[{}]", settings.join(", ")) }
    }

    pub fn when(&self, condition: &Condition, host: &Rule) -> String {
        let flags = self.decided_by(&(host.name.clone(), host.position_of(&condition.parameter)));
        let flag = flags.into_iter().find(|&flag| self.tests[flag] == condition.test);
        let name = &self.names[flag.expect("each condition has a flag")];
        if condition.is_negated {
            format!("#[when(not({name}))]")
        } else {
            format!("#[when({name})]")
        }
    }
}

/// All that `edges` lead to from `start`, and itself.
fn closure<'p>(
    start: &Parameter,
    edges: impl Iterator<Item = (&'p Parameter, &'p Parameter)> + Clone,
) -> BTreeSet<Parameter> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![start.clone()]);
    while let Some(next) = pending.pop() {
        if found.insert(next.clone()) {
            pending
                .extend(edges.clone().filter(|(from, _)| **from == next).map(|(_, to)| to.clone()));
        }
    }
    found
}
