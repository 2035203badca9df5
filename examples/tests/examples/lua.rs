use bumpalo::Bump;
use tablature_examples::lua::ast::{Expr, Stat};
use tablature_examples::lua::{Lua, parse};
use tablature_examples::shell::fixed;

use crate::{LONG, check_cases, lines};

#[test]
fn syntax_follows_the_manual() {
    check_cases(include_str!("cases/lua.txt"), |source| {
        parse(source.as_bytes(), &Bump::new()).is_ok()
    });
}

#[test]
fn operators_bind_as_the_manual_says() {
    fn show(expr: &Expr<'_>) -> String {
        match expr {
            Expr::Binary(l, op, r) => format!("({} {op:?} {})", show(l), show(r)),
            Expr::Unary(op, operand) => format!("({op:?} {})", show(operand)),
            Expr::Variable(name) => name.escape_ascii().to_string(),
            other => panic!("{other:?}"),
        }
    }
    let cases = [
        ("a - b - c * d", "((a Subtract b) Subtract (c Multiply d))"),
        ("a .. b .. c + d", "(a Concat (b Concat (c Add d)))"),
        ("-a ^ -b ^ c", "(Negate (a Power (Negate (b Power c))))"),
        ("not a == b or c and d", "(((Not a) Equal b) Or (c And d))"),
        ("a < b | c ~ d & e << f", "(a Less (b BitOr (c BitXor (d BitAnd (e ShiftLeft f)))))"),
    ];
    for (expression, expected) in cases {
        let (source, arena) = (format!("return {expression}"), Bump::new());
        let [Stat::Return([value])] = parse(source.as_bytes(), &arena).unwrap() else { panic!() };
        assert_eq!(show(value), expected);
    }
}

#[test]
fn a_parenthesis_goes_on_with_the_line_before() {
    for source in ["f()\n(g)()", "x = f\n(g)()"] {
        assert_eq!(parse(source.as_bytes(), &Bump::new()).unwrap().len(), 1, "{source}");
    }
}

#[test]
fn any_encoding_may_follow_a_byte_order_mark() {
    assert_eq!(parse(b"\xEF\xBB\xBF#!lua\nx = '\xE9' -- \xFF", &Bump::new()).unwrap().len(), 1);
    assert!(parse(b"x = 1 \xEF\xBB\xBF", &Bump::new()).is_err());
}

#[test]
fn each_mistake_is_one_error() {
    let source = include_str!("../../samples/broken.lua");
    let errors = parse(source.as_bytes(), &Bump::new()).unwrap_err();
    assert_eq!(lines(source, &errors), [1, 6]);
}

/// The number of statements at the top level under `recover`, and that of errors.
fn recovered(source: &str) -> (Option<usize>, usize) {
    let (arena, mut errors) = (Bump::new(), 0);
    let block = Lua::block(&arena).recover(|_| errors += 1).parse(source.as_bytes());
    (block.ok().map(<[_]>::len), errors)
}

#[test]
fn a_missing_end_is_placed_by_indentation() {
    let source = "function f()\n  if a then\n    b()\n  c()\nend\nfunction g() end\n";
    let errors = parse(source.as_bytes(), &Bump::new()).unwrap_err();
    assert_eq!(errors.len(), 1, "{errors:?}");
    assert_eq!(errors[0].opener().map(|span| &source[span]), Some("if"));
    assert!(matches!(lines(source, &errors)[0], 2..=4), "{errors:?}");

    let mended = String::from_utf8(fixed(source.as_bytes(), &errors)).unwrap();
    let words: Vec<_> = mended.split_whitespace().collect();
    assert_eq!(words.join(" "), "function f() if a then b() end c() end function g() end");
    assert!(matches!(recovered(source), (Some(_), 1)));
}

#[test]
fn an_unfinished_string_leaves_the_next_line_alone() {
    let source = "y = \"abc\nz = 2\n";
    let errors = parse(source.as_bytes(), &Bump::new()).unwrap_err();
    assert_eq!(lines(source, &errors), [1]);
    assert_eq!(fixed(source.as_bytes(), &errors), b"y = \"abc\"\nz = 2\n");
    assert_eq!(recovered(source), (Some(2), 1));
}

#[test]
fn a_text_cut_deep_inside_gives_a_value() {
    for source in ["f(g(h(i(j(", "function f() if a then for i ="] {
        assert_eq!(recovered(source), (Some(1), 1), "{source}");
    }
}

#[test]
fn long_chains_cannot_overflow_the_stack() {
    let source = format!("x = 1{} + f{}", " + 1".repeat(LONG), "().a".repeat(LONG));
    assert_eq!(parse(source.as_bytes(), &Bump::new()).unwrap().len(), 1);
}
