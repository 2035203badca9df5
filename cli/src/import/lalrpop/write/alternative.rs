//! One alternative: its symbols, the names that they need, and their values.

use std::collections::BTreeMap;

use super::{Writer, cfg_attributes, in_angles};
use crate::import::lalrpop::instances::Origin;
use crate::import::lalrpop::places::{Place, place};
use crate::import::lalrpop::rust::{is_word_character, tuple};
use crate::import::lalrpop::syntax::{Alternative, Kind, Mark, Rule, Symbol, selected};
use crate::import::names::{Namer, snake_case};
use crate::import::output::{self, Action};

/// The patterns of an alternative's symbols, by position.
pub struct Bindings {
    namer: Namer,
    patterns: BTreeMap<usize, String>,
}

impl Writer<'_> {
    pub(super) fn alternative(&mut self, origin: Origin) -> output::Alternative {
        let rule = &self.file.rules[origin.0];
        let alternative = &rule.alternatives[origin.1];
        let Alternative { symbols, cfgs, condition, comments, .. } = alternative;
        let has_type = self.plan.values.rules.contains(&rule.name);
        let gives_value = has_type && self.plan.types[origin.0] != "()";
        let read = alternative.read_positions();

        let mut bindings = self.bindings(alternative);
        let action = match &alternative.action {
            Some(action) => self.action(origin, action, &mut bindings),
            None if gives_value && read.iter().any(|&index| symbols[index].needs_action()) => {
                let values: Vec<_> =
                    read.iter().map(|&it| self.value(origin, it, &mut bindings)).collect();
                Action::Expression(tuple(&values))
            }
            None => Action::Comment(String::new()),
        };
        let is_default = has_type && matches!(action, Action::Comment(_));

        let mut words = Vec::new();
        for (index, symbol) in symbols.iter().enumerate().filter(|(_, it)| !it.is_location()) {
            let is_left_out = is_default && !(gives_value && read.contains(&index));
            words.push(match bindings.patterns.get(&index) {
                Some(pattern) => format!("{pattern}:{}", self.symbol(symbol, rule, false)),
                None => self.part(symbol, is_left_out, rule, false),
            });
        }
        words.extend(words.is_empty().then(|| "()".to_owned()));
        let when = condition.iter().map(|condition| self.plan.flags.when(condition, rule));
        let words = cfg_attributes(cfgs).into_iter().chain(when).chain(words).collect();
        output::Alternative { comments: comments.clone(), words, action }
    }

    fn part(&self, symbol: &Symbol, is_left_out: bool, host: &Rule, is_in_setting: bool) -> String {
        let blank = if is_left_out && self.plan.values.has_value(symbol, host) { "_:" } else { "" };
        format!("{blank}{}", self.symbol(symbol, host, is_in_setting))
    }

    fn symbol(&self, symbol: &Symbol, host: &Rule, is_in_setting: bool) -> String {
        match &symbol.kind {
            Kind::Terminal(terminal) => {
                let token = self.plan.tokens.get(terminal);
                token.literal().map_or_else(|| token.variant.clone(), |text| format!("{text:?}"))
            }
            Kind::Parameter(name) => name.clone(),
            Kind::Rule(name, arguments) => {
                let settings = self.plan.flags.settings(symbol, host, is_in_setting);
                let is_in_setting = is_in_setting || settings.contains('+');
                let arguments = arguments.iter().enumerate();
                let arguments =
                    arguments.filter(|&(index, _)| self.plan.flags.is_symbol(name, index));
                let arguments: Vec<_> =
                    arguments.map(|(_, it)| self.symbol(it, host, is_in_setting)).collect();
                format!("{}{}{settings}", self.rule_names[name.as_str()], in_angles(&arguments))
            }
            Kind::Group(parts) => {
                let kept = selected(parts);
                let part = |(index, it)| self.part(it, !kept.contains(&index), host, is_in_setting);
                format!("({})", parts.iter().enumerate().map(part).collect::<Vec<_>>().join(" "))
            }
            Kind::Repeat(item, operator) => {
                let written = self.symbol(item, host, is_in_setting);
                // `grammar!` takes `**` and `++` for another library's lists.
                match written.ends_with(*operator) {
                    true => format!("({written}){operator}"),
                    false => format!("{written}{operator}"),
                }
            }
            Kind::Error => "error".to_owned(),
            Kind::Left | Kind::Right => unreachable!("a nested location was made a rule"),
        }
    }

    /// None yet, and no new one will hide a name that the action uses.
    fn bindings(&self, alternative: &Alternative) -> Bindings {
        let mut namer = Namer::for_bindings();
        let code =
            alternative.action.iter().flat_map(|it| it.code.split(|c| !is_word_character(c)));
        code.chain(alternative.symbols.iter().flat_map(Symbol::variables))
            .chain(self.file.parameters.iter().map(|(name, _)| name.as_str()))
            .chain([&self.attempt, &self.recovered, &self.locate].map(String::as_str))
            .for_each(|name| namer.reserve(name));
        Bindings { namer, patterns: BTreeMap::new() }
    }

    /// Binds the symbol, and gives its pattern.
    pub(super) fn bind(&self, symbols: &[Symbol], index: usize, bindings: &mut Bindings) -> String {
        let pattern =
            bindings.patterns.entry(index).or_insert_with(|| match &symbols[index].mark {
                Mark::Named(pattern) => pattern.clone(),
                _ => {
                    let whole = self.name_for(&symbols[index]);
                    let is_telling = |word: &&str| {
                        word.starts_with(char::is_alphabetic)
                            && (word.len() > 2 || ["op", "id", "ty"].contains(word))
                    };
                    let word = whole.rsplit('_').find(is_telling);
                    let word = word.filter(|word| !bindings.namer.is_taken(word));
                    let name = word.unwrap_or(&whole).to_owned();
                    let is_keyword = syn::parse_str::<syn::Ident>(&name).is_err();
                    bindings.namer.claim(&if is_keyword { name + "_" } else { name })
                }
            });
        pattern.clone()
    }

    fn name_for(&self, symbol: &Symbol) -> String {
        match &symbol.kind {
            Kind::Terminal(terminal) => snake_case(&self.plan.tokens.get(terminal).variant),
            Kind::Rule(name, _) | Kind::Parameter(name) => snake_case(name),
            Kind::Group(parts) => selected(parts)
                .first()
                .map_or("unit".to_owned(), |&index| self.name_for(&parts[index])),
            Kind::Repeat(item, '?') => self.name_for(item),
            Kind::Repeat(item, _) => self.name_for(item).trim_end_matches('s').to_owned() + "s",
            Kind::Left => "start".to_owned(),
            Kind::Right => "end".to_owned(),
            Kind::Error => "failure".to_owned(),
        }
    }

    /// An expression for what the symbol gave in LALRPOP.
    pub(super) fn value(
        &mut self,
        origin: Origin,
        index: usize,
        bindings: &mut Bindings,
    ) -> String {
        let symbols = &self.file.rules[origin.0].alternatives[origin.1].symbols;
        let at = symbols[index].at.clone();
        if symbols[index].is_location() {
            let (place, is_exact) = place(&self.plan.instances, origin, symbols, index);
            self.needs.inexact_locations.extend((!is_exact).then(|| at.clone()));
            self.needs.locations.push(at);
            return self.location(&self.offset(&place, symbols, bindings));
        }
        let value = self.bind(symbols, index, bindings).replace("mut ", "");
        if !matches!(symbols[index].kind, Kind::Error) {
            return value;
        }
        self.needs.recoveries.push(at);
        self.recovery(&value)
    }

    fn offset(&self, place: &Place, symbols: &[Symbol], bindings: &mut Bindings) -> String {
        let mut span = |index: Option<usize>| {
            let Some(index) = index else { return "span!()".to_owned() };
            let pattern = self.bind(symbols, index, bindings);
            format!("span!({})", symbols[index].variables().next().unwrap_or(&pattern))
        };
        match place {
            Place::Start(index) => span(*index) + ".start",
            Place::End(index) => span(*index) + ".end",
            Place::IfEmpty(index, choices) => {
                let span = span(Some(*index));
                let [empty, full] = choices.each_ref().map(|it| self.offset(it, symbols, bindings));
                let full = if full.starts_with("if ") { full } else { format!("{{ {full} }}") };
                format!("if {span}.is_empty() {{ {empty} }} else {full}")
            }
        }
    }
}
