//! Runs LALRPOP on each grammar twice, once for each back end.

use std::path::PathBuf;
use std::{env, fs};

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    for language in ["json", "layered", "lua"] {
        let path = format!("../../languages/{language}/grammar.lalrpop");
        println!("cargo::rerun-if-changed={path}");
        let tables = fs::read_to_string(path).unwrap();
        // The tables are set up as in LALRPOP's book. The faster back end also goes without spans.
        let ascent = tables
            .replace("grammar<", "#[recursive_ascent]\ngrammar<")
            .replace("type Location = usize;", "");
        fs::write(out.join(format!("{language}_tables.lalrpop")), tables).unwrap();
        fs::write(out.join(format!("{language}_ascent.lalrpop")), ascent).unwrap();
    }
    lalrpop::Configuration::new().set_out_dir(&out).process_dir(&out).unwrap();
}
