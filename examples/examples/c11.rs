//! Parses preprocessed C11 files, and reports all their errors.

use std::process::ExitCode;

use tablature_examples::c11;
use tablature_examples::shell::{self, Failure};

fn main() -> ExitCode {
    shell::for_each_file("c11 FILE...", |input| {
        // Strings and comments may be in any encoding. Elsewhere U+FFFD is a lexical error.
        let source = String::from_utf8_lossy(&input.bytes);
        let functions = c11::parse(&source).map_err(|errors| {
            Failure::of(errors.iter().map(|error| error.render(&input.name, &*source)))
        })?;
        Ok(format!("{}: valid (functions defined: {})\n", input.name, functions.len()))
    })
}
