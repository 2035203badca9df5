//! Sums a field over the JSON lines of standard input, however many there are.

use std::process::ExitCode;
use std::{env, io};

use tablature::{ErrorKind, ParseError};
use tablature_examples::json_lines::{self, JsonLines};
use tablature_examples::shell::{self, Failure};

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [field] = &arguments[..] else { return shell::wrong_call("json_lines FIELD < FILE") };
    let mut failure = Failure::default();
    let sum = json_lines::sum(&field.to_string_lossy(), io::stdin().lock(), |it| {
        failure.push(shown(&it))
    });
    match sum {
        Ok(Ok(sum)) if failure.shown.is_empty() => return shell::finish(Ok(format!("{sum}\n"))),
        // Any other has been handed over.
        Ok(Err(error)) if error.kind() == ErrorKind::TooDeep => failure.push(shown(&error)),
        Ok(_) => {}
        Err(error) => failure.push(format_args!("error: cannot read the input: {error}")),
    }
    shell::finish(Err(failure))
}

fn shown(error: &ParseError<JsonLines>) -> String {
    let place = error.position().map(|position| format!("\n --> <stdin>:{position}"));
    format!("error: {error}{}", place.unwrap_or_default())
}
