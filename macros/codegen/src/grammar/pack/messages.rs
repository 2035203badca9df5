//! What a parser's syntax errors are worded from.

use std::cmp::Reverse;

use tablature_automata::analysis::First;
use tablature_automata::bit_set::BitSet;
use tablature_automata::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use tablature_automata::ordered::sort_by_key;

use crate::diagnostic::printable;
use crate::grammar::Model;
use crate::grammar::lower::Origin;

/// The fields of the runtime's `Names`.
pub struct Messages {
    pub terminals: Vec<String>,
    pub closers: Vec<u8>,
    /// Each `#[name]`, with its rule's first tokens.
    pub rules: Vec<(String, Vec<u8>)>,
    /// The kind that a word has unless it is a keyword.
    pub word: Option<usize>,
    pub notes: Vec<String>,
    /// The nonterminal of each of those rules. An inline rule has none, and may start in any state.
    pub(super) nonterminals: Vec<Option<NonterminalId>>,
}

impl Messages {
    pub(super) fn new(model: &Model) -> Self {
        let displays = model.vocabulary.words.iter().map(|word| word.display.clone());
        let terminals: Vec<String> = displays.chain(["end of input".to_owned()]).collect();
        let as_bits = |set: &BitSet| bits(terminals.len(), |terminal| set.contains(terminal));
        let mut named = named_rules(model);
        sort_by_key(&mut named, |(.., first)| Reverse(first.len()));
        let by_lines = |note: &String| note.lines().map(printable).collect::<Vec<_>>().join("\n");
        Self {
            notes: model.lowered.notes.iter().map(by_lines).collect(),
            closers: as_bits(&closers(model)),
            rules: named.iter().map(|(name, _, first)| (printable(name), as_bits(first))).collect(),
            nonterminals: named.iter().map(|&(_, nonterminal, _)| nonterminal).collect(),
            terminals,
            word: model.vocabulary.words.iter().position(|word| {
                let is_name = |text: &String| {
                    text.starts_with(char::is_alphabetic) && text.chars().all(char::is_alphanumeric)
                };
                word.literals.is_empty() && word.sample.as_ref().is_some_and(is_name)
            }),
        }
    }
}

impl Model {
    /// What a trace says of a production: its rule, a tab and its symbols, or nothing if it is not the user's own.
    pub fn production_text(&self, id: ProductionId) -> String {
        let Self { resolved, lowered, .. } = self;
        let (production, recipe) = (lowered.grammar.production(id), &lowered.recipes[id.index()]);
        let origin = &lowered.nonterminals[production.lhs.index()].origin;
        let (name, symbols) = match (origin, recipe.host) {
            (&Origin::Rule(rule), Some(host)) => {
                (resolved.rule_term(rule).text.clone(), resolved.alternative_text(host))
            }
            (Origin::List(list), _) => {
                let item = &resolved.term(list.item).text;
                let (name, rest) = match list.separator.map(|term| &resolved.term(term).text) {
                    Some(between) => {
                        (format!("list1<{item}, {between}>"), format!("{between} {item}"))
                    }
                    None => (format!("{item}+"), item.clone()),
                };
                let is_first = production.rhs.first() != Some(&production.lhs.into());
                let symbols = if is_first { item.clone() } else { format!("{name} {rest}") };
                (name, symbols)
            }
            _ => return String::new(),
        };
        format!("{}\t{}", printable(&name), printable(&symbols))
    }
}

pub(super) fn bits(count: usize, has: impl Fn(usize) -> bool) -> Vec<u8> {
    let mut bytes = vec![0; count.div_ceil(8)];
    (0..count).filter(|&index| has(index)).for_each(|index| bytes[index / 8] |= 1 << (index % 8));
    bytes
}

/// The terminals that end or separate something. A postfix operator only extends it.
fn closers(model: &Model) -> BitSet {
    let grammar = &model.lowered.grammar;
    let mut closers = BitSet::new(grammar.terminal_count());
    closers.insert(grammar.end.index());
    let is_punctuation = |terminal: TerminalId| {
        let word = model.vocabulary.words.get(terminal.index());
        word.is_some_and(|it| it.literals.iter().any(|it| matches!(it[..], [b',' | b';'])))
    };
    for production in &grammar.productions {
        let is_list =
            matches!(model.lowered.nonterminals[production.lhs.index()].origin, Origin::List(_));
        let closer = match production.rhs[..] {
            [_, Symbol::Terminal(separator), _] if is_list => separator,
            // A list that is written out differs from a layer of operators only in its punctuation.
            [first, Symbol::Terminal(separator), last]
                if [first, last].contains(&production.lhs.into()) && is_punctuation(separator) =>
            {
                separator
            }
            [operand, _] if operand == production.lhs.into() => continue,
            [_, .., Symbol::Terminal(last)] => last,
            _ => continue,
        };
        closers.insert(closer.index());
    }
    closers
}

fn named_rules(model: &Model) -> Vec<(&str, Option<NonterminalId>, BitSet)> {
    let Model { syntax, resolved, lowered, .. } = model;
    if syntax.rules.iter().all(|rule| rule.display.is_none()) {
        return Vec::new();
    }
    let first = First::new(&lowered.grammar);
    let name = |rule| resolved.rule_syntax(rule, syntax).display.as_deref();
    let mut named = Vec::new();
    for (index, nonterminal) in lowered.nonterminals.iter().enumerate() {
        if let Origin::Rule(rule) = nonterminal.origin {
            named
                .extend(name(rule).map(|name| {
                    (name, Some(NonterminalId::new(index)), first.sets[index].clone())
                }));
        }
    }
    for (rule, forms) in &lowered.inline_forms {
        let Some(name) = name(*rule) else { continue };
        let mut set = BitSet::new(lowered.grammar.terminal_count());
        for form in forms {
            first.add_to(&mut set, form);
        }
        named.push((name, None, set));
    }
    named
}
