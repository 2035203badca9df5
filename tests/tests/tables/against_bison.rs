//! On random grammars, our counts are those of the installed Bison.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use tablature_automata::grammar::{Associativity, Symbol};
use tablature_automata::lr::{self, Counts, Method};
use tablature_tests::bnf::Bnf;
use tablature_tests::bnf::generate::{self, Declarations};
use tablature_tests::random::Random;
use tablature_tests::skip::is_installed;

fn yacc(bnf: &Bnf) -> String {
    let grammar = &bnf.grammar;
    let mut text = format!("%token NONE {}\n", bnf.terminals[1..].join(" "));
    for (level, associativity) in grammar.levels.iter().enumerate() {
        let keyword = match associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::Nonassoc => "nonassoc",
            Associativity::Unspecified => "precedence",
        };
        let members = bnf.terminals.iter().zip(&grammar.terminal_levels);
        let members = members.filter(|(_, own)| own.is_some_and(|own| own.index() == level));
        let members: Vec<_> = members.map(|(name, _)| name.as_str()).collect();
        writeln!(text, "%{keyword} L{level} {}", members.join(" ")).unwrap();
    }
    text += "%%\n";
    for production in &grammar.productions {
        let lhs = bnf.name(Symbol::Nonterminal(production.lhs));
        let rhs: Vec<_> = production.rhs.iter().map(|&symbol| bnf.name(symbol)).collect();
        let level = production.level.map_or("NONE".into(), |level| format!("L{}", level.index()));
        writeln!(text, "{lhs}: {} %prec {level};", rhs.join(" ")).unwrap();
    }
    text
}

fn bisons_counts(bnf: &Bnf, kind: &str) -> Counts {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(directory.join("random.y"), yacc(bnf)).unwrap();
    let arguments = ["-Wnone", "-v", &format!("-Dlr.type={kind}"), "random.y"];
    let bison =
        Command::new("bison").args(arguments).env("LC_ALL", "C").current_dir(directory).status();
    assert!(bison.unwrap().success(), "{}", yacc(bnf));
    let mut counts = Counts { states: 0, shift_reduce: 0, reduce_reduce: 0 };
    let report = std::fs::read_to_string(directory.join("random.output")).unwrap();
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<_> = line.split([' ', ',']).collect();
        counts.states += usize::from(words.len() == 2);
        for pair in words.windows(2) {
            match pair[1] {
                "shift/reduce" => counts.shift_reduce += pair[0].parse::<usize>().unwrap(),
                "reduce/reduce" => counts.reduce_reduce += pair[0].parse::<usize>().unwrap(),
                _ => {}
            }
        }
    }
    counts
}

#[test]
fn lalr_counts_are_equal_and_splitting_leaves_conflicts_in_the_same_grammars() {
    if !is_installed("bison", "--version") {
        return;
    }
    let mut random = Random::new(4);
    let has_conflicts = |counts: Counts| counts.shift_reduce + counts.reduce_reduce > 0;
    for _ in 0..200 {
        let declarations = *random.pick(&[Declarations::None, Declarations::Precedence]);
        let bnf = generate::grammar(&mut random, declarations);
        let [lalr, ielr] =
            [Method::Lalr, Method::Ielr].map(|it| lr::build(&bnf.grammar, it).unwrap());
        if !lalr.usage.levels.is_empty() || !lalr.conflicts.is_empty() {
            assert_eq!(lalr.counts(), bisons_counts(&bnf, "lalr"), "{}", bnf.source);
        }
        if ielr.is_split {
            let expected = bisons_counts(&bnf, "ielr");
            assert_eq!(has_conflicts(ielr.counts()), has_conflicts(expected), "{}", bnf.source);
        }
    }
}
