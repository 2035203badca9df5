//! Turns flex's rules into rules that each give one token and take at least one byte.

use std::rc::Rc;

use super::action::{self, Action, Token};
use super::bytes::Bytes;
use super::read::File;
use super::regex::{Pattern, Regex};
use crate::console::message::Message;
use crate::console::text::Text;
use crate::import::yacc::{Name, Terminal};

/// For a pattern that matches the empty text, which takes quadratic space to leave out.
const MAX_EMPTY_SIZE: usize = 1000;
/// For a pattern that returns `yytext[0]`, which takes as much again for each first byte.
const MAX_SPLIT_SIZE: usize = 100;
/// A rule that returns `yytext[0]` for this many bytes is a catch-all.
const CATCH_ALL: u32 = 64;

#[derive(Clone, Debug)]
pub struct Rule {
    /// Which of the file's rules it comes from. `None` for the default rule.
    pub origin: Option<usize>,
    pub conditions: Vec<usize>,
    pub pattern: Pattern,
    /// `None` for a skip.
    pub token: Option<Token>,
}

/// The action of each of the file's rules. `terminals` are those of the grammar, if there is one.
pub fn actions(text: &Text, file: &File, terminals: &[Terminal]) -> Vec<Action> {
    let find = |name: &str| {
        terminals.iter().find(|it| matches!(&it.name, Name::Identifier(own) if own == name))
    };
    let mut actions: Vec<Action> = Vec::new();
    for (index, rule) in file.rules.iter().enumerate() {
        if index > 0 && file.rules[index - 1].action == rule.action {
            actions.push(actions[index - 1].clone());
            continue;
        }
        let (source, line) = (&text.content[rule.action.clone()], text.line_of(rule.action.start));
        let mut action = action::read(source, line, file, &|name| find(name).is_some());
        let is_end = |token: &Token| matches!(token, Token::Named(name) if find(name).is_some_and(|it| it.is_end));
        action.returned.retain(|token| !is_end(token));
        action.terminates |= action.token.take_if(|token| is_end(token)).is_some();
        actions.push(action);
    }
    for (action, rule) in actions.iter_mut().zip(&file.rules) {
        let Some(Pattern { head, .. }) = &rule.pattern else { continue };
        action.is_partial |= action.terminates;
        if action.token == Some(Token::FirstByte)
            && head.width != Some(1)
            && head.size > MAX_SPLIT_SIZE
        {
            action.is_partial = true;
            action.token = Some(Token::Computed(text.line_of(rule.at.start)));
        }
    }
    actions
}

/// The rules in flex's order, with the default rule last.
pub fn rules(
    text: &Rc<Text>,
    file: &File,
    actions: &[Action],
    terminals: &[Terminal],
) -> Result<Vec<Rule>, Message> {
    let mut rules = Vec::new();
    for (index, (source, action)) in file.rules.iter().zip(actions).enumerate() {
        let Some(pattern) = &source.pattern else { continue };
        if pattern.head.may_be_empty && pattern.head.size > MAX_EMPTY_SIZE {
            let title = format!(
                "this pattern matches the empty text, and is past the limit of {MAX_EMPTY_SIZE} parts for that"
            );
            return Err(Message::error(title).at(text.at(source.at.clone())));
        }
        // An empty match never wins in flex, where the default rule takes a byte.
        let heads = match &action.token {
            Some(Token::FirstByte) => by_byte(&pattern.head, terminals),
            token => vec![(pattern.head.nonempty(), token.clone())],
        };
        let is_void = pattern.context.as_ref().is_some_and(Regex::is_void);
        rules.extend(heads.into_iter().filter(|(head, _)| !is_void && !head.is_void()).map(
            |(head, token)| Rule {
                origin: Some(index),
                conditions: source.conditions.clone(),
                pattern: Pattern { head, ..pattern.clone() },
                token,
            },
        ));
    }
    if !file.lacks_default_rule {
        let pattern = Pattern { starts_line: false, head: Regex::set(!Bytes::NONE), context: None };
        rules.push(Rule {
            origin: None,
            conditions: (0..file.conditions.len()).collect(),
            pattern,
            token: None,
        });
    }
    Ok(rules)
}

/// The tokens of a rule that returns its first byte. A catch-all gets a token only for each that the
/// grammar names or, with no grammar, that can be typed.
fn by_byte(head: &Regex, terminals: &[Terminal]) -> Vec<(Regex, Option<Token>)> {
    let bytes = head.firsts;
    let is_named = |byte: u8| terminals.iter().any(|it| it.name == Name::Character(byte.into()));
    let has_own = |&byte: &u8| match terminals {
        _ if bytes.len() < CATCH_ALL => true,
        [] => byte.is_ascii_graphic() || byte.is_ascii_whitespace(),
        _ => byte.is_ascii() && is_named(byte),
    };
    let own = Bytes::of(bytes.iter().filter(has_own));
    let tokens = own.iter().map(|byte| (Bytes::of([byte]), Token::Character(byte)));
    let tokens = tokens.chain([(bytes & !own, Token::FirstByte)]);
    tokens.map(|(bytes, token)| (head.starting_with(bytes), Some(token))).collect()
}
