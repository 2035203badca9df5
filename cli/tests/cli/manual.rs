//! The manual's console output is what its commands print. `SNAPSHOTS=overwrite` rewrites the pages.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tablature_tests::snapshot::assert_snapshot;

use crate::support::Scratch;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Both streams, in the order in which they are written.
fn output(command: &str, directory: &Path) -> String {
    let ours = Path::new(env!("CARGO_BIN_EXE_cargo-tablature")).parent().unwrap().to_owned();
    let others: Vec<PathBuf> = env::split_paths(&env::var_os("PATH").unwrap()).collect();
    // Cargo would prefer an installed copy of the command.
    let script = format!("exec 2>&1; {}", command.replace("cargo tablature", "cargo-tablature"));
    let output = Command::new("sh")
        .args(["-c", &script])
        .current_dir(directory)
        .env("PATH", env::join_paths([ours].into_iter().chain(others)).unwrap())
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("manual"))
        .env("CARGO_TERM_COLOR", "never")
        .env("CARGO_NET_OFFLINE", "true")
        .output();
    format!("{}\n", String::from_utf8(output.unwrap().stdout).unwrap().trim_end())
}

/// Runs each command that the page shows output for. `program` is given each Rust block.
fn holds(page: &Path, directory: &Path, program: impl Fn(&str)) {
    let text = fs::read_to_string(page).unwrap();
    let mut parts: Vec<String> = text.split("\n```").map(str::to_owned).collect();
    for block in parts.iter_mut().skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap_or_default();
        if language.starts_with("rust") {
            program(body);
        } else if language == "console" {
            let sessions = body.strip_prefix("$ ").unwrap().split("\n$ ").map(|session| {
                match session.split_once('\n') {
                    Some((command, _)) => format!("$ {command}\n{}", output(command, directory)),
                    None => format!("$ {session}\n"),
                }
            });
            *block = format!("console\n{}", sessions.collect::<String>().trim_end());
        }
    }
    let name = Path::new("../..").join(page.strip_prefix(root()).unwrap());
    assert_snapshot(name.to_str().unwrap(), &parts.join("\n```"));
}

#[test]
fn the_commands_that_run_in_the_checkout() {
    let pages = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for page in pages.chain([root().join("README.md")]) {
        if page.is_file() && !page.ends_with("tutorial.md") {
            holds(&page, root(), |_| {});
        }
    }
}

#[test]
fn the_tutorial() {
    let manifest = format!(
        "[package]\nname = 'tally'\nedition = '2024'\n[workspace]\n[dependencies]\n\
         tablature = {{ path = {:?}, features = ['tree'] }}\n",
        root().join("runtime")
    );
    let lock = fs::read_to_string(root().join("Cargo.lock")).unwrap();
    let tally =
        Scratch::new(&[("Cargo.toml", &manifest), ("Cargo.lock", &lock), ("src/main.rs", "")]);
    let write = |program: &str| fs::write(tally.0.join("src/main.rs"), program).unwrap();
    holds(&root().join("docs/tutorial.md"), &tally.0, write);
}
