//! What `check` and the report say of a parser as a whole.

use std::collections::VecDeque;

use tablature_automata::grammar::Symbol;
use tablature_automata::lr::{self, Automaton, Class, Conflict, Counts, StateId};
use tablature_codegen::grammar::Model;
use tablature_codegen::grammar::syntax::{Name, Syntax, word};

use super::ll1::{Clash, TopDown};
use super::wording::Wording;
use crate::session::Built;

pub struct Summary {
    pub rules: usize,
    pub alternatives: usize,
    /// Each `flags`, `relex` and `insert`: its keyword, and what follows that.
    pub context: Vec<(&'static str, String)>,
    pub counts: Counts,
    /// Whether `#[expect_conflicts]` has those counts.
    pub are_expected: bool,
    /// The conflicts that are forks, by state and token. `counts` leaves them out.
    pub forks: usize,
    /// Whether the tables needed more states than LALR(1) gives.
    is_split: bool,
    /// None are packed for a grammar with errors.
    pub table_bytes: Option<usize>,
    pub why_not_ll1: Option<String>,
    /// The narrowest class, with precedence and `#[prefer]` left aside.
    pub class: Option<&'static str>,
    /// Why the grammar is in no narrower class.
    pub why_not_narrower: Option<String>,
}

impl Summary {
    pub fn new(model: &Model, built: &Built) -> Self {
        let wording = Wording(model);
        let (class, why_not_narrower) = match lr::classify(&model.lowered.grammar) {
            Ok(found) => {
                let explain =
                    |(class, conflict)| why_not(wording, class, &conflict, &found.tables.automaton);
                (found.class.map(class_name), found.miss.map(explain))
            }
            Err(limit) => (None, Some(format!("not decided, as without its declarations {limit}"))),
        };
        Self {
            rules: model.syntax.rules.len(),
            alternatives: model.syntax.rules.iter().map(|rule| rule.alternatives.len()).sum(),
            context: context(&model.syntax),
            counts: built.tables.counts(),
            are_expected: model
                .syntax
                .header
                .expected_conflicts
                .is_some_and(|it| it.are(built.tables.counts())),
            forks: built.tables.conflicts.len() - built.tables.open_conflicts().count(),
            is_split: built.tables.is_split,
            table_bytes: built
                .program
                .as_ref()
                .map(|program| program.fastest().packed.byte_count()),
            why_not_ll1: TopDown::new(model)
                .clashes()
                .next()
                .map(|clash| describe(wording, &clash)),
            class,
            why_not_narrower,
        }
    }

    /// The conflicts in words.
    pub fn conflicts(&self) -> String {
        let Counts { shift_reduce, reduce_reduce, .. } = self.counts;
        if shift_reduce + reduce_reduce == 0 {
            return "none".to_owned();
        }
        let remark = if self.are_expected { ", as expected" } else { "" };
        format!("{shift_reduce} shift/reduce, {reduce_reduce} reduce/reduce{remark}")
    }

    /// The class in words.
    pub fn verdict(&self) -> &'static str {
        let has_conflicts = self.counts.shift_reduce + self.counts.reduce_reduce > 0;
        match self.class {
            Some(class) => class,
            None if has_conflicts && !self.are_expected => "not LR(1)",
            None if self.forks > 0 => "GLR",
            None if has_conflicts && self.is_split => "LR(1), with its expected conflicts settled",
            None if has_conflicts => "LALR(1), with its expected conflicts settled",
            None if self.is_split => "LR(1), with its precedence and preferences",
            None => "LALR(1), with its precedence and preferences",
        }
    }
}

fn context(syntax: &Syntax) -> Vec<(&'static str, String)> {
    let names = |names: &[Name], between| {
        names.iter().map(|name| name.spelling.to_string()).collect::<Vec<_>>().join(between)
    };
    let flag = |(name, is_on): &(_, bool)| word(name) + if *is_on { " = true" } else { "" };
    let flags: Vec<String> = syntax.flags.iter().map(flag).collect();
    let relexes = syntax.relexes.iter();
    let relexes =
        relexes.map(|it| ("relex", format!("{} => {}", names(&it.tokens, " "), word(&it.mode))));
    let inserts = syntax.inserts.iter();
    let inserts = inserts
        .map(|it| ("insert", format!("{} before {}", it.token.spelling, names(&it.before, " | "))));
    let flags = (!flags.is_empty()).then(|| ("flags", flags.join(", ")));
    flags.into_iter().chain(relexes).chain(inserts).collect()
}

fn class_name(class: Class) -> &'static str {
    match class {
        Class::Lr0 => "LR(0)",
        Class::Slr1 => "SLR(1)",
        Class::Lalr1 => "LALR(1)",
        Class::Lr1 => "LR(1)",
    }
}

fn describe(wording: Wording<'_>, clash: &Clash) -> String {
    let resolved = &wording.0.resolved;
    let (term, token) = (&resolved.term(clash.term).text, wording.display(clash.terminal));
    let begins_with_itself =
        |&id| resolved.alternative(id).elements.iter().find_map(|it| it.term) == Some(clash.term);
    if clash.alternatives.iter().flatten().any(begins_with_itself) {
        return format!("`{term}` is left-recursive");
    }
    match clash.alternatives.map(|rivals| rivals.map(|id| resolved.alternative_text(id))) {
        Some([one, other]) => format!("in `{term}`, {token} selects both `{one}` and `{other}`"),
        None => format!("in `{term}`, {token} does not tell which way to go"),
    }
}

fn why_not(
    wording: Wording<'_>,
    class: Class,
    conflict: &Conflict,
    automaton: &Automaton,
) -> String {
    let place = match way_to(conflict.state, automaton).as_slice() {
        [] => "at the start".to_owned(),
        symbols => format!("after `{}`", wording.symbols(symbols)),
    };
    let token = wording.display(conflict.terminal);
    let reductions =
        conflict.reductions.iter().map(|&id| format!("reduce `{}`", wording.production(id)));
    let shift = match conflict.terminal == wording.0.lowered.grammar.end {
        true => "accept".to_owned(),
        false => format!("shift {token}"),
    };
    let choices: Vec<String> =
        conflict.shift.then_some(shift).into_iter().chain(reductions).collect();
    let evidence = match class {
        Class::Lr0 => "with no lookahead".to_owned(),
        Class::Slr1 => format!("before {token}, going by FOLLOW sets"),
        Class::Lalr1 => format!("before {token}, once like states are merged"),
        Class::Lr1 => format!("before {token}"),
    };
    format!(
        "not {}: {place}, {evidence}, a parser could {}",
        class_name(class),
        choices.join(" or ")
    )
}

/// The fewest symbols that lead from a start to a state.
fn way_to(goal: StateId, automaton: &Automaton) -> Vec<Symbol> {
    let mut arrivals = vec![None; automaton.states.len()];
    let mut queue = VecDeque::from(automaton.starts.clone());
    while let Some(from) = queue.pop_front().filter(|&from| from != goal) {
        for (symbol, to) in moves(&automaton.states[from.index()]) {
            if arrivals[to.index()].is_none() {
                arrivals[to.index()] = Some((from, symbol));
                queue.push_back(to);
            }
        }
    }
    let back = std::iter::successors(arrivals[goal.index()], |(from, _)| arrivals[from.index()]);
    let mut symbols: Vec<Symbol> = back.map(|(_, symbol)| symbol).collect();
    symbols.reverse();
    symbols
}

/// A state's shifts and then its gotos.
pub fn moves(state: &lr::State) -> impl Iterator<Item = (Symbol, StateId)> {
    let shifts = state.shifts.iter().map(|&(on, to)| (Symbol::Terminal(on), to));
    shifts.chain(state.gotos.iter().map(|&(on, to)| (Symbol::Nonterminal(on), to)))
}
