//! Parses JSON files, and reports all their errors. `--fix` prints a file mended.

use std::process::ExitCode;

use tablature_examples::{json, shell};

fn main() -> ExitCode {
    shell::check_or_fix("json", |input| {
        let value = json::parse(input.text()?).map_err(|errors| input.failure(&errors))?;
        Ok(format!("{}: valid (values: {})\n", input.name, value.count()))
    })
}
