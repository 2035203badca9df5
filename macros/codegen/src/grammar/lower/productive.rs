//! Finds the rules that match no text, because every way through them recurses.

use tablature_automata::grammar::{NonterminalId, Symbol};
use tablature_automata::shortest::Shortest;

use super::{Lowered, Nonterminal, Origin};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::grammar::graph::{flood, roots};
use crate::grammar::resolve::Resolved;
use crate::grammar::syntax::{Rule, Syntax};

/// Tells whether every rule is productive. Rules that only suffer from another's fault get no error.
pub fn check(
    syntax: &Syntax,
    resolved: &Resolved,
    lowered: &Lowered,
    diagnostics: &mut Diagnostics,
) -> bool {
    let count = lowered.nonterminals.len();
    let shortest = Shortest::new(&lowered.grammar);
    let mut is_productive: Vec<bool> =
        (0..count).map(|index| shortest.production(NonterminalId::new(index)).is_some()).collect();
    if !syntax.flags.is_empty() {
        excuse_copies(&mut is_productive, syntax, resolved, lowered);
    }
    let (mut needs, mut users) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for production in &lowered.grammar.productions {
        for symbol in &production.rhs {
            if let Symbol::Nonterminal(needed) = symbol {
                needs[production.lhs.index()].push(needed.index());
                users[needed.index()].push(production.lhs.index());
            }
        }
    }
    let mut reported = vec![false; syntax.rules.len()];
    for culprit in roots(&users, &is_productive) {
        let mut marked = is_productive.clone();
        flood(&needs, culprit, &mut marked);
        let cycle = (0..count).filter(|&index| marked[index] && !is_productive[index]);
        let origins = cycle.map(|index| &lowered.nonterminals[index].origin);
        let rules: Vec<_> = origins
            .filter_map(|origin| if let Origin::Rule(rule) = origin { Some(*rule) } else { None })
            .collect();
        let Some((&rule, others)) = rules.split_first() else {
            // Only an inline rule that holds a list of itself recurses without a nonterminal of its own.
            if let Origin::List(list) = lowered.nonterminals[culprit].origin {
                let item = resolved.term(list.item);
                diagnostics.push(unproductive(item.place, &item.text, ""));
            } else {
                diagnostics.push(unproductive(
                    syntax.header.name.span().into(),
                    "an inline rule",
                    "",
                ));
            }
            continue;
        };
        if !std::mem::replace(&mut reported[resolved.rule(rule).declaration], true) {
            let others: String = others
                .iter()
                .take(4)
                .map(|&other| format!(" or `{}`", resolved.rule_term(other).text))
                .collect();
            let place = resolved.rule_syntax(rule, syntax).name.span().into();
            diagnostics.push(unproductive(place, &resolved.rule_term(rule).text, &others));
        }
    }
    is_productive.iter().all(|&is_productive| is_productive)
}

/// Flags may leave some copies of a rule without a text. That is a fault only if all have none.
fn excuse_copies(
    is_productive: &mut [bool],
    syntax: &Syntax,
    resolved: &Resolved,
    lowered: &Lowered,
) {
    let declaration = |nonterminal: &Nonterminal| match nonterminal.origin {
        Origin::Rule(rule) => Some(resolved.rule(rule).declaration),
        _ => None,
    };
    let has_condition = |rule: &Rule| rule.alternatives.iter().any(|it| it.condition.is_some());
    let mut is_excused: Vec<bool> = syntax.rules.iter().map(has_condition).collect();
    for (nonterminal, _) in lowered.nonterminals.iter().zip(&*is_productive).filter(|it| *it.1) {
        declaration(nonterminal).into_iter().for_each(|it| is_excused[it] = true);
    }
    for (nonterminal, is_productive) in lowered.nonterminals.iter().zip(is_productive) {
        *is_productive |= declaration(nonterminal).is_none_or(|it| is_excused[it]);
    }
}

fn unproductive(place: Place, name: &str, others: &str) -> Diagnostic {
    Diagnostic::error(place, format!("rule `{name}` is unproductive: it matches no text"))
        .note(format!("each of its alternatives needs `{name}`{others} again, so it never ends"))
        .help("add an alternative that stops the recursion")
}
