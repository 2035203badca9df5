//! The programs, run as a user runs them.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

const SAMPLES: [(&str, &str); 9] = [
    ("arrows", "samples/sort.ts"),
    ("c11", "samples/scopes.c"),
    ("infer", "samples/compose.ml"),
    ("js", "samples/tasks.js"),
    ("json", "samples/planets.json"),
    ("lua", "samples/queue.lua"),
    ("minijava", "samples/Shapes.java"),
    ("python_tokens", "samples/fibonacci.py"),
    ("straight_line", "samples/appel.sl"),
];

const FIXERS: [&str; 4] = ["c11", "js", "json", "lua"];

/// `cargo test` builds the examples beside the directory of this test, unless it is told `--test`.
pub fn program(name: &str) -> Command {
    let path = env::current_exe().unwrap().parent().unwrap().with_file_name("examples").join(name);
    let path = path.with_extension(env::consts::EXE_EXTENSION);
    assert!(path.exists(), "first run `cargo build --examples`");
    Command::new(path)
}

/// The exit status, stdout and stderr.
fn run(name: &str, arguments: &[&str], stdin: &str) -> (i32, String, String) {
    let (reader, mut writer) = io::pipe().unwrap();
    writer.write_all(stdin.as_bytes()).unwrap();
    drop(writer);
    let output = program(name).args(arguments).stdin(reader).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn saved(name: &str, file: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-{file}"));
    fs::write(&path, bytes).unwrap();
    path
}

fn run_on_bytes(name: &str, file: &str, bytes: impl AsRef<[u8]>) -> (i32, String, String) {
    run(name, &[saved(name, file, bytes).to_str().unwrap()], "")
}

/// The exit status, stdout and the number of errors under `--fix`.
fn fix(name: &str, file: &str, bytes: &[u8]) -> (i32, Vec<u8>, usize) {
    let output = program(name).arg("--fix").arg(saved(name, file, bytes)).output().unwrap();
    let errors = error_count(str::from_utf8(&output.stderr).unwrap());
    (output.status.code().unwrap(), output.stdout, errors)
}

fn error_count(stderr: &str) -> usize {
    stderr.lines().filter(|line| line.starts_with("error")).count()
}

#[test]
fn samples_are_valid_however_they_are_saved() {
    for (name, path) in SAMPLES {
        let text = fs::read_to_string(path).unwrap();
        let windows = format!("\u{feff}{}", text.trim_end().replace('\n', "\r\n"));
        for (status, stdout, stderr) in
            [run(name, &[path], ""), run_on_bytes(name, "crlf", windows)]
        {
            assert_eq!((status, stderr.as_str()), (0, ""), "{name}");
            assert!(!stdout.is_empty(), "{name}");
        }
    }
}

#[test]
fn json_lines_sums_a_field_of_standard_input() {
    let orders = fs::read_to_string("samples/orders.jsonl").unwrap();
    for text in [orders.clone(), format!("\u{feff}{}", orders.trim_end().replace('\n', "\r\n"))] {
        assert_eq!(run("json_lines", &["total"], &text), (0, "1059.5\n".into(), "".into()));
    }
    assert_eq!(run("json_lines", &["total"], "").1, "0\n");
    let (status, stdout, stderr) = run("json_lines", &["a"], "{\"a\": 1\n{}\n[\"é\",]\n");
    assert_eq!((status, &*stdout, error_count(&stderr)), (1, "", 2), "{stderr}");
    assert!(stderr.contains("<stdin>:1:8") && stderr.contains("<stdin>:3:6"), "{stderr}");
    assert_eq!(run("json_lines", &[], "").0, 2);
}

#[test]
fn utf_16_is_named() {
    for (name, path) in SAMPLES {
        let text = fs::read_to_string(path).unwrap();
        for (mark, order) in [("\u{feff}", u16::to_le_bytes as fn(_) -> _), ("", u16::to_be_bytes)]
        {
            let bytes: Vec<u8> = format!("{mark}{text}").encode_utf16().flat_map(order).collect();
            let (status, _, stderr) = run_on_bytes(name, "wide", bytes);
            assert_eq!((status, error_count(&stderr)), (1, 1), "{name}");
            assert!(stderr.contains("UTF-16"), "{name}: {stderr}");
        }
    }
}

#[test]
fn bad_utf_8_is_pointed_at() {
    let (status, _, stderr) = run_on_bytes("json", "latin", b"[\n\"gr\xF6\xDFe\"]");
    assert_eq!(status, 1);
    assert!(
        stderr.starts_with("error: invalid UTF-8") && stderr.contains("json-latin:2:4"),
        "{stderr}"
    );
    assert_eq!(run_on_bytes("c11", "latin", b"char *s = \"gr\xF6\xDFe\";").0, 0);
}

#[test]
fn every_file_and_every_error_is_reported() {
    let files = ["samples/broken.json", "samples/missing.json", "samples/planets.json"];
    let (status, stdout, stderr) = run("json", &files, "");
    assert_eq!((status, error_count(&stderr)), (1, 4), "{stderr}");
    assert!(stderr.contains("error: cannot read samples/missing.json"), "{stderr}");
    assert_eq!(stdout, "samples/planets.json: valid (values: 23)\n");
}

#[test]
fn fix_prints_a_valid_text_unchanged() {
    for (name, path) in SAMPLES.into_iter().filter(|(name, _)| FIXERS.contains(name)) {
        let text = fs::read_to_string(path).unwrap();
        let windows = format!("\u{feff}{}", text.trim_end().replace('\n', "\r\n")).into_bytes();
        assert_eq!(fix(name, "fix-valid", &windows), (0, windows, 0), "{name}");
    }
}

#[test]
fn fix_applies_the_edits_and_keeps_every_other_byte() {
    let cases: [(_, &[u8], &[u8]); 3] = [
        ("json", b"{\r\n  \"a\": 1\r\n  \"b\": 2\r\n}", b"{\r\n  \"a\": 1,\r\n  \"b\": 2\r\n}"),
        ("lua", b"f('\xF6', 2,) -- \xDF\n", b"f('\xF6', 2) -- \xDF\n"),
        (
            "c11",
            b"char *s = \"gr\xF6\xDFe\";\nint x = 1\nint y; // \xE9\n",
            b"char *s = \"gr\xF6\xDFe\";\nint x = 1;\nint y; // \xE9\n",
        ),
    ];
    for (name, broken, mended) in cases {
        assert_eq!(fix(name, "fix-broken", broken), (1, mended.to_vec(), 1), "{name}");
    }
}

#[test]
fn fix_prints_what_it_cannot_mend() {
    let latin = b"[\"gr\xF6\xDFe\"]";
    assert_eq!(fix("json", "fix-latin", latin), (1, latin.to_vec(), 1));
    assert_eq!(fix("lua", "fix-unspelt", b"x = "), (1, b"x = ".to_vec(), 1));
}

#[test]
fn fix_takes_one_file() {
    for name in FIXERS {
        for arguments in [&["--fix"][..], &["--fix", "a", "b"]] {
            let (status, stdout, stderr) = run(name, arguments, "");
            assert_eq!((status, stdout.as_str()), (2, ""), "{name}");
            assert!(stderr.contains("--fix FILE"), "{stderr}");
        }
    }
}

#[test]
fn a_flood_of_errors_is_counted() {
    let (status, _, stderr) = run_on_bytes("python_tokens", "flood", "a $\n".repeat(1005));
    assert_eq!((status, error_count(&stderr)), (1, 1000));
    assert!(stderr.contains("note: 5 more errors"));
}

#[test]
fn python_tokens_refuses_an_open_bracket() {
    let (status, stdout, stderr) = run_on_bytes("python_tokens", "open", "f([],");
    assert!(stdout.starts_with("NAME 0 1\nOP 1 2\n"), "{stdout}");
    assert_eq!((status, error_count(&stderr)), (1, 1));
    assert!(stderr.contains("-open:1:2"), "{stderr}");
}

#[test]
fn js_knows_a_module_by_its_name() {
    for (file, status) in [("a.mjs", 0), ("a.module.js", 0), ("a.js", 1), ("module.js", 1)] {
        assert_eq!(run_on_bytes("js", file, "export {}").0, status, "{file}");
    }
}

#[test]
fn js_tree_prints_a_broken_file_too() {
    let (status, stdout, stderr) = run_on_bytes("js_tree", "open.js", "{");
    let tree = "(Script body: (Block \"{\" (MISSING \"}\")))\n";
    assert_eq!((status, stdout.as_str(), error_count(&stderr)), (1, tree, 1));
}

#[test]
fn no_argument_is_a_wrong_call() {
    for (name, _) in SAMPLES {
        let (status, _, stderr) = run(name, &[], "");
        assert_eq!(status, 2);
        assert!(stderr.starts_with(&format!("usage: {name} ")), "{stderr}");
    }
}

#[test]
fn a_closed_stdout_is_no_error() {
    let (_, closed) = io::pipe().unwrap();
    let mut command = program("python_tokens");
    let output =
        command.arg("samples/fibonacci.py").stdout(closed).stdin(Stdio::null()).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn arguments_may_be_the_program() {
    let fine = |stdout: &str| (0, stdout.to_owned(), String::new());
    assert_eq!(run("calc", &["2 * (3 + 4)"], ""), fine("14\n"));
    assert_eq!(run("calc", &["-1", "+", "3"], ""), fine("2\n"));
    assert_eq!(run("infer", &["fun x -> x + 1"], ""), fine("int -> int\n"));
    assert_eq!(run("straight_line", &["print(1, 2)"], ""), fine("1 2\n"));
    for name in ["calc", "infer", "straight_line"] {
        let (status, _, stderr) = run(name, &["1 +"], "");
        assert_eq!((status, error_count(&stderr)), (1, 1), "{stderr}");
    }
}

#[test]
fn the_repl_reads_on_while_a_line_is_incomplete() {
    let (status, stdout, stderr) = run("calc", &[], "x = 2 * (3 +\r\n\n4)\n\n1 1\nx + 1");
    assert_eq!((status, stdout.as_str(), error_count(&stderr)), (0, "14\n15\n", 1));

    let (status, stdout, stderr) = run("calc", &[], "1 +\n");
    assert_eq!((status, stdout.as_str(), error_count(&stderr)), (1, "", 1));
}
