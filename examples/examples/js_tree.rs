//! Prints the tree of each JavaScript file, on one line. A broken file has a tree too.

use std::process::ExitCode;

use tablature_examples::js::{self, Goal};
use tablature_examples::shell;

fn main() -> ExitCode {
    shell::for_each_file("js_tree FILE...", |input| {
        let tree = js::parse(input.text()?, Goal::of_file(&input.name));
        shell::print(format!("{tree}\n"))?;
        if tree.errors().is_empty() { Ok(String::new()) } else { Err(input.failure(tree.errors())) }
    })
}
