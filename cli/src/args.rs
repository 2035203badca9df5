//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

/// See, try and import Tablature grammars without compiling them.
#[derive(Debug, Parser)]
#[command(name = "cargo-tablature", bin_name = "cargo tablature", version)]
#[command(after_help = "Exit status: 0 for fine, 1 for faults found, 2 for a wrong call.")]
pub struct Call {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Print a yacc or Bison grammar as a Rust file
    Import(Import),
}

#[derive(Debug, Args)]
pub struct Import {
    /// The grammar, or `-` for standard input
    #[arg(value_name = "FILE.y")]
    pub file: PathBuf,
}
