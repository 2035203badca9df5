//! Writes a `grammar!` for each grammar of the corpus, over one lexer with all their tokens.

#[path = "tests/parsers/corpus.rs"]
mod corpus;
#[path = "tests/parsers/naming.rs"]
mod naming;
#[path = "../tests/context/sound.rs"]
#[allow(dead_code)]
mod sound;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use tablature_automata::grammar::{Associativity, LevelId, Production, Symbol};
use tablature_automata::lr::Standing;
use tablature_tests::bnf::Bnf;
use tablature_tests::contextual::LEXER;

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
        code += &grammar(&format!("P{index}"), &sample.bnf, sample.passes_values_on, None);
    }
    let mut forking = String::new();
    for (index, (bnf, standings)) in corpus::forking().iter().enumerate() {
        code += &grammar(&format!("F{index}"), bnf, true, Some(standings));
        forking += &format!("compiled!(F{index}),");
    }
    code += &format!("pub fn all_forking() -> Vec<Compiled> {{ vec![{forking}] }}\n");
    let parsers: String = (0..samples.len()).map(|index| format!("compiled!(P{index}),")).collect();
    code += &format!("pub fn all_parsers() -> Vec<Compiled> {{ vec![{parsers}] }}\n");
    let mut subjects = String::new();
    for (index, bnf) in naming::with_trees(&samples).enumerate() {
        code += &format!("mod t{index} {{ use super::*; {} }}\n", tree_grammar(bnf, &tokens));
        subjects += &format!("treed!(t{index}),");
    }
    code += &format!("pub fn all_trees() -> Vec<Treed> {{ vec![{subjects}] }}\n");
    std::fs::write(Path::new(&std::env::var_os("OUT_DIR").unwrap()).join("parsers.rs"), code)
        .unwrap();
    println!("cargo::rerun-if-changed=tests/parsers/corpus.rs");
    println!("cargo::rerun-if-changed=tests/parsers/naming.rs");
    std::fs::write(
        Path::new(&std::env::var_os("OUT_DIR").unwrap()).join("context.rs"),
        contextual(),
    )
    .unwrap();
    println!("cargo::rerun-if-changed=../tests/context/sound.rs");
}

/// Declares `all_parsers`, which gives each with the seed of its sample.
fn contextual() -> String {
    let (mut code, mut parsers) = (format!("#[tablature::lexer] {LEXER}\n"), String::new());
    for (seed, sample, ..) in sound::samples(1 << 32, &sound::lexer()).take(32) {
        code += &format!("tablature::grammar! {{ {} }}\n", sample.source(&format!("P{seed}")));
        parsers += &format!("({seed}, compiled!(P{seed})),");
    }
    code + &format!("fn all_parsers() -> Vec<(u64, Compiled)> {{ vec![{parsers}] }}\n")
}

/// Tokens go by their variants, so that no label passes over any.
fn tree_grammar(bnf: &Bnf, tokens: &BTreeSet<&String>) -> String {
    let mut code = format!(
        "tablature::grammar! {{ #[tree(Kind)] pub parser P for Token; precedence {{ {} }}\n",
        levels(bnf)
    );
    let mut methods = BTreeMap::<String, BTreeSet<String>>::new();
    for (rule, productions) in bnf.grammar.productions_by_lhs().iter().enumerate() {
        code += &format!("{} rule r{rule} {{\n", if rule == 0 { "pub" } else { "" });
        for production in productions.iter().map(|&id| bnf.grammar.production(id)) {
            let node = naming::node(rule, production.rhs.len());
            code += &attributes(bnf, production);
            code.extend(node.iter().map(|name| format!("{name} = ")));
            for (place, &symbol) in production.rhs.iter().enumerate() {
                let (written, rule) = match symbol {
                    Symbol::Terminal(_) => {
                        let variant = tokens.iter().position(|it| *it == bnf.name(symbol));
                        (format!("T{} ", variant.unwrap()), None)
                    }
                    Symbol::Nonterminal(it) => (format!("r{} ", it.index()), Some(it.index())),
                };
                if let Some((node, label)) = node.clone().zip(naming::label(bnf, place, rule)) {
                    code += &format!("{label}:");
                    methods.entry(node).or_default().insert(label);
                }
                code += &written;
            }
            code += if production.rhs.is_empty() { "(),\n" } else { ",\n" };
        }
        code += "}\n";
    }
    let methods = methods.iter().flat_map(|(node, all)| all.iter().map(move |it| (node, it)));
    let methods: String = methods.map(|(node, label)| format!("{node}.{label} ")).collect();
    format!("{code}}}\nmethods!({methods});")
}

fn levels(bnf: &Bnf) -> String {
    (0..bnf.grammar.levels.len()).map(|level| precedence_line(bnf, LevelId::new(level))).collect()
}

fn grammar(
    name: &str,
    bnf: &Bnf,
    passes_values_on: bool,
    standings: Option<&[Standing]>,
) -> String {
    let (levels, tables) = (levels(bnf), standings.map_or("", |_| "#[tables(glr)]"));
    let mut code = format!(
        "tablature::grammar! {{ #[allow(clippy::all)] {tables} pub parser {name} for Token; precedence {{ {levels} }}\n"
    );
    for (rule, productions) in bnf.grammar.productions_by_lhs().iter().enumerate() {
        let alternatives = productions.iter().map(|&id| {
            let fork = match standings.map(|all| all[id.index()]) {
                Some(Standing::Wins) => "#[fork(reduce)]",
                Some(Standing::Loses) => "#[fork(shift)]",
                Some(Standing::Plain) | None => "",
            };
            format!("{fork} {}", alternative(bnf, bnf.grammar.production(id), passes_values_on))
        });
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

fn attributes(bnf: &Bnf, production: &Production) -> String {
    let level = production.level.map_or("none".into(), |level| format!("L{}", level.index()));
    let mut code = format!("#[prec({level})] ");
    for preference in &production.preferences {
        let on = preference
            .on
            .map(|token| format!(", on = {:?}", bnf.terminals[token.index()]))
            .unwrap_or_default();
        code += &format!("#[prefer({}{on})] ", if preference.reduce { "reduce" } else { "shift" });
    }
    code
}

fn alternative(bnf: &Bnf, production: &Production, passes_values_on: bool) -> String {
    let mut code = attributes(bnf, production);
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
