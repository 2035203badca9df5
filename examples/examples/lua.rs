//! Parses Lua 5.4 files, and reports all their errors. `--fix` prints a file mended.

use std::process::ExitCode;

use bumpalo::Bump;
use tablature_examples::{lua, shell};

fn main() -> ExitCode {
    shell::check_or_fix("lua", |input| {
        let arena = Bump::new();
        let chunk = lua::parse(&input.bytes, &arena).map_err(|errors| input.failure(&errors))?;
        Ok(format!("{}: valid (statements at the top level: {})\n", input.name, chunk.len()))
    })
}
