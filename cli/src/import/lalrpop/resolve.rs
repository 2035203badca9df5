//! Tells tokens, rules and parameters apart, and refuses what LALRPOP refuses of them.

use std::collections::{HashMap, HashSet};

use super::Log;
use super::rust::{atoms, mentions, substituted, uses};
use super::syntax::{Alternative, File, Kind, Mark, Rule, Symbol, Terminal, walk, walk_mut};
use crate::console::message::Message;
use crate::console::text::counted;
use crate::import::names::camel_case;

pub fn resolve(file: &mut File, log: &mut Log<'_>) {
    let declared = file.conversions.iter().map(|conversion| &conversion.name);
    let matched = file.entries.iter().flatten().filter_map(|entry| entry.name.as_ref());
    let tokens: HashSet<Terminal> = declared.chain(matched).cloned().collect();
    let arities = arities(file, &tokens, log);
    let outer_types = outer_types(file);
    for rule in &mut file.rules {
        let Rule { parameters, ty, alternatives, .. } = rule;
        let mut resolve = |symbol: &mut Symbol| {
            let Kind::Rule(name, arguments) = &symbol.kind else { return };
            let token = Terminal::Bare(name.clone());
            match arities.get(name) {
                _ if arguments.is_empty() && parameters.contains(name) => {
                    symbol.kind = Kind::Parameter(name.clone());
                }
                Some(&arity) if arity == arguments.len() => {}
                Some(arity) => {
                    log.error(&symbol.at, format!("`{name}` takes {}", counted(arity, "argument")));
                }
                None if arguments.is_empty() && tokens.contains(&token) => {
                    symbol.kind = Kind::Terminal(token);
                }
                None => log.error(&symbol.at, format!("`{name}` is neither a token nor a rule")),
            }
        };
        ty.iter_mut().for_each(|ty| walk_mut(&mut ty.symbols, &mut resolve));
        alternatives.iter_mut().for_each(|it| walk_mut(&mut it.symbols, &mut resolve));
        alternatives.iter().for_each(|alternative| check(alternative, parameters, log));
        rename_parameters(rule, &outer_types);
    }
    check_chosen_arguments(file, log);
    if file.rules.iter().all(|rule| rule.visibility.is_empty()) {
        let at = file.rules.first().map_or(0..0, |rule| rule.at.clone());
        log.error(&at, "no rule is `pub`, so there is nothing to parse");
    }
}

fn arities(file: &File, tokens: &HashSet<Terminal>, log: &mut Log<'_>) -> HashMap<String, usize> {
    let mut first = HashMap::new();
    for rule in &file.rules {
        let earlier: &Rule = first.entry(rule.name.clone()).or_insert(rule);
        let may_coexist = !rule.cfgs.is_empty()
            && !earlier.cfgs.is_empty()
            && earlier.parameters.len() == rule.parameters.len();
        let fault = if earlier.at != rule.at && !may_coexist {
            "is defined twice"
        } else if tokens.contains(&Terminal::Bare(rule.name.clone())) {
            "is already a token"
        } else if !rule.visibility.is_empty() && (rule.is_inline || !rule.parameters.is_empty()) {
            "cannot be `pub`, as it is inline or a macro"
        } else if rule.alternatives.is_empty() {
            "has no alternatives, which cannot be carried over"
        } else {
            continue;
        };
        log.error(&rule.at, format!("`{}` {fault}", rule.name));
    }
    first.into_iter().map(|(name, rule)| (name, rule.parameters.len())).collect()
}

fn check(alternative: &Alternative, parameters: &[String], log: &mut Log<'_>) {
    let is_named = |symbol: &&Symbol| matches!(symbol.mark, Mark::Named(_));
    if let Some(named) = alternative.symbols.iter().find(is_named) {
        if alternative.action.is_none() {
            log.error(&named.at, "a symbol with a name needs an action");
        }
        if let Some(chosen) = alternative.symbols.iter().find(|it| it.mark == Mark::Chosen) {
            log.error(&chosen.at, "a symbol in `<..>` needs a name, as others here have one");
        }
    }
    for part in walk(&alternative.symbols).flat_map(Symbol::parts).filter(is_named) {
        log.error(&part.at, "a symbol inside another cannot have a name");
    }
    if let Some(condition) = &alternative.condition
        && !parameters.contains(&condition.parameter)
    {
        log.error(&condition.at, format!("`{}` is no parameter of this rule", condition.parameter));
    }
}

/// In `Macro<<X>>`, the mark goes with `X` to wherever the parameter stands, and selects it there.
fn check_chosen_arguments(file: &File, log: &mut Log<'_>) {
    let definitions = file.definitions();
    let would_select = |name: &str, index: usize| {
        let (mut pending, mut seen) = (vec![(name, index)], HashSet::new());
        while let Some((name, index)) = pending.pop() {
            let rules = definitions.get(name).filter(|_| seen.insert((name, index)));
            for rule in rules.into_iter().flatten().map(|&rule| &file.rules[rule]) {
                let is_bare = |it: &Symbol| {
                    it.mark == Mark::Plain
                        && matches!(&it.kind, Kind::Parameter(it) if rule.parameters.get(index) == Some(it))
                };
                let mut sequences: Vec<_> =
                    rule.alternatives.iter().map(|it| &it.symbols).collect();
                for symbol in rule.symbols() {
                    match &symbol.kind {
                        Kind::Group(parts) => sequences.push(parts),
                        Kind::Rule(name, parts) => pending.extend(
                            (0..parts.len())
                                .filter(|&at| is_bare(&parts[at]))
                                .map(|at| (name.as_str(), at)),
                        ),
                        _ => {}
                    }
                }
                if sequences.iter().any(|symbols| symbols.len() > 1 && symbols.iter().any(is_bare))
                {
                    return true;
                }
            }
        }
        false
    };
    for symbol in file.rules.iter().flat_map(Rule::symbols) {
        let Kind::Rule(name, arguments) = &symbol.kind else { continue };
        for (index, argument) in arguments.iter().enumerate() {
            if argument.mark == Mark::Chosen && would_select(name, index) {
                let error = Message::error("`<..>` around an argument cannot be carried over");
                log.add(&argument.at, error.help("select the parameter in the macro instead"));
            }
        }
    }
}

/// The words of all types, but for the parameters of macros.
fn outer_types(file: &File) -> HashSet<String> {
    let mut words = HashSet::new();
    let mut add = |ty: &str| words.extend(atoms(ty).map(|(_, at)| ty[at].to_owned()));
    for rule in &file.rules {
        let hidden = |name: &str| rule.parameters.iter().any(|it| it == name).then(String::new);
        rule.ty.iter().for_each(|ty| add(&substituted(&ty.text, hidden)));
    }
    file.conversions.iter().flat_map(|conversion| &conversion.types).for_each(|ty| add(ty));
    add(&file.error_arguments());
    words
}

/// In `grammar!` a parameter also hides a type of its name from actions and from inferred types.
fn rename_parameters(rule: &mut Rule, outer_types: &HashSet<String>) {
    for index in 0..rule.parameters.len() {
        let old = rule.parameters[index].clone();
        let clashes = |name: &String| {
            outer_types.contains(name)
                || rule.actions().any(|action| uses(&action.code, name))
                || rule
                    .alternatives
                    .iter()
                    .flat_map(|it| &it.symbols)
                    .any(|symbol| symbol.variables().any(|variable| mentions(variable, name)))
                || *name != old && rule.parameters.contains(name)
        };
        let stem = camel_case(&old, "p");
        let stem = if old.starts_with(|it: char| it.is_ascii_uppercase()) { &old } else { &stem };
        let mut names = [stem.clone()].into_iter().chain((2..).map(|n| format!("{stem}{n}")));
        let new = names.find(|name| !clashes(name)).expect("numbers do not run out");

        let mut rename = |symbol: &mut Symbol| match &mut symbol.kind {
            Kind::Parameter(name) if *name == old => name.clone_from(&new),
            _ => {}
        };
        if let Some(ty) = &mut rule.ty {
            ty.text = substituted(&ty.text, |name| (name == old).then(|| new.clone()));
            walk_mut(&mut ty.symbols, &mut rename);
        }
        for alternative in &mut rule.alternatives {
            walk_mut(&mut alternative.symbols, &mut rename);
            let condition = alternative.condition.as_mut().filter(|it| it.parameter == old);
            condition.into_iter().for_each(|it| it.parameter.clone_from(&new));
        }
        rule.parameters[index] = new;
    }
}
