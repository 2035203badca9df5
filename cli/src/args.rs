//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum};

/// See, try and import Tablature grammars without compiling them.
#[derive(Debug, Parser)]
#[command(name = "cargo-tablature", bin_name = "cargo tablature", version)]
#[command(after_help = "Exit status: 0 for fine, 1 for faults found, 2 for a wrong call.")]
pub struct Call {
    #[command(subcommand)]
    pub command: Command,
    /// When to colour messages [default: CARGO_TERM_COLOR, or auto]
    #[arg(long, global = true, value_name = "WHEN", display_order = 90)]
    pub color: Option<ColorChoice>,
    /// Print no summary and no progress, only diagnostics and what was asked for
    #[arg(short, long, global = true, display_order = 90)]
    pub quiet: bool,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Show the macros' diagnostics, and the size and class of each parser
    Check(Check),
    /// Show the tokens of a text
    Lex(Lex),
    /// Show the tree of a text, or its errors and their repairs
    Parse(Parse),
    /// Write an HTML page of diagrams, states and conflicts, or a graph for Graphviz
    Report(Report),
    /// Show the code that the macros generate
    Expand(Expand),
    /// Print random sentences that together use every alternative
    Generate(Generate),
    /// Print a flex scanner, a yacc or Bison grammar, or both, as a Rust file
    Import(Import),
}

#[derive(Debug, Args)]
pub struct Check {
    #[command(flatten)]
    pub code: Code,
    /// Only this lexer
    #[arg(long, value_name = "NAME", conflicts_with = "parser")]
    pub lexer: Option<String>,
    /// Also say why each grammar is not LL(1), and in no narrower class
    #[arg(short, long)]
    pub verbose: bool,
    /// Print the figures and the diagnostics as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub struct Lex {
    #[command(flatten)]
    pub input: Input,
    /// The lexer, if there are several
    #[arg(long, value_name = "NAME", conflicts_with = "parser")]
    pub lexer: Option<String>,
}

#[derive(Debug, Args)]
pub struct Parse {
    #[command(flatten)]
    pub input: Input,
    /// The `pub rule` to start from [default: the first]
    #[arg(long, value_name = "NAME")]
    pub rule: Option<String>,
    /// Show the stack, the input and the action at each step
    #[arg(long, conflicts_with = "all")]
    pub trace: bool,
    /// Print the text with the advice applied, in place of its tree
    #[arg(long, conflicts_with_all = ["all", "trace"])]
    pub fix: bool,
    /// Give the tree of a `#[tree]` grammar as JSON, with kinds, labels and spans
    #[arg(long, conflicts_with_all = ["all", "trace", "fix"])]
    pub json: bool,
    /// Show every tree, by Earley's algorithm, with precedence and conflicts left aside
    #[arg(long)]
    pub all: bool,
    /// The most trees to show
    #[arg(long, value_name = "N", default_value_t = 10, requires = "all")]
    pub max_trees: usize,
}

#[derive(Debug, Args)]
pub struct Report {
    #[command(flatten)]
    pub code: Code,
    /// A lexer to report on alone
    #[arg(long, value_name = "NAME", conflicts_with = "parser")]
    pub lexer: Option<String>,
    /// The file to write, or `-` [default: standard output, or NAME.html if that is a terminal]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write this automaton for Graphviz, in place of the page
    #[arg(long, value_name = "AUTOMATON")]
    pub dot: Option<Graph>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Graph {
    Nfa,
    Dfa,
    Lr,
}

#[derive(Debug, Args)]
pub struct Expand {
    #[command(flatten)]
    pub code: Code,
    /// Only this lexer
    #[arg(long, value_name = "NAME", conflicts_with = "parser")]
    pub lexer: Option<String>,
}

#[derive(Debug, Args)]
pub struct Generate {
    #[command(flatten)]
    pub code: Code,
    /// The `pub rule` to start from [default: the first]
    #[arg(long, value_name = "NAME")]
    pub rule: Option<String>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Go on until there are at least this many sentences
    #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
    pub count: usize,
    /// Roughly the most tokens that a sentence has beyond those that it needs
    #[arg(long, value_name = "N", default_value_t = 12, value_parser = clap::value_parser!(u16).range(..=10_000))]
    pub size: u16,
    /// The text to write for a token; repeat it to give a choice
    #[arg(long, value_name = "TOKEN=TEXT")]
    pub sample: Vec<String>,
    /// Print the sentences as a JSON array
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub struct Import {
    /// A scanner (`.l`), a grammar (`.y`), or `-` for a grammar on standard input
    pub file: PathBuf,
    /// The grammar that goes with the scanner
    #[arg(value_name = "PARSER.y")]
    pub grammar: Option<PathBuf>,
}

/// Where the declarations are.
#[derive(Clone, Debug, Args)]
pub struct Code {
    /// A Rust file, or the directory of a package or workspace [default: what Cargo would build]
    pub path: Option<PathBuf>,
    /// The parser, if there are several
    #[arg(long, value_name = "NAME")]
    pub parser: Option<String>,
    #[command(flatten)]
    pub build: Build,
}

/// Cargo's own flags, which choose the packages and decide `#[cfg]`.
#[derive(Clone, Debug, Default, Args)]
pub struct Build {
    /// A package to read
    #[arg(short, long, value_name = "SPEC", help_heading = CARGO)]
    pub package: Vec<String>,
    /// Read every package of the workspace
    #[arg(long, help_heading = CARGO)]
    pub workspace: bool,
    /// A package of the workspace to leave out
    #[arg(long, value_name = "SPEC", requires = "workspace", help_heading = CARGO)]
    pub exclude: Vec<String>,
    /// The path of `Cargo.toml`
    #[arg(long, value_name = "PATH", help_heading = CARGO)]
    pub manifest_path: Option<PathBuf>,
    /// Features to turn on, separated by commas or spaces
    #[arg(short = 'F', long, help_heading = CARGO)]
    features: Vec<String>,
    /// Turn every feature on
    #[arg(long, help_heading = CARGO)]
    pub all_features: bool,
    /// Leave the `default` feature off
    #[arg(long, help_heading = CARGO)]
    pub no_default_features: bool,
    /// Decide #[cfg] for this target
    #[arg(long, value_name = "TRIPLE", help_heading = CARGO)]
    pub target: Option<String>,
    /// Decide #[cfg] without debug assertions
    #[arg(short, long, help_heading = CARGO)]
    pub release: bool,
    /// Set an option of #[cfg], such as `test`
    #[arg(long, value_name = "NAME[=VALUE]", help_heading = CARGO)]
    pub cfg: Vec<String>,
    /// Keep Cargo off the network
    #[arg(long, help_heading = CARGO)]
    pub offline: bool,
    /// Keep Cargo from changing `Cargo.lock`
    #[arg(long, help_heading = CARGO)]
    pub locked: bool,
    /// Both --offline and --locked
    #[arg(long, help_heading = CARGO)]
    pub frozen: bool,
}

const CARGO: &str = "Packages and cfg";

impl Build {
    pub fn features(&self) -> impl Iterator<Item = &str> {
        self.features.iter().flat_map(|list| list.split([',', ' '])).filter(|name| !name.is_empty())
    }
}

#[derive(Debug, Args)]
pub struct Input {
    #[command(flatten)]
    pub code: Code,
    /// The text to read; it may stand in place of PATH [default: standard input]
    pub file: Option<PathBuf>,
    /// The text to read, given in place
    #[arg(short, long, conflicts_with = "file", allow_hyphen_values = true)]
    pub text: Option<OsString>,
}
