//! Parses JSON files, and reports all their errors.

use std::process::ExitCode;

use tablature_examples::{json, shell};

fn main() -> ExitCode {
    shell::for_each_file("json FILE...", |input| {
        let value = json::parse(input.text()?).map_err(|errors| input.failure(&errors))?;
        Ok(format!("{}: valid (values: {})\n", input.name, value.count()))
    })
}
