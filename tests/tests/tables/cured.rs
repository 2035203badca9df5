//! Each kind of fix, applied as its message words it, compiles and parses the message's examples.

use crate::messages::mistakes;

#[tablature::lexer]
#[skip(" +")]
#[rustfmt::skip]
enum Token {
    #[token("if")] If, #[token("then")] Then, #[token("else")] Else, #[token("go")] Go,
    #[token("for")] For, #[token("in")] In, #[token("do")] Do, #[token("int")] Int,
    #[token("pub")] Pub, #[token("const")] Const, #[token("fn")] Fn,
    #[token("p")] P, #[token("q")] Q, #[token("k")] K, #[token("u")] U, #[token("v")] V,
    #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash,
    #[token("%")] Percent, #[token("**")] Power, #[token("<")] Less, #[token(">")] Greater,
    #[token("==")] Equal, #[token("!=")] NotEqual, #[token("&&")] And, #[token("||")] Or,
    #[token("=")] Assign, #[token("?")] Question, #[token("!")] Bang, #[token(":")] Colon,
    #[token(";")] Semicolon, #[token(",")] Comma, #[token(".")] Dot, #[token("...")] Ellipsis,
    #[token("(")] Open, #[token(")")] Close, #[token("[")] OpenSquare, #[token("]")] CloseSquare,
    #[regex("[a-z]+")] Name,
    #[regex("[0-9]+")] Number,
}

/// The examples in the message for a mistake, which must offer `fix`.
fn examples(title: &str, fix: &str) -> Vec<String> {
    let report = mistakes().into_iter().find(|it| it.title == title).unwrap().report;
    assert!(report.contains(fix), "{report}");
    let examples = report.lines().filter_map(|line| line.strip_prefix("  example:"));
    let examples: Vec<_> = examples.map(|text| text.replace('•', "")).collect();
    assert!(!examples.is_empty());
    examples
}

macro_rules! cured {
    ($test:ident, $title:literal, $fix:literal, $entry:ident, { $($items:tt)* }) => {
        #[test]
        fn $test() {
            tablature::grammar! { parser Cured for Token; $($items)* }
            for example in examples($title, $fix) {
                Cured::$entry().parse(&example).unwrap();
            }
        }
    };
}

cured!(prefer_shift, "dangling else", "#[prefer(shift)] on this", stmt, {
    pub rule stmt {
        #[prefer(shift)] "if" Name "then" stmt,
        "if" Name "then" stmt "else" stmt,
        "go",
    }
});

cured!(prefer_reduce, "a type or a variable", "#[prefer(reduce)] on the alternative `Name` (line 2)", stmt, {
    pub rule stmt { ty "*"? Name ";", expr ";" }
    rule ty { "int", #[prefer(reduce)] Name }
    rule expr { expr "*" atom, atom }
    rule atom { Name, Number }
});

cured!(precedence, "twelve operators and no precedence", r#"left "*" "/" "%"; right "**"; }"#, expr, {
    precedence { left "||"; left "&&"; left "==" "!="; left "<" ">"; left "+" "-"; left "*" "/" "%"; right "**"; }
    pub rule expr {
        expr "+" expr, expr "-" expr, expr "*" expr, expr "/" expr, expr "%" expr, expr "<" expr,
        expr ">" expr, expr "==" expr, expr "!=" expr, expr "&&" expr, expr "||" expr, expr "**" expr,
        Number,
    }
});

cured!(named_levels, "every shape of operator", r#"level PREFIX "!";"#, expr, {
    precedence { right "="; right "?"; left "-"; level PREFIX "!"; left "[" "."; }
    pub rule expr {
        expr "-" expr,
        expr "=" expr,
        #[prec("?")] expr "?" expr ":" expr,
        #[prec(PREFIX)] "-" expr,
        "!" expr,
        #[prec(PREFIX)] "(" "int" ")" expr,
        expr "[" expr "]",
        expr "." Name,
        Name,
    }
});

cured!(inline_operators, "operators hidden in a rule", "#[inline] on the rule `op`", expr, {
    precedence { left "+"; left "*"; }
    pub rule expr { expr op expr, Number }
    #[inline] rule op { "+", "*" }
});

cured!(inline_for_lookahead, "two tokens of lookahead", "#[inline] on the rules `label`", line, {
    pub rule line { label ":" "go", target ":" "=" Number }
    #[inline] rule label { Name }
    #[inline] rule target { Name }
});

cured!(inline_list, "a list in a rule of its own, then its separator", "#[inline] on the rule `names`", call, {
    pub rule call { "(" names "," "..." ")" }
    #[inline] rule names { list1<Name, ","> }
});

cured!(inline_template, "two uses of a template", "#[inline] on the rule `maybe`", item, {
    pub rule item { maybe<"pub"> "fn" Name, maybe<"const"> "fn" Number }
    #[inline] rule maybe<T> { (), T }
});

cured!(moved_action, "a mid-rule action that comes too early", "after `Name`", stmt, {
    pub rule stmt {
        "for" Name { std::hint::black_box(()) } "in" Number "do" stmt,
        "for" Name "=" Number "do" stmt,
        "go",
    }
});

cured!(splitting, "merged states", "remove #[tables(lalr)]", s, {
    pub rule s { "p" one "u", "p" two "v", "q" one "v", "q" two "u" }
    rule one { "k" }
    rule two { "k" }
});
