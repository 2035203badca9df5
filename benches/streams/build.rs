//! Compiles flex's scanner, with the rules that the other rows give it for JSON.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

const SHARED: &str = "../contenders/c/src";

fn main() {
    let read = |path: &str| {
        println!("cargo::rerun-if-changed={path}");
        fs::read_to_string(path).unwrap()
    };
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let [input, output] = ["scanner.l", "scanner.c"].map(|file| out.join(file));
    let text = read("src/scanner.l").replace("@RULES@", &read("../languages/json/rules.l"));
    fs::write(&input, text).unwrap();
    let status = Command::new("flex").arg("-o").args([&output, &input]).status();
    assert!(status.is_ok_and(|status| status.success()), "flex is missing or failed");
    let mut library = cc::Build::new();
    library.flags(["-falign-functions=64", "-falign-loops=32", "-falign-jumps=32", "-fPIE"]);
    library.define("YY_BUF_SIZE", "131072").define("YY_READ_BUF_SIZE", "65536");
    library.file(output).include(SHARED).pic(false).warnings(false).compile("scanner");
}
