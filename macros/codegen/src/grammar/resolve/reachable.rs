//! Finds the rules that no entry point leads to.

use super::scope::{Meaning, Scope};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::graph::{flood, roots};
use crate::grammar::syntax::{Syntax, word};

pub fn check(syntax: &Syntax, scope: &Scope<'_>, diagnostics: &mut Diagnostics) {
    let mut uses = vec![Vec::new(); syntax.rules.len()];
    for (rule, used) in syntax.rules.iter().zip(&mut uses) {
        for symbol in rule.alternatives.iter().flat_map(|alternative| alternative.symbols()) {
            symbol.for_each_name(&mut |name, _| {
                if let Some(Meaning::Rule(index)) = scope.meaning(name, rule) {
                    used.push(index);
                }
            });
        }
    }
    let mut reached = vec![false; syntax.rules.len()];
    for (index, rule) in syntax.rules.iter().enumerate() {
        if rule.is_entry() || rule.may_be_unused || syntax.switched_off.contains(&word(&rule.name))
        {
            flood(&uses, index, &mut reached);
        }
    }
    // Rules that only an unreachable rule uses are covered by its warning.
    for index in roots(&uses, &reached) {
        let name = &syntax.rules[index].name;
        let title = format!("rule `{}` is never used: no `pub rule` leads to it", word(name));
        diagnostics.push(Diagnostic::warning(name.span(), title).help(
            "use it in another rule, make it `pub`, remove it, or add `#[allow(dead_code)]`",
        ));
    }
}
