//! `import` of flex scanners. `against_flex` checks what they match.

use crate::support::{Output, Scratch, assert_holds, on_code, run};

fn import(scanner: &str) -> Output {
    Scratch::new(&[("s.l", scanner)]).run(&["import", "s.l"])
}

#[test]
fn what_is_left_to_port_is_a_warning_and_a_comment() {
    let output = run(&["import", "desk.l"], "")
        .says(0, &["desk.l:15:5", "desk.l:17:1", "in place of `yylval`"]);
    assert_eq!(output.err.matches("warning:").count(), 2);
    assert_eq!(output.out, include_str!("../data/desk_scanner.rs"));
}

#[test]
fn a_scanner_and_its_grammar_make_one_file() {
    let rust = run(&["import", "desk.l", "desk.y"], "").fine();
    assert_eq!(run(&["import", "desk.y", "desk.l"], "").fine(), rust);
    assert_holds(
        &rust,
        &[r#"exp "<=" exp"#, "#[external] #[name(\"`in`\")] In,", "=\" exp In exp"],
    );
    assert!(!rust.contains(" End,"), "{rust}");
    on_code("parse", &rust, &["--text", "-x + 1 /* \n */ <= 2\n"]).fine();
    on_code("parse", &rust, &["--text", "1 ? 2\n"]).says(1, &["found another character"]);
    run(&["import", "desk.y", "desk.y"], "").says(2, &["a scanner and its grammar"]);
}

#[test]
fn a_literal_of_two_tokens_is_not_written_in_the_grammar() {
    let scanner = "%x IN\n%%\n' { BEGIN(IN); return '\\''; }\n<IN>' { BEGIN(0); return CLOSE; }";
    let scratch = Scratch::new(&[("s.l", scanner), ("p.y", "%token CLOSE\n%%\ns: '\\'' CLOSE;")]);
    let rust = scratch.run(&["import", "s.l", "p.y"]).fine();
    assert_holds(&rust, &["Quote Close,"]);
    on_code("parse", &rust, &["--text", "''"]).fine();
}

#[test]
fn line_endings_and_encodings_change_nothing() {
    let scanner = include_str!("../data/ties.l");
    let odd = format!("\u{feff}{}", scanner.trim_end().replace('\n', "\r\n"));
    assert_eq!(import(&odd).fine(), import(scanner).fine());
    let (latin1, _) = cargo_tablature::import("S.L", b"%%\n\xE9 return E;");
    assert_holds(&latin1.unwrap(), &["#[lexer(bytes)]", r#"#[token(b"\xe9")] E,"#]);
}

#[test]
fn rules_become_attributes() {
    for (scanner, expected) in [
        ("%%\n[^\\n]* return LINE;", r#"#[regex(".+")] Line,"#),
        ("%%\na?b* return X;", r#"#[regex("ab*|b+")] X,"#),
        ("%%\na+? return X;", r#"#[regex("a+")] X,"#),
        ("%%\nx(?x: a /* b */\n c\\ )^$- return X;", r#"#[token("xac ^$-")] X,"#),
        ("%%\n\"→\" return yy::parser::token::ARROW;", r#"#[token("→")] Arrow,"#),
        ("%option caseless\n%%\nIf return IF;", r#"#[token("if")] If,"#),
        ("%option lex-compat\nd a|b\n%%\nx{d}y return X;", r#"#[regex("xa|by")] X,"#),
        ("end a$\n%%\nx{end} return X;", r#"#[regex(r"xa\n", |lex| lex.keep(2))] X,"#),
        (
            "%Start main\n%e 9\n%top{\n{ }\n}\n%%\n<main>a %{ BEGIN(0); %}",
            "mode = Main2, switch = Main",
        ),
        ("%%\na return ((int) '\\n'); // }", r#"#[token("a")] Newline,"#),
        ("%%\n[+-]=? return *yytext;", r#"#[regex("-=?")] Minus,"#),
        ("%%\n\"+\"+ return *yytext;", r#"#[regex(r"\++")] Plus,"#),
        ("%%\na |\nb return 7;\n<<EOF>> yyterminate();", r#"#[token("a")] #[token("b")] Token7,"#),
        ("%%\na return yy::parser::make_PLUS(loc);", r#"#[token("a")] Plus,"#),
        ("%x A B\n%%\n<A,\n B\n>{\na return X;\n}", r#"#[token("a", mode = [A, B])] X,"#),
        ("%s A\n%%\na return X;", "#[mode(A, extends = Main)]"),
        ("%s A\n%%\na return X;\n<INITIAL>b ;", r#"#[token("a", mode = [Main, A])] X,"#),
        ("%%\n", "#[external] Unused,"),
    ] {
        let output = import(scanner);
        assert_eq!(output.err, "", "{scanner}");
        assert_holds(&output.fine(), &[expected]);
    }
    assert!(!import("%option nodefault\n%%\na return A;").fine().contains("#[skip"));
}

#[test]
fn any_other_action_keeps_what_is_certain() {
    for (action, expected) in [
        ("ECHO;", r#"#[skip("a")]"#),
        ("{ n++; BEGIN(B); return X; }", r#"#[token("a", switch = B)] X,"#),
        ("{ if (n) { BEGIN(B); } return X; }", r#"#[token("a")] X,"#),
        ("{ if (n) return Y; else return X; }", "#[external] Y,"),
        ("{\n#if N\nBEGIN(B);\n#endif\n}", r#"#[skip("a")]"#),
        ("return lookup(yytext);", r#"#[token("a")] Line3,"#),
        ("{ int kind = f(); return kind; }", r#"#[token("a")] Line3,"#),
        ("return keyword(IF, yytext);", r#"#[token("a")] If,"#),
        ("return parser::make_NAME(yytext, loc);", r#"#[token("a")] Name,"#),
        ("{\n\tf();\n        g();\n}", "//         f();\n//         g();"),
        ("return 0;", r#"#[skip("a")]"#),
        ("{ f(\"\x1b\"); }", r"\u{1b}"),
    ] {
        let output = import(&format!("%x B\n%%\na {action}")).says(0, &["left to port", "s.l:3:1"]);
        assert_holds(&output.out, &[expected, "// To port, from line 3: a "]);
    }
}

#[test]
fn a_macro_that_always_returns_makes_a_token() {
    let macros = "%{\n#define GIVE(t) n++; \\\n return t\n#define DONE return f()\n#define MAY(t) if (n) return t\n%}";
    let output = import(&format!("{macros}\n%%\na GIVE(IF);\nb DONE;\nc MAY(X);"));
    assert_eq!(output.err.matches("left to port").count(), 3);
    let expected = [r#"#[token("a")] If,"#, r#"#[token("b")] Line9,"#, r#"#[skip("c")]"#];
    assert_holds(&output.out, &expected);
}

#[test]
fn other_differences_are_warned_of_and_listed() {
    for (scanner, what) in [
        ("%%\nzx*/xy* return X;", "this token may end elsewhere than in flex"),
        ("%%\na*/b return X;", "this rule no longer matches with nothing before"),
        ("%%\n[a]{-}[a] return X;", "this rule can never match"),
        ("%%\n  BEGIN(0);", "the code before the first rule"),
        ("%{\n#define YY_USER_ACTION n++;\n%}\n%%", "`YY_USER_ACTION` is left to port"),
    ] {
        let output = import(scanner).says(0, &[what, "s.l:2:"]);
        assert_holds(&output.out, &[&format!("// Line 2: {what}")]);
    }
    import("%%\n[a-z]+ return NAME;\nif return IF;").says(0, &["can never match", "s.l:3:1"]);
}

#[test]
fn faults_are_located() {
    let deep = format!("%%\n{}a ;", "(".repeat(5000));
    let doubling: String = (0..40).map(|n| format!("d{} {{d{n}}}{{d{n}}}\n", n + 1)).collect();
    let doubling = format!("d0 a\n{doubling}%%\n{{d40}} ;");
    for (scanner, message, place) in [
        ("a b\n", "the `%%` that opens the rules", "2:1"),
        ("%{\nint a;\n%%", "no closing `%}`", "1:1"),
        ("%token A\n%%", "no directive `%token`", "1:1"),
        ("d a\nd b\n%%", "`d` is defined twice", "2:1"),
        ("%%\n{d} ;", "`d` is not defined", "2:1"),
        ("d a{d}\n%%\n{d} ;", "`d` uses itself", "1:4"),
        ("d ^{d}$\n%%\n{d} ;", "`d` uses itself", "1:4"),
        ("d a /* b */\n%%\n{d} ;", "cannot go on here", "1:4"),
        ("%%\n<X>a ;", "`X` is not declared", "2:2"),
        ("%%\n<= ;", "needs quotes", "2:2"),
        ("%%\n<*>{\na ;", "this scope is never closed", "2:1"),
        ("%%\n(a ;", "`(` is never closed", "2:1"),
        ("%%\n[a ;", "the line ends", "2:1"),
        ("%%\n[b-a] ;", "runs backward", "2:2"),
        ("%%\n[[:word:]] ;", "no class `word`", "2:2"),
        ("%%\n+ ;", "nothing to repeat", "2:1"),
        ("%%\na{3,2} ;", "`{2,5}`", "2:2"),
        ("%%\na/b$ ;", "only one trailing context", "2:4"),
        ("%%\n(a/b) ;", "cannot stand in parentheses", "2:3"),
        ("%%\na { open", "never closed", "2:3"),
        ("%%\na |", "needs a rule after it", "2:1"),
        ("%%\na{999999} ;", "the limit is 200000 NFA states", "2:1"),
        (&deep, "the limit is 100 levels", "2:101"),
        (&doubling, "the limit is 200000 NFA states", "43:1"),
    ] {
        assert_eq!(import(scanner).says(1, &[message, &format!("s.l:{place}")]).out, "");
    }
}

#[test]
fn a_literal_that_looks_like_a_pattern_is_no_error() {
    let output = import("%%\n\"[a-z]+\" return CLASS;\n");
    assert_holds(&output.fine(), &[r#"#[token("[a-z]+")]"#]);
}
