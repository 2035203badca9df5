//! Parses MiniJava files, and reports syntax errors, or else undeclared and duplicate names.

use std::process::ExitCode;

use bumpalo::Bump;
use tablature::Report;
use tablature_examples::minijava;
use tablature_examples::shell::{self, Failure};

fn main() -> ExitCode {
    shell::for_each_file("minijava FILE...", |input| {
        let (source, arena) = (input.text()?, Bump::new());
        let classes = minijava::parse(source, &arena).map_err(|errors| input.failure(&errors))?;
        let errors = minijava::check_names(classes);
        if errors.is_empty() {
            return Ok(format!("{}: valid (classes: {})\n", input.name, classes.len()));
        }
        let reports = errors.iter().map(|e| Report::new(&input.name, source, e.span, &e.message));
        Err(Failure::of(reports))
    })
}
