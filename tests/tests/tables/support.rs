//! Checks grammars without compiling them.

use std::collections::BTreeSet;

use tablature_automata::grammar::{LevelId, Preference, Symbol, TerminalId};
use tablature_automata::lr::Tables;
use tablature_codegen::diagnostic::{Diagnostic, Diagnostics, Severity};
use tablature_codegen::grammar::{Model, syntax};
use tablature_codegen::lexer::{self, Lexer};
use tablature_tests::bnf::Bnf;

pub struct Checked {
    pub lexer: Lexer,
    pub model: Model,
    pub tables: Tables,
    pub diagnostics: Vec<Diagnostic>,
}

/// Checks the body of a `grammar!`, whose header may be left out. Its lexer has each literal that
/// the grammar mentions, and `Name`, `Number` and the external `Indent`.
pub fn check(source: &str) -> Checked {
    let header = if source.contains("parser P") { "" } else { "parser P for Token;" };
    let tokens = format!("{header} {source}").parse().unwrap();
    let lexer = lexer_for(source);
    let mut found = Diagnostics::default();
    let syntax = syntax::read(tokens, &mut |_| false, &mut found);
    let model = syntax.and_then(|it| Model::new(it, lexer.vocabulary.clone(), &mut found));
    let Some(model) = model else { panic!("{source}\n{found:#?}") };
    let tables = model.tables(&mut found).unwrap();
    Checked { lexer, model, tables, diagnostics: found.iter().cloned().collect() }
}

fn lexer_for(grammar: &str) -> Lexer {
    let mut seen = BTreeSet::new();
    let literals = grammar.split('"').skip(1).step_by(2).filter(|&literal| seen.insert(literal));
    let variants: String = literals
        .enumerate()
        .map(|(index, text)| format!("#[token(\"{text}\")] T{index},"))
        .collect();
    let source = format!(
        r#"#[lexer] #[skip(" +")] enum Token {{
            {variants}
            #[regex("[a-z]+")] Name(String),
            #[regex("[0-9]+")] Number(u32),
            #[external] Indent,
        }}"#
    );
    lexer::analyse(&syn::parse_str(&source).unwrap()).0
}

impl Checked {
    /// The diagnostics, each with the line that it underlines.
    pub fn report(&self) -> String {
        let entry = |diagnostic: &Diagnostic| {
            let severity = if diagnostic.severity == Severity::Error { "error" } else { "warning" };
            format!("{severity} on line {}: {}\n", diagnostic.place.line(), diagnostic.message())
        };
        self.diagnostics.iter().map(entry).collect()
    }
}

/// The grammar in the syntax of `grammar!`, with a name for each level in use.
pub fn source_of(bnf: &Bnf) -> String {
    let grammar = &bnf.grammar;
    let spelling = |symbol: Symbol| match symbol {
        Symbol::Terminal(_) => format!("\"{}\"", bnf.name(symbol)),
        Symbol::Nonterminal(_) => bnf.name(symbol).into(),
    };
    let mut source = String::from("precedence {\n");
    for (index, associativity) in grammar.levels.iter().enumerate() {
        let level = Some(LevelId::new(index));
        let tokens = (0..bnf.terminals.len()).filter(|&at| grammar.terminal_levels[at] == level);
        let mut members: Vec<_> =
            tokens.map(|at| spelling(Symbol::Terminal(TerminalId::new(at)))).collect();
        members.extend(
            grammar.productions.iter().any(|it| it.level == level).then(|| format!("L{index}")),
        );
        let keyword = format!("{associativity:?}").to_lowercase().replace("unspecified", "level");
        if !members.is_empty() {
            source += &format!("{keyword} {};\n", members.join(" "));
        }
    }
    for (index, productions) in grammar.productions_by_lhs().into_iter().enumerate() {
        let visibility = if index == 0 { "pub" } else { "" };
        source += &format!("}} {visibility} rule {} {{\n", bnf.nonterminals[index]);
        for production in productions.into_iter().map(|id| grammar.production(id)) {
            match production.level {
                Some(level) => source += &format!("#[prec(L{})] ", level.index()),
                None if !grammar.levels.is_empty() => source += "#[prec(none)] ",
                None => {}
            }
            for Preference { reduce, on } in &production.preferences {
                let on = on.map(|on| format!(", on = {}", spelling(Symbol::Terminal(on))));
                let winner = if *reduce { "reduce" } else { "shift" };
                source += &format!("#[prefer({winner}{})] ", on.unwrap_or_default());
            }
            source.extend(production.rhs.iter().map(|&symbol| spelling(symbol) + " "));
            source += if production.rhs.is_empty() { "(),\n" } else { ",\n" };
        }
    }
    source + "}"
}
