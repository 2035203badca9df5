//! `cargo tablature`: see, try and import a grammar without compiling it.
//!
//! This library exists for the binary and the fuzz targets. It has no stable interface.
//!
//! Each of `commands` asks a `session` for checked declarations, which `project` finds in the user's
//! files. It hands them to `describe`, `run`, `generate` or `report`, and writes to the `console`.
//! `import` alone starts from another tool's file.

#![forbid(unsafe_code)]

mod args;
mod commands;
mod console;
mod describe;
mod generate;
mod import;
mod project;
mod report;
mod run;
mod session;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

#[doc(hidden)]
pub use import::import;

/// syn recurses on the nesting of the Rust that it reads. Pages that stay untouched cost nothing.
const STACK_BYTES: usize = 256 << 20;

/// Runs a command line, the program's name first.
#[doc(hidden)]
pub fn run(mut arguments: Vec<OsString>) -> ExitCode {
    // Cargo passes the subcommand's own name along.
    if arguments.get(1).is_some_and(|argument| argument == "tablature") {
        arguments.remove(1);
    }
    // Before the call is read, as clap's own messages follow it too.
    let color = std::env::var("CARGO_TERM_COLOR").ok().and_then(|when| when.parse().ok());
    console::set_color(color);
    let call = args::Call::parse_from(arguments);
    console::set_color(call.color.or(color));
    let is_quiet = call.quiet || std::env::var("CARGO_TERM_QUIET").is_ok_and(|it| it == "true");
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let mut console = console::Console::new(is_quiet);
        let outcome = commands::run(&call.command, &mut console);
        console.finish(outcome)
    });
    match worker.expect("the system has room for a thread").join() {
        Ok(status) => status.into(),
        Err(panic) => std::panic::resume_unwind(panic),
    }
}
