//! Makes `#[lexer]` settle a tie between two patterns as LALRPOP does.
//!
//! There the earlier block of `match` wins, and then a literal. Here a literal wins, and then the
//! earlier rule, with skips first. Where that differs, the loser gets an `except`.

use std::collections::BTreeSet;

use tablature_automata::lex::pattern::{Case, Patterns};
use tablature_automata::lex::{Automaton, Rule};
use tablature_automata::ordered::Map;

use super::nonempty::nonempty;
use crate::console::message::Message;
use crate::import::lalrpop::Log;
use crate::import::lalrpop::patterns::{complaint, plain_rule};
use crate::import::lalrpop::syntax::{At, Entry, Terminal};

#[derive(Debug)]
pub struct Pattern {
    pub text: Terminal,
    /// `None` for a skip.
    pub token: Option<Terminal>,
    pub at: At,
    pub comments: String,
    /// The least wins.
    priority: usize,
    pub can_win: bool,
    pub except: Vec<String>,
}

impl Pattern {
    pub fn new(text: &Terminal, entry: &Entry) -> Self {
        Self {
            text: text.clone(),
            token: entry.name.clone(),
            at: entry.at.clone(),
            comments: entry.comments.clone(),
            priority: 1 + 2 * entry.tier + usize::from(matches!(text, Terminal::Regex(_))),
            can_win: false,
            except: Vec::new(),
        }
    }

    /// What LALRPOP skips if nothing else is. It beats every token.
    pub fn blanks() -> Self {
        let entry = Entry { at: 0..0, comments: String::new(), tier: 0, pattern: None, name: None };
        Self { priority: 0, ..Self::new(&Terminal::Regex(r"\s+".to_owned()), &entry) }
    }

    pub fn regex(&self) -> String {
        match &self.text {
            Terminal::Regex(regex) => regex.clone(),
            Terminal::Quoted(text) | Terminal::Bare(text) => regex_syntax::escape(text),
        }
    }

    fn is_literal(&self) -> bool {
        self.token.is_some() && matches!(self.text, Terminal::Quoted(_))
    }
}

pub fn settle(
    mut all: Vec<Pattern>,
    is_conditional: impl Fn(&Pattern) -> bool,
    log: &mut Log<'_>,
) -> Vec<Pattern> {
    let mut patterns = Patterns::new(false, Map::new());
    let rules = all.iter_mut().map(|pattern| {
        rule(pattern, &mut patterns, log).map_err(|title| log.error(&pattern.at, title)).ok()
    });
    let Some(rules) = rules.collect::<Vec<_>>().into_iter().collect() else { return Vec::new() };
    let Ok(Automaton { dfa, .. }) = Automaton::build(&patterns, rules, &[None]).map_err(|excess| {
        log.error(
            &all[excess.rule.index()].at,
            "this pattern takes the lexer past its limit of size",
        );
    }) else {
        return Vec::new();
    };

    let mut contests = BTreeSet::new();
    for matches in &dfa.matches {
        let mut rivals: Vec<_> = matches.iter().filter_map(|it| Some(it.rule?.index())).collect();
        rivals.sort_by_key(|&index| all[index].priority);
        // Without its feature, a pattern leaves the text to the next.
        let contenders = rivals.iter().take_while(|&&it| is_conditional(&all[it])).count() + 1;
        for (place, &winner) in rivals.iter().enumerate().take(contenders) {
            all[winner].can_win = true;
            contests.extend(rivals[place + 1..].iter().map(|&loser| (loser, winner)));
        }
    }
    // The patterns of one variant stand together, where its first does.
    let position = |index: usize| {
        let first = all.iter().position(|it| it.token == all[index].token);
        (!all[index].is_literal(), all[index].token.is_some(), first, index)
    };
    let mut exceptions = Vec::new();
    for (loser, winner) in contests {
        if all[loser].priority == all[winner].priority {
            let line = log.text.line_of(all[winner].at.start);
            let error = Message::error(format!("this pattern ties with one on line {line}"));
            log.add(&all[loser].at, error.help("put one of them in a later block of `match`"));
        } else if position(loser) < position(winner) && all[loser].token != all[winner].token {
            exceptions.push((loser, all[winner].regex()));
        }
    }
    exceptions.into_iter().for_each(|(loser, regex)| all[loser].except.push(regex));
    all
}

fn rule(pattern: &mut Pattern, patterns: &mut Patterns, log: &mut Log<'_>) -> Result<Rule, String> {
    let mut parse = |regex: &str| {
        let parsed = patterns.regex(regex, Case::Exact);
        parsed.map_err(|error| complaint(&error))
    };
    let mut parsed = parse(&pattern.regex())?;
    if parsed.is_lazy() {
        return Err("LALRPOP has no lazy repeats".to_owned());
    }
    if parsed.may_be_empty() {
        let regex = nonempty(&pattern.regex()).ok_or("this pattern matches the empty string")?;
        parsed = parse(&regex)?;
        if pattern.token.is_some() {
            let warning = Message::warning("this token no longer matches the empty string");
            log.add(&pattern.at, warning.note(format!("its pattern is now `{regex}`")));
        }
        pattern.text = Terminal::Regex(regex);
    }
    Ok(plain_rule(parsed))
}
