use tablature_examples::calc::Calculator;

#[test]
fn operators_bind_as_in_mathematics() {
    let cases = [
        ("2 * (3 + 4)", 14.0),
        ("10 - 4 - 3", 3.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("2 ^ -1 * 7 % 2", 1.5),
        ("sqrt(1.6e1) + cos(pi)", 3.0),
    ];
    for (line, value) in cases {
        assert_eq!(Calculator::default().evaluate(line).unwrap(), value, "{line}");
    }
}

#[test]
fn only_a_valid_line_assigns() {
    let mut calculator = Calculator::default();
    calculator.evaluate("größe = 2").unwrap();
    calculator.evaluate("größe = 3 )").unwrap_err();
    assert_eq!(calculator.evaluate("größe").unwrap(), 2.0);
}

#[test]
fn failed_actions_point_at_their_text() {
    let cases = [
        ("1 + 2 / 0", "2 / 0", "division by zero"),
        ("1 + x", "x", "unknown variable `x`"),
        ("1 + f(2)", "f(2)", "unknown function `f`"),
    ];
    for (line, text, message) in cases {
        let error = Calculator::default().evaluate(line).unwrap_err();
        assert_eq!(&line[error.span()], text);
        assert_eq!(error.into_action_error().unwrap(), message);
    }
}
