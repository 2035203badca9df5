//! Gives each grammar to LALRPOP and to the importer, and makes one more of random locations.

#[path = "src/random.rs"]
mod random;

use std::path::{Path, PathBuf};
use std::{env, fs};

use random::Random;

fn main() {
    println!("cargo::rerun-if-changed=grammars");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    for entry in fs::read_dir("grammars").unwrap() {
        let path = entry.unwrap().path();
        build(&out.join(path.file_name().unwrap()), &fs::read_to_string(path).unwrap());
    }
    build(&out.join("scattered.lalrpop"), &scattered());
}

fn build(path: &Path, grammar: &str) {
    fs::write(path, grammar).unwrap();
    let mut lalrpop = lalrpop::Configuration::new();
    let features = env::var_os("CARGO_FEATURE_EXTRA").map(|_| "extra".to_owned());
    lalrpop.set_out_dir(path.parent().unwrap()).set_features(features).force_build(true);
    lalrpop.process_file(path).unwrap();

    let (rust, messages) = cargo_tablature::import(path.to_str().unwrap(), grammar.as_bytes());
    let messages: Vec<_> = messages.iter().map(|message| message.render()).collect();
    let rust = rust.unwrap_or_else(|| panic!("{}", messages.join("\n")));
    fs::write(path.with_extension("imported.rs"), rust).unwrap();
}

/// Alternatives with `@L` and `@R` among all kinds of symbols, if the import claims them to be exact.
fn scattered() -> String {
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
        if symbols.contains('@') && cargo_tablature::import("a.lalrpop", alone.as_bytes()).1.is_empty() {
            top += &usage;
            rules.push(rule);
        }
    }
    format!("grammar; pub Top = {{ {top} }};\n{}{PARTS}", rules.join("\n"))
}
