//! Checks the options `payload` and `captures` against the groups of their patterns.

use tablature_automata::lex::Automaton;
use tablature_automata::lex::captures::{self, Captures, MAX_STEPS};
use tablature_automata::lex::pattern::Patterns;

use super::{Declaration, Grouping};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// The groups of the rules that have either option, in the order of those rules.
pub fn build(
    declaration: &Declaration,
    patterns: &Patterns,
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) -> Captures {
    let mut captures = Captures::default();
    for (rule, built) in declaration.rules.iter().zip(&automaton.rules) {
        let Some(grouping) = &rule.grouping else { continue };
        match wanted(grouping, captures::names(&built.pattern)) {
            Ok(names) if captures.add(patterns, &built.pattern, &names) => {}
            Ok(_) => {
                let title = format!(
                    "this pattern is too large to find groups in: the limit is {MAX_STEPS} NFA states"
                );
                let help = "leave out large counted repeats, or cut the lexeme up in a callback";
                diagnostics.push(Diagnostic::error(rule.text.span, title).help(help));
            }
            Err(error) => diagnostics.push(*error),
        }
    }
    captures
}

fn wanted(grouping: &Grouping, names: Vec<String>) -> Result<Vec<String>, Box<Diagnostic>> {
    Err(Box::new(match grouping {
        Grouping::Captures(_) if !names.is_empty() => return Ok(names),
        Grouping::Payload(name, _) if names.contains(name) => return Ok(vec![name.clone()]),
        Grouping::Captures(span) => Diagnostic::error(*span, "this pattern has no named group")
            .help("write one as `(?<name>..)`, or remove `captures`"),
        Grouping::Payload(name, span) => {
            let error = Diagnostic::error(*span, format!("the pattern has no group `{name}`"));
            match error.suggest(name, names.iter().map(String::as_str)) {
                error if error.helps.is_empty() => {
                    error.help(format!("put the payload's part of the pattern in `(?<{name}>..)`"))
                }
                error => error,
            }
        }
    }))
}
