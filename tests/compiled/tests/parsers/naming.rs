//! The names and labels that the build script gives some grammars of the corpus, and the tests expect.

use tablature_automata::grammar::Symbol;
use tablature_tests::bnf::Bnf;

use crate::corpus::Sample;

/// Every other random grammar, and the layered one.
pub fn with_trees(samples: &[Sample]) -> impl Iterator<Item = &Bnf> {
    samples.iter().filter(|it| it.passes_values_on).step_by(2).map(|it| &it.bnf)
}

/// The alternatives of one rule and length share it.
pub fn node(rule: usize, length: usize) -> Option<String> {
    (rule == 0 || !(rule + length).is_multiple_of(3)).then(|| format!("R{rule}L{length}"))
}

/// For a token or a rule, at a place in a named alternative. The first and the fourth share one.
pub fn label(bnf: &Bnf, place: usize, rule: Option<usize>) -> Option<String> {
    let gives_a_child = |rule: usize| {
        bnf.grammar.productions.iter().filter(|it| it.lhs.index() == rule).any(|it| {
            node(rule, it.rhs.len()).is_some()
                || it.rhs.iter().any(|symbol| matches!(symbol, Symbol::Terminal(_)))
        })
    };
    (place != 2 && rule.is_none_or(gives_a_child)).then(|| format!("v{}", place % 3))
}
