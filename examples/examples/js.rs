//! Parses JavaScript files, and reports all their errors. `--fix` prints a file mended.
//!
//! A name that ends in `.mjs` or `.module.js` is that of a module.

use std::process::ExitCode;

use tablature::{Lines, Report};
use tablature_examples::js::{self, Goal};
use tablature_examples::shell::{self, Failure};

fn main() -> ExitCode {
    shell::check_or_fix("js", |input| {
        let source = input.text()?;
        let tree = js::parse(source, Goal::of_file(&input.name));
        if !tree.errors().is_empty() {
            return Err(input.failure(tree.errors()));
        }
        let errors = js::early_errors(&tree);
        if errors.is_empty() {
            let count = tree.root().children().count();
            return Ok(format!("{}: valid (statements at the top level: {count})\n", input.name));
        }
        let lines = Lines::new(source);
        let reports = errors.iter().map(|e| Report::new(&input.name, source, e.span, &e.message));
        Err(Failure::of(reports.map(|report| report.lines(&lines))))
    })
}
