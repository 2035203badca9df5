//! Openers and closers, as the grammar shows them.
//!
//! Two literals pair if they begin and end one alternative, or mirror each other within one. A literal
//! that also stands without its opener, as `;` and `>` may, closes nothing, unless it is a bracket.

use tablature_automata::grammar::{Grammar, Symbol, TerminalId};
use tablature_automata::lr::{ItemRule, StateId, Tables};
use tablature_automata::ordered::Set;

use crate::grammar::Model;

/// Through how many rules a closer is seen, as `end` is in `"while" expr body`.
const DEEPEST_CLOSER: usize = 4;

/// The runtime's `Bracket`, as a word. Those from `OPENS` up count the pairs.
const CLOSES: usize = 1;
const OPENS: usize = 2;

pub struct Pairs {
    pub pairs: Vec<(TerminalId, TerminalId)>,
    /// By production and symbol.
    brackets: Vec<Vec<usize>>,
}

impl Pairs {
    pub fn new(model: &Model) -> Self {
        let (grammar, endings) = (&model.lowered.grammar, endings(&model.lowered.grammar));
        let literal =
            |terminal: TerminalId| model.vocabulary.words.get(terminal.index())?.literals.first();
        // Each symbol as a literal. The last may be a rule that always ends in one.
        let spelt = |rhs: &[Symbol]| -> Vec<Option<TerminalId>> {
            let terminal = |(at, symbol): (usize, &Symbol)| match *symbol {
                Symbol::Terminal(terminal) => Some(terminal),
                Symbol::Nonterminal(rule) => {
                    endings[rule.index()].filter(|_| at > 0 && at + 1 == rhs.len())
                }
            };
            let is_literal = |terminal: &TerminalId| literal(*terminal).is_some();
            rhs.iter().enumerate().map(|symbol| terminal(symbol).filter(is_literal)).collect()
        };
        let rows: Vec<_> = grammar.productions.iter().map(|it| spelt(&it.rhs)).collect();

        let mut likely = Set::new();
        for (row, production) in rows.iter().zip(&grammar.productions) {
            let encloses =
                row.len() > 2 || matches!(production.rhs[..], [_, Symbol::Nonterminal(_)]);
            if let (true, [Some(first), .., Some(last)]) = (encloses, &row[..]) {
                likely.insert((*first, *last));
            }
            let mut awaited = Vec::new();
            for &terminal in row.iter().flatten() {
                let text = literal(terminal).map_or(&[][..], |text| text);
                match awaited.last() {
                    Some((opener, mirror)) if mirror == text => {
                        likely.insert((*opener, terminal));
                        awaited.pop();
                    }
                    _ => awaited.extend(mirrored(text).map(|mirror| (terminal, mirror))),
                }
            }
        }
        let mut is_lone = vec![false; grammar.terminal_count()];
        for (row, production) in rows.iter().zip(&grammar.productions) {
            let mut earlier = Vec::new();
            for (&terminal, symbol) in row.iter().zip(&production.rhs) {
                let (Some(terminal), Symbol::Terminal(_)) = (terminal, symbol) else { continue };
                if !earlier.contains(&terminal) {
                    earlier.push(terminal);
                }
                is_lone[terminal.index()] |=
                    !earlier.iter().any(|&it| likely.contains(&(it, terminal)));
            }
        }
        let is_kept = |&(opener, closer): &(TerminalId, TerminalId)| {
            let brackets = [opener, closer].map(|it| literal(it).map_or(&[][..], |text| text));
            !is_lone[closer.index()]
                || matches!(brackets, [b"(", b")"] | [b"[", b"]"] | [b"{", b"}"])
        };
        let pairs: Vec<_> = likely.into_iter().filter(is_kept).collect();
        Self { brackets: rows.iter().map(|row| matched(row, &pairs)).collect(), pairs }
    }

    /// What the symbol that leads to a packed state is, given the states that it stands for.
    pub fn bracket(&self, members: &[StateId], tables: &Tables) -> usize {
        let kernel = tables.items(members[0]).take_while(|item| item.is_kernel);
        let brackets = kernel.map(|item| match item.rule {
            ItemRule::Production(production) => self.brackets[production.index()][item.dot - 1],
            ItemRule::Start(_) => 0,
        });
        brackets.reduce(|one, other| if one == other { one } else { 0 }).unwrap_or(0)
    }
}

/// By nonterminal: the terminal in which it always ends.
fn endings(grammar: &Grammar) -> Vec<Option<TerminalId>> {
    let mut endings = vec![None; grammar.nonterminal_count];
    for _ in 0..DEEPEST_CLOSER {
        let mut found: Vec<Option<Option<TerminalId>>> = vec![None; endings.len()];
        for production in &grammar.productions {
            let last = production.rhs.last().and_then(|&last| match last {
                Symbol::Terminal(terminal) => Some(terminal),
                Symbol::Nonterminal(rule) => endings[rule.index()],
            });
            let agreed = found[production.lhs.index()].get_or_insert(last);
            agreed.take_if(|agreed| Some(*agreed) != last);
        }
        endings = found.into_iter().map(Option::flatten).collect();
    }
    endings
}

/// The closer that looks like `opener` in a mirror, if that has an opening bracket.
fn mirrored(opener: &[u8]) -> Option<Vec<u8>> {
    let turn = |byte: &u8| b"([{<".iter().position(|it| it == byte).map_or(*byte, |at| b")]}>"[at]);
    let mirror: Vec<u8> = opener.iter().rev().map(turn).collect();
    (!mirror.iter().rev().eq(opener)).then_some(mirror)
}

/// Gives each closer of a production the nearest opener that is still free.
fn matched(row: &[Option<TerminalId>], pairs: &[(TerminalId, TerminalId)]) -> Vec<usize> {
    let (mut brackets, mut free) = (vec![0; row.len()], Vec::<(usize, TerminalId)>::new());
    for (at, terminal) in row.iter().enumerate() {
        let Some(terminal) = *terminal else { continue };
        let pair =
            |&(_, opener): &(usize, TerminalId)| pairs.binary_search(&(opener, terminal)).ok();
        match free.iter().enumerate().rev().find_map(|(index, it)| Some((index, pair(it)?))) {
            Some((index, pair)) => {
                (brackets[free[index].0], brackets[at]) = (OPENS + pair, CLOSES);
                free.truncate(index);
            }
            None if pairs.iter().any(|pair| pair.0 == terminal) => free.push((at, terminal)),
            None => {}
        }
    }
    brackets
}
