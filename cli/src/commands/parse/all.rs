//! `--all`

use std::collections::HashMap;
use std::io::Write;

use tablature_automata::grammar::{ProductionId, Symbol};
use tablature_codegen::grammar::Model;
use tablature_codegen::grammar::lower::Origin;
use tablature_codegen::grammar::resolve::{Check, Gap};

use super::view::View;
use crate::console::message::Message;
use crate::console::text::counted;
use crate::console::{Console, Outcome};
use crate::describe::wording::Wording;
use crate::run::Fault;
use crate::run::earley::{self, Count, Failure};
use crate::run::tree::Token;

/// Shows up to `limit` trees, or gives the syntax error.
pub fn show(
    view: &View<'_>,
    entry: usize,
    tokens: &[Token],
    limit: usize,
    console: &mut Console,
) -> Outcome<Option<Fault>> {
    let model = view.wording.0;
    let grammar = &model.lowered.grammar;
    let forest = match earley::parse(grammar, grammar.starts[entry], tokens, &|token| {
        stand_ins(model, token)
    }) {
        Ok(forest) => forest,
        Err(Failure::Syntax { found, expected }) => {
            return Ok(Some(Fault::mismatch(
                view.wording,
                &found.unwrap_or(view.end_of_input()),
                &expected,
            )));
        }
        Err(Failure::TooLarge) => {
            let error = Message::error(format!(
                "finding every tree takes more than the limit of {} steps",
                earley::MAX_STEPS
            ));
            return Err(console.fail(&error.help("try a shorter text")));
        }
    };
    let count = forest.count();
    let (total, shown) = match count {
        Count::Infinite => ("infinitely many trees".to_owned(), limit),
        Count::Finite(u64::MAX) => (format!("at least {} trees", u64::MAX), limit),
        Count::Finite(count) => {
            (counted(count, "tree"), limit.min(count.try_into().unwrap_or(limit)))
        }
    };
    match count == Count::Finite(shown as u64) {
        true => writeln!(console.out, "{total}")?,
        false => writeln!(console.out, "{total}; showing {shown}, as --max-trees says")?,
    }
    let (mut trees, remarks) = (forest.trees(shown), twins(model));
    for number in 1..=shown {
        let tree = trees.next().ok_or_else(|| {
            let limit = earley::MAX_TREE_NODES;
            console.fail(&Message::error(format!(
                "tree {number} has more than the limit of {limit} nodes"
            )))
        })?;
        writeln!(console.out, "\ntree {number}")?;
        view.tree(&tree, is_shown, &remarks, &mut console.out)?;
    }
    Ok(None)
}

/// Flags and most `!`s are in the productions. The rest is decided by a parser's stack, or by the text.
pub fn warn_of_context(model: &Model, console: &mut Console) {
    let (rewrites, recipes) = (&model.resolved.rewrites, &model.lowered.recipes);
    let has_gap = |gap| recipes.iter().flat_map(|it| &it.checks).any(|it| it.1 == Check::Gap(gap));
    let features = [
        (!rewrites.relexes.is_empty(), "`relex`"),
        (!rewrites.insertions.is_empty(), "`insert`"),
        (has_gap(Gap::SameLine), "`same_line`"),
        (has_gap(Gap::Adjacent), "`adjacent`"),
        (
            recipes.iter().any(|it| !it.runs.is_empty()),
            "a `!` that depends on a gap or a `fallback`",
        ),
    ];
    let used: Vec<&str> = features.iter().filter(|it| it.0).map(|it| it.1).collect();
    if !used.is_empty() {
        let warning = Message::warning(format!("`--all` leaves aside {}", used.join(", ")));
        console.report(
            &warning.note("no token is lexed again or put in, and every gap is taken to fit"),
        );
    }
}

/// Two trees may differ in their lists alone, so only actions are left out.
fn is_shown(origin: &Origin) -> bool {
    !matches!(origin, Origin::MidRule { .. })
}

/// A remark for each production that a tree would show just as another, as in `"a"? "a"?`.
fn twins(model: &Model) -> HashMap<ProductionId, String> {
    let appears = |symbol: &&Symbol| match **symbol {
        Symbol::Terminal(_) => true,
        Symbol::Nonterminal(id) => is_shown(Wording(model).origin(id)),
    };
    let mut groups: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, production) in model.lowered.grammar.productions.iter().enumerate() {
        let shown: Vec<&Symbol> = production.rhs.iter().filter(appears).collect();
        groups.entry((production.lhs, shown)).or_default().push(index);
    }
    let mut remarks = HashMap::new();
    for group in groups.values().filter(|group| group.len() > 1) {
        for (at, &index) in group.iter().enumerate() {
            let host = model.lowered.recipes[index].host;
            let text = host.map(|id| format!(": {}", model.resolved.alternative_text(id)));
            let remark = format!("(way {} of {}{})", at + 1, group.len(), text.unwrap_or_default());
            remarks.insert(ProductionId::new(index), remark);
        }
    }
    remarks
}

/// What `fallback` or `split` lets a token be read as.
fn stand_ins(model: &Model, token: &Token) -> Vec<Vec<Token>> {
    let rewrites = &model.resolved.rewrites;
    let fallback = rewrites.fallbacks.get(&token.terminal);
    let mut readings: Vec<Vec<Token>> = fallback
        .map(|it| vec![Token { terminal: it.target, ..token.clone() }])
        .into_iter()
        .collect();
    let mut parts = vec![token.clone()];
    while let Some(split) = rewrites.splits.get(&parts[0].terminal) {
        let first = parts.remove(0);
        parts.splice(..0, first.split(&split.parts).into_iter().rev());
        readings.push(parts.clone());
    }
    readings
}
