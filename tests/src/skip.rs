//! A test that cannot run here passes, but says that it was skipped.

use std::fmt::Display;
use std::io::Write;
use std::process::Command;

/// Says that the running test skips, and why.
pub fn because(reason: impl Display) {
    let thread = std::thread::current();
    let line = format!("skipped {}: {reason}\n", thread.name().unwrap_or("a test"));
    // The harness captures `eprintln!`, and shows it only if the test fails.
    let _ = std::io::stderr().write_all(line.as_bytes());
}

/// Whether a program is installed. If not, says that the running test skips.
pub fn is_installed(program: &str, version_flag: &str) -> bool {
    let found = Command::new(program).arg(version_flag).output().is_ok();
    if !found {
        because(format_args!("`{program}` is not installed"));
    }
    found
}
