//! Compiles Bison's GLR parsers, each in one unit with re2c's scanner.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

const SHARED: &str = "../contenders/c/src";

fn main() {
    println!("cargo::rerun-if-changed=src/bison");
    println!("cargo::rerun-if-changed={SHARED}/checksum.h");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let read = |file: &str| fs::read_to_string(format!("src/bison/{file}")).unwrap();
    let mut library = cc::Build::new();
    run(Command::new("re2c")
        .args(["--computed-gotos", "src/bison/scanner.re", "-o"])
        .arg(out.join("scanner.c")));
    for name in ["entries", "script"] {
        let [input, output] = ["y", "c"].map(|ending| out.join(name).with_extension(ending));
        let text = read("frame.y").replace("@RULES@", &read(&format!("{name}.y")));
        fs::write(&input, text.replace("@LANGUAGE@", name)).unwrap();
        run(Command::new("bison").arg("-o").args([&output, &input]));
        library.file(output);
    }
    library.flags(["-falign-functions=64", "-falign-loops=32", "-falign-jumps=32", "-fPIE"]);
    library.define("NDEBUG", None).include(SHARED).pic(false).warnings(false).compile("glr");
}

fn run(command: &mut Command) {
    assert!(command.status().is_ok_and(|it| it.success()), "{command:?} is missing or failed");
}
