use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

#[derive(Debug)]
pub struct Output {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Output {
    /// Standard output, of a run that must have gone well.
    #[track_caller]
    pub fn fine(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("not JSON: {self:?}"))
    }

    #[track_caller]
    pub fn says(self, status: i32, phrases: &[&str]) -> Self {
        assert_eq!(self.status, status, "{}", self.err);
        assert_holds(&self.err, phrases);
        self
    }
}

#[track_caller]
pub fn assert_holds(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no {phrase:?} in:\n{text}");
    }
}

/// Runs the command in `cli/tests/data`.
pub fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    run_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data"), arguments, input)
}

pub fn run_in(directory: &Path, arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    run_with(directory, &[], arguments, input)
}

pub fn run_with(
    directory: &Path,
    variables: &[(&str, &str)],
    arguments: &[&str],
    input: impl AsRef<[u8]>,
) -> Output {
    let mut child = Command::new(env!("CARGO_BIN_EXE_cargo-tablature"))
        .args(arguments)
        .env_remove("CARGO_TERM_COLOR")
        .env_remove("CARGO_TERM_QUIET")
        .envs(variables.iter().copied())
        .current_dir(directory)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The command may end without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Output {
        status: output.status.code().unwrap(),
        out: text(&output.stdout),
        err: text(&output.stderr),
    }
}

/// A directory of files that lasts as long as the value.
pub struct Scratch(pub PathBuf);

impl Scratch {
    pub fn new(files: &[(&str, &str)]) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name =
            format!("tablature-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let directory = std::env::temp_dir().join(name);
        std::fs::create_dir_all(&directory).unwrap();
        for (path, content) in files {
            let path = directory.join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, content).unwrap();
        }
        Self(directory)
    }

    pub fn run(&self, arguments: &[&str]) -> Output {
        run_in(&self.0, arguments, "")
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}

/// A lexer whose tokens are the letters `a` to `e`.
pub const LETTERS: &str = r#"#[lexer] #[skip(" +")] pub enum Token {
    #[token("a")] A, #[token("b")] B, #[token("c")] C, #[token("d")] D, #[token("e")] E }"#;

/// Runs a command on a grammar over [`LETTERS`], whose rules begin on line 4 of `g.rs`.
pub fn on_rules(command: &str, rules: &str, options: &[&str]) -> Output {
    on_code(
        command,
        &format!("{LETTERS}\ngrammar! {{ pub parser P for Token;\n{rules} }}"),
        options,
    )
}

pub fn on_code(command: &str, code: &str, options: &[&str]) -> Output {
    Scratch::new(&[("g.rs", code)]).run(&[&[command, "g.rs"], options].concat())
}
