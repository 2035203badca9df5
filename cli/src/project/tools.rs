//! Runs Cargo and rustc as the call and the environment ask.

use std::cell::{OnceCell, RefCell};
use std::env;
use std::path::Path;
use std::process::Command;

use crate::args::Build;
use crate::console::message::Message;

#[derive(Default)]
pub struct Tools {
    pub build: Build,
    /// For the questions that got no answer.
    pub warnings: RefCell<Vec<Message>>,
    options: OnceCell<String>,
}

impl Tools {
    /// An unknown target is a wrong call, whether or not the code tests any option.
    pub fn new(build: &Build) -> Result<Self, Message> {
        let mut tools = Self { build: build.clone(), ..Self::default() };
        if let Some(target) = &build.target {
            let refusal = Message::error(format!("rustc cannot describe the target `{target}`"));
            tools.options = tools.print("cfg").map_err(|it| refusal.quoting(&it))?.into();
        }
        Ok(tools)
    }

    pub fn cargo(&self, subcommand: &str, manifest: &Path) -> Command {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo.args([subcommand, "--quiet", "--color=never", "--manifest-path"]).arg(manifest);
        let Build { offline, locked, frozen, .. } = self.build;
        let flags = [(offline, "--offline"), (locked, "--locked"), (frozen, "--frozen")];
        cargo.args(flags.iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| flag));
        cargo
    }

    /// `None` for this machine.
    pub fn target(&self) -> Option<String> {
        self.build.target.clone().or_else(|| env::var("CARGO_BUILD_TARGET").ok())
    }

    /// The name of the target, also if that is this machine.
    pub fn platform(&self) -> Result<String, String> {
        self.target().map_or_else(|| Ok(self.print("host-tuple")?.trim().to_owned()), Ok)
    }

    /// Whether rustc sets an option, such as `unix` or `panic="unwind"`.
    pub fn sets(&self, option: &str) -> bool {
        let options = self.options.get_or_init(|| {
            self.or_warn(self.print("cfg"), "rustc gives no `cfg` values, so only `--cfg` sets any")
        });
        options.lines().any(|line| line == option)
    }

    fn print(&self, what: &str) -> Result<String, String> {
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
        rustc.args(["--print", what]).args(self.target().map(|it| format!("--target={it}")));
        answer(rustc.args(self.build.release.then_some("-Copt-level=3")).args(rustflags()))
    }

    pub fn or_warn<T: Default>(&self, answer: Result<T, String>, title: &str) -> T {
        answer.unwrap_or_else(|complaint| {
            self.warnings.borrow_mut().push(Message::warning(title).quoting(&complaint));
            T::default()
        })
    }
}

/// From the first of the variables that Cargo would read.
fn rustflags() -> Vec<String> {
    let variables =
        [("CARGO_ENCODED_RUSTFLAGS", '\x1f'), ("RUSTFLAGS", ' '), ("CARGO_BUILD_RUSTFLAGS", ' ')];
    let flags = variables.into_iter().find_map(|(name, separator)| {
        let flags = env::var(name).ok()?;
        let flags = flags.split(separator).map(str::trim).filter(|flag| !flag.is_empty());
        Some(flags.map(str::to_owned).collect())
    });
    flags.unwrap_or_default()
}

/// What a program prints, or its complaint.
pub fn answer(command: &mut Command) -> Result<String, String> {
    let output = command
        .output()
        .map_err(|error| format!("cannot run `{}`: {error}", command.get_program().display()))?;
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
}
