//! Reports with several labels.

use std::fmt::Display;
use std::ops::Range;

use tablature::{Report, Span};

/// Checks the lines below the header. The first label is the primary one.
#[track_caller]
fn check(source: &str, labels: &[(Range<usize>, &str)], snippet: &[&str]) {
    let labels: Vec<(Span, &dyn Display)> =
        labels.iter().map(|(range, words)| (range.clone().into(), words as _)).collect();
    let report = Report::new(&"f", source, labels[0].0, &"m").label(labels[0].1);
    let text = report.labels(&labels[1..]).to_string();
    assert_eq!(text.split('\n').skip(3).collect::<Vec<_>>(), snippet, "\n{text}");
}

#[test]
fn the_last_words_of_a_line_stand_beside_it_and_the_others_hang() {
    let snippet = ["1 | f(a, bc;", "  |  -     ^ here", "  |  |", "  |  open"];
    check("f(a, bc;", &[(7..8, "here"), (1..2, "open")], &snippet);

    let snippet = ["1 | aa + bb", "  | -- ^ -- right", "  | |  |", "  | |  here", "  | left"];
    check("aa + bb", &[(3..4, "here"), (5..7, "right"), (0..2, "left")], &snippet);
}

#[test]
fn a_label_without_words_is_only_underlined() {
    check("a b", &[(2..3, "here"), (0..1, "")], &["1 | a b", "  | - ^ here"]);
    check("a b", &[(2..3, ""), (0..1, "open")], &["1 | a b", "  | - ^", "  | |", "  | open"]);
}

#[test]
fn lines_come_in_order_with_a_gutter_for_the_last() {
    let source = format!("a\nb\n{}c", "\n".repeat(97));
    let snippet =
        ["  1 | a", "    | - before", "  2 | b", "    | ^ here", "...", "100 | c", "    | - after"];
    check(&source, &[(2..3, "here"), (101..102, "after"), (0..1, "before")], &snippet);
}

#[test]
fn empty_spans_take_one_cell() {
    let snippet = ["1 | (a", "  | --^ end", "  | ||", "  | |gap", "  | open"];
    check("(a", &[(2..2, "end"), (0..1, "open"), (1..1, "gap")], &snippet);
}

#[test]
fn the_text_before_the_end_of_input_is_shown_once() {
    let labels = [(9..9, "end"), (0..1, "open")];
    check("(a\n", &labels, &["1 | (a", "  | - open", "2 |", "  | ^ end"]);
    check("(\na\nb\n", &labels, &["1 | (", "  | - open", "...", "3 | b", "4 |", "  | ^ end"]);
}

#[test]
fn overlapping_labels_all_hang() {
    let snippet = ["1 | abcde", "  | --^--", "  | | |", "  | | inner", "  | outer"];
    check("abcde", &[(2..3, "inner"), (0..5, "outer")], &snippet);
    let snippet = ["1 | abcde", "  | ^^-^^", "  | | |", "  | | inner", "  | outer"];
    check("abcde", &[(0..5, "outer"), (2..3, "inner")], &snippet);
    let snippet = ["1 | abcde", "  | ^^^--", "  | | |", "  | | two", "  | one"];
    check("abcde", &[(0..3, "one"), (2..5, "two")], &snippet);
    let snippet = ["1 | ab", "  | ^^", "  | |", "  | one", "  | two"];
    check("ab", &[(0..2, "one"), (0..2, "two")], &snippet);
}

#[test]
fn a_label_of_several_lines_has_its_words_on_the_last() {
    let snippet =
        ["1 | a {", "  |   -", "...", "3 |   } c", "  |   - ^ here", "  |   |", "  |   block"];
    check("a {\nb\n  } c", &[(10..11, "here"), (2..9, "block")], &snippet);
    let snippet = ["1 | {", "  | -", "2 | b", "  | ^ here", "3 | }", "  | - block"];
    check("{\nb\n}", &[(2..3, "here"), (0..5, "block")], &snippet);
}

#[test]
fn labels_far_apart_in_one_line_get_a_window_each() {
    let first = format!("1 | [{}...", "x".repeat(139));
    let second = format!("1 | ...{}}}", "x".repeat(60));
    let carets = format!("  | {}^ here", " ".repeat(63));
    let labels = [(1001..1002, "here"), (0..1, "open")];
    check(&format!("[{}}}", "x".repeat(1000)), &labels, &[&first, "  | - open", &second, &carets]);
}
