//! What the programs share: arguments, files, output and the exit status.
//!
//! The status is 0 if all input was valid, 1 if not, and 2 for a wrong call.

mod failure;
mod fix;
mod input;

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;
use std::{env, fs};

pub use failure::Failure;
pub use fix::fixed;
pub use input::Input;

/// Runs `run` on each file that the arguments name, and prints what it gives.
pub fn for_each_file(usage: &str, run: impl Fn(&Input) -> Result<String, Failure>) -> ExitCode {
    if env::args_os().len() < 2 {
        return wrong_call(usage);
    }
    let mut status = ExitCode::SUCCESS;
    for path in env::args_os().skip(1) {
        if !show(Input::read(path.as_ref()).and_then(|input| run(&input))) {
            status = ExitCode::FAILURE;
        }
    }
    status
}

/// As [`for_each_file`], unless `--fix` comes with one file. Then the output is that file with the
/// advice of its errors taken, and the errors and the status are as without it.
pub fn check_or_fix(program: &str, run: impl Fn(&Input) -> Result<String, Failure>) -> ExitCode {
    let usage = format!("{program} FILE...\n       {program} --fix FILE");
    let (flags, paths): (Vec<_>, Vec<_>) = env::args_os().skip(1).partition(|it| it == "--fix");
    match (&flags[..], &paths[..]) {
        ([], _) => for_each_file(&usage, run),
        (_, [path]) => finish(Input::read(path.as_ref()).and_then(|input| {
            let outcome = run(&input);
            let fixed = outcome.as_ref().err().and_then(|failure| failure.fixed.as_ref());
            print(fixed.unwrap_or(&input.bytes))?;
            outcome.map(|_| String::new())
        })),
        _ => wrong_call(&usage),
    }
}

/// Runs `run` on the arguments, as one text.
pub fn for_argument(run: impl Fn(&Input) -> Result<String, Failure>) -> ExitCode {
    let words: Vec<_> = env::args_os().skip(1).map(OsString::into_encoded_bytes).collect();
    finish(run(&Input::new("<argument>", words.join(&b' '))))
}

/// Runs `run` on a program, which the argument either names or is.
pub fn for_program(usage: &str, run: impl Fn(&Input) -> Result<String, Failure>) -> ExitCode {
    let is_file = |path| fs::metadata(path).is_ok_and(|found| !found.is_dir());
    if env::args_os().skip(1).all(is_file) { for_each_file(usage, run) } else { for_argument(run) }
}

/// Shows the last outcome of a program, and gives its status.
pub fn finish(outcome: Result<String, Failure>) -> ExitCode {
    if show(outcome) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Prints output to stdout or errors to stderr, and tells whether all went well.
pub fn show(outcome: Result<String, Failure>) -> bool {
    let printed = outcome.and_then(print);
    printed.map_err(|failure| tell(format_args!("{failure}\n"))).is_ok()
}

/// Writes to stdout. It is no error if the reader has left early, as `head` does.
pub fn print(output: impl AsRef<[u8]>) -> Result<(), Failure> {
    match io::stdout().write_all(output.as_ref()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::plain(format_args!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to stderr. Unlike `eprint!`, it does not panic when nobody listens.
pub fn tell(text: impl Display) {
    let _ = io::stderr().write_all(text.to_string().as_bytes());
}

/// Shows how the program is called, and gives its status.
pub fn wrong_call(usage: &str) -> ExitCode {
    tell(format_args!("usage: {usage}\n"));
    ExitCode::from(2)
}
