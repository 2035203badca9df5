//! Translates generic calls and arrow functions, such as `map<T>(xs, (x) => x < 1);`, to Rust's notation.

use std::process::ExitCode;

use tablature_examples::{arrows, shell};

fn main() -> ExitCode {
    shell::for_program("arrows PROGRAM | FILE", |input| {
        arrows::translate(input.text()?).map_err(|error| input.failure(&[error]))
    })
}
