use serde_json::{Value, json};

use tablature_tests::skip::is_installed;

use crate::support::{Scratch, assert_holds, on_code, on_rules, run};

fn figures(rules: &str) -> Value {
    on_rules("check", rules, &["--json"]).json()["parsers"][0].clone()
}

#[test]
fn a_parser_is_summed_up() {
    let text = run(&["check", "calc.rs"], "").fine();
    assert_holds(
        &text,
        &[
            "lexer Token (calc.rs:5)",
            "parser Calc (calc.rs:15)",
            "rules      1, with 5 alternatives",
            "states     13",
            " bytes\n",
        ],
    );
    assert_holds(&text, &["conflicts  none", "class      LALR(1), with its precedence"]);
    assert!(text.ends_with("\nok: 1 lexer and 1 parser\n") && !text.contains("not "), "{text}");
    let theory = run(&["check", "calc.rs", "-v"], "").fine();
    assert_holds(&theory, &["not LR(1): after `expr \"+\" expr`", "`expr` is left-recursive"]);
    assert_holds(&run(&["check", "hostile.rs"], "").fine(), &["reduce, as expected", "\nok: "]);
    let failed = on_rules("check", "pub rule s { s s, A }", &[]).says(1, &[]).out;
    assert!(failed.ends_with("\nfailed: 1 error\n"), "{failed}");
}

#[test]
fn the_narrowest_class_is_named_with_the_reason() {
    for (rules, class, reason) in [
        (r#"pub rule s { "a" s, "b" }"#, json!("LR(0)"), None),
        (
            r#"pub rule s { "a" s, "a" }"#,
            json!("SLR(1)"),
            Some("not LR(0): after `\"a\"`, with no lookahead"),
        ),
        (
            r#"pub rule s { x "a", "b" x "c", "d" "c" } rule x { "d" }"#,
            json!("LALR(1)"),
            Some(
                "not SLR(1): after `\"d\"`, before `c`, going by FOLLOW sets, a parser could shift `c` or reduce `x → \"d\"`",
            ),
        ),
        (
            r#"pub rule s { "a" x "a", "a" y "b", "b" x "b", "b" y "a" } rule x { "e" } rule y { "e" }"#,
            json!("LR(1)"),
            Some("not LALR(1): after `\"a\" \"e\"`"),
        ),
        (r#"pub rule s { s s, "a" }"#, Value::Null, Some("not LR(1): after `s s`")),
    ] {
        let figures = figures(rules);
        assert_eq!(figures["class"], class, "{rules}");
        assert_eq!(figures["why_not_narrower"].is_null(), reason.is_none());
        assert_holds(figures["why_not_narrower"].as_str().unwrap_or_default(), reason.as_slice());
    }
}

#[test]
fn ll1_reads_shorthand_as_recursive_descent_would() {
    for (body, reason) in [
        (r#""a"* "b"? ("c" | "d")+"#, None),
        (r#"list0_trailing<"a", "b"> "c""#, None),
        (r#"s "a", "b""#, Some("`s` is left-recursive")),
        (r#""b" "a", "b""#, Some(r#"in `s`, `b` selects both `"b" "a"` and `"b"`"#)),
        (r#""a"* "a" "b""#, Some(r#"in `"a"*`, `a` does not tell which way to go"#)),
        (
            r#"list1<"a", "b"> "b" "c""#,
            Some(r#"in `list1<"a", "b">`, `b` does not tell which way to go"#),
        ),
    ] {
        let figures = figures(&format!("pub rule s {{ {body} }}"));
        assert_eq!(
            (&figures["ll1"], &figures["why_not_ll1"]),
            (&json!(reason.is_none()), &json!(reason))
        );
    }
}

#[test]
fn conflicts_are_counted_whether_expected_or_not() {
    let unsettled = on_rules("check", r#"pub rule s { "a" s, "a" s "b" s, "c" }"#, &["--json"]);
    let all = unsettled.says(1, &["shift/reduce conflict", "g.rs:4:14"]).json();
    assert_eq!(
        (&all["parsers"][0]["shift_reduce"], &all["parsers"][0]["states"]),
        (&json!(1), &json!(8))
    );
    assert_eq!(all["diagnostics"][0]["locations"][0]["line"], 4);
    let expected = run(&["check", "--json", "hostile.rs"], "").says(0, &[]).json();
    assert_eq!(expected["parsers"][0]["shift_reduce"], 1);
}

#[test]
fn every_location_is_labelled() {
    let output = on_rules("check", "pub rule s { \"a\" }\n\n\nrule s { \"b\" }", &[]);
    let output = output.says(1, &["g.rs:7:6", "4 | pub rule s", "7 | rule s"]);
    assert!(!output.err.contains('\x1b'), "colour needs a terminal");
    on_code("check", r#"/* é */ #[lexer] enum T { #[regex("a*")] A }"#, &[])
        .says(1, &["g.rs:1:35", "empty"]);
}

#[test]
fn expansions_are_formatted_rust() {
    let code = run(&["expand", "calc.rs"], "").fine();
    assert_holds(&code, &["// #[lexer] Token\n", "// grammar! Calc\n", "\npub struct Calc;\n"]);
    syn::parse_file(&code).unwrap();
    assert!(!run(&["expand", "calc.rs", "--lexer", "Token"], "").fine().contains("Calc"));
    assert!(!run(&["expand", "calc.rs", "--parser", "Calc"], "").fine().contains("#[lexer]"));
    on_rules("expand", "pub rule s { t }", &[]).says(1, &["`t`"]);
}

/// Bison's states, shift/reduce and reduce/reduce conflicts, unless it refuses the grammar.
fn bison_counts(scratch: &Scratch) -> Option<[u64; 3]> {
    let arguments = ["-Wnone", "--report=state", "-o", "g.c", "g.y"];
    let mut bison = std::process::Command::new("bison");
    bison
        .args(arguments)
        .env("LC_ALL", "C")
        .current_dir(&scratch.0)
        .output()
        .unwrap()
        .status
        .success()
        .then_some(())?;
    let mut counts = [0; 3];
    for line in std::fs::read_to_string(scratch.0.join("g.output")).unwrap().lines() {
        let Some(rest) = line.strip_prefix("State ") else { continue };
        let words: Vec<&str> = rest.split(' ').collect();
        counts[0] += u64::from(words.len() == 1);
        for pair in words.chunks(2).skip(1) {
            counts[if pair[1].starts_with("shift") { 1 } else { 2 }] +=
                pair[0].parse::<u64>().unwrap();
        }
    }
    Some(counts)
}

/// With useless rules, rules in several places, mid-rule actions, `error` and every kind of level.
fn random_yacc(random: &mut tablature_tests::random::Random) -> String {
    let mut text = "%token A B C\n".to_owned();
    for token in ["A", "B", "'+'", "error", "HIGH"] {
        if !random.one_in(3) {
            text += &format!(
                "%{} {token}\n",
                random.pick(&["left", "right", "nonassoc", "precedence"])
            );
        }
    }
    text += if random.one_in(8) { "%no-default-prec\n%%\n" } else { "%%\n" };
    for head in ["s", "t", "s", "U", "u", "t", "s"] {
        let parts = ["A", "B", "C", "'+'", "A", "s", "s", "t", "U", "u", "{ }", "error"];
        let parts: Vec<&str> = (0..random.below(5)).map(|_| *random.pick(&parts)).collect();
        let prec = random.pick(&["", "", "", "%prec HIGH", "%prec C", "%prec A"]);
        text += &format!("{head}: {} {prec} ;\n", parts.join(" "));
    }
    text
}

#[test]
fn imported_grammars_have_bisons_counts() {
    if !is_installed("bison", "--version") {
        return;
    }
    let (mut random, mut compared) = (tablature_tests::random::Random::new(6), 0);
    while compared < 40 {
        let yacc = random_yacc(&mut random);
        let scratch = Scratch::new(&[("g.y", &yacc)]);
        let imported = scratch.run(&["import", "g.y"]);
        let Some(expected) = bison_counts(&scratch) else {
            imported.says(1, &["derives no text"]);
            continue;
        };
        let checked = on_code("check", &imported.out, &["--json"]);
        let figures = &checked.json()["parsers"][0];
        assert_eq!(
            json!([figures["states"], figures["shift_reduce"], figures["reduce_reduce"]]),
            json!(expected),
            "{yacc}{}",
            checked.err
        );
        assert!(checked.status <= imported.status, "{yacc}{}", checked.err);
        compared += 1;
    }
}
