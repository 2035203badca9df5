use tablature_examples::infer::infer;

use crate::LONG;

#[test]
fn types_are_the_most_general() {
    let cases = [
        ("1 + 2 * 3 < 4", "bool"),
        ("fun x -> x", "'a -> 'a"),
        ("fun f g x -> f (g x)", "('a -> 'b) -> ('c -> 'a) -> 'c -> 'b"),
        ("fun f x y -> f x y + 1", "('a -> 'b -> int) -> 'a -> 'b -> int"),
        ("let id = fun x -> x in if id true then id 1 else 0", "int"),
        ("fun x -> let y = x in y + 1", "int -> int"),
        ("fun x -> let f y = x y in f", "('a -> 'b) -> 'a -> 'b"),
        ("let x = 1 in let x = x = x in x", "bool"),
        ("let rec loop x = loop x in loop", "'a -> 'b"),
        (include_str!("../../samples/compose.ml"), "(bool -> bool) -> int -> int"),
    ];
    for (program, expected) in cases {
        assert_eq!(infer(program).unwrap(), expected, "{program}");
    }
}

#[test]
fn errors_name_the_types_and_the_place() {
    let cases = [
        ("0 < 1 + true", "1 + true", "mismatched types: expected `int`, found `bool`"),
        ("fun f -> f f", "f f", "infinite type: `'a` occurs in `'a -> 'b`"),
        ("(fun x -> x) x", "x", "unbound variable `x`"),
        ("let f x = f x in f", "f", "unbound variable `f`"),
        ("fun f -> f 1 = f true", "f true", "mismatched types: expected `int`, found `bool`"),
    ];
    for (program, text, message) in cases {
        let error = infer(program).unwrap_err();
        assert_eq!(&program[error.span()], text, "{program}");
        assert_eq!(error.into_action_error().unwrap().to_string(), message);
    }
}

#[test]
fn huge_types_end_without_recursion() {
    assert!(infer(&format!("fun f -> f{}", " 1".repeat(LONG))).unwrap().ends_with("..."));
    let doubling = "let f x = f (f x) in ".repeat(40);
    let error = infer(&format!("let f x k = k x x in {doubling} f")).unwrap_err();
    assert!(error.to_string().contains("steps"), "{error}");
}
