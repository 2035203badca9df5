//! A conflict in a rule that has copies is explained once, with a fix that works.

use crate::declared::messages;

/// The one message, which must hold `fix`. The grammar has none once `$` is replaced by that.
#[track_caller]
fn cured(grammar: &str, fix: &str) -> String {
    let found = messages(&grammar.replace('$', ""));
    assert!(matches!(&found[..], [(_, message)] if message.contains(fix)), "{found:#?}");
    assert_eq!(messages(&grammar.replace('$', fix)), []);
    found[0].1.clone()
}

const USES: &str = r#"flags X; pub rule s { "a" t, "b" t[+X], "c" !"e" t }"#;

#[test]
fn an_operator() {
    cured(
        &format!(r#"$ {USES} rule t {{ t ">" t, "d", "e", #[when(X)] "f" }}"#),
        r#"precedence { left ">"; }"#,
    );
}

#[test]
fn a_dangling_else() {
    let rules = r#"rule t { $ "while" t, "while" t ">" t, "d", "e", #[when(X)] "f" }"#;
    cured(&format!("{USES} {rules}"), "#[prefer(shift)]");
}

#[test]
fn a_rule_that_ends_too_early() {
    let rules = r#"rule t { u ">" "d", "d" ">" "e", "e" } $ rule u { "d", #[when(X)] "f" }"#;
    cured(&format!("{USES} {rules}"), "#[inline]");
}

#[test]
fn an_action_and_a_list() {
    for (rules, part) in [
        (r#"rule t { "d" { f() } "d" "d", "d" "d" "e", "e", #[when(X)] "f" }"#, "action"),
        (r#"rule t { u+ u+, "e" } rule u { "d", #[when(X)] "f" }"#, "`u+`"),
    ] {
        let found = messages(&format!("{USES} {rules}"));
        assert!(matches!(&found[..], [(_, message)] if message.contains(part)), "{found:#?}");
    }
}

#[test]
fn two_copies_at_one_place_are_said_to_be_that() {
    for grammar in [
        r#"flags X; pub rule s { t "c" "d", t[+X] "c" "e" } rule t { "a", #[when(X)] "b" }"#,
        r#"pub rule s { t "c" "d", !"b" t "c" "e" } rule t { "a", "b" }"#,
    ] {
        let found = messages(grammar);
        assert!(matches!(&found[..], [(_, it)] if it.contains("a copy of its own")), "{found:#?}");
    }
}

#[test]
fn adjacent_tokens_touch_in_an_example() {
    let grammar =
        r#"pub rule s { t ">" "b" adjacent ">", "a" adjacent ">" "b" ">" } rule t { "a" }"#;
    let message = &messages(grammar)[0].1;
    assert!(message.contains("example:  a•> b>\n"), "{message}");
}
