//! Writes each language for logos and LALRPOP, in every form that might suit them.
//!
//! Which input type and which tokens are fastest differs from row to row, so all are tried.

mod grammar;
mod lexer;

use std::fs;
use std::path::Path;

/// The directory that all is made from.
pub const LANGUAGES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../languages");

#[derive(Clone, Copy)]
struct Form {
    name: &'static str,
    /// The input is a `[u8]`, and the patterns know nothing of UTF-8.
    is_bytes: bool,
    /// Tokens have no payloads: their text is found from their spans.
    is_bare: bool,
}

const FORMS: [Form; 4] = [
    Form { name: "str_payloads", is_bytes: false, is_bare: false },
    Form { name: "str_bare", is_bytes: false, is_bare: true },
    Form { name: "bytes_payloads", is_bytes: true, is_bare: false },
    Form { name: "bytes_bare", is_bytes: true, is_bare: true },
];

/// Writes `LANGUAGE/FORM/tokens.rs` under `out`, and `GRAMMAR_BACKEND.lalrpop` beside it.
pub fn write_all(out: &Path) {
    for language in ["c", "json", "layered", "lua"] {
        let read = |file: &str| fs::read_to_string(format!("{LANGUAGES}/{language}/{file}"));
        for form in FORMS {
            let directory = out.join(language).join(form.name);
            fs::create_dir_all(&directory).unwrap();
            let write = |file: &str, text: &str| fs::write(directory.join(file), text).unwrap();
            write("tokens.rs", &lexer::in_form(&read("tokens.rs").unwrap(), form));
            for name in ["grammar", "tree"] {
                let Ok(text) = read(&format!("{name}.lalrpop")) else { continue };
                let tables = grammar::in_form(&text, form);
                write(&format!("{name}_tables.lalrpop"), &tables);
                let ascent = tables.replace("\ngrammar", "\n#[recursive_ascent]\ngrammar");
                write(&format!("{name}_ascent.lalrpop"), &ascent);
            }
        }
    }
}
