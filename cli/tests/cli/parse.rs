//! `lex` and `parse`.

use crate::support::{Scratch, assert_holds, on_code, run};

const SUM: &str = "expr\n  expr\n    Number \"1\"\n  \"+\"\n  expr\n    Number \"2\"\n";

#[test]
fn tokens_are_listed_with_errors_passed_over() {
    let output = run(&["lex", "calc.rs"], "12 +? 300")
        .says(1, &["unexpected character `?`", "<stdin>:1:5", "not valid as a number"]);
    assert_eq!(output.out, "Number  0..2  \"12\"\nPlus    3..4  \"+\"\n");
    run(&["lex", "calc.rs"], b"1\xff").says(1, &["not valid UTF-8 at byte 1"]);
}

#[test]
fn the_text_comes_from_a_file_standard_input_or_the_call() {
    assert_eq!(run(&["parse", "calc.rs"], "1+2").fine(), SUM);
    assert_eq!(run(&["parse", "calc.rs", "--text", "1+2"], "").fine(), SUM);
    let scratch =
        Scratch::new(&[("src/lib.rs", include_str!("../data/calc.rs")), ("sum.txt", "1+2")]);
    assert_eq!(scratch.run(&["parse", "src/lib.rs", "sum.txt"]).fine(), SUM);
    assert_eq!(scratch.run(&["parse", "sum.txt", "src/lib.rs"]).fine(), SUM);
    assert_eq!(scratch.run(&["parse", "sum.txt"]).fine(), SUM);
    scratch.run(&["parse", "absent.txt"]).says(2, &["cannot read `absent.txt`"]);
}

#[test]
fn fix_prints_the_text_with_the_advice_applied() {
    let output = run(&["parse", "calc.rs", "--fix"], "(1 + + 2) * (4\n");
    assert_eq!(output.says(1, &["help: insert `)`"]).out, "(1 +  2) * (4)\n");
    assert_eq!(run(&["parse", "calc.rs", "--fix"], "1 +  2").fine(), "1 +  2");
}

#[test]
fn errors_come_with_their_repairs() {
    let output = run(&["parse", "calc.rs"], "(1 + + 2) * 3 * (4");
    assert_eq!(
        output
            .says(1, &["<stdin>:1:6", "help: delete `+`", "found end of input", "help: insert `)`"])
            .out,
        ""
    );
}

#[test]
fn a_trace_shows_each_step() {
    let output = run(&["parse", "calc.rs", "--trace"], "(1");
    let lines: Vec<String> = output
        .out
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    let expected = [
        "stack | input | action",
        r#"| ( 1 | shift "(""#,
        r#""(" | 1 | shift Number"#,
        r#""(" Number | | reduce expr → Number"#,
        r#""(" expr | | syntax error"#,
        r#""(" expr | | insert ")""#,
        r#""(" expr | | shift ")""#,
        r#""(" expr ")" | | reduce expr → "(" expr ")""#,
        "expr | | accept",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn deep_input_takes_linear_output() {
    let depth = 20_000;
    let tree =
        run(&["parse", "calc.rs"], format!("{}1{}", "(".repeat(depth), ")".repeat(depth))).fine();
    assert_holds(&tree, &["[20001] Number \"1\""]);
    assert!(tree.len() < 500 * depth);
}

#[test]
fn names_stand_for_external_tokens() {
    assert_holds(
        &run(&["parse", "desk.rs"], "let ID = Number in id\n").fine(),
        &["Id \"ID\"", "Number \"Number\"", "Id \"id\""],
    );
}

#[test]
fn a_name_that_is_taken_spoils_no_other() {
    let lex = |options, variants, text| {
        let code = format!("#[lexer({options})] #[skip(\" \")] enum Token {{ {variants} }}");
        on_code("lex", &code, &["--text", text])
    };
    for (options, variants, text, expected) in [
        ("", r#"#[external] A, #[token("A")] Letter, #[external] Num"#, "A a NUM", "Letter A Num"),
        ("", "#[external] Ab, #[external] AB", "Ab AB a_b", "Ab AB Ab"),
        ("", "#[external] Int8, #[external] Null", "INT_8 NULL_", "Int8 Null"),
        (
            "ignore_case",
            r#"#[token("text")] Word, #[regex("[0-9]+")] Number, #[external] Text, #[external] Other"#,
            "Text Other",
            "Word Other",
        ),
    ] {
        let tokens = lex(options, variants, text).fine();
        let names: Vec<&str> = tokens.lines().flat_map(|line| line.split(' ').next()).collect();
        assert_eq!(names.join(" "), expected);
    }
    lex("", r#"#[regex("[A]")] Letter, #[external] A"#, "A").says(0, &["names cannot stand for"]);
}

#[test]
fn code_that_is_not_run_is_owned_up_to() {
    let code = r#"#[lexer] #[skip(" ")] #[skip("/", |lex| lex.bump(1))] enum Token<'s> {
            #[regex("[a-zA-Z]+")] Name(&'s str), #[external] Type(&'s str), #[regex("[0-9]+", |_| 0)] Byte(u8) }
        grammar! { parser P<'s> for Token<'s>; reclassify name:Name => Type if name.len() > 1;
            pub rule s { Type Name, Byte } }"#;
    on_code("parse", code, &["--text", "999"])
        .says(0, &["1 token went without a callback", "\"999\" at <text>:1"]);
    on_code("lex", code, &["--text", "/"]).says(0, &["1 token went without a callback"]);
    on_code("parse", code, &["--text", "int x"])
        .says(1, &["`reclassify` guard is taken as false", "expected"]);
    assert_holds(
        &on_code("parse", code, &["--text", "Type Types"]).fine(),
        &["Type \"Type\"", "Name \"Types\""],
    );
}

#[test]
fn a_fallback_must_give_a_valid_payload() {
    let code = r#"#[lexer] enum Token {
            #[token("all")] All, #[token("0")] Zero, #[regex("[0-9]+")] Number(u8) }
        grammar! { parser P for Token; fallback "all" "0" => Number; pub rule count -> u8 { Number } }"#;
    assert_eq!(on_code("parse", code, &["--text", "0"]).fine(), "count\n  Number \"0\"\n");
    on_code("parse", code, &["--text", "all"]).says(1, &["not valid as Number", "<text>:1:1"]);
}

#[test]
fn the_input_cannot_steer_the_terminal() {
    for arguments in [&["lex", "script.rs"][..], &["parse", "script.rs", "--trace"]] {
        let output = run(arguments, "show \"\x1b[2J\u{202e}\"\n");
        assert_holds(&output.out, &[r"\u{1b}[2J\u{202e}"]);
        assert!(!output.fine().contains(['\x1b', '\u{202e}']));
    }
}

#[test]
fn errors_past_the_limit_are_counted() {
    let output = run(&["lex", "calc.rs"], "$".repeat(130));
    assert_eq!(output.err.matches("unexpected character").count(), 100);
    assert_holds(&output.err, &["only the first 100 of 130 errors"]);
}
