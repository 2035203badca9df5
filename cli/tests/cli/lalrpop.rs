//! `import` of LALRPOP grammars. `cli/against-lalrpop` compiles imports and checks their values.

use crate::support::{Output, Scratch, assert_holds, on_code, run};

const LEDGER: &str = include_str!("../data/ledger.lalrpop");

fn import(grammar: &str) -> Output {
    Scratch::new(&[("g.lalrpop", grammar)]).run(&["import", "g.lalrpop"])
}

/// `items` stand on line 3, and have `Top` before them.
fn import_items(items: &str) -> Output {
    import(&format!("grammar;\npub Top = A;\n{items}"))
}

#[test]
fn a_grammar_is_carried_over_whole() {
    let output = run(&["import", "ledger.lalrpop"], "");
    assert_eq!(output.err, "");
    assert_eq!(output.fine(), include_str!("../data/ledger.rs"));
    run(&["parse", "ledger.rs"], "rent = 5 - 1, # due\nfood = 2").fine();
}

#[test]
fn line_endings_and_encodings_change_nothing() {
    let odd = format!("\u{feff}{}", LEDGER.trim_end().replace('\n', "\r\n"));
    assert_eq!(import(&odd).fine(), import(LEDGER).fine());
}

#[test]
fn each_form_has_its_spelling() {
    for (items, expected) in [
        (r#"A: u8 = <B> <C> => f(<>) + g(<>); B = "b"; C = "c";"#, "f(b) + g(c)"),
        (r#"A: u8 = B => f(<>) + g(<>); B = "b";"#, "b:b => f(b) + g(b)"),
        (r#"A: u8 = "a" <l:@L> <b:B> => f(l, b); B = "b";"#, "let l = span!(b).start;"),
        (r#"A: u8 = "(" <b:B> ")" => b; B: u8 = "b" => 1;"#, r#""(" b ")","#),
        (r#"A = (<B> C)*; B = "b"; C: u8 = "c" => 1;"#, "(b _:c)*"),
        (r#"A = M<"x">; M<G> = { "a" if G == "x", "b" };"#, "#[when(GX)] \"a\""),
        (r#"A = "a"; B = "b";"#, "#[allow(dead_code)]\n    rule b {"),
        (r#"A: Token = "a" => todo!(); use ast::Token;"#, "pub enum GToken"),
        (r#"A: u8 = "a" => GParser::ONE;"#, "pub parser ImportedGParser"),
    ] {
        let rust = import_items(items).fine();
        assert_holds(&rust, &[expected]);
        assert_eq!(on_code("check", &rust, &[]).says(0, &[]).err, "", "{rust}");
    }
}

#[test]
fn what_changes_is_a_warning_and_stands_at_the_top() {
    for (items, warning) in [
        (r#"A = r"a*";"#, "this token no longer matches the empty string"),
        (r#"A: u8 = "a" => f(input);"#, "`input` is now a parameter"),
        (r#"A: u8 = <e:!> "a" => f(e);"#, "the value of `!` says less about tokens"),
        (r#"A: u8 = B <r:@R> => f(r); B = "b"?;"#, "this location can differ"),
        (r#"A = "a"; M<T> = T;"#, "left out the macro `M`"),
        (r#"A = "a"; extern { enum T { "a" => T::A, "a" => T::B } }"#, "left out this pattern"),
        (
            r#"A = @L "a"; extern { type Location = Pos; enum T { "a" => T::A } }"#,
            "the last parameter is now `locate: &dyn Fn(usize) -> Pos`",
        ),
    ] {
        let rust = import_items(items).says(0, &[warning, "g.lalrpop:3:"]).out;
        assert_holds(&rust, &[&format!("// Line 3: {warning}")]);
        on_code("check", &rust, &[]).fine();
    }
}

#[test]
fn a_fault_or_a_loss_is_an_error_with_its_line() {
    for (items, error) in [
        (r#"A = "a"#, "never closed"),
        (r#"A = "a" => { f(;"#, "never closed"),
        (r#"A = "a""#, "the file ends"),
        ("A = B;", "`B` is neither a token nor a rule"),
        (r#"A = "a"; A = "b";"#, "defined twice"),
        (r#"A = M<"a", "b">; M<T> = T;"#, "takes 1 argument"),
        (r#"A = <a:"a">;"#, "needs an action"),
        (r#"A = "a" => 1;"#, "cannot be inferred"),
        ("A = a; extern { enum T { a => T::\0(<u8>) } }", "a NUL character"),
        (r#"#[left] A = "a";"#, "no attribute `left`"),
        (r#"A = r"(";"#, "this pattern is not valid"),
        (r#"A = { r"[ab]", r"[bc]" };"#, "ties with one on line 3"),
        (r#"A = "a"; match { "b" }"#, "declares this token"),
        (r#"A: u8 = "a" => 1 +;"#, "this action cannot be read"),
        (r#"A: u8 u8 = "a" => 1;"#, "this type cannot be read"),
        (r#"A = "a"; use a b;"#, "this path cannot be read"),
        (r#"A: u8 = <fn:"a"> => 1;"#, "this binding cannot be read"),
        (r#"A = "a"; extern { enum T { "a" => T A } }"#, "this pattern cannot be read"),
        ("A: () = { };", "has no alternatives"),
        (r#"A: u8 = "a" => __0.len();"#, "belongs to the code that LALRPOP generates"),
        (r#"A: u8 = "a" => span!(1);"#, "would become that of `grammar!`"),
        (
            r#"A: u8 = "a" =>? f(); extern { type Error = E<'input>; }"#,
            "an error type that depends on `'input`",
        ),
    ] {
        assert_eq!(import_items(items).says(1, &[error, "g.lalrpop:3:"]).out, "");
    }
    import("").says(1, &["expected `grammar`"]);
    import("grammar; A = \"a\";").says(1, &["no rule is `pub`"]);
}

#[test]
fn past_a_limit_the_error_names_it() {
    let nested =
        |open: &str, inside, close: &str| open.repeat(5_000) + inside + &close.repeat(5_000);
    for items in [
        format!("A = {};", nested("(", "\"a\"", ")")),
        format!("A = {};", nested("", "\"a\"", "?")),
        format!("A: u8 = \"a\" => {};", nested("(", "1", ")")),
        format!("A: {} = \"a\" => f();", nested("Box<", "u8", ">")),
    ] {
        import_items(&items).says(1, &["limit of 64 levels"]);
    }
    import_items(r#"A = M<"a">; M<T>: () = { T, M<(T T)> };"#).says(1, &["limit of 30000 symbols"]);
}

#[test]
fn a_repetition_of_a_repetition_gets_brackets() {
    assert_holds(&import_items(r#"pub A = "a"++ "b"**;"#).out, &[r#"("a"+)+"#, r#"("b"*)*"#]);
}

#[test]
fn only_lint_levels_move_to_the_header() {
    let rust = import("#![allow(unused)]\n#![allowance(more)]\ngrammar;\npub A = \"a\";").fine();
    assert_holds(&rust, &["    #[allow(unused)]", "#![allowance(more)]"]);
}
