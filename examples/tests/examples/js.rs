use tablature_examples::js::{Expression, ExpressionStatement, Goal, Kind, early_errors, parse};
use tablature_examples::shell::fixed;

use crate::{LONG, check_cases, lines};

fn is_valid(source: &str, goal: Goal) -> bool {
    let tree = parse(source, goal);
    // The checks are not meant for a broken tree, but must bear one.
    early_errors(&tree).is_empty() && tree.errors().is_empty()
}

#[test]
fn scripts_follow_the_standard() {
    check_cases(include_str!("cases/js.txt"), |source| is_valid(source, Goal::Script));
}

#[test]
fn modules_follow_the_standard() {
    check_cases(include_str!("cases/mjs.txt"), |source| is_valid(source, Goal::Module));
}

#[test]
fn operators_bind_as_the_standard_says() {
    fn show(expression: Expression<'_>) -> String {
        let parts = expression.children().map(|it| it.cast().map_or(it.text().to_owned(), show));
        match &parts.collect::<Vec<_>>()[..] {
            [part] => part.clone(),
            parts => format!("({})", parts.join(" ")),
        }
    }
    let cases = [
        ("a - b - c * d ** e ** f", "((a - b) - (c * (d ** (e ** f))))"),
        ("a || b && c | d ^ e & f == g", "(a || (b && (c | (d ^ (e & (f == g))))))"),
        ("a != b in c << d + e", "(a != (b in (c << (d + e))))"),
        ("a = b ? c : d = e, f", "((a = (b ? c : (d = e))) , f)"),
        ("!new a.b().c++", "(! (((new (a . b) ()) . c) ++))"),
        ("a\n/b/c", "((a / b) / c)"),
    ];
    for (source, expected) in cases {
        let tree = parse(source, Goal::Script);
        let statement = tree.root().descendants().find_map(|it| it.cast::<ExpressionStatement>());
        assert_eq!(show(statement.unwrap().value()), expected);
    }
}

#[test]
fn comments_are_trivia() {
    let tree = parse("#!a\n/* b */ c // d\n<!-- e\n--> f", Goal::Script);
    let comments = tree.trivia().filter(|it| it.kind() == Some(Kind::Comment));
    let comments: Vec<_> = comments.map(|it| it.text()).collect();
    assert_eq!(comments, ["#!a", "/* b */", "// d", "<!-- e", "--> f"]);
}

#[test]
fn each_mistake_is_one_error_with_its_fix() {
    let source = include_str!("../../samples/broken.js");
    let tree = parse(source, Goal::Script);
    assert_eq!(lines(source, tree.errors()).len(), 2);
    let mended = source.replace("items {", "items) {").replace("2 }\n", "2 },\n");
    assert_eq!(String::from_utf8(fixed(source.as_bytes(), tree.errors())).unwrap(), mended);
}

#[test]
fn early_errors_point_at_their_cause() {
    let source = "[a, f()] = b; (c, d.e) => { continue }";
    let errors = early_errors(&parse(source, Goal::Script));
    let errors: Vec<_> = errors.iter().map(|it| (&source[it.span], it.message.as_str())).collect();
    let expected = [
        ("f()", "this cannot be assigned to"),
        ("d.e", "this cannot be a parameter"),
        ("continue", "`continue` is outside a loop"),
    ];
    assert_eq!(errors, expected);
}

#[test]
fn long_chains_take_no_stack() {
    for (link, end) in [(".a", " = 1"), ("``", ""), (" + a", ""), (", a", "")] {
        assert!(is_valid(&format!("a{}{end}", link.repeat(LONG)), Goal::Script), "{link}");
    }
    assert!(is_valid(&format!("(a{}) => {{ 'use strict' }}", ", b".repeat(LONG)), Goal::Script));
}
