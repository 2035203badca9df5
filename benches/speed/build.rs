//! Writes every form of the peers' lexers and grammars, and runs LALRPOP on the grammars.

use std::path::PathBuf;

fn main() {
    println!("cargo::rerun-if-changed={}", forms::LANGUAGES);
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    forms::write_all(&out);
    lalrpop::Configuration::new().set_out_dir(&out).process_dir(&out).unwrap();
}
