//! Runs a straight-line program, such as `a := 5+3; print(a, a-1)`.

use std::process::ExitCode;

use tablature::Report;
use tablature_examples::shell::{self, Failure};
use tablature_examples::straight_line::Program;

fn main() -> ExitCode {
    shell::for_program("straight_line PROGRAM | FILE", |input| {
        let program = Program::compile(input.text()?).map_err(|error| input.failure(&[error]))?;
        let mut output = String::new();
        let Err(fault) = program.run(&mut output) else { return Ok(output) };
        shell::print(&output)?;
        Err(Failure::of([Report::new(&input.name, &input.bytes, fault.span, &fault.message)]))
    })
}
