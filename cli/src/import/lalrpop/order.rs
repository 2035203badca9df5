//! Warns where inline actions will run in another order.
//!
//! `grammar!` runs those of one alternative from left to right. LALRPOP starts with the rule that it
//! inlined last. Only actions that can fail, or that use a parameter, could tell.

use super::Log;
use super::instances::{Instances, Production};
use super::rust::uses;
use super::syntax::File;
use crate::console::message::Message;

pub fn compare(file: &File, instances: &Instances, log: &mut Log<'_>) {
    let all = &instances.all;
    let written = |it: &Production| it.origin.map(|(rule, at)| &file.rules[rule].alternatives[at]);
    let mut inline: Vec<_> = (0..all.len()).filter(|&id| all[id].is_inline).collect();
    inline.sort_by_key(|&id| all[id].rank);
    let mut has_effect = vec![false; all.len()];
    for id in inline {
        has_effect[id] = all[id].productions.iter().any(|production| {
            let action = written(production).and_then(|alternative| alternative.action.as_ref());
            production.symbols.iter().any(|&symbol| has_effect[symbol])
                || action.is_some_and(|action| {
                    action.is_fallible || file.parameters.iter().any(|it| uses(&action.code, &it.0))
                })
        });
    }
    let is_reordered = |production: &&Production| {
        let effects = production.symbols.iter().filter(|&&symbol| has_effect[symbol]);
        !effects.rev().map(|&symbol| all[symbol].rank).is_sorted()
    };
    let productions = all.iter().flat_map(|instance| &instance.productions).filter(is_reordered);
    let places = productions.filter_map(written).map(|it| it.at.clone()).collect();
    let warning = Message::warning("the inline actions here now run from left to right")
        .note("LALRPOP ran them in another order, and they can fail or use a parameter");
    log.add_for_all(places, warning);
}
