use crate::declared::messages;

/// Each case is a grammar, the token that its one error points at, and a part of the message.
#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    for &(grammar, place, part) in cases {
        let found = messages(grammar);
        let shown: String = grammar.chars().take(200).collect();
        assert!(
            matches!(&found[..], [(at, message)] if at.starts_with(place) && message.contains(part)),
            "{shown}\n{found:#?}"
        );
    }
}

#[test]
fn names() {
    check(&[
        (
            "pub rule s { exrp exrp } rule expr { A }",
            "exrp",
            "unknown rule `exrp`\nhelp: did you mean `expr`?",
        ),
        ("pub rule s { Numbr }", "Numbr", "unknown token `Numbr`\nhelp: did you mean `Number`?"),
        ("pub rule s { \"whlie\" }", "\"whlie\"", "did you mean `\"while\"`?"),
        ("pub rule s { while }", "while", "did you mean the token `\"while\"`, in quotes?"),
        ("pub rule s { \"%%%\" }", "\"%%%\"", "`#[token(\"%%%\")]`"),
        ("pub rule s { \"'\" }", "\"'\"", "`Open` or `Close`"),
        ("pub rule s { t } #[cfg(off)] rule t { A }", "t", "switches it off"),
        ("pub rule s { A } rule s { B }", "s", "defined twice"),
        (
            "pub rule s { A } rule t { u } rule u { t v } rule v { A }",
            "t",
            "rule `t` is never used",
        ),
        (
            "pub rule s { A, t } rule t { A u } rule u { B u, u* u }",
            "u",
            "rule `u` is unproductive",
        ),
        ("pub rule s { t } #[inline] rule t { A t+ }", "t", "unproductive"),
        ("rule s { A }", "P", "no entry point"),
        ("pub rule s { Expr } rule Expr { A }", "Expr", "`snake_case`"),
        ("pub rule s { error } rule error { A }", "error", "cannot be named `error`"),
        ("pub rule self { A }", "self", "cannot be named `self`"),
        ("pub rule s { }", "s", "no alternatives"),
    ]);
}

#[test]
fn what_is_left_out() {
    check(&[
        ("pub rule s -> Vec<_> { Number* }", "_", "only a private rule may have `_`"),
        (
            "pub rule s { A } #[allow(unused_mut)] pub rule t { B }",
            "#",
            "only `#[allow(dead_code)]`",
        ),
        ("pub rule s { !(_:A) B }", "A", "excludes only tokens"),
        ("pub rule s { A } #[allow(dead_code)] rule t { Absent }", "Absent", "unknown token"),
    ]);
}

#[test]
fn syntax() {
    check(&[
        ("pub parser P Token;", "Token", "expected `;`, or `for`"),
        ("pub rule s { A | B }", "|", "separated by commas"),
        ("pub rule s { <a:A> }", "<", "`name:symbol`"),
        ("pub rule s { A, => 1 }", "=", "written `()`"),
        ("pub rule s { A { f() } }", "{", "written `=> { .. }`"),
        ("pub rule s { (a:A B) }", "a", "no bindings"),
        ("pub rule s { (A | ) }", "|", "written `()`"),
        ("pub rule s { 'a' }", "'a'", "is a string"),
        ("pub rule s { A => f() t => g() } rule t { B }", "t", "expected `,`"),
        ("pub rule s { A => x., t } rule t { B }", ",", "expected"),
        ("pub rule s { A => if a { 1 } else { 2 } + 1 }", "+", "in parentheses"),
        ("pub rule s { A => }", ">", "expected an action"),
        ("pub rule s { A } rul t { A }", "rul", "did you mean `rule`?"),
        ("pub rule s { type:A }", "type", "a keyword cannot name a binding"),
        ("pub rule s { a:A a:B => () }", "a", "stands twice"),
        ("pub rule s { name:A => { span!(nmae); } }", "nmae", "did you mean `name`?"),
        ("pub rule s { { text!(a); } a:A }", "a", "to the left"),
        ("pub rule s { A => { remainder!(); } }", "remainder", "only in `reclassify`"),
    ]);
}

#[test]
fn habits_from_elsewhere() {
    check(&[
        ("pub rule s { Token::A }", ":", "without a path"),
        ("pub rule s { (Token::A B) }", ":", "without a path"),
        ("pub rule s { Number(n) => f(n) }", "n", "`n:Number`"),
        ("pub rule s { Number(_) => f() }", "_", "`_:Number`"),
        ("pub rule s { t:l A t:r => f(l, r) } rule t { B }", "l", "`l:t`"),
        ("pub rule s -> T { t:u => T { u: t } } rule t { B }", "u", "unknown rule `u`"),
        ("pub rule s { n=Number => f(n) }", "=", "`name:symbol`"),
        ("pub rule s { A [B C] }", "[", "`(a b)?`"),
        ("pub rule s { A - B }", "-", "in quotes, as in \"-\""),
        ("pub rule s { A -> f() }", "-", "an action follows `=>`"),
        ("pub rule s { A %prec B }", "%", "`#[prec(X)]`"),
        ("pub rule s { A #[prec(B)] => f() }", "#", "stands before its alternative"),
        ("pub rule s { A #[prec(B)] C }", "#", "expected `,`"),
        ("pub rule s { A, \"\" }", "\"\"", "written `()`"),
        ("pub rule s { A, empty }", "empty", "written `()`"),
        ("pub rule s { A EOF }", "EOF", "always reads to the end"),
        ("pub rule s { list0<a:A, B> }", "a", "holds no binding"),
        ("pub rule s { list0(A, B) }", ",", "stand in `<..>`"),
        ("pub rule s<'a> { A }", "'", "generics go on the header"),
        ("pub rule s { t<A> } rule t<X: Clone> { X }", "X", "generics go on the header"),
        ("pub rule s { A };", ";", "follows the braces"),
        ("pub s: u32 = { A };", "s", "a rule is written"),
        ("%left A pub rule s { A }", "%", "`precedence { left"),
        ("use ast::*; pub rule s { A }", "use", "outside `grammar!`"),
        ("pub rule s { t } #[inline(always)] rule t { A }", "#", "takes no arguments"),
        ("precedence { left t; } pub rule s { t } rule t { A }", "t", "only tokens have levels"),
    ]);
}

#[test]
fn habits_from_lalrpop_and_yacc() {
    check(&[
        ("pub rule s -> T { Number => f(<>) }", "<", "there is no `<>`"),
        ("pub rule s -> T { Number => { vec![<>] } }", "<", "there is no `<>`"),
        ("pub rule s -> T { n:Number =>? f(n) }", "?", "there is no `=>?`"),
        ("pub rule s -> T { l:@L A => l }", "@", "use `span!()`"),
        ("pub rule s -> T { () =>@R }", "@", "use `span!()`"),
        ("pub rule s { n:r\"[0-9]+\" }", "r\"", "looks like a pattern"),
        ("pub rule s { Comma<A> }", "Comma", "`list0<item"),
        ("pub rule s { #[precedence(level = \"1\")] A }", "#", "`precedence { left"),
        ("extern { type Location = usize; } pub rule s { A }", "extern", "`#[lexer]` enum"),
        ("pub rule s -> T { Number A Number => $1 + $3 }", "$", "there is no `$1`"),
        ("pub rule s -> T { Number { $$ = $1; } }", "$", "there is no `$$`"),
        ("pub rule s -> T { A => f() | n:Number => g(n) }", "|", "separated by commas"),
        ("pub rule s -> T { A => 1 | \"b\" => 2 }", "|", "separated by commas"),
        ("pub rule s -> T { A => { 1 } | B => 2 }", "|", "separated by commas"),
        ("%start s pub rule s { A }", "%", "is an entry point"),
    ]);
}

#[test]
fn habits_from_peg_and_combinators() {
    check(&[
        ("pub rule s { A ~ B }", "~", "side by side"),
        ("pub rule s { A / B }", "/", "separated by commas"),
        ("pub rule s { &A B }", "&", "only `!x`"),
        ("pub rule s { $(A B) }", "$", "`text!()`"),
        ("pub rule s { A ** B }", "*", "`list0<item"),
        ("pub rule s { A ++ B }", "+", "`list1`"),
        ("pub rule s { A _ B }", "_", "#[skip("),
        ("pub rule s { SOI A }", "SOI", "leave it out"),
        ("pub rule s { sep_by<A, B> }", "sep_by", "`list0<item"),
        ("pub rule s { separated_list0(B, A) }", "separated_list0", "`list0<item"),
        ("pub rule s { A.separated_by(B) }", ".", "`list0<item"),
        ("pub rule s { many0(A) }", "many0", "`item*`"),
        ("pub rule s { opt(A) B }", "opt", "`item?`"),
        ("pub rule s { delimited(A, B, C) }", "delimited", "side by side"),
    ]);
}

#[test]
fn slips_in_actions() {
    check(&[
        ("pub rule s { n:Number => Expr::Number(n), A => Expr::Unit }", "s", "has no type"),
        ("pub rule s { A => { f(); 1 } }", "s", "has no type"),
        ("pub rule s -> T { n:Number => { if n > 9 { return n; } 0 } }", "return", "labelled"),
        ("pub rule s -> T { A => { if a || b { return Ok(1) } 0 } }", "return", "labelled"),
        ("pub rule s { A { return; } B }", "return", "labelled"),
        ("pub rule s -> T { A => return Err(Bad) }", "return", "`#[error(Type)]`"),
        ("#[error(B::Error)] parser P<B: Build> for Token; pub rule s { A }", "B", "generics"),
    ]);
}

#[test]
fn rust_that_only_looks_like_a_slip_is_accepted() {
    for action in [
        "f(|a| { return 1; }, move || return 2)",
        "{ fn f() -> u8 { return 1; } f() }",
        "{ let a = async { return 1; }; m!(return 1, <>, $1) }",
        "Vec::<>::new()",
        "a | b",
    ] {
        assert_eq!(messages(&format!("pub rule s -> T {{ A => {action} }}")), [], "{action}");
    }
    assert_eq!(messages("pub rule s { A => Self::f(), B => UNIT, C => out << 1 }"), []);
}

#[test]
fn a_conflict_tells_of_a_comma_that_may_be_missing() {
    let hints = |text| messages(text).iter().any(|it| it.1.contains("comma is missing"));
    assert!(hints("pub rule s {\n  A B\n  B s,\n  C,\n  s D }"));
    assert!(!hints("pub rule s {\n  A B\n    B s,\n  C,\n  s D }"));
}

#[test]
fn headers() {
    check(&[
        ("parser P for Token<'s>; pub rule s -> &'s str { Name }", "'", "`'s` is not declared"),
        (
            "parser P for Token; pub rule s -> &'s str { t } rule t -> &'s str { Name }",
            "'",
            "as in `parser P<'s>`",
        ),
        ("parser P(a: &'a A) for Token; pub rule s { A }", "'", "`'a` is not declared"),
        ("#[error(E<'s>)] parser P<'s> for Token; pub rule s { A }", "'", "cannot borrow"),
        ("parser P<Token> for Token; pub rule s { A }", "Token", "hides the lexer"),
        (
            "parser P<T> for Token<T>; pub rule s { A }",
            "Token",
            "cannot depend on the parameter `T`",
        ),
        ("parser P<P> for Token; pub rule s { A }", "P", "hides the parser"),
    ]);
}

#[test]
fn attributes() {
    check(&[
        ("#[inlin] pub rule s { A }", "#", "did you mean `inline`?"),
        ("#[prec(A)] pub rule s { A }", "#", "it belongs on an alternative"),
        ("#[tables(slr)] pub parser P for Token; pub rule s { A }", "#", "`#[tables(lalr)]`"),
        ("#[stack(1)] #[stack(2)] pub parser P for Token; pub rule s { A }", "#", "given twice"),
        (
            "#[expect_conflicts(3)] pub parser P for Token; pub rule s { A }",
            "#",
            "shift_reduce = 3",
        ),
        ("#[note] pub rule s { A }", "#", "expected a string"),
        ("pub rule s { #[note(text)] A }", "#", "expected a string"),
        ("pub rule s { #[note = \"a\"] A }", "#", "expected a string"),
        ("pub rule s { #[note(\" \")] A }", "#", "has no text"),
        ("pub rule s { #[note(\"a\")] #[note(\"b\")] A }", "#", "given twice"),
        ("pub rule s { A, #[note(\"a\")] () }", "#", "never be shown"),
        ("pub rule s { A, #[note(\"a\")] error }", "#", "never be shown"),
        ("#[note(\"a\")] parser P for Token; pub rule s { A }", "#", "a rule or an alternative"),
        ("#[note(\"a\")] fallback A => B; pub rule s { B }", "#", "a rule or an alternative"),
        ("pub rule s { #[prefer(left)] A }", "#", "`#[prefer(shift)]`"),
        ("pub rule s { #[prefer(shift, on = s)] A }", "s", "is a rule"),
    ]);
}

#[test]
fn precedence() {
    check(&[
        ("precedence { left A; right \"a\"; } pub rule s { A }", "\"a\"", "already has a level"),
        ("precedence { left Numbr; } pub rule s { A }", "Numbr", "did you mean `Number`?"),
        ("precedence { level NEG; } pub rule s { #[prec(NGE)] A }", "NGE", "did you mean `NEG`?"),
        ("pub rule s { #[prec(B)] A }", "B", "has no level"),
        ("precedence { left A, B; } pub rule s { A }", ",", "without commas"),
        ("precedence { left A right B; } pub rule s { A }", "right", "expected `;`"),
    ]);
}

#[test]
fn templates_and_inline_rules() {
    check(&[
        ("pub rule s { list0<A> }", "list0", "`list0<item, separator>` takes 2 arguments, not 1"),
        ("pub rule s { t } rule t<X> { X }", "t", "takes 1 argument, not 0"),
        ("pub rule s { A<B> }", "A", "takes no arguments"),
        ("pub rule s<X> { X }", "s", "cannot be `pub`"),
        ("pub rule s { t<A> } rule t<X> { X, t<X?> }", "", "expands without end"),
        ("pub rule s { t<A> } rule t<X> { X, t<(X X)> }", "", "expands without end"),
        (
            "pub rule s { t<A> } rule t<X> { X, t<(X A)>, t<(X B)>, t<(X C)> }",
            "",
            "expands without end",
        ),
        ("pub rule s { t } #[inline] rule t { A, B t }", "t", "contains itself"),
    ]);
}

#[test]
fn other_readings() {
    let with = |item: &str| format!("{item} pub rule s {{ A }}");
    check(&[
        (&with("split \">>\" => \">\" \"a\";"), "\">>\"", "do not spell"),
        (&with("split \">>\" => Shift;"), "\">>\"", "two or more parts"),
        (&with("split Name => A B;"), "Name", "without a payload"),
        (&with("fallback A => B; fallback A => C;"), "A", "already has a `fallback`"),
        (&with("fallback A => B; fallback B => C;"), "B", "a `fallback` of its own"),
        (&with("fallback A => B(1);"), "1", "has no payload"),
        (&with("fallback A => s;"), "s", "is a rule"),
        (&with("reclassify Name => A;"), ";", "expected `if`"),
    ]);
}

#[test]
fn readings_that_can_never_apply() {
    check(&[
        ("fallback A B => Name; pub rule s { A B }", "Name", "no rule uses `Name`"),
        ("split \">>\" => \">\" \">\"; pub rule s { \">>\" }", "\">>\"", "no rule uses `>`"),
    ]);
    let chained = "fallback A => Name; reclassify Name => B if x; pub rule s { B }";
    assert_eq!(messages(chained), []);
}

#[test]
fn limits() {
    let rule = |body: String| format!("pub rule s {{ {body} }}");
    let chain = |count: usize, body: &dyn Fn(usize) -> String| {
        let rules: String = (0..count)
            .map(|index| format!("#[inline] rule t{index} {{ {} }}", body(index + 1)))
            .collect();
        format!("pub rule s {{ t0 }} {rules} rule t{count} {{ A }}")
    };
    let tuples = format!(
        "pub rule s -> T {{ {}Number{} }} rule t<X> -> (X, X) {{ X }}",
        "t<".repeat(25),
        ">".repeat(25)
    );
    let uses: String = (0..5_010)
        .map(|index| {
            format!("t<({})>,", format!("{index:013b}").replace('0', "A ").replace('1', "B "))
        })
        .collect();
    check(&[
        (&rule("(".repeat(100) + "A" + &")".repeat(100)), "(", "limit of 64 levels"),
        (&rule(format!("A => {}1", "-".repeat(9_000))), "-", "limit of 64 levels"),
        (&rule(format!("A{}", "?".repeat(9_000))), "?", "limit of 64 levels"),
        (&chain(200, &|next| format!("t{next}")), "t0", "limit of 100 levels"),
        (&chain(40, &|next| format!("t{next} t{next}")), "t0", "limit of"),
        (&(rule("t? ".repeat(13)) + "#[inline] rule t { A => f() }"), "t", "limit of 4096 forms"),
        (
            &rule("(A|B|C|D|E|F|\">\"|\">>\") (A|B),".repeat(2_000)),
            "(",
            "limit of 30000 alternatives",
        ),
        (&rule("A ".repeat(10_001)), "A", "limit of 10000 symbols in a row"),
        (&rule(format!("A => {}1", "return ".repeat(9_000))), "return", "limit of 64 levels"),
        (&rule(format!("A => {}1", "&mut ".repeat(9_000))), "&", "limit of 64 levels"),
        (&rule(format!("A => {}1", "a = ".repeat(9_000))), "=", "limit of 64 levels"),
        (&rule(format!("A => {}1", "|a| ".repeat(9_000))), "|", "limit of 64 levels"),
        (&rule(format!("A => {}1", "move || ".repeat(9_000))), "|", "limit of 64 levels"),
        (&rule(format!("A => {}1", "if ".repeat(9_000))), "if", "limit of 64 levels"),
        (&rule(format!("A => {}1", "1 + ".repeat(9_000))), "+", "limit of 2048 operators"),
        (&rule("A? ".repeat(1_000)), "A", "limit of 60000 values"),
        (&rule("A { } ".repeat(1_000) + "B"), "A", "limit of 60000 values"),
        (&tuples, "t", "limit of 10000 symbols"),
        (&(rule(uses) + "rule t<X> { X }"), "t", "limit of 5000 uses"),
        (
            &format!("split Indent => {}; pub rule s {{ A }}", "A ".repeat(17)),
            "Indent",
            "limit of 16 parts",
        ),
        (
            &("reclassify A => B if x;".repeat(65_536) + "pub rule s { A, B }"),
            "P",
            "limit of 65536 states and alternatives",
        ),
        ("split Indent => A Indent; pub rule s { A }", "Indent", "limit of 16 parts"),
        (
            "#[stack(9999999)] pub parser P for Token; pub rule s { A }",
            "9999999",
            "limit of 1000000",
        ),
    ]);
}

#[test]
fn only_so_many_conditions_are_resolved() {
    let lexer = tablature_codegen::lexer::bridge::emit(
        &syn::Visibility::Inherited,
        &syn::parse_quote!(Token),
        &crate::declared::vocabulary("#[lexer] enum Token { #[token(\"a\")] A }"),
    );
    let lexer = lexer.to_string();
    let encoded = lexer.split(' ').filter(|token| token.starts_with("b\"")).collect::<String>();
    let alternatives: String = (0..65).map(|index| format!("#[cfg(c{index})] A,")).collect();
    let input =
        format!("{encoded} tablature [] pub parser P for Token; pub rule s {{ {alternatives} }}");
    let output = tablature_codegen::grammar::stages::build(input.parse().unwrap()).to_string();
    assert!(output.contains("limit of 64 different"), "{output}");
}

#[test]
fn entries_must_fit_sixteen_bits() {
    use tablature_automata::{lr, pack};
    let grammar = crate::declared::model("pub rule s { A }").unwrap().lowered.grammar;
    let automaton = lr::build(&grammar, lr::Method::Lalr).unwrap().automaton;
    let fits = |extra_operations| {
        let options = pack::Options {
            passes: &[false],
            is_needed: &|_| false,
            tried: &[],
            has_forks: false,
            extra_operations,
            value_type: &|_| 0,
        };
        pack::pack(&grammar, &automaton, &options).is_some()
    };
    // Besides these, there are two fixed operations, one production and two states.
    assert_eq!((fits(65_531), fits(65_532)), (true, false));

    let options = pack::Options {
        is_needed: &|_| false,
        passes: &[false],
        tried: &[],
        has_forks: false,
        extra_operations: 0,
        value_type: &|_| 1 << 15,
    };
    assert!(pack::pack(&grammar, &automaton, &options).is_none());
}

#[test]
fn a_long_flat_expression_is_not_nested() {
    let test = "n == 1 || n <= 2 || matches!(n, 3..=4 | 5) || ".repeat(200);
    assert_eq!(messages(&format!("pub rule s -> bool {{ n:Number => {test} false }}")), []);
}
