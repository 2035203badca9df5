//! What is left to port.

use std::collections::HashSet;
use std::rc::Rc;

use super::action::{Action, Change};
use super::read::File;
use super::ties::{Analyst, Settled};
use crate::console::message::Message;
use crate::console::text::{Text, counted};
use crate::import::output;

pub struct Losses {
    /// By rule of the file: whether its action is kept as a comment.
    pub is_unported: Vec<bool>,
    pub of_actions: Vec<Message>,
    pub others: Vec<Message>,
}

pub fn find(
    text: &Rc<Text>,
    file: &File,
    actions: &[Action],
    settled: &[Settled],
    analyst: &mut Analyst,
) -> Losses {
    let winners: HashSet<_> = settled.iter().filter_map(|it| it.rule.origin).collect();
    let hooks = file.hooks.iter().map(|(at, what)| {
        Message::warning(format!("{what} is left to port")).at(text.at(at.clone()))
    });
    let mut losses =
        Losses { is_unported: Vec::new(), of_actions: Vec::new(), others: hooks.collect() };
    let mut reported = None;
    for (index, (rule, action)) in file.rules.iter().zip(actions).enumerate() {
        let warning = |title| Message::warning(title).at(text.at(rule.at.clone()));
        let (mut is_unported, mut title) =
            (action.is_partial, "this action is left to port, and is kept as a comment");
        match &rule.pattern {
            None => {
                is_unported |= action.token.is_some();
                title =
                    "this action at the end of the input is left to port, and is kept as a comment";
            }
            Some(_) if !winners.contains(&index) => {
                losses.others.push(warning("this rule can never match, and is left out"));
                is_unported = false;
            }
            Some(pattern) => {
                if pattern.context.is_some() && pattern.head.may_be_empty {
                    losses.others.push(
                        warning(
                            "this rule no longer matches with nothing before its trailing context",
                        )
                        .note("a token holds at least one character"),
                    );
                }
                if analyst.is_split_unclear(pattern) {
                    losses.others.push(
                        warning("this token may end elsewhere than in flex, as its trailing context can overlap it")
                            .help("give the token or its context a fixed length"),
                    );
                }
            }
        }
        if is_unported && reported.replace(&rule.action) != Some(&rule.action) {
            let help = rule.pattern.is_none().then_some(
                "do it when the lexer gives `None`, where `lex.mode()` tells the condition",
            );
            let helps = help.iter().chain(&action.hints);
            losses.of_actions.push(helps.fold(warning(title), |warning, help| warning.help(*help)));
        }
        losses.is_unported.push(is_unported);
    }
    losses
}

/// The comment at the top of the file.
pub fn preamble(
    text: &Text,
    actions: &[Action],
    losses: &Losses,
    reads_bytes: bool,
) -> Vec<String> {
    let left = match losses.of_actions.len() {
        0 => "All its actions are carried over.".to_owned(),
        count => format!(
            "Left to port: {}, each kept below after \"To port\".",
            counted(count, "action")
        ),
    };
    let mut lines = vec![format!("Imported from {}. {left}", output::file_name(text))];
    lines.push(match reads_bytes {
        true => "It names bytes beyond ASCII, so the lexer reads a `&[u8]`.".into(),
        false => "`.` and `[^..]` match a character. With `#[lexer(bytes)]` they match a byte, as in flex.".into(),
    });
    if actions.iter().any(|action| matches!(action.change, Some(Change::Push(_)))) {
        lines.push("Input that ends with a condition still pushed gives a last error, which flex does not.".into());
    }
    lines.extend(losses.others.iter().map(output::loss_line));
    lines
}
