//! Gives each grammar to LALRPOP and to the importer, and makes one more of random locations.

#[path = "src/random.rs"]
mod random;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use random::Random;

fn main() {
    println!("cargo::rerun-if-changed=grammars");
    println!("cargo::rerun-if-changed={}", env!("CARGO_TABLATURE"));
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    for entry in fs::read_dir("grammars").unwrap() {
        let path = entry.unwrap().path();
        build(&out.join(path.file_name().unwrap()), &fs::read_to_string(path).unwrap());
    }
    build(&out.join("scattered.lalrpop"), &scattered(&out.join("trial.lalrpop")));
}

fn import(path: &Path, grammar: &str) -> Output {
    fs::write(path, grammar).unwrap();
    Command::new(env!("CARGO_TABLATURE")).arg("import").arg(path).output().unwrap()
}

fn build(path: &Path, grammar: &str) {
    let imported = import(path, grammar);
    assert!(imported.status.success(), "{}", String::from_utf8_lossy(&imported.stderr));
    fs::write(path.with_extension("imported.rs"), imported.stdout).unwrap();

    let mut lalrpop = lalrpop::Configuration::new();
    let features = ["on".to_owned()];
    lalrpop.set_out_dir(path.parent().unwrap()).set_features(features).force_build(true);
    lalrpop.process_file(path).unwrap();
}

/// Alternatives with `@L` and `@R` among all kinds of symbols, if the import claims them to be exact.
fn scattered(trial: &Path) -> String {
    const PARTS: &str = r#"
        A = "a"; B = "b"; #[inline] C = "c"?; D = "d"?; #[inline] E = <@L> <"e"*> "f" <@R>;"#;
    const SYMBOLS: [&str; 9] =
        ["A?", "B*", "C", "D", "E", r#""g"?"#, r#"("h" A)?"#, r#"(@L "i" @R)*"#, r#""j""#];
    let (mut random, mut top, mut rules) = (Random(7), String::new(), Vec::new());
    while rules.len() < 60 {
        let (mut symbols, mut unused) = (String::new(), SYMBOLS.to_vec());
        for number in 0..2 + random.below(5) {
            let symbol = match random.below(5) {
                0 => "@L",
                1 => "@R",
                _ => unused.remove(random.below(unused.len())),
            };
            symbols += &format!("<s{number}:{symbol}> ");
        }
        let name = format!("R{}", rules.len());
        let inline = if random.below(4) == 0 { "#[inline]" } else { "" };
        let rule = format!(r#"{inline} {name}: String = {symbols}=> format!("{{:?}}", (<>));"#);
        let usage = format!(r#""k{}" <{name}> ";","#, rules.len());
        let alone = format!("grammar; pub Top = {{ {usage} }}; {rule} {PARTS}");
        if symbols.contains('@') && import(trial, &alone).stderr.is_empty() {
            top += &usage;
            rules.push(rule);
        }
    }
    format!("grammar; pub Top = {{ {top} }};\n{}{PARTS}", rules.join("\n"))
}
