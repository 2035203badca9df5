//! Finding the declarations in files, packages and workspaces.

use crate::support::{LETTERS, Output, Scratch, on_code, run, run_in, run_with};

fn grammar(name: &str, lexer: &str) -> String {
    format!("grammar! {{ pub parser {name} for {lexer}; pub rule s {{ \"a\" }} }}\n")
}

fn manifest(name: &str, rest: &str) -> String {
    format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n{rest}")
}

#[track_caller]
fn parsers(output: Output) -> String {
    let all = output.says(0, &[]).json();
    let names =
        all["parsers"].as_array().unwrap().iter().map(|parser| parser["name"].as_str().unwrap());
    names.collect::<Vec<_>>().join(" ")
}

#[test]
fn paths_are_followed_as_rustc_follows_them() {
    let decoy = r#"#[lexer] enum Token { #[token("z")] Z }"#;
    let root = format!(
        "mod front; #[path = \"odd/place.rs\"] mod moved; include!(\"included.rs\");
        pub use front::lex::{{self as tokens, Token as Renamed}};
        mod private {{ {decoy} }} mod cycle {{ pub use super::*; }} pub use cycle::*;
        mod inline {{ mod deep; use crate::private::*; use super::tokens::*; {} }}
        fn main() {{ use front::lex::Token; if true {{ {} }} }}",
        grammar("Glob", "Token"),
        grammar("Local", "Token")
    );
    let package = Scratch::new(&[
        ("Cargo.toml", &manifest("one", "")),
        ("src/main.rs", &root),
        ("src/front.rs", "pub mod lex; mod parse;"),
        ("src/front/lex.rs", LETTERS),
        ("src/front/parse/mod.rs", &grammar("Super", "super::lex::Token")),
        ("src/odd/place.rs", &grammar("Moved", "crate::Renamed")),
        ("src/included.rs", &grammar("Included", "self::tokens::Token")),
        ("src/inline/deep.rs", &grammar("Deep", "super::super::Renamed")),
    ]);
    let all = "Super Moved Included Deep Glob Local";
    assert_eq!(parsers(package.run(&["check", "--json"])), all);
    assert_eq!(parsers(package.run(&["check", "--json", "Cargo.toml"])), all);
    assert_eq!(parsers(run_in(&package.0.join("src/odd"), &["check", "--json"], "")), all);
    assert_eq!(parsers(package.run(&["check", "--json", "src/front.rs"])), "Super");
    assert_eq!(parsers(package.run(&["check", "--json", "src/front"])), "Super");
    assert_eq!(parsers(package.run(&["check", "--json", "src/odd/place.rs"])), "Moved");
    assert!(!package.0.join("Cargo.lock").exists());
}

#[test]
fn lexers_are_found_in_other_crates() {
    let dependency = "[dependencies]\nwords = { package = \"my-words\", path = \"../words\", features = [\"on\"] }";
    let workspace = Scratch::new(&[
        ("Cargo.toml", "[workspace]\nmembers = [\"crates/*\"]\nresolver = \"3\""),
        (
            "crates/words/Cargo.toml",
            &manifest("my-words", "[features]\ndefault = [\"on\"]\non = []"),
        ),
        ("crates/words/src/lib.rs", &format!("#[cfg(feature = \"on\")] {LETTERS}")),
        ("crates/words/examples/own.rs", &grammar("Own", "my_words::Token")),
        ("crates/app/Cargo.toml", &manifest("app", dependency)),
        ("crates/app/src/main.rs", &grammar("App", "::words::Token")),
    ]);
    assert_eq!(parsers(workspace.run(&["check", "--json"])), "App Own");
    assert_eq!(parsers(workspace.run(&["check", "--json", "crates/app"])), "App");
    assert_eq!(workspace.run(&["lex", "crates/app", "--text", "b"]).fine(), "B  0..1  \"b\"\n");
}

#[test]
fn cfg_follows_the_features() {
    let code = format!(
        r#"#[lexer] enum Token {{ #[token("a")] A, #[cfg_attr(feature = "b", token("b"))] #[cfg(feature = "b")] B }}
        grammar! {{ parser Always for Token; pub rule s {{ A, #[cfg(feature = "b")] B }} }}
        #[cfg(all(feature = "b", not(feature = "c")))] {}
        grammar! {{ #[cfg(feature = "c")] parser C for Token; pub rule s {{ A }} }}
        #[cfg(test)] mod tests {{ {} }}"#,
        grammar("B", "Token"),
        grammar("Test", "super::Token")
    );
    let features = "[features]\ndefault = [\"a\"]\na = [\"b\"]\nb = []\nc = []";
    let package =
        Scratch::new(&[("Cargo.toml", &manifest("one", features)), ("src/lib.rs", &code)]);
    assert_eq!(parsers(package.run(&["check", "--json"])), "Always B");
    assert_eq!(parsers(package.run(&["check", "--json", "--no-default-features"])), "Always");
    assert_eq!(
        parsers(package.run(&["check", "--json", "-F", "c", "--cfg", "test"])),
        "Always C Test"
    );
    assert_eq!(parsers(package.run(&["check", "--json", "--all-features"])), "Always C");
    let spaced = package.run(&["check", "--json", "--no-default-features", "-F", "b c,a"]);
    assert_eq!(parsers(spaced), "Always C");
    package.run(&["check", "-F", "absent"]).says(2, &["cannot resolve the features", "absent"]);
}

#[test]
fn packages_and_features_are_those_of_cargo_build() {
    let uses = |name, features: &str| {
        manifest(name, &format!("[dependencies]\nlex.path = \"../lex\"\n[features]\n{features}"))
    };
    let (gated, plain) = ("[[bin]]\nname = \"gated\"\nrequired-features = [\"lex/on\"]", "");
    let workspace = Scratch::new(&[
        ("Cargo.toml", "[workspace]\nmembers = [\"eager\", \"plain\"]\nresolver = \"3\""),
        ("lex/Cargo.toml", &manifest("lex", "[features]\non = []")),
        ("lex/src/lib.rs", &format!("#[cfg(feature = \"on\")] {LETTERS}")),
        ("eager/Cargo.toml", &uses("eager", &format!("default = [\"lex/on\"]\n{gated}"))),
        ("eager/src/lib.rs", &grammar("Eager", "lex::Token")),
        ("eager/src/bin/gated.rs", &grammar("Gated", "lex::Token")),
        ("plain/Cargo.toml", &uses("plain", plain)),
        ("plain/src/lib.rs", &grammar("Plain", "lex::Token")),
    ]);
    let check = |directory, flags: &str| {
        let call = Vec::from_iter(["check", "--json"].into_iter().chain(flags.split_whitespace()));
        run_in(&workspace.0.join(directory), &call, "")
    };
    assert_eq!(parsers(check("", "-p e*")), "Eager Gated");
    assert_eq!(parsers(check("", "--manifest-path eager/Cargo.toml")), "Eager Gated");
    assert_eq!(parsers(check("plain", "--workspace")), "Eager Gated Plain");
    assert_eq!(parsers(check("", "--workspace --exclude eager -F lex/on")), "Plain");
    check("plain", "").says(1, &["cannot find the lexer"]);
    assert!(!check("eager", "--no-default-features").says(1, &[]).err.contains("gated.rs"));
    check("", "-p absent").says(2, &["cannot select the packages", "absent"]);
    check("", "-p plain eager/src/lib.rs").says(2, &["leave one of them out"]);
    check("", "--manifest-path absent/Cargo.toml").says(2, &["cannot read the manifest"]);
}

#[test]
fn lexers_and_macros_are_found_in_a_registry() {
    let source = "[source.crates-io]\nreplace-with = \"own\"\n[source.own]\ndirectory = \"vendor\"";
    let dependencies =
        "[dependencies]\nwords = \"1\"\ntab = { package = \"tablature\", version = \"1\" }";
    let words = format!(
        "pub use tablature::grammar as syntax; #[macro_export] macro_rules! grammar {{ ($($t:tt)*) => {{}} }} {LETTERS}"
    );
    let code =
        [("tab::grammar", "Renamed"), ("words::syntax", "Passed"), ("words::grammar", "Not")]
            .map(|(path, name)| grammar(name, "words::Token").replace("grammar", path));
    let package = Scratch::new(&[
        (".cargo/config.toml", source),
        ("vendor/words/Cargo.toml", &manifest("words", "version = \"1.0.0\"")),
        ("vendor/words/.cargo-checksum.json", r#"{"files": {}}"#),
        ("vendor/words/src/lib.rs", &words),
        ("vendor/tablature/Cargo.toml", &manifest("tablature", "version = \"1.0.0\"")),
        ("vendor/tablature/.cargo-checksum.json", r#"{"files": {}}"#),
        ("vendor/tablature/src/lib.rs", ""),
        ("Cargo.toml", &manifest("one", dependencies)),
        ("src/lib.rs", &code.concat()),
    ]);
    assert_eq!(parsers(package.run(&["check", "--json", "--offline"])), "Renamed Passed");
}

#[test]
fn macros_are_known_by_what_their_names_resolve_to() {
    let (ours, other) = (grammar("P", "crate::Token"), "macro_rules! grammar { ($x:tt) => {} }");
    let through = |path| ours.replace("grammar", path);
    let globs: String = (0..20).map(|id| format!("use crate{id}::*;")).collect();
    for code in [
        format!("{globs} use tablature::grammar as g; {}", through("g")),
        format!("use tablature::grammar as g; {}", through("g")),
        format!(
            "mod m {{ pub use tablature::*; }} use m::grammar as g; use g as h; {}",
            through("h")
        ),
        format!("extern crate tablature as t; mod m {{ use t::grammar as g; {} }}", through("g")),
        format!("{other} grammar!(1); {}", through("tablature::grammar")),
        format!("#[macro_use] mod m {{ {other} }} grammar!(1); {}", through("tablature::grammar")),
        format!("mod m {{ {other} pub(crate) use grammar; }} m::grammar!(1); {ours}"),
        format!("mod m {{ use peg::grammar; grammar!(1); #[peg::lexer] enum E {{ A }} }} {ours}"),
    ] {
        let output = on_code("check", &format!("{LETTERS} {code}"), &["--json"]);
        assert_eq!(parsers(output), "P", "{code}");
    }
    let renamed = "use tablature::lexer as l; #[l(ignore_ascii_case)] enum T { #[token(\"a\")] A }";
    assert_eq!(on_code("lex", renamed, &["--text", "A"]).fine(), "A  0..1  \"A\"\n");
    on_code("check", "use tablature::grammar as g; g! { rule }", &[]).says(1, &["g.rs:1:"]);
}

#[test]
fn cfg_switches_off_any_code() {
    let (off, broken) = ("#[cfg(any())]", grammar("Off", "Missing"));
    let code = format!(
        "{LETTERS} impl S {{ {off} fn f() {{ {broken} }} }} trait T {{ {off} fn f() {{ {broken} }} }}
        {off} const _: () = {{ {broken} }}; #[test] fn t() {{ {broken} }}
        fn f({off} x: u8) {{
            {off} {{ {broken} }} {off} let x = {{ {broken} }}; S {{ {off} x: {{ {broken} }} }};
            match x {{ {off} 1 => {{ {broken} }} _ => {{ {} }} }}
        }}",
        grammar("On", "Token")
    );
    assert_eq!(parsers(on_code("check", &code, &["--json"])), "On");
}

#[test]
fn cfg_values_are_those_of_rustc() {
    let options = ["panic = \"unwind\"", "target_env = \"msvc\"", "debug_assertions", "custom"];
    let grammars = options.iter().zip(["Unwinds", "Msvc", "Debug", "Custom"]);
    let code: String =
        grammars.map(|(it, name)| format!("#[cfg({it})] {}", grammar(name, "Token"))).collect();
    let check = |variables: &[_], flags: &[_]| {
        let call = [&["check", "--json", "-"], flags].concat();
        run_with(&std::env::temp_dir(), variables, &call, format!("{LETTERS} {code}"))
    };
    let flags = [("CARGO_ENCODED_RUSTFLAGS", "--cfg=custom")];
    assert!(parsers(check(&[], &[])).starts_with("Unwinds"));
    assert_eq!(parsers(check(&[], &["--target", "x86_64-pc-windows-msvc", "-r"])), "Unwinds Msvc");
    assert_eq!(parsers(check(&flags, &["--target", "wasm32-unknown-unknown"])), "Debug Custom");
    check(&[], &["--target", "absent"]).says(2, &["the target `absent`"]);
    check(&[("RUSTC", "absent")], &[]).says(0, &["rustc gives no `cfg` values"]);
}

#[test]
fn colour_and_quiet_are_as_in_cargo() {
    let scratch = Scratch::new(&[("g.rs", LETTERS)]);
    let is_coloured = |when, flags: &[&str]| {
        let call = [&["check", "absent.rs"], flags].concat();
        run_with(&scratch.0, &[("CARGO_TERM_COLOR", when)], &call, "").err.contains('\x1b')
    };
    assert!(is_coloured("always", &[]) && is_coloured("never", &["--color", "always"]));
    assert!(!is_coloured("always", &["--color=never"]));
    assert_eq!(scratch.run(&["check", "-q"]).fine(), "");
    assert_eq!(scratch.run(&["-q", "report", "-o", "page.html"]).says(0, &[]).err, "");
}

#[test]
fn a_test_target_is_read_with_cfg_test() {
    let code = |name| format!("{LETTERS} #[cfg(test)] {}", grammar(name, "Token"));
    let package = Scratch::new(&[
        ("Cargo.toml", &manifest("one", "")),
        ("src/lib.rs", &code("Unit")),
        ("tests/outer.rs", &code("Outer")),
    ]);
    assert_eq!(parsers(package.run(&["check", "--json"])), "Outer");
    assert_eq!(parsers(package.run(&["check", "--json", "tests/outer.rs"])), "Outer");
}

#[test]
#[cfg(unix)]
fn the_code_may_come_from_a_pipe() {
    for path in ["-", "/dev/stdin"] {
        let code = format!("{LETTERS} {}", grammar("P", "Token"));
        assert_eq!(parsers(run(&["check", "--json", path], code)), "P");
    }
}

#[test]
fn advice_on_choosing_can_be_followed() {
    let files = Scratch::new(&[("a.rs", LETTERS), ("b.rs", LETTERS)]);
    files
        .run(&["check", "--lexer", "Token:1"])
        .says(2, &["several lexers named `Token:1`", "help: give the path of its file"]);
    let code = format!("{LETTERS} {}{}", grammar("First", "Token"), grammar("Second", "Token"));
    on_code("check", &code, &["--parser", "second"]).says(2, &["`--parser Second`"]);
    assert_eq!(parsers(on_code("check", &code, &["--json", "--lexer", "Token"])), "");
}

#[test]
fn files_are_read_as_people_save_them() {
    let code =
        format!("\u{feff}#!/usr/bin/env cargo\n{LETTERS}\n/* é */ {}", grammar("P", "Missing"));
    on_code("check", &code.replace('\n', "\r\n"), &[])
        .says(1, &["cannot find the lexer `Missing`", "g.rs:4:37"]);
    run(&["check", "-"], b"\xff\xfef\0n\0").says(1, &["is UTF-16"]);
    let without_cargo = Scratch::new(&[
        ("main.rs", "mod a; mod b;"),
        ("a.rs", LETTERS),
        ("b.rs", &grammar("P", "crate::a::Token")),
    ]);
    assert_eq!(parsers(without_cargo.run(&["check", "--json", "b.rs"])), "P");
}

#[test]
fn nesting_is_read_up_to_the_limit() {
    for (opener, closer) in [("(", ")"), ("{", "}"), ("!", ""), ("return ", ""), ("|a| ", "")] {
        let nested = |depth| {
            format!("{LETTERS} fn f() {{ {}1{} }}", opener.repeat(depth), closer.repeat(depth))
        };
        on_code("check", &nested(1_990), &[]).fine();
        on_code("check", &nested(100_000), &[]).says(1, &["the limit of 2000 levels"]);
    }
}

#[test]
fn each_dead_end_says_what_to_do() {
    run(&["check", "absent.rs"], "").says(2, &["cannot read `absent.rs`", "help: give the path"]);
    on_code("check", "fn main() { let = 1; }", &[])
        .says(1, &["not valid Rust", "g.rs:1:17", "help:"]);
    on_code("parse", "fn main() { (", &[]).says(1, &["not valid Rust", "has no partner"]);
    on_code("check", "fn main() {}", &[])
        .says(2, &["found no `grammar!` block in `g.rs`", "help:"]);
    on_code("lex", "", &[]).says(2, &["found no `#[lexer]` enum"]);
    Scratch::new(&[]).run(&["check", "."]).says(2, &["found no Rust crate", "help:"]);
    run(&["check", "desk.y"], "").says(2, &["is a yacc grammar", "`cargo tablature import desk.y"]);
    run(&["parse", "calc.rs", "1 + 2"], "").says(2, &["cannot read `1 + 2`", "use `--text`"]);
    run(&["frobnicate"], "").says(2, &["Usage: cargo tablature"]);
    run(&["parse", "calc.rs", "--rule", "term"], "")
        .says(2, &["no `pub rule` named `term`", "one of `expr`"]);

    let several = format!(
        "{LETTERS}\n{}{}mod m {{ {} }}",
        grammar("P", "Token"),
        grammar("Q", "Token"),
        grammar("Q", "super::Token")
    );
    on_code("parse", &several, &[]).says(2, &["several parsers", "`Q` at g.rs:4", "`--parser P`"]);
    on_code("report", &several, &["--parser", "R"]).says(2, &["no parser named `R`"]);
    on_code("generate", &several, &["--parser", "Q"]).says(2, &["`--parser Q:4`"]);
    assert_eq!(on_code("generate", &several, &["--parser", "Q:5"]).fine(), "a\n");
}
