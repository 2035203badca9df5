//! One module for each subcommand.

mod import;

use crate::args::Command;
use crate::console::{Console, Outcome};

pub fn run(command: &Command, console: &mut Console) -> Outcome {
    match command {
        Command::Import(call) => import::run(call, console),
    }
}
