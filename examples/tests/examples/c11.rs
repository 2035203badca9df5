use tablature::ErrorKind;
use tablature_examples::c11::parse;

use crate::{LONG, check_cases, culprits, kinds, lines};

#[test]
fn scopes_and_syntax_follow_the_standard() {
    check_cases(include_str!("cases/c11.txt"), |source| parse(source).is_ok());
}

#[test]
fn definitions_are_told_from_declarations() {
    let source = "int a(void); int b(x) int x; { } int (*c(void))(int) { } int (*d)(void);";
    assert_eq!(parse(source).unwrap(), ["b", "c"]);
}

#[test]
fn scopes_stay_right_after_errors() {
    let source =
        "typedef int T; int f(int T) { T = 1 return T; }\nT g(void) { return (T)1 while; }";
    assert_eq!(lines(source, &parse(source).unwrap_err()), [1, 2]);
}

#[test]
fn errors_are_sought_with_no_names_left_from_the_parse() {
    let source = "int f(void) { return T * 2; }\ntypedef int T;\nT x y;";
    assert_eq!(lines(source, &parse(source).unwrap_err()), [3]);
}

#[test]
fn a_directive_asks_for_the_preprocessor() {
    let errors = parse("#include <stdio.h>\nint x;").unwrap_err();
    assert_eq!(errors.len(), 1);
    assert!(errors[0].to_string().contains("preprocessor"), "{}", errors[0]);
}

#[test]
fn an_unfinished_comment_is_one_error() {
    let source = "int x; /* it's 08";
    assert_eq!(culprits(source, &parse(source).unwrap_err()), ["/* it's 08"]);
}

#[test]
fn long_chains_parse_and_deep_nests_are_refused() {
    assert!(parse(&format!("void f(void) {{ {} ; }}", "if (1) ; else ".repeat(5000))).is_ok());
    let deep = format!("int x = {}", "(".repeat(4 * LONG));
    assert_eq!(kinds(&parse(&deep).unwrap_err()), [ErrorKind::TooDeep]);
}
