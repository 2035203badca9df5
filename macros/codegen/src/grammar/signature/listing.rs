//! The grammar without its Rust, for the parser's page in rustdoc.

use tablature_automata::grammar::Associativity;

use crate::grammar::syntax::{Symbol, SymbolKind, Syntax, word};

/// A section with one block of text. Literals are quoted and escaped, so no line can end the block.
pub fn markdown(syntax: &Syntax) -> String {
    let mut text = String::from("\n# Grammar\n\n```text\n");
    if !syntax.levels.is_empty() {
        text += "precedence {\n";
        for level in &syntax.levels {
            text += match level.associativity {
                Associativity::Left => "    left",
                Associativity::Right => "    right",
                Associativity::Nonassoc => "    nonassoc",
                Associativity::Unspecified => "    level",
            };
            for member in &level.members {
                text += &format!(" {}", member.spelling);
            }
            text += ";\n";
        }
        text += "}\n";
    }
    for rule in &syntax.rules {
        text += if rule.is_entry() { "pub rule " } else { "rule " };
        text += &word(&rule.name);
        for (index, parameter) in rule.parameters.iter().enumerate() {
            text += if index == 0 { "<" } else { ", " };
            text += &word(parameter);
        }
        text += if rule.parameters.is_empty() { " {\n" } else { "> {\n" };
        for alternative in &rule.alternatives {
            text += "   ";
            if let Some(condition) = &alternative.condition {
                text += &format!(" #[when({condition})]");
            }
            if let Some(level) = &alternative.level {
                text += &format!(" #[prec({})]", level.spelling);
            }
            for symbol in alternative.symbols() {
                text += " ";
                write(symbol, &mut text);
            }
            text += if alternative.symbols().next().is_some() { ",\n" } else { " (),\n" };
        }
        text += "}\n";
    }
    text + "```"
}

fn write(symbol: &Symbol, text: &mut String) {
    match &symbol.kind {
        SymbolKind::Named(name, arguments) => {
            *text += &name.spelling.to_string();
            if !arguments.is_empty() {
                *text += "<";
                write_all(arguments, ", ", text);
                *text += ">";
            }
        }
        SymbolKind::Group(choices) => {
            for (index, choice) in choices.iter().enumerate() {
                *text += if index == 0 { "(" } else { " | " };
                write_all(choice, " ", text);
            }
            *text += ")";
        }
        SymbolKind::Not(inner) => {
            *text += "!";
            write(inner, text);
        }
        SymbolKind::Optional(inner) | SymbolKind::Star(inner) | SymbolKind::Plus(inner) => {
            write(inner, text);
            *text += match symbol.kind {
                SymbolKind::Optional(_) => "?",
                SymbolKind::Star(_) => "*",
                _ => "+",
            };
        }
    }
    for (index, (flag, is_set)) in symbol.flags.iter().enumerate() {
        *text += if index == 0 { "[" } else { ", " };
        *text += if *is_set { "+" } else { "-" };
        *text += &word(flag);
    }
    *text += if symbol.flags.is_empty() { "" } else { "]" };
}

fn write_all(symbols: &[Symbol], separator: &str, text: &mut String) {
    for (index, symbol) in symbols.iter().enumerate() {
        *text += if index == 0 { "" } else { separator };
        write(symbol, text);
    }
}
