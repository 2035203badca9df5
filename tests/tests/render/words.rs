//! Levels, notes, and words of several lines.

use std::fmt::Write;

use tablature::{Report, Span};
use tablature_tests::allocations;

#[test]
fn a_help_may_have_several_lines() {
    let report = Report::new(&"f", "a b", 2..3, &"wrong name").help(&"write:\n    a c");
    assert!(report.to_string().ends_with("  = help: write:\n              a c"), "{report}");
}

#[test]
fn every_part_lines_up_with_its_first_line() {
    let source = "\n".repeat(9) + "a b c";
    let text = Report::new(&"f", &source, 13..14, &"one\ntwo\n")
        .warning()
        .label(&"three\n\nfour")
        .labels(&[(Span::new(9, 10), &"five\nsix"), (Span::new(11, 12), &"seven\neight")])
        .help(&"nine\r\n\r\nten")
        .notes(&[&"eleven\ntwelve", &13])
        .to_string();
    let expected = "\
warning: one
         two
  --> f:10:5
   |
10 | a b c
   | - - ^ three
   | | |
   | | |   four
   | | |
   | | seven
   | | eight
   | five
   | six
   |
   = note: eleven
           twelve
   = note: 13
   = help: nine

           ten";
    assert_eq!(text, expected);
}

#[test]
fn a_report_is_copied_and_displayed_without_allocating() {
    let labels = [(Span::new(0, 1), &"a\nb" as _), (Span::new(2, 5), &"c" as _)];
    let report = Report::new(&"f", "a b\nc", 2..3, &"m").labels(&labels).notes(&[&"n"]);
    let mut text = String::with_capacity(1000);
    assert_eq!(allocations::count(|| write!(text, "{}", report.warning())), (Ok(()), 0));
    assert_eq!(text.replace("warning", "error"), report.to_string());
}
