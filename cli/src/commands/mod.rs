//! One module for each subcommand, and the `input` that two of them share.

mod check;
mod expand;
mod generate;
mod import;
mod input;
mod lex;
mod parse;
mod report;

use crate::args::Command;
use crate::console::{Console, Outcome};

pub fn run(command: &Command, console: &mut Console) -> Outcome {
    match command {
        Command::Check(call) => check::run(call, console),
        Command::Lex(call) => lex::run(call, console),
        Command::Parse(call) => parse::run(call, console),
        Command::Report(call) => report::run(call, console),
        Command::Expand(call) => expand::run(call, console),
        Command::Generate(call) => generate::run(call, console),
        Command::Import(call) => import::run(call, console),
    }
}
