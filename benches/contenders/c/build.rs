//! Fills the templates in `src/` with each language's rules, and compiles what the tools make of
//! them. Keywords and punctuation come from the language's `tokens.rs`, which numbers the kinds.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

struct Language {
    name: &'static str,
    /// Each variant, with its quoted literal if it has one.
    kinds: Vec<(String, Option<String>)>,
    out: PathBuf,
}

fn main() {
    println!("cargo::rerun-if-changed=src");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let mut library = cc::Build::new();
    for name in ["c", "json", "layered", "lua"] {
        let language = Language { name, kinds: kinds(&read(name, "tokens.rs")), out: out.clone() };
        library.file(language.flex()).file(language.re2c());
        if name != "c" {
            library.file(language.bison());
        }
    }
    // Without these, re2c's time on JSON moves by a third with where the linker puts it.
    library.flags(["-falign-functions=64", "-falign-loops=32", "-falign-jumps=32"]);
    library.include("src").pic(false).flag("-fPIE").warnings(false).compile("contenders");
}

fn read(language: &str, file: &str) -> String {
    let path = format!("../../languages/{language}/{file}");
    println!("cargo::rerun-if-changed={path}");
    fs::read_to_string(path).unwrap()
}

fn kinds(tokens: &str) -> Vec<(String, Option<String>)> {
    let kind = |line: &str| match line.strip_suffix("(&'s str),") {
        Some(head) => Some((head.rsplit(' ').next()?.to_owned(), None)),
        None => {
            let (literal, name) = line.strip_prefix("    #[token(")?.split_once(")] ")?;
            Some((name.trim_end_matches(',').to_owned(), Some(literal.to_owned())))
        }
    };
    tokens.lines().filter_map(kind).collect()
}

impl Language {
    fn flex(&self) -> PathBuf {
        let literals = self.literals(|name, literal| format!("{literal} return {name};\n"));
        let input = self.fill("scanner.l", &literals, &read(self.name, "rules.l"));
        // Each unit that includes the scanner gets global names of its own.
        for unit in ["flex", "bison"] {
            let prefix = format!("-P{}_{unit}_", self.name);
            generate("flex", &[&prefix], &input, self.path(&format!("{unit}_scanner.c")));
        }
        self.fill("flex.c", "", "")
    }

    fn re2c(&self) -> PathBuf {
        let literals = self.literals(|name, literal| format!("{literal} {{ ADD({name}, 0); }}\n"));
        let input = self.fill("re2c.re", &literals, &read(self.name, "rules.re"));
        // Computed gotos are faster here than the default `switch`es, or `--bit-vectors` alone.
        generate("re2c", &["--computed-gotos"], &input, self.path("re2c.c"))
    }

    fn bison(&self) -> PathBuf {
        let declare = |(name, literal): &(String, Option<String>)| {
            format!("%token {name} {}\n", literal.as_deref().unwrap_or_default())
        };
        let tokens: String = self.kinds.iter().map(declare).collect();
        let input = self.fill("bison.y", &tokens, &read(self.name, "grammar.y"));
        generate("bison", &[], &input, self.path("bison.c"))
    }

    fn literals(&self, rule: impl Fn(&str, &str) -> String) -> String {
        self.kinds
            .iter()
            .filter_map(|(name, literal)| Some(rule(name, literal.as_ref()?)))
            .collect()
    }

    fn fill(&self, template: &str, literals: &str, rules: &str) -> PathBuf {
        let names: Vec<_> = self.kinds.iter().map(|(name, _)| name.as_str()).collect();
        let text = fs::read_to_string(Path::new("src").join(template))
            .unwrap()
            .replace("@LANGUAGE@", self.name)
            .replace("@KINDS@", &names.join(", "))
            .replace("@LITERALS@", literals)
            .replace("@RULES@", rules);
        fs::write(self.path(template), text).unwrap();
        self.path(template)
    }

    fn path(&self, file: &str) -> PathBuf {
        self.out.join(format!("{}_{file}", self.name))
    }
}

fn generate(tool: &str, flags: &[&str], input: &Path, output: PathBuf) -> PathBuf {
    let status = Command::new(tool).args(flags).arg("-o").arg(&output).arg(input).status();
    assert!(status.is_ok_and(|status| status.success()), "{tool} is missing or failed");
    output
}
