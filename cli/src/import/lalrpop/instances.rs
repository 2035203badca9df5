//! The grammar as LALRPOP sees it in the end: each macro, group and repetition is a rule of its own.
//!
//! Nothing is printed from this. It tells which tokens and alternatives are in use, which symbols
//! can be empty, and in which order LALRPOP inlines them, on which its locations depend.

use std::collections::{HashMap, HashSet};

use super::Log;
use super::patterns::passes;
use super::syntax::{Alternative, File, Kind, Mark, Symbol, Terminal};

const MAX_INSTANCES: usize = 30_000;
const MAX_SPELLING: usize = 10_000;

/// The index of a rule, and of one of its alternatives.
pub type Origin = (usize, usize);

#[derive(Debug, Default)]
pub struct Instance {
    spelling: String,
    pub terminal: Option<Terminal>,
    pub is_inline: bool,
    /// Tokens and `!` have none.
    pub productions: Vec<Production>,
    /// Its place in the order of inlining.
    pub rank: usize,
    pub is_in_a_rule: bool,
    pub may_have_tokens: bool,
    /// Whether inlining can leave nothing of it.
    pub may_vanish: bool,
    /// Whether it can be on the stack and have no token.
    pub may_be_hollow: bool,
    /// Whether it can have tokens and end in a hollow symbol.
    pub may_end_hollow: bool,
}

impl Instance {
    pub fn is_error_symbol(&self) -> bool {
        self.spelling == "!"
    }
}

#[derive(Debug)]
pub struct Production {
    pub origin: Option<Origin>,
    pub symbols: Vec<usize>,
}

pub struct Instances {
    pub all: Vec<Instance>,
    /// For each alternative in use, its instances and their productions.
    pub copies: HashMap<Origin, Vec<(usize, usize)>>,
    /// The rules that a `pub` one leads to.
    pub reached: HashSet<usize>,
}

/// LALRPOP's name for the rule that a symbol becomes.
pub fn spelling(symbol: &Symbol, argument: &dyn Fn(&str) -> String) -> String {
    let parts = symbol.parts().iter().map(|part| spelling(part, argument));
    match &symbol.kind {
        Kind::Parameter(name) => argument(name),
        _ => spelled(symbol, parts.collect()),
    }
}

fn spelled(symbol: &Symbol, parts: Vec<String>) -> String {
    match &symbol.kind {
        Kind::Terminal(terminal) => terminal.to_string(),
        Kind::Rule(name, _) if !parts.is_empty() => format!("{name}<{}>", parts.join(", ")),
        Kind::Rule(name, _) | Kind::Parameter(name) => name.clone(),
        Kind::Group(symbols) => spelled_group(symbols, parts),
        Kind::Repeat(_, operator) => format!("{}{operator}", parts[0]),
        Kind::Left => "@L".to_owned(),
        Kind::Right => "@R".to_owned(),
        Kind::Error => "!".to_owned(),
    }
}

fn spelled_group(symbols: &[Symbol], parts: Vec<String>) -> String {
    let marked =
        |(it, part): (&Symbol, _)| if it.mark == Mark::Plain { part } else { format!("<{part}>") };
    format!("({})", symbols.iter().zip(parts).map(marked).collect::<Vec<_>>().join(" "))
}

pub fn expand(file: &File, log: &mut Log<'_>) -> Instances {
    let (all, ids, pending) = Default::default();
    let mut expander = Expander { file, definitions: file.definitions(), all, ids, pending };
    let mut entries = Vec::new();
    for rule in file.rules.iter().filter(|rule| rule.parameters.is_empty()) {
        let id = expander
            .symbol(&Symbol::plain(Kind::Rule(rule.name.clone(), Vec::new()), &rule.at), &[]);
        entries.extend((!rule.visibility.is_empty()).then_some(id));
    }
    while let Some((id, rule, arguments)) = expander.pending.pop() {
        if expander.all.len() > MAX_INSTANCES || expander.all[id].spelling.len() > MAX_SPELLING {
            let limits = format!("{MAX_INSTANCES} symbols, each of {MAX_SPELLING} characters");
            log.error(&file.rules[rule].at, format!("macros expand past the limit of {limits}"));
            break;
        }
        expander.fill(id, rule, &arguments, log);
    }

    let mut all = expander.all;
    let mut copies = HashMap::<_, Vec<_>>::new();
    for id in 0..all.len() {
        for (index, production) in all[id].productions.iter().enumerate() {
            production
                .origin
                .iter()
                .for_each(|&it| copies.entry(it).or_default().push((id, index)));
        }
        parts(&all[id]).into_iter().for_each(|part| all[part].is_in_a_rule = true);
    }
    rank(&mut all);
    find_emptiness(&mut all);
    Instances { reached: reached(&all, entries), all, copies }
}

struct Expander<'f> {
    file: &'f File,
    definitions: HashMap<&'f str, Vec<usize>>,
    all: Vec<Instance>,
    ids: HashMap<String, usize>,
    /// An instance, a rule that it is to be filled from, and the arguments.
    pending: Vec<(usize, usize, Vec<usize>)>,
}

impl Expander<'_> {
    fn symbol(&mut self, symbol: &Symbol, scope: &[(&String, usize)]) -> usize {
        if let Kind::Parameter(name) = &symbol.kind {
            return argument(scope, name);
        }
        let parts = self.symbols(symbol.parts(), scope);
        let mut spelling = spelled(symbol, self.spellings(&parts));
        let mut instance = Instance { is_inline: true, ..Instance::default() };
        let (mut rules, mut productions) = (Vec::new(), Vec::new());
        match &symbol.kind {
            Kind::Rule(name, _) => {
                rules.clone_from(&self.definitions[name.as_str()]);
                let rule = &self.file.rules[rules[0]];
                instance.is_inline = rule.is_inline;
                if rule.was_group {
                    let scope: Vec<_> = rule.parameters.iter().zip(parts.clone()).collect();
                    let symbols = &rule.alternatives[0].symbols;
                    let inner = self.symbols(symbols, &scope);
                    // The last character only keeps it from a group that was written so.
                    spelling = spelled_group(symbols, self.spellings(&inner)) + "\0";
                }
            }
            Kind::Group(_) => productions = vec![parts.clone()],
            Kind::Repeat(_, '?') => productions = vec![parts.clone(), Vec::new()],
            Kind::Repeat(item, '*') => {
                let some = Symbol::plain(Kind::Repeat(item.clone(), '+'), &symbol.at);
                productions = vec![Vec::new(), vec![self.list(&some, parts[0])]];
            }
            Kind::Repeat(..) => return self.list(symbol, parts[0]),
            Kind::Left | Kind::Right => productions = vec![Vec::new()],
            Kind::Terminal(_) | Kind::Error | Kind::Parameter(_) => {
                instance = Instance { may_have_tokens: true, ..Instance::default() };
            }
        }
        if let Kind::Terminal(terminal) = &symbol.kind {
            instance.terminal = Some(terminal.clone());
        }
        let is_new = !self.ids.contains_key(&spelling);
        let id = self.intern(Instance { spelling, ..instance }, productions);
        self.pending.extend(rules.into_iter().filter(|_| is_new).map(|it| (id, it, parts.clone())));
        id
    }

    fn symbols(&mut self, symbols: &[Symbol], scope: &[(&String, usize)]) -> Vec<usize> {
        symbols.iter().map(|symbol| self.symbol(symbol, scope)).collect()
    }

    fn spellings(&self, ids: &[usize]) -> Vec<String> {
        ids.iter().map(|&id| self.all[id].spelling.clone()).collect()
    }

    fn list(&mut self, symbol: &Symbol, item: usize) -> usize {
        let spelling = spelled(symbol, self.spellings(&[item]));
        let productions = vec![vec![item], vec![self.all.len(), item]];
        self.intern(Instance { spelling, ..Instance::default() }, productions)
    }

    fn intern(&mut self, instance: Instance, productions: Vec<Vec<usize>>) -> usize {
        *self.ids.entry(instance.spelling.clone()).or_insert_with(|| {
            let productions = productions.into_iter();
            let productions = productions.map(|symbols| Production { origin: None, symbols });
            self.all.push(Instance { productions: productions.collect(), ..instance });
            self.all.len() - 1
        })
    }

    fn fill(&mut self, id: usize, index: usize, arguments: &[usize], log: &mut Log<'_>) {
        let rule = &self.file.rules[index];
        let scope: Vec<_> = rule.parameters.iter().zip(arguments.iter().copied()).collect();
        for (position, alternative) in rule.alternatives.iter().enumerate() {
            if self.holds(alternative, &scope, log) {
                let symbols = self.symbols(&alternative.symbols, &scope);
                self.all[id]
                    .productions
                    .push(Production { origin: Some((index, position)), symbols });
            }
        }
    }

    fn holds(&self, it: &Alternative, scope: &[(&String, usize)], log: &mut Log<'_>) -> bool {
        let Some(condition) = &it.condition else { return true };
        let argument = &self.all[argument(scope, &condition.parameter)];
        let outcome = match &argument.terminal {
            Some(Terminal::Quoted(text)) => passes(text, &condition.test),
            _ => Err(format!("a condition needs a string, but is given `{}`", argument.spelling)),
        };
        let outcome = outcome.map_err(|title| log.error(&condition.at, title));
        outcome == Ok(!condition.is_negated)
    }
}

fn argument(scope: &[(&String, usize)], parameter: &str) -> usize {
    scope.iter().find(|(name, _)| *name == parameter).expect("names were resolved").1
}

fn parts(instance: &Instance) -> Vec<usize> {
    instance.productions.iter().flat_map(|production| &production.symbols).copied().collect()
}

fn reached(all: &[Instance], mut pending: Vec<usize>) -> HashSet<usize> {
    let (mut seen, mut rules) = (HashSet::new(), HashSet::new());
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            rules.extend(all[id].productions.iter().filter_map(|it| Some(it.origin?.0)));
            pending.extend(parts(&all[id]));
        }
    }
    rules
}

/// LALRPOP inlines in the order of spelling, but first what a rule holds, from its end back.
fn rank(all: &mut [Instance]) {
    let mut inline: Vec<_> = (0..all.len()).filter(|&id| all[id].is_inline).collect();
    inline.sort_by(|&a, &b| all[b].spelling.cmp(&all[a].spelling));
    let mut pending: Vec<_> = inline.into_iter().map(|id| (id, false)).collect();
    let (mut seen, mut rank) = (HashSet::new(), 0);
    while let Some((id, is_done)) = pending.pop() {
        if is_done {
            rank += 1;
            all[id].rank = rank;
        } else if all[id].is_inline && seen.insert(id) {
            pending.push((id, true));
            pending.extend(parts(&all[id]).into_iter().map(|part| (part, false)));
        }
    }
}

fn find_emptiness(all: &mut [Instance]) {
    let mut users = vec![Vec::new(); all.len()];
    for (id, instance) in all.iter().enumerate() {
        parts(instance).into_iter().for_each(|part| users[part].push(id));
    }
    let facts =
        |it: &Instance| [it.may_have_tokens, it.may_vanish, it.may_be_hollow, it.may_end_hollow];
    let mut pending: Vec<_> = (0..all.len()).collect();
    while let Some(id) = pending.pop() {
        let mut new = facts(&all[id]);
        for production in &all[id].productions {
            let symbols = || production.symbols.iter().map(|&symbol| &all[symbol]);
            let has_tokens = symbols().any(|it| it.may_have_tokens);
            let is_empty = symbols().all(|it| it.may_vanish || it.may_be_hollow);
            let vanishing = symbols().rev().take_while(|it| it.may_vanish).count();
            let mut last = symbols().rev().take(vanishing + 1).enumerate();
            let length = production.symbols.len();
            new[0] |= has_tokens;
            new[1] |= all[id].is_inline && vanishing == length;
            new[2] |= is_empty && (!all[id].is_inline || symbols().any(|it| it.may_be_hollow));
            new[3] |= last.any(|(after, it)| {
                let follows_tokens =
                    || symbols().take(length - after - 1).any(|it| it.may_have_tokens);
                it.may_end_hollow || it.may_be_hollow && follows_tokens()
            });
        }
        if new != facts(&all[id]) {
            let it = &mut all[id];
            [it.may_have_tokens, it.may_vanish, it.may_be_hollow, it.may_end_hollow] = new;
            pending.extend(&users[id]);
        }
    }
}
