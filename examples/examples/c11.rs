//! Parses preprocessed C11 files, and reports all their errors. `--fix` prints a file mended.

use std::process::ExitCode;

use tablature_examples::{c11, shell};

fn main() -> ExitCode {
    shell::check_or_fix("c11", |input| {
        // Strings and comments may be in any encoding. Elsewhere U+FFFD is a lexical error.
        let source = String::from_utf8_lossy(&input.bytes);
        let functions = c11::parse(&source).map_err(|errors| input.lossy_failure(&errors))?;
        Ok(format!("{}: valid (functions defined: {})\n", input.name, functions.len()))
    })
}
