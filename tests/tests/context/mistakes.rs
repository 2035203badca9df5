//! Each mistake in a declaration gets one message.

use crate::declared::{messages, messages_with, vocabulary};

const LEXER: &str = r#"
    #[lexer] #[skip(" +")] #[mode(Operand)] #[mode(Text)]
    enum Token {
        #[token("a")] A, #[token("b")] B, #[token("c")] C, #[token("/")] Slash, #[token("//")] Slashes,
        #[token("/a/", mode = Operand)] Regex, #[token("x", mode = Text)] X,
        #[token("'", push = Text)] Quote, #[token("?", |_| ())] Called,
        #[regex("[0-9]+")] Number(u32), #[external] Implied,
    }
"#;

/// Each case is a grammar, the token that its one message points at, and a part of that.
#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    let (vocabulary, mut wrong) = (vocabulary(LEXER), String::new());
    for &(grammar, place, part) in cases {
        let found = messages_with(grammar, vocabulary.clone());
        if !matches!(&found[..], [(at, message)] if at.starts_with(place) && message.contains(part))
        {
            wrong += &format!("{}\n{found:#?}\n", grammar.chars().take(200).collect::<String>());
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn relex() {
    check(&[
        (
            "relex Slash => Opernd; pub rule s { Regex }",
            "Opernd",
            "unknown mode `Opernd`\nhelp: did you mean `Operand`?",
        ),
        ("relex Slash => Z; pub rule s { Regex }", "Z", "`#[mode(Z)]`"),
        ("relex Slash; pub rule s { Regex }", ";", "expected `=>` and a mode"),
        ("relex => Operand; pub rule s { Regex }", "=", "expected"),
        ("relex Slsh => Operand; pub rule s { Regex }", "Slsh", "did you mean `Slash`?"),
        ("relex error => Operand; pub rule s { Regex }", "error", "not `error`"),
        ("relex Quote => Operand; pub rule s { Regex }", "Quote", "has a callback or changes mode"),
        (
            "relex Called => Operand; pub rule s { Regex }",
            "Called",
            "has a callback or changes mode",
        ),
        ("relex Implied => Operand; pub rule s { Regex }", "Implied", "has no pattern"),
        ("relex Slash Slashes => Operand; pub rule s { A }", "Slash", "can never apply"),
        ("relex Slash Slash => Operand; pub rule s { Regex }", "Slash", "already has a `relex`"),
        (
            "fallback Slash => A; relex Slash => Operand; pub rule s { A Regex }",
            "Slash",
            "already has a `fallback`",
        ),
        ("relex Slash => Operand; pub rule s { A (Slash | Regex) }", "Slash", "can never apply"),
        (
            "relex Slash => Operand; pub rule s { t (Slash | Regex) } rule t { A, A B }",
            "Slash",
            "so does `/`",
        ),
    ]);
}

#[test]
fn insert() {
    check(&[
        ("insert Implied; pub rule s { Implied }", ";", "expected `before`"),
        ("insert Implied before A B; pub rule s { Implied A B }", "B", "expected `|`"),
        ("insert Implied before; pub rule s { Implied }", ";", "expected"),
        (
            "insert Implied before linebreak; pub rule s { Implied }",
            "linebreak",
            "did you mean `line_break`?",
        ),
        ("insert Number before A; pub rule s { Number A }", "Number", "without a payload"),
        ("insert Implied before A; pub rule s { A }", "Implied", "no rule uses `Implied`"),
        ("insert Implied before B; pub rule s { Implied A }", "B", "no rule uses it"),
        ("fallback A => B; insert A before B; pub rule s { A B }", "A", "cannot be inserted"),
        ("insert Implied before B; pub rule s { B Implied A }", "Implied", "can never apply"),
        ("insert Implied before end; pub rule s { Implied A }", "Implied", "can never apply"),
        (
            "insert Implied before line_break; pub rule s { A Implied? B }",
            "Implied",
            "fits without it",
        ),
    ]);
}

#[test]
fn what_applies_only_where_a_gap_does_not_hold_is_no_mistake() {
    for grammar in [
        "relex Slash => Operand; pub rule s { A (adjacent Slash | Regex) }",
        "insert Implied before line_break; pub rule s { A (same_line B | Implied B) }",
        "pub rule s { t B, A adjacent B C } rule t { #[prefer(shift)] A }",
    ] {
        assert_eq!(messages_with(grammar, vocabulary(LEXER)), [], "{grammar}");
    }
}

#[test]
fn gaps_and_exclusions() {
    check(&[
        ("pub rule s { A !B }", "A", "`#[prefer(shift)]`"),
        ("pub rule s { !(A B) t } rule t { A, C }", "!", "could reach past the end"),
        ("pub rule s { !B t? } rule t { A, B }", "!", "could reach past the end"),
        ("pub rule s { !t t } rule t { A, B }", "t", "`!` excludes only tokens"),
        ("pub rule s { !(A+) t } rule t { A, B }", "A", "`!` excludes only tokens"),
        ("pub rule s { !error t } rule t { A, B }", "error", "`!` excludes only tokens"),
        ("pub rule s { !Numbr t } rule t { A, Number }", "Numbr", "did you mean `Number`?"),
        ("pub rule s { u<t> } rule u<P> { !P t } rule t { A, B }", "P", "`!` excludes only tokens"),
        ("pub rule s { !(A same_line) t } rule t { A B, B }", "(", "must end with a token"),
        ("pub rule s { !(A A A A) A+ B }", "(", "limit of 3 tokens"),
        ("pub rule s { !C t } rule t { A, B }", "!", "excludes nothing"),
        ("pub rule s { B, !A t } rule t { A C }", "!", "its `!` excludes all"),
        ("pub rule s { !A t } rule t { A, B }", "A", "never matched"),
        ("pub rule s { A same_line error B }", "A", "`error` is no token"),
        ("pub rule s { A sameline B }", "sameline", "did you mean `same_line`?"),
        ("pub rule s { A adjacent<B> }", "adjacent", "arguments"),
    ]);
}

#[test]
fn flags() {
    check(&[
        (
            "flags Yield; pub rule s { A, #[when(Yeld)] B }",
            "Yeld",
            "unknown flag `Yeld`\nhelp: did you mean `Yield`?",
        ),
        ("pub rule s { t[+In] } rule t { A }", "In", "`flags In;`"),
        ("pub rule s { t[+In] t[-In] } rule t { A, #[when(In)] B }", "In", "unknown flag `In`"),
        ("flags F, F; pub rule s { A }", "F", "stands twice"),
        ("flags F = 1; pub rule s { A }", "1", "expected"),
        ("flags F; pub rule s { A }", "F", "no alternative tests"),
        ("flags F; pub rule s { A, #[when(F)] B }", "B", "no setting of the flags keeps"),
        (
            "flags F; pub rule s { t t[+F] } rule t { A, #[when(all(F, not(F)))] B }",
            "B",
            "no setting",
        ),
        ("flags F = true; pub rule s { A[+F], #[when(F)] B }", "F", "only a rule has flags"),
        ("flags F; pub rule s { t[+F, -F] } rule t { #[when(F)] A }", "F", "set twice"),
        ("flags F; pub rule s { t[?F] } rule t { #[when(F)] A }", "?", "any other is inherited"),
        ("flags F; pub rule s { #[when(not(F, F))] A }", "#", "expected a flag"),
        ("flags F; pub rule s { #[when(nor(F))] A }", "#", "expected a flag"),
        (
            "flags F; pub rule s { t } pub rule u { t[+F] } rule t { #[when(F)] A }",
            "s",
            "matches no text",
        ),
        ("flags F; pub rule s { A t, B t[+F] } rule t { #[when(F)] A }", "A", "never matched"),
    ]);
}

#[test]
fn limits() {
    let flags = |count| (0..count).map(|it| format!("F{it},")).collect::<String>();
    let setting: String = (0..20).map(|it| format!("A s[+F{it}], #[when(F{it})] B,")).collect();
    let letters = ["A", "B", "C", "Slash", "Slashes", "X", "Quote", "Called"];
    let runs = (0..512).map(|it| [it % 8, it / 8 % 8, it / 64].map(|at| letters[at]).join(" "));
    let excluding: String = runs.map(|run| format!("Regex !({run}) t t t t t t,")).collect();
    check(&[
        (&format!("flags {}; pub rule s {{ A }}", flags(65)), "F64", "limit of 64 flags"),
        (
            &format!("flags {}; pub rule s {{ C, {setting} }}", flags(20)),
            "s",
            "limit of 5000 copies",
        ),
        (
            &format!(
                "pub rule s {{ {excluding} }} rule t {{ {}, Number }}",
                letters.map(|it| format!("{it}, {it} t t, {it} t t t t")).join(", ")
            ),
            "P",
            "limit of 30000 alternatives",
        ),
    ]);
}

#[test]
fn what_cfg_switches_off_may_need_a_declaration() {
    for grammar in [
        "flags F; pub rule s { A, #[cfg(off)] #[when(F)] B }",
        "flags F; pub rule s { t, #[cfg(off)] C t[+F] } rule t { A, #[when(F)] B }",
        "insert Indent before B; pub rule s { A B, #[cfg(off)] Indent B }",
        "insert Indent before \"b\"; pub rule s { Indent A, #[cfg(off)] Indent \"b\" }",
        "#[cfg(off)] relex A => Nowhere; #[cfg(off)] insert Nothing before end; pub rule s { A }",
        "pub rule s { !B t } rule t { A, #[cfg(off)] B }",
        "pub rule s { !B t, #[cfg(off)] C t } rule t { A, B }",
    ] {
        assert_eq!(messages(grammar), [], "{grammar}");
    }
}
