//! Each mistake gives one error, in the right place. `ui-tests/lexer` shows how rustc prints them.

use std::fmt::Write;

use tablature_codegen::lexer::{analyse, derive};
use tablature_tests::random::Random;
use tablature_tests::snapshot::assert_snapshot;

const MISTAKES: &str = r##"
enum T { #[regex("a(b")] A }
enum T { #[regex("\t[z-a]")] A }
enum T { #[regex(r"\p{Klingon}")] A }
enum T { #[regex(r"(a)\1")] A }
enum T { #[regex("a(?!b)")] A }
enum T { #[regex("(?<=a)b")] A }
enum T { #[regex("[a&&b]")] A }
enum T { #[regex("(?-u).")] A }
#[lexer(bytes)] enum T { #[regex(r"\p{L}")] A }
#[lexer(bytes)] enum T { #[regex("[é]")] A }
enum T { #[token(b"\xFF")] A }
enum T { #[token('a')] A }
enum T { #[token] A }
enum T { #[token("")] A }
enum T { #[regex("a|$")] A }
#[define(digit = "[0-9]")] enum T { #[regex("(?&digt)+")] A }
#[define(digit = "[0-9]")] enum T { #[regex("[a(?&digit)]")] A }
#[define(bad = "(", worse = "(?&bad)")] enum T { #[regex("(?&worse)")] A, #[regex("a(?&bad)")] B }
#[define(a = "(?&b)", b = "(?&c)", c = "x(?&a)")] enum T { #[regex("(?&b)")] A }
#[define(a = "a", a = "b")] enum T { #[regex("(?&a)")] A }
#[define(a = 1)] enum T { #[regex("(?&a)")] A }
enum T { #[regex("[a-z]+")] Name, #[regex("if|else")] Keyword }
enum T { #[token("a")] A, #[token("a")] B }
enum T { #[regex("a")] A, #[token("a")] B }
#[skip(r"\s+")] enum T { #[regex("\n")] Eol }
enum T { #[token("a", followed_by = "[0-9]")] A, #[token("a", followed_by = "12")] B }
enum T { #[token("a", followed_by = "b")] A, #[token("a", not_followed_by = "b")] B, #[regex("a")] C }
enum T { #[regex("a", except = "[a-z]")] A }
enum T { #[regex(r"a\bb")] A }
enum T { #[regex("a", followed_by = " *")] A }
enum T { #[regex("a.*?b", except = "ab")] A }
enum T { #[token("a")] A, #[regex("a", followed_by = "b")] B }
enum T { #[regex("a")] A, #[regex("a", not_followed_by = "b")] B }
enum T { #[regex(WORD)] A }
enum T { #[regex("(?<body>a)", payload = bdy)] A(u8) }
enum T { #[regex("a", followed_by = "(?<x>b)", payload = x)] A(u8) }
enum T { #[regex("(?<x>a)", payload = x)] A }
enum T { #[regex("(?<x>a)", f, payload = x)] A(u8) }
enum T { #[token("a", payload = x)] A(u8) }
#[skip("(?<x>b)", payload = x)] enum T { #[token("a")] A }
enum T { #[regex("(?<x>a)", pop, captures)] A }
enum T { #[regex("(a)", f, captures)] A }
enum T { #[regex("(?<x>a+)b{3000}c+", payload = x)] A(u8) }
enum T { #[token("a", priority = 3)] A }
enum T { #[token("[0-9]+")] A, #[token(".*")] C, #[token("[]")] D }
enum T { #[token(r"\d+")] A, #[token(r"\d")] B }
#[logos(skip " ")] enum T { #[token("a")] A }
enum T { #[error] A, #[token("b")] B }
enum T { #[regex(" ", logos::skip)] A }
enum T { #[token("a", ignore(case))] A }
enum T { #[token("a", folowed_by = "b")] A }
enum T { #[token("a", f, g)] A }
enum T { #[token("a", pop, |lex| ())] A }
enum T { #[token("a", f, callback = g)] A }
enum T { #[token("a", pop = true)] A }
enum T { #[token("a", push)] A }
enum T { #[token("a", pop, pop)] A }
enum T { #[token("a", pop, switch = Main)] A }
enum T { #[token("a", ignore_case, ignore_ascii_case)] A }
enum T { #[token("a", mode = [])] A }
enum T { #[token("a" "b")] A }
enum T { #[token("a", |lex| lex.)] A }
enum T { #[token("a", push = Text)] A }
#[mode(Text)] enum T { #[token("a", mode = [Main, Txt])] A }
#[mode(Text)] #[mode(Text)] enum T { #[token("a")] A }
#[mode(Text, Hex, Raw)] enum T { #[token("a", mode = [Text, Hex, Raw])] A }
#[mode(Text)] enum T { #[token("a", push = TMode::Text)] A }
#[mode(Main)] enum T { #[token("a")] A }
#[mode(B, extends = C)] #[mode(C, extends = B)] enum T { #[token("a")] A }
#[lexer(byte)] enum T { #[token("a")] A }
#[lexer(error = &'s str)] enum T<'s> { #[token("a")] A(&'s str) }
#[lexer(error = &str)] enum T { #[token("a")] A }
#[lexer(extra = Map<u8, u8>, bytes)] enum T { #[token(b"\xFF")] A }
enum T<P> { #[token("a")] A(P) }
enum T {}
enum T { A }
enum T { #[token("a")] #[external] A }
enum T { #[external] #[external] A }
enum T { #[external()] A }
enum T { #[external("")] A }
enum T { #[external("a", Old::A)] A }
#[lexer(from = Old)] enum T { #[external("a")] A }
#[lexer(from = Old)] enum T { #[external(Old::A(a))] A(u8) }
#[lexer(from = Old)] enum T { #[external(Old::A(a) => a)] A }
#[lexer(from = Old)] enum T { #[external(Old::A, "a")] A }
#[lexer(from = Old)] enum T { #[external(Old::A(a, b) => (a, b))] A(u8, u8) }
enum T { #[token("a")] A(u8, u8) }
enum T { #[token("a")] #[name("x")] #[name("y")] A }
enum T { #[token("a")] #[name = "x"] A }
enum T { #[token("a")] #[placeholder(0)] A }
enum T { #[token("a")] #[skip("b")] A }
#[token("b")] enum T { #[token("a")] A }
#[layout(newline = N, indent = I)] enum T { #[token("\n")] N, #[external] I }
#[layout(newline = I)] enum T { #[token("\n")] N, #[external] I }
#[layout(indent = N)] enum T { #[token("\n")] N, #[external] I }
#[layout(indent = I, dedent = I)] enum T { #[token("\n")] N, #[external] I }
#[layout(indent = I)] enum T { #[token("\n")] N, #[external] I(u8) }
#[layout(newline = N, ignore = [N])] enum T { #[token("\n")] N }
#[layout(open = [Opn])] enum T { #[token("(")] Open }
#[layout(open = [T::Open])] enum T { #[token("(")] Open }
#[layout(open = ["("])] enum T { #[token("(", psh = Main)] Open }
"##;

#[test]
fn each_mistake_is_one_error() {
    let mut report = String::new();
    for line in MISTAKES.lines().skip(1) {
        let (_, diagnostics) = analyse(&syn::parse_str(line).unwrap());
        let [error] = diagnostics.iter().collect::<Vec<_>>()[..] else {
            panic!("{line}: {diagnostics:#?}")
        };
        let (start, end) = (error.place.first.start().column, error.place.last.end().column);
        writeln!(report, "{line}\n{:start$}{}\n{}\n", "", "^".repeat(end - start), error.message())
            .unwrap();
    }
    assert_snapshot("lexer/snapshots/diagnostics.txt", &report);
}

#[test]
fn code_that_nests_too_deeply_is_refused() {
    let callback = format!("{}0{}", "(".repeat(1000), ")".repeat(1000));
    let item = format!(r#"enum T {{ #[token("a", |_| {callback})] A }}"#);
    assert!(derive(item.parse().unwrap()).to_string().contains("nested past the limit"));
}

/// Splices the mistakes into one another, which finds new ones both in attributes and in patterns.
#[test]
fn no_declaration_panics_and_each_expands_to_rust() {
    let lines: Vec<Vec<char>> =
        MISTAKES.lines().skip(1).map(|line| line.chars().collect()).collect();
    let rounds = std::env::var("TABLATURE_ROUNDS").map_or(50, |rounds| rounds.parse().unwrap());
    let (mut random, mut expanded) = (Random::new(3), 0);
    while expanded < 10 * rounds {
        let mut line = random.pick(&lines).clone();
        for _ in 0..random.between(1, 3) {
            let donor = random.pick(&lines);
            let piece = donor.iter().copied().skip(random.below(donor.len())).take(random.below(8));
            let start = random.below(line.len());
            line.splice(start..line.len().min(start + random.below(4)), piece);
        }
        let line = String::from_iter(line);
        if syn::parse_str::<syn::ItemEnum>(&line).is_ok() {
            let expansion = derive(line.parse().unwrap());
            assert!(syn::parse2::<syn::File>(expansion).is_ok(), "{line}");
            expanded += 1;
        }
    }
}
