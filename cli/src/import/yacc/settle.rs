//! Counts the conflicts that yacc would settle, and orders the rules so that we settle them alike.

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use tablature_automata::grammar::{Grammar, NonterminalId, Production, Symbol, TerminalId};
use tablature_automata::lr::{self, Conflict, Method, Tables};

use super::model::{ERROR, Model};
use super::syntax::Piece;
use crate::console::message::Message;
use crate::console::text::Text;

pub struct Settled {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    /// The rules that have alternatives, in the order to write them.
    pub order: Vec<usize>,
}

/// The rule and the alternative that a production comes from.
type Origin = (usize, Range<usize>);

pub fn settle(
    text: &Rc<Text>,
    model: &Model,
    losses: &mut Vec<Message>,
) -> Result<Settled, Message> {
    let (grammar, origins) = lower(model);
    let method = if model.settings.splits_states { Method::Ielr } else { Method::Lalr };
    let tables = lr::build(&grammar, method).map_err(|limit| Message::error(limit.to_string()))?;
    losses.extend(level_of_end(text, model, &grammar, &origins, &tables));
    if model.settings.is_generalized {
        losses.extend(loop_in_forks(text, &grammar, &origins, &tables));
        // Every conflict forks, so none is left for the order to settle.
        return Ok(Settled { shift_reduce: 0, reduce_reduce: 0, order: order(model, &[]) });
    }
    if let Some(at) =
        tables.endless.as_ref().map(|endless| origins[endless.reductions[0].1.index()].1.clone())
    {
        let loss = Message::error("a parser that could reduce for ever cannot be carried over");
        losses.push(loss.at(text.at(at)).help("rewrite this rule, or `grammar!` will refuse it"));
    }

    let contests = contests(&tables.conflicts, &origins);
    let order = order(model, &contests);
    let position = |rule: usize| order.iter().position(|&other| other == rule);
    for (winner, loser) in contests.iter().filter(|(w, l)| position(w.0) > position(l.0)) {
        let loss = Message::error("the order of these alternatives cannot be carried over")
            .label(text.at(winner.1.clone()), "yacc lets this one win their conflict")
            .label(text.at(loser.1.clone()), "now this one wins");
        losses.push(loss.help("put #[prefer(reduce)] on the one that should win"));
    }
    let counts = tables.counts();
    Ok(Settled { shift_reduce: counts.shift_reduce, reduce_reduce: counts.reduce_reduce, order })
}

/// Ours has no level, so a conflict that Bison's would have a say in is settled without it.
fn level_of_end(
    text: &Rc<Text>,
    model: &Model,
    grammar: &Grammar,
    origins: &[Origin],
    tables: &Tables,
) -> Option<Message> {
    let end = model.tokens.iter().find(|token| token.is_end && token.level.is_some())?;
    let conflicts = tables.conflicts.iter().filter(|conflict| conflict.terminal == grammar.end);
    let mut reductions = conflicts.flat_map(|conflict| &conflict.reductions);
    let rival = reductions.find(|&&id| grammar.production(id).level.is_some())?;
    let loss = Message::error(format!("the precedence of `{}` cannot be carried over", end.name))
        .at(text.at(origins[rival.index()].1.clone()))
        .note("the end of input has no level in `grammar!`, so this alternative's conflict with it stays");
    Some(loss.help("rewrite the rule, or choose with #[prefer(shift)] or #[prefer(reduce)]"))
}

fn loop_in_forks(
    text: &Rc<Text>,
    grammar: &Grammar,
    origins: &[Origin],
    tables: &Tables,
) -> Option<Message> {
    let rule = tables.looping_rule().filter(|_| !tables.conflicts.is_empty())?;
    let production = grammar.productions.iter().position(|it| it.lhs == rule)?;
    let loss = Message::error("a cycle or a hidden left recursion cannot be carried over")
        .at(text.at(origins[production].1.clone()))
        .note("forks could reduce this rule for ever");
    Some(loss.help("rewrite it, or `grammar!` will refuse it"))
}

/// The productions stand in the order of the file, each mid-rule action's before its host.
fn lower(model: &Model) -> (Grammar, Vec<Origin>) {
    let (mut ids, mut alternatives) = (Vec::new(), Vec::new());
    let mut nonterminal_count = 0;
    for (index, rule) in model.rules.iter().enumerate() {
        ids.push(NonterminalId::new(nonterminal_count));
        nonterminal_count += usize::from(!rule.alternatives.is_empty());
        alternatives.extend(rule.alternatives.iter().map(|alternative| (index, alternative)));
    }
    alternatives.sort_by_key(|(_, alternative)| alternative.at.start);

    let (mut productions, mut origins) = (Vec::new(), Vec::new());
    for (rule, alternative) in alternatives {
        let mut add = |lhs, rhs, level| {
            productions.push(Production { lhs, rhs, level, preferences: Vec::new() });
            origins.push((rule, alternative.at.clone()));
        };
        let rhs = alternative.parts.iter().map(|part| match part.piece {
            Piece::Symbol(Symbol::Nonterminal(rule)) => Symbol::Nonterminal(ids[rule.index()]),
            Piece::Symbol(token) => token,
            Piece::Code(_) => {
                let marker = NonterminalId::new(nonterminal_count);
                nonterminal_count += 1;
                add(marker, Vec::new(), None);
                Symbol::Nonterminal(marker)
            }
        });
        let rhs = rhs.collect();
        add(ids[rule], rhs, model.level(alternative));
    }
    let grammar = Grammar {
        terminal_levels: model.tokens.iter().map(|token| token.level).chain([None]).collect(),
        end: TerminalId::new(model.tokens.len()),
        error: model
            .alternatives()
            .any(|it| it.tokens().any(|token| token == ERROR))
            .then_some(ERROR),
        nonterminal_count,
        productions,
        levels: model.levels.iter().map(|(associativity, _)| *associativity).collect(),
        starts: model.starts.iter().map(|start| ids[start.index()]).collect(),
    };
    (grammar, origins)
}

/// The winners and losers of conflicts that the order of the alternatives decides.
fn contests<'o>(conflicts: &[Conflict], origins: &'o [Origin]) -> Vec<(&'o Origin, &'o Origin)> {
    let mut pairs = BTreeSet::new();
    for conflict in conflicts.iter().filter(|conflict| !conflict.shift) {
        pairs.extend(conflict.reductions[1..].iter().map(|&loser| (conflict.reductions[0], loser)));
    }
    pairs
        .into_iter()
        .map(|(winner, loser)| (&origins[winner.index()], &origins[loser.index()]))
        .collect()
}

/// A yacc rule may stand in several places, and ours in one. So a rule waits for those that beat it.
fn order(model: &Model, contests: &[(&Origin, &Origin)]) -> Vec<usize> {
    let mut beaten_by = vec![BTreeSet::new(); model.rules.len()];
    for (winner, loser) in contests.iter().filter(|(winner, loser)| winner.0 != loser.0) {
        beaten_by[loser.0].insert(winner.0);
    }
    let rules = 0..model.rules.len();
    let mut waiting: BTreeSet<usize> =
        rules.filter(|&rule| !model.rules[rule].alternatives.is_empty()).collect();
    let mut order = Vec::new();
    while let Some(&first) = waiting.first() {
        let is_free =
            |rule: &usize| beaten_by[*rule].iter().all(|winner| !waiting.contains(winner));
        let next = waiting.iter().copied().find(is_free).unwrap_or(first);
        waiting.remove(&next);
        order.push(next);
    }
    order
}
