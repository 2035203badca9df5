//! A lexer's automata in the user's words.

use std::collections::BTreeMap;

use tablature_automata::lex::{Alphabet, Automaton, RuleId, StateId};
use tablature_codegen::lexer::Declaration;

/// The most ranges that a label lists.
const MOST_RANGES: usize = 12;

/// The states that the modes reach in the minimal DFA, numbered from the first start outward.
pub struct Dfa {
    pub states: Vec<State>,
    /// For each mode. Anchors can give it several.
    pub starts: Vec<Vec<usize>>,
}

pub struct State {
    /// The rules that may win here, if any.
    pub accepts: Option<String>,
    pub edges: Vec<(String, usize)>,
}

impl Dfa {
    pub fn new(declaration: &Declaration, automaton: &Automaton) -> Self {
        let dfa = automaton.minimal_dfa();
        let starts = &dfa.starts[..automaton.modes];
        let order = dfa.reachable(starts.iter().flatten().copied());
        let numbers: BTreeMap<StateId, usize> = order.iter().copied().zip(0..).collect();
        let state = |&id: &StateId| {
            let mut classes: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
            for (class, target) in dfa.row(id).iter().enumerate() {
                numbers
                    .get(target)
                    .into_iter()
                    .for_each(|&to| classes.entry(to).or_default().push(class));
            }
            let rules = dfa.matches[id.index()].iter().filter_map(|found| found.rule);
            let names: Vec<String> = rules.map(|rule| rule_name(declaration, rule)).collect();
            let edges =
                classes.into_iter().map(|(to, classes)| (label(&automaton.alphabet, &classes), to));
            State {
                accepts: (!names.is_empty()).then(|| names.join(" or ")),
                edges: edges.collect(),
            }
        };
        let distinct = |ids: &[StateId]| {
            let mut starts: Vec<usize> =
                ids.iter().filter_map(|id| numbers.get(id).copied()).collect();
            starts.sort_unstable();
            starts.dedup();
            starts
        };
        Self {
            states: order.iter().map(state).collect(),
            starts: starts.iter().map(|ids| distinct(ids)).collect(),
        }
    }
}

pub fn rule_name(declaration: &Declaration, rule: RuleId) -> String {
    let kind = declaration.rules[rule.index()].kind;
    kind.map_or("(skip)".to_owned(), |kind| declaration.variants[kind].name.to_string())
}

/// The symbols of some classes, as a pattern would list them.
pub fn label(alphabet: &Alphabet, classes: &[usize]) -> String {
    let mut sorted: Vec<(u32, u32)> =
        classes.iter().flat_map(|&class| &alphabet.classes[class]).copied().collect();
    sorted.sort_unstable();
    let mut ranges: Vec<(u32, u32)> = Vec::new();
    for (first, last) in sorted {
        match ranges.last_mut() {
            // No text holds a surrogate, so a gap of them parts nothing.
            Some(previous)
                if first <= previous.1 + 1 || (previous.1, first) == (0xd7ff, 0xe000) =>
            {
                previous.1 = last.max(previous.1)
            }
            _ => ranges.push((first, last)),
        }
    }
    let greatest = if alphabet.reads_bytes { 0xff } else { char::MAX.into() };
    let list = |ranges: &[(u32, u32)]| {
        let listed: String = ranges
            .iter()
            .take(MOST_RANGES)
            .map(|&range| shown(range, alphabet.reads_bytes))
            .collect();
        if ranges.len() > MOST_RANGES { listed + "…" } else { listed }
    };
    match ranges[..] {
        [(0, last)] if last == greatest => "any".to_owned(),
        [(first, last)] if first == last => list(&ranges),
        [(0, _), .., (_, last)] if last == greatest => {
            format!(
                "[^{}]",
                list(
                    &ranges
                        .windows(2)
                        .map(|pair| (pair[0].1 + 1, pair[1].0 - 1))
                        .collect::<Vec<_>>()
                )
            )
        }
        _ => format!("[{}]", list(&ranges)),
    }
}

fn shown((first, last): (u32, u32), is_byte: bool) -> String {
    let symbol = |symbol: u32| match char::from_u32(symbol) {
        Some(' ') => "␣".to_owned(),
        Some(quote @ ('"' | '\'')) => quote.to_string(),
        _ if is_byte => (symbol as u8).escape_ascii().to_string(),
        Some(character) => character.escape_debug().to_string(),
        None => format!("\\u{{{symbol:x}}}"),
    };
    match last - first {
        0 => symbol(first),
        1 => symbol(first) + &symbol(last),
        _ => format!("{}-{}", symbol(first), symbol(last)),
    }
}
