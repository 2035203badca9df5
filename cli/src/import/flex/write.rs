//! Says the scanner in the words of `#[lexer]`.

use std::collections::HashSet;

use super::action::{Action, Change, Token};
use super::read::File;
use super::regex::{Node, Pattern, Regex};
use super::spell::{Speller, quoted};
use super::ties::Settled;
use super::variants::Variant;
use crate::console::text::Text;
use crate::import::c::without_tabs;
use crate::import::names::{Namer, camel_case};
use crate::import::output::{self, Lexer};
use crate::import::print::comment;

pub struct Writer<'w> {
    pub text: &'w Text,
    pub file: &'w File,
    pub actions: &'w [Action],
    pub is_unported: &'w [bool],
    pub speller: Speller,
}

impl Writer<'_> {
    pub fn lexer(&self, settled: &[Settled], variants: &[Variant<'_>]) -> Lexer {
        let mut namer = Namer::for_variants();
        let names = self.file.conditions[1..].iter().map(|it| camel_case(&it.name, "mode"));
        let modes: Vec<_> =
            ["Main".to_owned()].into_iter().chain(names).map(|it| namer.claim(&it)).collect();

        let options =
            [(self.speller.reads_bytes, "bytes"), (self.speller.ignores_case, "ignore_ascii_case")];
        let options = Vec::from_iter(options.iter().filter(|it| it.0).map(|it| it.1)).join(", ");
        let mut attributes = vec![if options.is_empty() {
            "#[lexer]".into()
        } else {
            format!("#[lexer({options})]")
        }];
        attributes.extend(self.definitions(settled));
        attributes.extend(modes.iter().zip(self.file.extends()).skip(1).map(|(mode, extends)| {
            format!("#[mode({mode}{})]", if extends { ", extends = Main" } else { "" })
        }));

        let mut noted = HashSet::new();
        let lines = |note: String| comment(&note, 0).trim_end().to_owned();
        for skip in settled.iter().filter(|it| it.rule.token.is_none()) {
            attributes.extend(self.note(skip.rule.origin, &mut noted).map(lines));
            attributes.push(self.rule(skip, &modes));
        }
        for (index, _) in self.file.rules.iter().enumerate().filter(|(_, it)| it.pattern.is_none())
        {
            attributes.extend(self.note(Some(index), &mut noted).map(lines));
        }
        attributes.push("#[derive(Debug, Clone, Copy, PartialEq, Eq)]".into());
        let variants = variants.iter().map(|it| self.variant(it, &modes, &mut noted));
        Lexer::of_tokens(attributes, variants.collect())
    }

    /// Those that are still in use.
    fn definitions(&self, settled: &[Settled]) -> Vec<String> {
        let patterns = settled.iter().flat_map(|it| {
            it.exceptions.iter().chain(it.literal.is_none().then_some(&it.rule.pattern))
        });
        let mut pending: Vec<&Regex> =
            patterns.flat_map(|it| it.context.iter().chain([&it.head])).collect();
        let mut used = HashSet::new();
        while let Some(regex) = pending.pop() {
            if !matches!(&*regex.node, Node::Named(name, _) if !used.insert(name)) {
                pending.extend(regex.node.parts());
            }
        }
        let define = |definition: &Regex| match &*definition.node {
            Node::Named(name, body) if used.contains(name) => {
                Some(format!("#[define({name} = {})]", quoted(&self.speller.regex(body))))
            }
            _ => None,
        };
        self.file.definitions.iter().filter_map(define).collect()
    }

    /// What to say above a rule, the first time that it comes.
    fn note(&self, origin: Option<usize>, noted: &mut HashSet<Option<usize>>) -> Option<String> {
        let Some(index) = origin else {
            let note = "flex's default rule, which echoes. Remove it to make such text an error.";
            return noted.insert(None).then(|| note.into());
        };
        let rule = &self.file.rules[index];
        (self.is_unported[index] && noted.insert(origin)).then_some(())?;
        let pattern = self.text.content[rule.at.clone()].lines().map(str::trim_start);
        let pattern = Vec::from_iter(pattern).join(" ");
        let line = self.text.line_of(rule.at.start);
        let is_shared = self
            .file
            .rules
            .get(index + 1)
            .is_some_and(|next| next.action == rule.action && self.is_unported[index + 1]);
        let action = if is_shared { "|" } else { self.text.content[rule.action.clone()].trim() };
        Some(format!("To port, from line {line}: {pattern} {}", without_tabs(action)))
    }

    fn variant(
        &self,
        variant: &Variant<'_>,
        modes: &[String],
        noted: &mut HashSet<Option<usize>>,
    ) -> output::Variant {
        let notes = variant.rules.iter().filter_map(|it| self.note(it.rule.origin, noted));
        // Each is a comment by itself first, as their margins differ.
        let comments = notes.map(|note| comment(&note, 0)).collect();
        let mut attributes: Vec<_> =
            variant.rules.iter().map(|rule| self.rule(rule, modes)).collect();
        attributes.extend(variant.rules.is_empty().then(|| "#[external]".into()));
        let has_literal = variant.rules.iter().any(|rule| rule.literal.is_some());
        let name = variant.terminal.and_then(|terminal| {
            let literal = terminal.literal.as_ref().filter(|_| !has_literal);
            terminal.description.clone().or(literal.map(|text| format!("`{text}`")))
        });
        let is_other = variant.token == Some(Token::FirstByte);
        let name = name.or(is_other.then(|| "another character".into()));
        attributes.extend(name.map(|name| format!("#[name({name:?})]")));
        let remark = match &variant.token {
            Some(Token::Named(old)) if *old != variant.name => Some(old.clone()),
            _ => None,
        };
        output::Variant { comments, attributes, name: variant.name.clone(), payload: None, remark }
    }

    fn rule(&self, Settled { rule, literal, exceptions }: &Settled, modes: &[String]) -> String {
        let (callback, names_head) = self.giving_back(&rule.pattern).unzip();
        let (attribute, text) = match literal.as_deref().map(|bytes| (bytes, str::from_utf8(bytes)))
        {
            Some((_, Ok(text))) => ("token", format!("{text:?}")),
            Some((bytes, Err(_))) => ("token", format!("b\"{}\"", bytes.escape_ascii())),
            None => {
                let text = quoted(&self.speller.pattern(&rule.pattern, names_head == Some(true)));
                (if rule.token.is_some() { "regex" } else { "skip" }, text)
            }
        };
        let mut arguments = vec![text];
        arguments.extend(callback);
        let own = Vec::from_iter(rule.conditions.iter().map(|&it| modes[it].as_str()));
        arguments.extend(match own[..] {
            ["Main"] => None,
            [mode] => Some(format!("mode = {mode}")),
            _ => Some(format!("mode = [{}]", own.join(", "))),
        });
        arguments.extend(rule.origin.and_then(|it| self.actions[it].change).map(|change| {
            match change {
                Change::Switch(mode) => format!("switch = {}", modes[mode]),
                Change::Push(mode) => format!("push = {}", modes[mode]),
                Change::Pop => "pop".into(),
            }
        }));
        if !exceptions.is_empty() {
            let exceptions =
                Vec::from_iter(exceptions.iter().map(|it| self.speller.pattern(it, false)));
            arguments.push(format!("except = {}", quoted(&exceptions.join("|"))));
        }
        format!("#[{attribute}({})]", arguments.join(", "))
    }

    /// The arguments that give a trailing context back, and whether they need the group `head`.
    /// `followed_by` would not count toward the length of the match.
    fn giving_back(&self, pattern: &Pattern) -> Option<(String, bool)> {
        let context = pattern.context.as_ref()?;
        Some(match (self.speller.width(&pattern.head), self.speller.width(context)) {
            (_, Some(0)) => return None,
            (Some(head), _) => (format!("|lex| lex.keep({head})"), false),
            (_, Some(context)) => (format!("|lex| lex.keep(lex.slice().len() - {context})"), false),
            _ => (r#"|lex| lex.keep(lex.capture("head").unwrap().len()), captures"#.into(), true),
        })
    }
}
