//! Random grammars, and random inputs for them.

use tablature_automata::grammar::{NonterminalId, Symbol, TerminalId};
use tablature_automata::lr::{self, Method, Standing};
use tablature_automata::shortest::Shortest;

use super::Bnf;
use crate::random::Random;

/// What a random grammar may declare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Declarations {
    None,
    Precedence,
    PrecedenceAndPreferences,
}

const TOKENS: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

/// A small grammar with rules `r0`, `r1`, ..., which are all productive and reachable.
pub fn grammar(random: &mut Random, declarations: Declarations) -> Bnf {
    loop {
        let tokens = &TOKENS[..random.between(2, TOKENS.len())];
        let mut source = String::new();
        if declarations >= Declarations::Precedence {
            source += &levels(random, tokens);
        }
        let rule_count = random.between(1, 6);
        for rule in 0..rule_count {
            let mut alternatives = Vec::new();
            for _ in 0..random.between(1, 3) {
                let body = body(random, tokens, rule, rule_count);
                alternatives.push(body + &attributes(random, tokens, declarations));
            }
            source += &format!("r{rule} -> {}\n", alternatives.join(" | "));
        }
        let bnf = Bnf::new(&source);
        if is_reduced(&bnf) {
            return bnf;
        }
    }
}

/// One with some conflicts, and without the loops that forks cannot follow.
pub fn forking(random: &mut Random) -> Bnf {
    let can_fork = |bnf: &Bnf| {
        let mut tables = lr::build(&bnf.grammar, Method::Ielr).unwrap();
        tables.fork(|conflict| Some(vec![Standing::Plain; conflict.reductions.len()]));
        tables.conflicts.len() >= 2 && tables.looping_rule().is_none()
    };
    std::iter::repeat_with(|| grammar(random, Declarations::None)).find(can_fork).unwrap()
}

fn levels(random: &mut Random, tokens: &[&str]) -> String {
    let mut levels = vec![Vec::new(); 4];
    for &token in tokens {
        levels[random.below(4)].push(token);
    }
    let line = |level: &Vec<&str>| {
        let keyword = random.pick(&["left", "left", "right", "right", "nonassoc", "level"]);
        format!("%{keyword} {}\n", level.join(" "))
    };
    levels[1..].iter().filter(|level| !level.is_empty()).map(line).collect()
}

/// Later rules are short and use few tokens, so that they overlap and states have to be split.
fn body(random: &mut Random, tokens: &[&str], rule: usize, rule_count: usize) -> String {
    let is_leaf = rule > 0 && random.one_in(2);
    let length = if is_leaf { *random.pick(&[0, 1, 1, 1, 2]) } else { random.between(1, 4) };
    let symbol = |_| match random.below(8) {
        _ if is_leaf => random.pick(&tokens[..2]).to_string(),
        0 => format!("r{}", random.below(rule_count)),
        1..=3 => format!("r{}", random.between((rule + 1).min(rule_count - 1), rule_count - 1)),
        _ => random.pick(tokens).to_string(),
    };
    (0..length).map(symbol).collect::<Vec<_>>().join(" ")
}

fn attributes(random: &mut Random, tokens: &[&str], declarations: Declarations) -> String {
    let mut attributes = String::new();
    if declarations >= Declarations::Precedence && random.one_in(3) {
        attributes += &format!(" %prec {}", random.pick(tokens));
    }
    if declarations >= Declarations::PrecedenceAndPreferences && random.one_in(3) {
        attributes += *random.pick(&[" %shift", " %reduce"]);
        if random.one_in(3) {
            attributes += &format!(":{}", random.pick(tokens));
        }
    }
    attributes
}

fn is_reduced(bnf: &Bnf) -> bool {
    let grammar = &bnf.grammar;
    let mut reached = vec![Symbol::Nonterminal(grammar.starts[0])];
    for _ in 0..grammar.nonterminal_count {
        for production in &grammar.productions {
            if reached.contains(&Symbol::Nonterminal(production.lhs)) {
                reached.extend(&production.rhs);
            }
        }
    }
    let shortest = Shortest::new(grammar);
    (0..grammar.nonterminal_count)
        .map(NonterminalId::new)
        .all(|id| reached.contains(&Symbol::Nonterminal(id)) && shortest.production(id).is_some())
}

/// A text that the rules derive, whatever precedence makes of it.
pub fn sentence(random: &mut Random, bnf: &Bnf) -> Vec<TerminalId> {
    let (shortest, by_lhs) = (Shortest::new(&bnf.grammar), bnf.grammar.productions_by_lhs());
    let mut free_choices = random.between(1, 12);
    let mut pending = vec![Symbol::Nonterminal(bnf.grammar.starts[0])];
    let mut sentence = Vec::new();
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Terminal(terminal) => sentence.push(terminal),
            Symbol::Nonterminal(id) => {
                let production = match free_choices {
                    0 => shortest.production(id).unwrap(),
                    _ => *random.pick(&by_lhs[id.index()]),
                };
                free_choices = free_choices.saturating_sub(1);
                pending.extend(bnf.grammar.production(production).rhs.iter().rev());
            }
        }
    }
    sentence
}

/// A sentence, half of the time with a token dropped, added or replaced.
pub fn input(random: &mut Random, bnf: &Bnf) -> Vec<TerminalId> {
    let mut input = sentence(random, bnf);
    if random.one_in(2) && bnf.terminals.len() > 1 {
        let at = random.between(0, input.len());
        let dropped = random.below(2).min(input.len() - at);
        let added = TerminalId::new(random.between(1, bnf.terminals.len() - 1));
        input.splice(at..at + dropped, (dropped == 0 || random.one_in(2)).then_some(added));
    }
    input
}
