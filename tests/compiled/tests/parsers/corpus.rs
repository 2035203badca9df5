//! The grammars, which the build script and the tests both draw from the same seeds.

use tablature_automata::grammar::Symbol;
use tablature_automata::lr::{self, Method, Standing};
use tablature_tests::bnf::generate::{self, Declarations};
use tablature_tests::bnf::{Bnf, cases};
use tablature_tests::random::Random;

const RANDOM_GRAMMARS: usize = 30;

pub struct Sample {
    pub bnf: Bnf,
    /// Whether alternatives of one rule have no action, so that the tables may skip them.
    pub passes_values_on: bool,
}

/// The cases without conflicts, in order, then the others.
pub fn all() -> Vec<Sample> {
    let cases = cases::all().into_iter().filter(|case| !case.runs.is_empty());
    let mut samples: Vec<Sample> =
        cases.map(|case| Sample { bnf: case.bnf, passes_values_on: false }).collect();
    let mut random = Random::new(5);
    let kinds =
        [Declarations::None, Declarations::Precedence, Declarations::PrecedenceAndPreferences];
    let drawn = kinds
        .into_iter()
        .cycle()
        .map(|kind| generate::grammar(&mut random, kind))
        .filter(is_interesting);
    let others = drawn.take(RANDOM_GRAMMARS).chain([layered(), large()]);
    samples.extend(others.map(|bnf| Sample { bnf, passes_values_on: true }));
    samples
}

/// Grammars with conflicts, and how each production fares at a fork. Every third names winners.
pub fn forking() -> Vec<(Bnf, Vec<Standing>)> {
    let mut random = Random::new(9);
    let sample = |index: usize| {
        let bnf = generate::forking(&mut random);
        let all = [Standing::Plain, Standing::Wins, Standing::Loses];
        let choices = if index % 3 == 2 { &all[..] } else { &all[..1] };
        let standings = bnf.grammar.productions.iter().map(|_| *random.pick(choices)).collect();
        (bnf, standings)
    };
    (0..RANDOM_GRAMMARS).map(sample).collect()
}

fn is_interesting(bnf: &Bnf) -> bool {
    let productions = &bnf.grammar.productions;
    productions.len() >= 7
        && productions.iter().any(|production| production.rhs.is_empty())
        && productions
            .iter()
            .any(|production| matches!(production.rhs[..], [Symbol::Nonterminal(_)]))
        && lr::build(&bnf.grammar, Method::Ielr)
            .is_ok_and(|tables| tables.conflicts.is_empty() && tables.endless.is_none())
}

/// Long chains of passes, in several contexts, with empty reductions between pops.
fn layered() -> Bnf {
    Bnf::new(
        "s -> or | if or s tail
         tail -> ; | gap !
         gap ->
         or -> or a and | and
         and -> sum b and gap | sum
         sum -> sum + sign | sign
         sign -> - sign | call
         call -> call args | atom
         args -> [ ] | [ or ]
         atom -> n | { or }",
    )
}

/// Enough states for overlaid rows, and enough actions for several functions.
fn large() -> Bnf {
    let tokens = ["a", "b", "c", "d", "e", "f", "k", "n"];
    let words: Vec<String> = (0..512)
        .map(|word| {
            format!("{} {} {} end", tokens[word / 64], tokens[word / 8 % 8], tokens[word % 8])
        })
        .collect();
    Bnf::new(&format!("s -> s word | word\nword -> {}\nend -> ;", words.join(" | ")))
}
