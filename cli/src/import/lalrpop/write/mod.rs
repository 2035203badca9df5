//! Says the grammar in the words of `#[lexer]` and `grammar!`.

mod action;
mod alternative;
mod lexer;
mod support;

use std::collections::{HashMap, HashSet};

use super::Log;
use super::actions::Failure;
use super::flags::Flags;
use super::instances::Instances;
use super::rust::{mentions, uses};
use super::syntax::{At, File};
use super::tokens::Tokens;
use super::values::Values;
use crate::console::message::Message;
use crate::import::names::{Namer, snake_case};
use crate::import::output::{self, Grammar, Output, Rule};

/// All that the passes found.
pub struct Plan<'p> {
    pub file: &'p File,
    pub failure: Failure,
    pub instances: Instances,
    pub flags: Flags,
    pub tokens: Tokens,
    pub types: Vec<String>,
    pub values: Values,
}

struct Writer<'w> {
    plan: &'w Plan<'w>,
    file: &'w File,
    rule_names: HashMap<&'w str, String>,
    /// The names of what the import adds, which the grammar must not use already.
    attempt: String,
    action_error: String,
    recovered: String,
    locate: String,
    needs: Needs,
}

/// The places that asked for something more than their own text.
#[derive(Default)]
struct Needs {
    locations: Vec<At>,
    inexact_locations: Vec<At>,
    recoveries: Vec<At>,
    input: Vec<At>,
}

pub fn write(plan: &Plan<'_>, log: &mut Log<'_>) -> Output {
    let file = plan.file;
    let is_taken = |name: &str| {
        file.rust().any(|rust| uses(rust, name))
            || file.uses.iter().any(|(_, line)| mentions(line, name))
    };
    let free_name = |choices: &[&str]| {
        let padded = |length| choices.iter().map(move |it| format!("{it}{}", "_".repeat(length)));
        (0..).flat_map(padded).find(|name| !is_taken(name)).expect("the file is finite")
    };
    let [attempt, action_error, recovered, locate] =
        ["attempt", "ActionError", "recovered", "locate"].map(|name| free_name(&[name]));
    let (rule_names, needs) = (rule_names(file), Needs::default());
    let mut writer =
        Writer { plan, file, rule_names, attempt, action_error, recovered, locate, needs };
    let rules = (0..file.rules.len()).filter_map(|index| writer.rule(index, log)).collect();

    let parser = output::parser_name(log.text, "grammar");
    let stem = parser.strip_suffix("Parser").filter(|stem| !stem.is_empty()).unwrap_or("Parser");
    let token = free_name(&["Token", &format!("{stem}Token")]);
    let parser = free_name(&[&parser, &format!("Imported{parser}")]);
    let (lexer, token_type) = writer.lexer(&token, log);
    let flags = plan.flags.names.join(", ");
    let grammar = Grammar {
        attributes: writer.attributes(log),
        head: writer.head(&parser, &token_type),
        declarations: (!flags.is_empty()).then(|| format!("flags {flags}")).into_iter().collect(),
        rules,
        last_comments: file.last_comments.clone(),
        ..Grammar::default()
    };
    writer.warn(log);

    let mut preamble = vec![format!("Imported from {}.", output::file_name(log.text))];
    preamble.extend(writer.usage(&token));
    preamble.extend(log.messages.iter().map(output::loss_line));
    Output { preamble, items: writer.items(), lexer: Some(lexer), grammar: Some(grammar) }
}

/// Entry points choose first, as callers name them.
fn rule_names(file: &File) -> HashMap<&str, String> {
    let (mut namer, mut names) = (Namer::for_rules(), HashMap::new());
    let mut rules: Vec<_> = file.rules.iter().collect();
    rules.sort_by_key(|rule| rule.visibility.is_empty());
    for rule in rules {
        names.entry(rule.name.as_str()).or_insert_with(|| namer.claim(&snake_case(&rule.name)));
    }
    names
}

fn cfg_attributes(predicates: &[String]) -> Vec<String> {
    predicates.iter().map(|predicate| format!("#[cfg({predicate})]")).collect()
}

fn in_angles(parts: &[impl AsRef<str>]) -> String {
    let parts: Vec<_> = parts.iter().map(AsRef::as_ref).collect();
    if parts.is_empty() { String::new() } else { format!("<{}>", parts.join(", ")) }
}

impl Writer<'_> {
    fn rule(&mut self, index: usize, log: &mut Log<'_>) -> Option<Rule> {
        let Plan { instances, flags, types, values, .. } = self.plan;
        let rule = &self.file.rules[index];
        let is_live = |position: &usize| instances.copies.contains_key(&(index, *position));
        let (live, dead): (Vec<_>, Vec<_>) = (0..rule.alternatives.len()).partition(is_live);
        if live.is_empty() {
            if !rule.was_group {
                let title = format!("left out the macro `{}`, which is never used", rule.name);
                log.add(&rule.at, Message::warning(title));
            }
            return None;
        }
        for position in dead {
            let warning =
                Message::warning("left out this alternative, whose condition never holds");
            log.add(&rule.alternatives[position].at, warning);
        }

        let mut attributes = cfg_attributes(&rule.cfgs);
        attributes.extend(rule.is_inline.then(|| "#[inline]".to_owned()));
        if !instances.reached.contains(&index) {
            attributes.push("#[allow(dead_code)]".to_owned());
        }
        let parameters = rule.parameters.iter().enumerate();
        let parameters = parameters.filter(|&(position, _)| flags.is_symbol(&rule.name, position));
        let parameters = in_angles(&parameters.map(|(_, name)| name).collect::<Vec<_>>());
        let ty = values.rules.contains(&rule.name).then(|| format!(" -> {}", types[index]));
        let name = &self.rule_names[rule.name.as_str()];
        let head = format!("{} rule {name}{parameters}{}", rule.visibility, ty.unwrap_or_default());
        Some(Rule {
            comments: rule.comments.clone(),
            attributes,
            head: head.trim_start().to_owned(),
            alternatives: live.into_iter().map(|it| self.alternative((index, it))).collect(),
        })
    }

    /// That of the most visible entry point.
    fn visibility(&self) -> &str {
        let all: HashSet<_> = self.file.rules.iter().map(|rule| rule.visibility.as_str()).collect();
        let mut restricted = all.iter().filter(|visibility| !visibility.is_empty());
        match (restricted.next(), restricted.next()) {
            _ if all.contains("pub") => "pub",
            (Some(only), None) => only,
            _ => "pub(crate)",
        }
    }

    fn head(&self, parser: &str, token_type: &str) -> String {
        let File { generics, parameters, bounds, foreign_token, .. } = self.file;
        let mut parameters: Vec<_> =
            parameters.iter().map(|(name, ty)| format!("{name}: {ty}")).collect();
        parameters.extend((!self.needs.input.is_empty()).then(|| "input: &'input str".to_owned()));
        parameters.extend(self.locate_parameter());

        let mut generics = generics.clone();
        let made = parameters.iter().chain(&self.plan.types).map(String::as_str);
        let mut rust = self.file.rust().chain(made).chain([token_type]);
        if foreign_token.is_none() && rust.any(|rust| uses(rust, "'input")) {
            generics.insert(0, "'input".to_owned());
        }
        let start = format!("{} parser {parser}{}", self.visibility(), in_angles(&generics));
        let mut head = match &parameters[..] {
            [] => start,
            _ if start.len() + parameters.join(", ").len() + token_type.len() < 88 => {
                format!("{start}({})", parameters.join(", "))
            }
            _ => format!("{start}(\n        {},\n    )", parameters.join(",\n        ")),
        };
        head += &format!(" for {token_type}");
        if bounds.is_empty() { head } else { format!("{head}\n    where {bounds}") }
    }

    fn usage(&self, token: &str) -> Vec<String> {
        let mut lines = Vec::new();
        if self.file.foreign_token.is_some() {
            lines.push(format!("Parse with `.parse_tokens(source, {token}::adapt(lexer))`."));
        }
        if self.plan.instances.all.iter().any(|it| it.is_error_symbol()) {
            lines.push("Its `error` alternatives apply only after `.recover(..)`.".to_owned());
        }
        lines
    }

    fn warn(&self, log: &mut Log<'_>) {
        let Needs { inexact_locations, recoveries, input, .. } = &self.needs;
        let warning = Message::warning("this location can differ by the blanks before a token")
            .note("beside a symbol that matched nothing, LALRPOP gave the start of the next token")
            .note("now it is the end of the last");
        log.add_for_all(inexact_locations.clone(), warning);

        let note = match self.file.foreign_token {
            Some(_) => "its `error` is `InvalidToken` where it was `UnrecognizedToken`",
            None => "the token in its `error` has the number 0, and a text only if it is a literal",
        };
        let warning = Message::warning("the value of `!` says less about tokens")
            .note(note)
            .note("`dropped_tokens` is empty")
            .help("take the errors from `.recover(|error| ..)`, where they say more");
        log.add_for_all(recoveries.clone(), warning);

        let warning = Message::warning("`input` is now a parameter, after the grammar's own");
        log.add_for_all(input.clone(), warning.help("or use `text!()` in its place"));

        if let Some((parameter, declared)) =
            self.locate_parameter().zip(self.file.location.as_ref())
        {
            let warning = Message::warning(format!("the last parameter is now `{parameter}`"))
                .note("spans are offsets, and this makes a location of one");
            log.add(&declared.at, warning);
        }
    }
}
