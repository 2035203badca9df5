//! An imported scanner gives flex's tokens on random text.

use std::process::Command;

use tablature::Span;
use tablature_interpreter::Interpreter;
use tablature_tests::random::Random;
use tablature_tests::skip;

use crate::support::{Scratch, run};

#[allow(clippy::duplicated_attributes, reason = "two skips have one `except`")]
mod ties {
    include!("../data/ties.rs");
}

fn has_flex() -> bool {
    skip::is_installed("flex", "--version") && skip::is_installed("cc", "--version")
}

/// A line for each text, as [`line`] writes it. The scanner returns `names` and characters.
fn by_flex(scanner: &str, names: &[&str], texts: &[Vec<u8>]) -> Vec<String> {
    let header = format!(
        "enum {{ FIRST = 300, BEFORE = 299, {} }};\nconst char *names[] = {{ \"{}\" }};",
        names.join(", "),
        names.join("\", \"")
    );
    let files =
        [("s.l", scanner), ("names.h", &header), ("tokens.c", include_str!("../data/tokens.c"))];
    let scratch = Scratch::new(&files);
    let input: Vec<u8> = texts.iter().flat_map(|text| text.iter().copied().chain([0])).collect();
    std::fs::write(scratch.0.join("texts"), input).unwrap();
    let script = "flex s.l && cc -w tokens.c -o tokens && ./tokens < texts";
    let output = Command::new("sh").args(["-c", script]).current_dir(&scratch.0).output().unwrap();
    assert!(output.status.success(), "{}\n{scanner}", String::from_utf8_lossy(&output.stderr));
    let lines: Vec<_> =
        String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect();
    assert_eq!(lines.len(), texts.len());
    lines
}

fn line(names: &[&str], tokens: impl Iterator<Item = (String, Span)>) -> String {
    let show = |(variant, span): (String, Span)| {
        let name = names.iter().find(|name| name.eq_ignore_ascii_case(&variant));
        format!("{}@{}..{} ", name.unwrap_or(&"char"), span.start, span.end)
    };
    tokens.map(show).collect()
}

fn texts(random: &mut Random, alphabet: &[u8], count: usize) -> Vec<Vec<u8>> {
    let text = |_| (0..random.between(1, 16)).map(|_| *random.pick(alphabet)).collect();
    (0..count).map(text).collect()
}

#[test]
fn compiled_with_trailing_contexts() {
    assert_eq!(run(&["import", "ties.l"], "").fine(), include_str!("../data/ties.rs"));
    if !has_flex() {
        return;
    }
    let names =
        "CALL LOW NUMBER RANGE PREFIX RUN TARGET LAST MARGIN PAIR KEYWORD NAME STRICT END TEXT";
    let names = Vec::from_iter(names.split(' '));
    let texts = texts(&mut Random::new(1), b"aabbcAxxy1..(=  \n!!\"z", 20_000);
    let expected = by_flex(include_str!("../data/ties.l"), &names, &texts);
    assert!(names.iter().all(|name| expected.iter().any(|line| line.contains(name))));
    for (text, expected) in texts.iter().zip(expected) {
        let text = str::from_utf8(text).unwrap();
        // flex says nothing of a condition that is left pushed.
        let tokens = ties::Token::lexer(text).spanned().filter(|(item, _)| {
            !item.as_ref().is_err_and(|it| it.to_string() == "this is never closed")
        });
        let tokens = tokens.map(|(token, span)| (format!("{:?}", token.unwrap()), span));
        assert_eq!(line(&names, tokens), expected, "{text:?}");
    }
}

fn pattern(random: &mut Random, depth: usize, leaves: &[&str]) -> String {
    let choice = if depth == 0 { 0 } else { random.below(10) };
    let mut part = || pattern(random, depth - 1, leaves);
    match choice {
        0..=2 => random.pick(leaves).to_string(),
        3..=5 => part() + &part(),
        6 => format!("({}|{})", part(), part()),
        7 | 8 => part() + *random.pick(&["*", "+", "?", "{2}", "{1,2}", "{2,}"]),
        _ => format!("(?{1}:{0})", part(), random.pick(&["i", "-i", "s", "x", "is-x"])),
    }
}

fn scanner(random: &mut Random) -> String {
    let leaves = r#"a a b b B "ab" "-" "" \n \x61 \142 \- . [ab] [^a] [^\n-] []a] [A-b] [a-c]{-}[b] [a]{+}[-] [[:upper:]] [[:^alpha:]] (?#note)a"#;
    let mut leaves = Vec::from_iter(leaves.split(' '));
    leaves.extend(random.one_in(4).then_some([r"\351", r"[\200-\377]"]).into_iter().flatten());
    let options = ["", "", "", "caseless", "posix-compat", "nocaseful"];
    let mut scanner = format!("%option noyywrap {}\n%s IN\n%x EX\n", random.pick(&options));
    for name in ["{one}", "{two}"] {
        scanner += &format!("{} {}\n", &name[1..4], pattern(random, 2, &leaves));
        leaves.push(name);
    }
    scanner += "%%\n";
    for _ in 0..random.between(3, 10) {
        let conditions = *random.pick(&["", "", "", "<IN>", "<EX>", "<INITIAL,EX>", "<*>"]);
        let anchor = if random.one_in(6) { "^" } else { "" };
        let change = *random.pick(&["", "", "", "BEGIN(IN);", "BEGIN EX;", "BEGIN(INITIAL);"]);
        let result = *random.pick(&["", "return PP;", "return QQ;", "return RR;", "return '+';"]);
        scanner += &match random.below(8) {
            0 => format!(
                "{conditions}{anchor}{} return yytext[0];\n",
                random.pick(&["[ab-]", "[^a\\200-\\377]"])
            ),
            1 => format!("{conditions}{anchor}{} |\n", pattern(random, 2, &leaves)),
            _ => format!(
                "{conditions}{anchor}{} {{ {change} {result} }}\n",
                pattern(random, 3, &leaves)
            ),
        };
    }
    if scanner.contains("posix") {
        // There flex knows no `(?`, and no `*` after a count.
        let flags = ["(?#note)", "?i:", "?-i:", "?s:", "?x:", "?is-x:"];
        scanner = flags.iter().fold(scanner, |scanner, flag| scanner.replace(flag, ""));
        scanner = scanner.replace("2}", "2}\"\"").replace(",}", ",}\"\"");
    }
    scanner + "b+ return PP;\n"
}

#[test]
fn random_scanners() {
    if !has_flex() {
        return;
    }
    let rounds = std::env::var("TABLATURE_ROUNDS").map_or(25, |rounds| rounds.parse().unwrap());
    let (mut random, names) = (Random::new(2), ["PP", "QQ", "RR"]);
    for _ in 0..rounds {
        let scanner = scanner(&mut random);
        let (rust, messages) = cargo_tablature::import("s.l", scanner.as_bytes());
        assert!(
            messages.iter().all(|it| it.title.contains("never match")),
            "{messages:?}\n{scanner}"
        );
        let rust = rust.unwrap();
        let Some(syn::Item::Enum(item)) = syn::parse_file(&rust).unwrap().items.pop() else {
            panic!("{rust}")
        };
        let (lexer, _) = tablature_codegen::lexer::analyse(&item);
        let interpreter = Interpreter::new(&lexer).unwrap();

        let alphabet = b"aaabbbABc-]\n\xE9";
        let length = alphabet.len() - usize::from(!lexer.vocabulary.reads_bytes);
        let texts = texts(&mut random, &alphabet[..length], 300);
        for (text, expected) in texts.iter().zip(by_flex(&scanner, &names, &texts)) {
            let name = |kind: usize| lexer.vocabulary.words[kind].variant.clone();
            let tokens =
                interpreter.tokens(text).unwrap().map(|(kind, span)| (name(kind.unwrap()), span));
            assert_eq!(
                line(&names, tokens),
                expected,
                "{}\n{scanner}\n{rust}",
                text.escape_ascii()
            );
        }
    }
}
