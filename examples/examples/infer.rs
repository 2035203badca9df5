//! Prints the type of a program in a tiny ML, such as `fun f x -> f (f x)`.

use std::process::ExitCode;

use tablature_examples::{infer, shell};

fn main() -> ExitCode {
    shell::for_program("infer PROGRAM | FILE", |input| {
        Ok(infer::infer(input.text()?).map_err(|error| input.failure(&[error]))? + "\n")
    })
}
