//! Writes the C lexer and the layered grammar again, once in each way of writing.

use std::path::PathBuf;
use std::{env, fs};

const C: &str = include_str!("../languages/c/tokens.rs");
const LAYERED_TOKENS: &str = include_str!("../languages/layered/tokens.rs");
const LAYERED: &str = include_str!("../languages/layered/tablature.rs");

const NAME: &str = r#"#[regex("[A-Za-z_$][A-Za-z0-9_$]*")] Name"#;

/// The words that begin the statements of the large grammar.
const WORDS: usize = 22;

fn replaced(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "`{old}` is not there to replace");
    text.replace(old, new)
}

fn with_keywords(rule: impl Fn(&str) -> String) -> String {
    let line =
        |line: &str| match line.strip_prefix("    #[token(\"").and_then(|it| it.split_once("\")]"))
        {
            Some((word, variant)) if word.starts_with(char::is_alphabetic) => {
                format!("#[{}]{variant}\n", rule(word))
            }
            _ => format!("{line}\n"),
        };
    C.lines().map(line).collect()
}

/// The C lexer with more variants, after all the others so that their kinds stay.
fn with_variants(lexer: &str, variants: &str) -> String {
    format!("{}{variants} }}", lexer.trim_end().trim_end_matches('}'))
}

fn lexers() -> [(&'static str, String); 8] {
    let name = |rule: &str| replaced(C, NAME, &format!("#[regex({rule})] Name"));
    let long = r#"#[token("__builtin_offsetof")] Offset, #[token("current_timestamp")] Now,
        #[token("sql_calc_found_rows")] Rows, #[token("preserve_whitespace")] Preserve,"#;
    let mode = r#"#[token("@", push = Attribute)] At,
        #[token("]", mode = Attribute, pop)] End,"#;
    let in_both_modes = name(r#""[A-Za-z_$][A-Za-z0-9_$]*", mode = [Main, Attribute]"#);
    let in_both_modes = replaced(&in_both_modes, "tokens! {", "tokens! { mode(Attribute);");
    [
        ("plain", C.into()),
        ("unicode", name(r#"r"[\p{XID_Start}_$][\p{XID_Continue}$]*""#)),
        ("context", name(r#""[A-Za-z_$][A-Za-z0-9_$]*", not_followed_by = "@""#)),
        ("boundary", with_keywords(|word| format!(r#"regex(r"\b{word}\b")"#))),
        ("case", with_keywords(|word| format!(r#"regex("(?i){word}")"#))),
        ("long", with_variants(C, long)),
        ("mode", with_variants(&in_both_modes, mode)),
        ("anchor", with_variants(C, r#"#[regex("^=begin")] Begin,"#)),
    ]
}

/// All have one lexer. The large grammar has `WORDS` squared more statements, each with an action.
fn grammars() -> [(&'static str, String); 3] {
    let words: String = (0..WORDS).map(|it| format!("#[token(\"word{it}\")] Word{it},")).collect();
    let tokens = format!("{}{words} }}", LAYERED_TOKENS.trim_end().trim_end_matches('}'));
    let statement = |index: usize| {
        let (first, second, number) = (index / WORDS, index % WORDS, index + 1);
        format!(
            r#"Word{first} Word{second} name:Name "=" "(" a:expr "," b:expr ")" Word{first} ";"
                => binary(a, name.len() as u64 + {number}, b),"#
        )
    };
    let statements: String = (0..WORDS * WORDS).map(statement).collect();
    let first = r#""return" expr ";","#;
    let layers = ["and", "bit_or", "bit_xor", "bit_and", "equality", "comparison", "shift", "sum"];
    let braced =
        layers.iter().chain(&["product", "unary"]).fold(LAYERED.into(), |text: String, it| {
            replaced(&text, &format!("        {it},\n"), &format!("e:{it} => {{ e }},\n"))
        });
    [
        ("small", LAYERED.into()),
        ("braces", braced),
        ("large", replaced(LAYERED, first, &format!("{first} {statements}"))),
    ]
    .map(|(name, grammar)| (name, format!("{tokens}\n{grammar}")))
}

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    for (name, code) in lexers().into_iter().chain(grammars()) {
        fs::write(out.join(format!("{name}.rs")), code).unwrap();
    }
    println!("cargo::rerun-if-changed=build.rs");
}
