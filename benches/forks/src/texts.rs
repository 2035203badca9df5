//! Seeded random texts.

use support::Random;

const BYTES: usize = 500_000;
const NAMES: [&str; 8] = ["i", "x", "id", "len", "node", "count", "buffer", "next_item"];
const NUMBERS: [&str; 4] = ["0", "1", "42", "1000"];

/// In a form, `N` is a name, `D` a number and `E` an expression.
type Forms = &'static [&'static str];

/// None has a name before `<`, or alone in parentheses.
const PLAIN: Forms = &["N", "D", "N(E)", "N(E, E)", "E + E", "E * E", "(E + E)", "(D < E)"];
/// These are added to those. No text that they make is ambiguous.
const FORKING: Forms = &["(N < E)", "N<N>(E)", "N<N, N<N>>(E)", "((N) => E)", "((N, N) => E)"];

const ASSIGNMENT: Forms = &["N = E;\n"];
const ARRAYS: Forms = &["N[] N = E;\n", "N[E] = E;\n"];

fn text(statements: &[&str], expressions: &[&str]) -> String {
    let (mut text, mut random) = (String::new(), Random(1));
    while text.len() < BYTES {
        let form = random.pick(statements);
        write(&mut text, &mut random, (form, expressions), 2);
    }
    text
}

fn write(text: &mut String, random: &mut Random, (form, all): (&str, &[&str]), depth: usize) {
    for letter in form.chars() {
        match letter {
            'N' => *text += *random.pick(&NAMES),
            'D' => *text += *random.pick(&NUMBERS),
            'E' => {
                let form = random.pick(if depth == 0 { &all[..2] } else { all });
                write(text, random, (form, all), depth.saturating_sub(1));
            }
            _ => text.push(letter),
        }
    }
}

pub fn assignments() -> String {
    text(ASSIGNMENT, PLAIN)
}

pub fn arrays() -> String {
    text(ARRAYS, PLAIN)
}

pub fn script() -> String {
    text(&[ASSIGNMENT, ARRAYS].concat(), &[PLAIN, FORKING].concat())
}

pub fn entries() -> String {
    text(&["N = N\n", "N = N N\n", "N = N N N\n"], &[])
}
