//! LALRPOP's patterns, run on our automata.

use tablature_automata::lex::pattern::{self, Case, Fault, Patterns};
use tablature_automata::lex::{Ahead, Automaton, Behind, Rule};
use tablature_automata::ordered::Map;

use super::syntax::Test;

pub fn complaint(error: &pattern::Error) -> String {
    match &error.fault {
        Fault::Syntax(what) => format!("this pattern is not valid: {what}"),
        _ => "this pattern has a part that `#[lexer]` does not take".to_owned(),
    }
}

pub fn plain_rule(pattern: pattern::Pattern) -> Rule {
    let (followed_by, not_followed_by, except) = (None, None, None);
    Rule { pattern, is_literal: false, modes: vec![0], followed_by, not_followed_by, except }
}

/// Whether a macro's argument meets the `==` or `~~` of a condition.
pub fn passes(argument: &str, test: &Test) -> Result<bool, String> {
    if !test.is_regex {
        return Ok(argument == test.text);
    }
    let mut patterns = Patterns::new(false, Map::new());
    let anywhere = patterns.regex(&format!("(?s:.)*(?:{})(?s:.)*", test.text), Case::Exact);
    let rules = vec![plain_rule(anywhere.map_err(|error| complaint(&error))?)];
    let Automaton { alphabet, dfa, .. } =
        Automaton::build(&patterns, rules, &[None]).map_err(|_| "this pattern is too large")?;
    let step = |state, character: char| dfa.row(state)[alphabet.class_of(character.into())];
    let last = argument.chars().fold(dfa.starts[0][Behind::Start as usize], step);
    Ok(dfa.matches[last.index()].iter().any(|found| found.before & Ahead::End.bit() != 0))
}
