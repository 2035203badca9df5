//! A LALRPOP grammar for one form of its lexer.

use crate::Form;

const PAYLOAD: &str = "(<&'s str>)";

pub fn in_form(grammar: &str, form: Form) -> String {
    let grammar = grammar.replace("use super::Token;", "use super::{Kind, Source, Token};");
    if form.is_bare {
        return bare(&grammar);
    }
    // Payloads hold all that the actions need, so the parser need not carry locations.
    grammar.replace("type Location = usize;", "").replace(PAYLOAD, "(<&'s Source>)")
}

/// Each token with a payload becomes an inlined rule of the same name, which works from its span.
fn bare(grammar: &str) -> String {
    let has_source = grammar.contains("(source: ");
    // A checksum needs only `len`, which a range has too.
    let (output, value) = if has_source {
        ("&'s Source", "&source[l..r]")
    } else {
        ("std::ops::Range<usize>", "l..r")
    };
    let mut grammar = grammar.replace("Token<'s>", "Kind");
    if !has_source {
        grammar = grammar.replace("grammar<'s>", "grammar");
    }
    for name in ["Name", "Number", "String"] {
        let terminal = format!("{name} => Token::{name}{PAYLOAD}");
        if grammar.contains(&terminal) {
            grammar = grammar.replace(&terminal, &format!("Bare{name} => Token::{name}"));
            grammar +=
                &format!("#[inline] {name}: {output} = <l:@L> Bare{name} <r:@R> => {value};\n");
        }
    }
    grammar.replace("Token::", "Kind::")
}
