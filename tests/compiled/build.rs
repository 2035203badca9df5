//! Writes a `grammar!` for each grammar of the corpus, over one lexer with all their tokens.

#[path = "tests/parsers/corpus.rs"]
mod corpus;

use std::collections::BTreeSet;
use std::path::Path;

use tablature_automata::grammar::{Associativity, LevelId, Production, Symbol};
use tablature_tests::bnf::Bnf;

fn main() {
    let samples = corpus::all();
    let tokens: BTreeSet<&String> =
        samples.iter().flat_map(|sample| &sample.bnf.terminals[1..]).collect();
    let variants: String = tokens
        .iter()
        .enumerate()
        .map(|(index, token)| format!("#[token({token:?})] T{index},\n"))
        .collect();
    let mut code = format!(
        "#[tablature::lexer] #[skip(\" \")] #[derive(Clone, Copy)] pub enum Token {{\n{variants}}}\n"
    );
    for (index, sample) in samples.iter().enumerate() {
        code += &grammar(&format!("P{index}"), &sample.bnf, sample.passes_values_on);
    }
    let parsers: String = (0..samples.len()).map(|index| format!("compiled!(P{index}),")).collect();
    code += &format!("pub fn all_parsers() -> Vec<Compiled> {{ vec![{parsers}] }}\n");
    std::fs::write(Path::new(&std::env::var_os("OUT_DIR").unwrap()).join("parsers.rs"), code)
        .unwrap();
    println!("cargo::rerun-if-changed=tests/parsers/corpus.rs");
}

fn grammar(name: &str, bnf: &Bnf, passes_values_on: bool) -> String {
    let levels: String = (0..bnf.grammar.levels.len())
        .map(|level| precedence_line(bnf, LevelId::new(level)))
        .collect();
    let mut code = format!(
        "tablature::grammar! {{ #[allow(clippy::all)] pub parser {name} for Token; precedence {{ {levels} }}\n"
    );
    for (rule, productions) in bnf.grammar.productions_by_lhs().iter().enumerate() {
        let alternatives = productions
            .iter()
            .map(|&id| alternative(bnf, bnf.grammar.production(id), passes_values_on));
        let visibility = if rule == 0 { "pub" } else { "" };
        code += &format!(
            "{visibility} rule r{rule} -> String {{\n{}}}\n",
            alternatives.collect::<String>()
        );
    }
    code + "}\n"
}

fn precedence_line(bnf: &Bnf, level: LevelId) -> String {
    let keyword = match bnf.grammar.levels[level.index()] {
        Associativity::Left => "left",
        Associativity::Right => "right",
        Associativity::Nonassoc => "nonassoc",
        Associativity::Unspecified => "level",
    };
    let tokens = bnf
        .terminals
        .iter()
        .zip(&bnf.grammar.terminal_levels)
        .filter(|(_, own)| **own == Some(level));
    let mut members: String = tokens.map(|(token, _)| format!(" {token:?}")).collect();
    if bnf.grammar.productions.iter().any(|production| production.level == Some(level)) {
        members += &format!(" L{}", level.index());
    }
    if members.is_empty() { members } else { format!("{keyword}{members};") }
}

fn alternative(bnf: &Bnf, production: &Production, passes_values_on: bool) -> String {
    let level = production.level.map_or("none".into(), |level| format!("L{}", level.index()));
    let mut code = format!("#[prec({level})] ");
    for preference in &production.preferences {
        let on = preference
            .on
            .map(|token| format!(", on = {:?}", bnf.terminals[token.index()]))
            .unwrap_or_default();
        code += &format!("#[prefer({}{on})] ", if preference.reduce { "reduce" } else { "shift" });
    }
    if let ([Symbol::Nonterminal(only)], true) = (&production.rhs[..], passes_values_on) {
        return format!("{code}r{},\n", only.index());
    }
    let mut children = String::new();
    for (index, &symbol) in production.rhs.iter().enumerate() {
        let (written, child) = match symbol {
            Symbol::Terminal(_) => {
                (format!("{:?}", bnf.name(symbol)), format!("{:?}", bnf.name(symbol)))
            }
            Symbol::Nonterminal(rule) => {
                (format!("v{index}:r{}", rule.index()), format!("&v{index}"))
            }
        };
        code += &format!("{written} ");
        children += &format!("{child},");
    }
    format!("{code}() => node({:?}, &[{children}]),\n", bnf.name(production.lhs.into()))
}
