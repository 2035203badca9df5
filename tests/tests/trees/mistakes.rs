//! Each misuse in a declaration gets one message, which says the cure.

use tablature_codegen::diagnostic::Diagnostics;
use tablature_codegen::grammar::{Model, syntax};
use tablature_codegen::vocabulary::Word;

use crate::declared::{messages, vocabulary};

#[track_caller]
fn check(cases: &[(&str, &str, &[&str])]) {
    let mut wrong = Vec::new();
    for &(rules, place, phrases) in cases {
        let header =
            if rules.contains("parser") { "" } else { "#[tree(Kind)] pub parser P for Token;" };
        let found = messages(&format!("{header} {rules}"));
        if !matches!(&found[..], [(at, text)] if at == place && phrases.iter().all(|it| text.contains(it)))
        {
            wrong.push(format!("{rules}\n    {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
#[rustfmt::skip]
fn a_name_needs_the_attribute() {
    check(&[
        ("pub parser P for Token; pub rule s { S = x:t } rule t as T { U = (y:A)? B }", "S", &["add `#[tree(Kind)]`"]),
        ("pub parser P for Token; pub rule s as S { A }", "S", &["add `#[tree(Kind)]`"]),
        ("#[tree] pub parser P for Token; pub rule s { S = A }", "#", &["`#[tree(Kind)]`"]),
        ("pub rule s -> u32 as E { S = Number }", "as", &["before the `->`"]),
    ]);
}

#[test]
#[rustfmt::skip]
fn names_must_differ() {
    check(&[
        ("pub rule s as Stat { While = A, While = B }", "While", &["`While` is a token", "`WhileStat`"]),
        ("pub rule s as S { S = A }", "S", &["`S` is an enum", "`SNode`"]),
        ("pub rule s { P = A }", "P", &["`P` is the parser"]),
        ("pub rule s { Kind = A }", "Kind", &["`Kind` is the enum of kinds"]),
        ("pub rule s { Token = A }", "Token", &["`Token` is the lexer"]),
        ("pub rule s as Kind { S = A }", "Kind", &["`AnyKind`"]),
        ("#[tree(P)] pub parser P for Token; pub rule s { S = A }", "P", &["`PKind`"]),
        ("pub rule s { S = self:A }", "self", &["cannot be named `self`"]),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_rule_with_as_gives_one_node() {
    check(&[
        ("pub rule s { S = x:e } rule e as E { Number }", "Number", &["a token", "`Literal = value:Number`"]),
        (r#"pub rule s { S = x:e } rule e as E { Number, "a" e "b", U = "c" x:e }"#, "Number", &["a token"]),
        (r#"pub rule s { S = x:e } rule e as E { L = Number, e "a" l } rule l { L = B }"#, "e", &["several", r#"= e "a" l`"#]),
        (r#"precedence { left "a"; } pub rule s { S = x:e } rule e as E { L = Number, l:e "a" r:e }"#, "l", &["several"]),
        ("pub rule s { S = x:e } rule e as E { L = A, () }", "()", &["nothing"]),
        ("pub rule s { S = x:e } rule e as E { l? } rule l { L = A }", "l", &["at most one"]),
        ("pub rule s { S = x:e } rule e as E { f } rule f as F { A }", "A", &["`as F`"]),
        ("pub rule s { S = x:w<A> y:w<B> } rule w<X> as E { X }", "X", &["a token"]),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_pub_rule_makes_the_root() {
    check(&[
        ("pub rule s { t* } rule t { T = A }", "t", &["the root", "`File = t*`"]),
        (r#"pub rule s { t "b" } rule t { T = A }"#, "t", &["nothing beside it"]),
        (r#"pub rule e as E { L = A, "b" e "c", "d" e "c" }"#, r#""b""#, &["add `pub rule file { File = value:e }`"]),
        (r#"precedence { left "a"; } pub rule e as E { L = B, e "a" e }"#, "e", &["name it"]),
        (r#"pub rule s { e } rule e as E { L = A, "b" e "c" }"#, "e", &["`File = e`"]),
        ("pub rule s { e } rule e as E { Number }", "Number", &["a token"]),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_label_marks_something_and_stands_where_it_may() {
    check(&[
        ("pub rule s { S = A x:t } rule t { () }", "x", &["marks no child", "named rule"]),
        ("pub rule s { S = A, S = x:error B }", "x", &["marks no child"]),
        (r#"pub rule s { S = x:t } rule t { "a", "a" Number }"#, "x", &["some `A` children", "named rule"]),
        ("pub rule s { S = x:list1<A, A> }", "x", &["some `A` children"]),
        ("pub rule s { S = (x:A B)* }", "x", &["inside a repetition"]),
        ("pub rule s { S = list1<(x:A), B> }", "x", &["inside a repetition"]),
        ("pub rule s { S = list1<x:A, B> }", "x", &["bind the whole"]),
        ("pub rule s { S = x:(y:A B) }", "y", &["one label"]),
        ("pub rule s { S = (x:A)? => {} }", "x", &["no bindings"]),
        ("pub rule s { S = x:A x:B => {} }", "x", &["`x`"]),
        ("pub rule s { S = t } rule t { x:A }", "x", &["has no effect"]),
        ("pub rule s { S = t } rule t { A, error B }", "error", &["`Bad = error B`"]),
    ]);
}

#[test]
fn labels_have_a_limit() {
    let alternative = |row| {
        let symbols: String = (0..128).map(|column| format!("l{row}_{column}:A ")).collect();
        format!("S{row} = {symbols},")
    };
    let labels = format!("pub rule s {{ {} }}", (0..256).map(alternative).collect::<String>());
    check(&[(&labels, "P", &["limit of 32767 labels"])]);
}

#[test]
fn kinds_have_a_limit() {
    let mut tokens = vocabulary("#[lexer] enum Token { #[token(\"a\")] A, #[external] B }");
    let external = tokens.words[1].clone();
    tokens
        .words
        .extend((2..10_000).map(|it| Word { variant: format!("T{it}"), ..external.clone() }));
    let alternatives: String = (10_000..32_768).map(|it| format!("N{it} = A,")).collect();
    let text = format!("#[tree(Kind)] parser P for Token; pub rule s {{ {alternatives} }}");
    let mut found = Diagnostics::default();
    let syntax = syntax::read(text.parse().unwrap(), &mut |_| true, &mut found).unwrap();
    assert!(Model::new(syntax, tokens, &mut found).is_none());
    let found = Vec::from_iter(found.iter().map(|it| it.message()));
    assert_eq!(found, ["the tree has more than the limit of 32767 kinds"]);
}
