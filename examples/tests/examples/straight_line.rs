use tablature_examples::straight_line::Program;

use crate::LONG;

/// What a program prints, then any fault and the text at fault.
fn run(source: &str) -> String {
    let mut output = String::new();
    match Program::compile(source).unwrap().run(&mut output) {
        Ok(()) => output,
        Err(fault) => format!("{output}{} at `{}`", fault.message, &source[fault.span]),
    }
}

#[test]
fn effects_happen_from_left_to_right() {
    assert_eq!(run(include_str!("../../samples/appel.sl")), "8 7\n80\n");
    assert_eq!(
        run("a := 1; print(a + (a := 10; print(0), a) * 2, a, 9 - 4 - 8 / 2)"),
        "0\n21 10 1\n"
    );
}

#[test]
fn faults_stop_the_program() {
    assert_eq!(run("print(1); print(b); print(2)"), "1\nundefined variable `b` at `b`");
    assert_eq!(run("a := 1 + 2 / 0"), "division by zero at `2 / 0`");
    assert_eq!(run("a := 4611686018427387904; a := a + a"), "arithmetic overflow at `a + a`");
}

#[test]
fn long_programs_cannot_overflow_the_stack() {
    assert_eq!(
        run(&format!("{}print(a{})", "a := 0; ".repeat(LONG), " + 1".repeat(LONG))),
        format!("{LONG}\n")
    );
}
