//! Nullable, FIRST, FOLLOW, shortest texts, and the classes of grammars.

use tablature_automata::analysis::{self, First};
use tablature_automata::bit_set::BitSet;
use tablature_automata::grammar::{NonterminalId, Symbol, TerminalId};
use tablature_automata::lr::{self, Class};
use tablature_automata::shortest::Shortest;
use tablature_tests::bnf::{Bnf, cases};

fn sums() -> Bnf {
    Bnf::new("e -> t more \n more -> + t more | \n t -> sign n | ( e ) \n sign -> - |")
}

fn texts(bnf: &Bnf, sets: &[BitSet]) -> Vec<String> {
    sets.iter().map(|set| bnf.text(&set.iter().map(TerminalId::new).collect::<Vec<_>>())).collect()
}

#[test]
fn textbook_sets() {
    let bnf = sums();
    let first = First::new(&bnf.grammar);
    assert_eq!(first.nullable.iter().collect::<Vec<_>>(), [1, 3]);
    assert_eq!(texts(&bnf, &first.sets), ["n ( -", "+", "n ( -", "-"]);
    let follow = analysis::follow(&bnf.grammar, &first);
    assert_eq!(texts(&bnf, &follow), ["$end )", "$end )", "$end + )", "n"]);
}

#[test]
fn shortest_texts_avoid_error() {
    let bnf = Bnf::new("s -> error | ( s ) | a t \n t -> b b b | c c");
    let start = [Symbol::Nonterminal(NonterminalId::new(0))];
    let shortest = Shortest::new(&bnf.grammar);
    assert_eq!(shortest.sentence(&start, 100), Some(bnf.tokens("a c c")));
    assert_eq!(shortest.sentence(&start, 3), None);
}

#[test]
fn each_class_is_told_from_the_next() {
    let expected = [
        ("lr0-nested-lists", Some(Class::Lr0), None),
        ("slr-not-lr0", Some(Class::Slr1), Some((Class::Lr0, "*"))),
        ("lalr-not-slr", Some(Class::Lalr1), Some((Class::Slr1, "="))),
        ("lr1-not-lalr", Some(Class::Lr1), Some((Class::Lalr1, "u"))),
        ("dangling-else-by-level", None, Some((Class::Lr1, "else"))),
    ];
    let cases = cases::all();
    for (id, class, miss) in expected {
        let bnf = &cases.iter().find(|case| case.id == id).unwrap().bnf;
        let found = lr::classify(&bnf.grammar).unwrap();
        let found_miss =
            found.miss.map(|(class, at)| (class, bnf.name(Symbol::Terminal(at.terminal))));
        assert_eq!((found.class, found_miss), (class, miss), "{id}");
    }
}
