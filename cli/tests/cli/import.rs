use crate::support::{Output, assert_holds, on_code, run};

fn import(grammar: impl AsRef<[u8]>) -> Output {
    run(&["import", "-"], grammar)
}

/// The imported grammar's rules on one line, without comments.
fn rules(grammar: &str) -> String {
    let rust = import(grammar).fine();
    let code =
        rust.lines().flat_map(|line| line.split("//").next()).flat_map(str::split_whitespace);
    let code = code.collect::<Vec<_>>().join(" ");
    code.split_once("for Token; ").unwrap().1.strip_suffix(" }").unwrap().to_owned()
}

#[test]
fn a_grammar_is_carried_over_whole() {
    assert_eq!(run(&["import", "desk.y"], "").fine(), include_str!("../data/desk.rs"));
    assert_eq!(run(&["tablature", "import", "desk.y"], "").fine(), include_str!("../data/desk.rs"));
}

#[test]
fn line_endings_and_encodings_change_nothing() {
    let grammar = include_str!("../data/desk.y");
    let plain = import(grammar).fine();
    assert_eq!(import(format!("\u{feff}{}", grammar.replace('\n', "\r\n"))).fine(), plain);
    assert_eq!(import(grammar.replace('\n', "\r")).fine(), plain);
    let scanner = |content: &str| cargo_tablature::import("s.l", content.as_bytes()).0.unwrap();
    let flex = include_str!("../data/desk.l");
    assert_eq!(scanner(&flex.replace('\n', "\r")), scanner(flex));
    assert_eq!(import([b"/* caf\xe9 */\x0c", grammar.as_bytes()].concat()).fine(), plain);
    import(b"\xff\xfe%\0%\0").says(1, &["is UTF-16"]);
}

#[test]
fn old_syntax_is_read() {
    let grammar = "%term A, B\n%< '+'\n%binary '='\n%pure_parser\n%%\n\
        e : e '+' e = { go(); } ; | t\nt : A '=' B %= '+' | '\\101' 'if' |\n";
    assert_eq!(
        rules(grammar),
        r#"precedence { left "+"; nonassoc "="; } pub rule e { e "+" e, t, } "#.to_owned()
            + r#"rule t { #[prec("+")] A "=" B, "A" "if", (), }"#
    );
}

#[test]
fn an_action_ends_where_c_ends_it() {
    for action in ["{ // one \\\n two }\n }", "{ if (x) <% y; } }", "{ { y; %> }", "{ a <<% b }"] {
        assert_eq!(rules(&format!("%%\ns: 'a' {action} | 'b';")), r#"pub rule s { "a", "b", }"#);
    }
}

#[test]
fn an_alias_describes_a_token_that_has_a_type_from_either_declaration() {
    let grammar = "%token <s> ID \"name\"\n%token NUM \"number\" IF \"if\"\n%type <n> NUM s\n%%\ns: IF ID NUM;";
    assert_eq!(rules(grammar), r#"pub rule s { "if" Id Num, }"#);
}

#[test]
fn each_guess_about_an_alias_is_told() {
    let grammar = r#"%token ID "identifier" NUMBER "number" TAG "<tag>" SET "assignment" KW_IF "if"
        %token LE "<=" DO "'do'" '\n' "end of line"
        %% s: ID NUMBER TAG SET KW_IF LE DO '\n';"#;
    assert_eq!(rules(grammar), r#"pub rule s { Id Number Tag Set "if" "<=" "do" "\n", }"#);
    let notes = ["note: \"if\"\n", "note: \"identifier\", \"number\", \"<tag>\", \"assignment\"\n"];
    let rust = import(grammar).says(0, &notes).out;
    assert_holds(&rust, &[r#"#[external] #[name("identifier")] Id"#, r#"#[name("end of line")]"#]);
    on_code("check", &rust, &[]).fine();
}

#[test]
fn actions_that_steer_the_parser_are_named() {
    for word in "YYERROR YYACCEPT YYABORT yyerrok yyclearin YYBACKUP yychar OUTER".split(' ') {
        let macros = "%{\n#define INNER \\\n YYERROR\n#define OUTER(x) INNER\n%}";
        let action = format!("{{ {word}; {word}; /* YYNOMEM */ f(\"YYNOMEM\"); }}");
        let title = format!("`{word}` is not carried over");
        let output =
            import(format!("{macros}\n%%\ns: 'a' {action} 'b';")).says(0, &[&title, "-:7:10"]);
        assert_eq!(output.err.matches("warning").count(), 1);
        assert_holds(&output.out, &[&format!("// Line 7: {title}")]);
    }
}

#[test]
fn the_end_of_input_is_left_out_where_nothing_else_can_follow() {
    let grammar = "%token END 0 \"end of file\"\n%%\ns: 'a' END | 'b' t; t: 'c' t | YYEOF;";
    assert_eq!(rules(grammar), r#"pub rule s { "a", "b" t, } rule t { "c" t, (), }"#);
    let rust = import(grammar).says(0, &["left out `END`", "left out `YYEOF`"]).out;
    on_code("parse", &rust, &["--text", "a"]).fine();
}

#[test]
fn other_kinds_of_file_are_named() {
    run(&["import", "calc.rs"], "").says(1, &["`calc.rs` is not a yacc grammar", "`%%`"]);
}

#[test]
fn names_become_valid_and_distinct() {
    let grammar = "%token self SELF a.b _1\n%%\n\
        Error: SelectStmt select_stmt list0[type] self[x] SELF[x] a.b _1 '+' \"+\";\n\
        SelectStmt: ; select_stmt: ; list0: type; type: ;";
    assert_holds(
        &rules(grammar),
        &[
            "pub rule error_2 { select_stmt select_stmt_2 type_:list0_2 x:Self2 x_2:Self3 AB Token1 \"+\" Plus2 =>",
            "rule list0_2 { type, }",
        ],
    );
}

#[test]
fn levels_are_as_in_bison() {
    let sum = |declarations, prec| {
        rules(&format!("%left '+'\n{declarations}\n%%\ne: e '+' e {prec} | 'n';"))
    };
    assert_holds(&sum("", "%prec NONE"), &[r#"#[prec(none)] e "+" e"#]);
    assert_holds(&sum("%no-default-prec", ""), &[r#"#[prec(none)] e "+" e"#]);
    assert_holds(&sum("%right tHigh", "%prec tHigh"), &["right T_HIGH;", "#[prec(T_HIGH)]"]);
    assert_holds(&sum("%nonassoc error", "%prec error"), &["nonassoc error;", "#[prec(error)]"]);
}

#[test]
fn conflicts_are_counted() {
    let grammar = "%%\ns: 'i' s | 'i' s 'e' s | a 'x' | b 'x'; a: 'y'; b: 'y';";
    let expected = "#[expect_conflicts(shift_reduce = 1, reduce_reduce = 1)]";
    assert_holds(&import(grammar).fine(), &["#[tables(lalr)]", expected]);
    assert!(!import(format!("%define lr.type ielr\n{grammar}")).fine().contains("#[tables"));
}

#[test]
fn a_rule_in_two_places_keeps_its_rank_in_conflicts() {
    assert_eq!(
        rules("%%\ns: a | b; a: 'x'; b: 'y'; a: 'y';"),
        r#"pub rule s { a, b, } rule b { "y", } rule a { "x", "y", }"#
    );
    import("%%\ns: a | b;\na: 'x';\nb: 'x' | 'y';\na: 'y';")
        .says(1, &["the order of these", "-:4:"]);
}

#[test]
fn useless_rules_are_left_out_with_a_warning() {
    let grammar = "%%\ns: 'x' | endless only_there;\nendless: endless 'x';\nonly_there: 'y';";
    assert_eq!(rules(grammar), r#"pub rule s { "x", }"#);
    import(grammar)
        .says(0, &["this alternative", "`endless`, which derives no", "`only_there`, which the"]);
}

#[test]
fn what_changes_the_language_is_reported_with_its_line() {
    for (grammar, what) in [
        ("%glr-parser %%\ns: s | 'x';", "a cycle or a hidden left recursion"),
        ("%%\ns: 'x' %dprec 1;", "`%dprec`"),
        ("%%\ns: 'x' %merge <f>;", "`%merge`"),
        ("%%\ns: %?{ on } 'x';", "a predicate"),
        ("%token END 0\n%% s: t t; t: 'x' END;", "`END`"),
        ("%right END 0\n%% s: 'a' | s %prec END;", "the precedence of `END`"),
        ("\n%fallback A B\n%% s: 'x';", "`%fallback`"),
    ] {
        let output = import(grammar).says(1, &[&format!("{what} cannot be carried over"), "-:2:"]);
        assert_holds(&output.out, &[&format!("// Line 2: {what}"), "pub rule s"]);
    }
}

#[test]
fn a_glr_parser_forks_at_every_conflict() {
    let rust = import("%glr-parser\n%%\ns: a 'x' 'y' | b 'x' 'z'; a: 'n'; b: 'n';").fine();
    assert!(rust.contains("#[tables(glr)]") && !rust.contains("expect_conflicts"), "{rust}");
    assert_holds(&on_code("check", &rust, &[]).fine(), &["forks      1"]);
    import("%glr-parser\n%%\ns: 'x' %dprec 1;")
        .says(1, &["the higher `%dprec`", "#[fork(reduce)]"]);
    import("%glr-parser\n%%\ns: 'x' %merge <f>;").says(1, &["one rule that builds both values"]);
}

#[test]
fn a_grammar_without_tokens_compiles() {
    on_code("check", &import("%%\ns: ;").fine(), &[]).fine();
}

#[test]
fn faults_are_located() {
    for (grammar, message, place) in [
        ("%%\ns: t;", "`t` is neither a token nor a rule", "2:4"),
        ("%token s\n%%\ns: ;", "`s` is a token", "3:1"),
        ("%%\ns: { open", "this `{` is never closed", "2:4"),
        ("%%\ns: 'x\n", "this `'` is never closed", "2:4"),
        ("%%\ns: '\\q';", "this escape is not valid", "2:5"),
        ("%%\ns: s;", "derives no text", "2:1"),
        ("%%\ns: %empty 'x';", "is not empty", "2:4"),
        ("%%\ns: s + s;", "write it as '+'", "2:6"),
        ("%left A A\n%%\ns: A;", "already has a precedence", "1:9"),
        ("s: 'x';\n%%", "the `%%` that opens the rules", "1:1"),
        ("#ifdef X\n%%", "no preprocessor", "1:1"),
        ("%%\ns: ‘x’;", "a straight quote", "2:4"),
        ("%%", "expected a rule", "1:3"),
    ] {
        assert_eq!(import(grammar).says(1, &[message, &format!("-:{place}")]).out, "");
    }
    run(&["import", "absent.y"], "").says(2, &["cannot read `absent.y`", "help:"]);
}

#[test]
fn control_characters_reach_neither_the_file_nor_the_terminal() {
    let output = import("%%\ns: { \r \u{202e} \x1b[2J \u{9b} } %dprec 1;");
    assert_holds(&output.out, &[r"// { \r \u{202e} \u{1b}[2J \u{9b} }"]);
    assert!(!output.err.contains(['\r', '\u{202e}', '\x1b', '\u{9b}']), "{:?}", output.err);
}
