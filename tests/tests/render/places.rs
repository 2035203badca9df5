//! Which text a report shows, and where its carets stand.

use std::ops::Range;

use tablature::{Report, Span};
use unicode_width::UnicodeWidthStr;

fn render(source: impl AsRef<[u8]>, span: impl Into<Span>) -> String {
    Report::new(&"f", &source, span, &"m").to_string()
}

/// Checks the position in the header, and the lines below it.
#[track_caller]
fn check(source: impl AsRef<[u8]>, span: Range<usize>, position: &str, snippet: &[&str]) {
    let text = render(source, span);
    let lines: Vec<_> = text.split('\n').collect();
    assert_eq!(lines[1].trim_start(), format!("--> f:{position}"), "\n{text}");
    assert_eq!(lines[3..], *snippet, "\n{text}");
}

#[test]
fn the_gutter_fits_the_line_number() {
    let source = "\n".repeat(299) + "let x = ;\n";
    let report = Report::new(&"a.txt", &source, 307..308, &"oops").label(&"here").help(&"mend it");
    let expected = "\
error: oops
   --> a.txt:300:9
    |
300 | let x = ;
    |         ^ here
    |
    = help: mend it";
    assert_eq!(report.to_string(), expected);
}

#[test]
fn carets_follow_widths_and_columns_count_characters() {
    check("\ta\tb", 3..4, "1:4", &["1 |     a    b", "  |          ^"]);
    check("日本 語x", 7..10, "1:4", &["1 | 日本 語x", "  |      ^^"]);
    check("e\u{301}🦀 x", 8..9, "1:5", &["1 | e\u{301}🦀 x", "  |     ^"]);
    check("👩\u{200d}🔬x", 11..12, "1:4", &["1 | 👩🔬x", "  |     ^"]);
    check("a\u{301}", 1..3, "1:2", &["1 | a\u{301}", "  |  ^"]);
}

#[test]
fn line_ends_and_the_byte_order_mark_are_not_shown() {
    check("a\r\nbc\r\nd", 4..5, "2:2", &["2 | bc", "  |  ^"]);
    check("ab\r\nc", 2..4, "1:3", &["1 | ab", "  |   ^"]);
    check("ab\r\nc", 3..4, "1:3", &["1 | ab", "  |   ^"]);
    check("\u{feff}ab", 4..5, "1:2", &["1 | ab", "  |  ^"]);
    check("\u{feff}ab", 0..3, "1:1", &["1 | ab", "  | ^"]);
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    check("a\rbc\rd", 3..4, "2:2", &["2 | bc", "  |  ^"]);
    check("a\n\r\r\nb", 5..6, "4:1", &["4 | b", "  | ^"]);
    check("(\rb)", 0..4, "1:1", &["1 | (", "  | ^", "2 | b)", "  | ^^"]);
    check("1 +\r", 4..4, "2:1", &["1 | 1 +", "2 |", "  | ^"]);
}

#[test]
fn the_end_of_input_comes_with_the_text_before_it() {
    check("", 0..0, "1:1", &["1 |", "  | ^"]);
    check("1 +", 3..3, "1:4", &["1 | 1 +", "  |    ^"]);
    check("1 +\r\n", 5..5, "2:1", &["1 | 1 +", "2 |", "  | ^"]);
    check("1 +\n\n\n", 6..6, "4:1", &["1 | 1 +", "...", "4 |", "  | ^"]);
}

#[test]
fn a_long_span_shows_its_first_and_last_lines() {
    check("a (b\n  c) d", 2..9, "1:3", &["1 | a (b", "  |   ^^", "2 |   c) d", "  |   ^^"]);
    check("(\nb\nc)\n", 0..7, "1:1", &["1 | (", "  | ^", "...", "3 | c)", "  | ^^"]);
    check("ab\ncd", 0..3, "1:1", &["1 | ab", "  | ^^"]);
}

#[test]
fn a_long_line_shows_a_window() {
    let half = "é".repeat(500_000);
    let text = format!("1 | ...{}@{}...", "é".repeat(60), "é".repeat(79));
    let carets = format!("  | {}^", " ".repeat(63));
    check(format!("{half}@{half}"), 1_000_000..1_000_001, "1:500001", &[&text, &carets]);

    let full = "x".repeat(140);
    check(format!("{full}\r\ny"), 0..1, "1:1", &[&format!("1 | {full}"), "  | ^"]);
    for filler in ["x", "\u{301}", "\t", "語"] {
        assert!(render(filler.repeat(1 << 18), 0..usize::MAX).len() < 1500);
    }
}

#[test]
fn the_window_is_measured_in_cells() {
    let text = format!("1 | ...{}...", "語".repeat(70));
    check("語".repeat(200), 300..303, "1:101", &[&text, &format!("  | {}^^", " ".repeat(63))]);

    let accents = "e\u{301}".repeat(140);
    check(&accents, 0..1, "1:1", &[&format!("1 | {accents}"), "  | ^"]);
    let tabs = render("\t".repeat(200) + "x", 200..201);
    assert_eq!(tabs.lines().map(str::width).max(), Some("1 | ...".len() + 61));
}

#[test]
fn carets_stay_in_place_after_emoji() {
    let emoji =
        ["⚠\u{fe0f}", "⌚\u{fe0e}", "👍🏽", "☝🏽", "🏽", "1\u{fe0f}\u{20e3}", "🇳🇴", "👩🏽\u{200d}🔬"];
    for before in emoji.into_iter().chain(["語", "e\u{301}", "\t"]) {
        let source = format!("{before} x");
        let text = render(&source, source.len() - 1..source.len());
        let lines: Vec<_> = text.lines().collect();
        assert_eq!(lines[3].width(), lines[4].len(), "\n{text}");
    }
}

#[test]
fn hazards_never_appear_raw() {
    check(b"\x1b[m\x08\x7f\xff\xe2\x82x", 8..9, "1:8", &["1 | ␛[m␈␡��x", "  |        ^"]);
    check("\u{202e}\u{9b}x", 5..6, "1:3", &["1 | ��x", "  |   ^"]);

    let nasty = "a\n\r\x1b\u{2066}";
    let (labels, notes) = ([(Span::new(0, 0), &nasty as _)], [&nasty as _]);
    let report = Report::new(&nasty, "", 0..0, &nasty).label(&nasty).help(&nasty);
    let text = report.labels(&labels).notes(&notes).to_string();
    assert_eq!(text.matches(r"\r\u{1b}\u{2066}").count(), 6, "{text}");
    assert!(text.contains(r"--> a\n\r"), "a file name has one line: {text}");
}

#[test]
fn spans_that_do_not_fit_are_moved() {
    check("ab", 7..9, "1:3", &["1 | ab", "  |   ^"]);
    check("ab", Range { start: 1, end: 0 }, "1:2", &["1 | ab", "  |  ^"]);
    check("a語b", 2..3, "1:2", &["1 | a語b", "  |  ^^"]);
}

/// Every span of every text of up to three pieces, against a plain count of lines and columns.
#[test]
fn any_span_of_any_text_renders() {
    let pieces: [&[u8]; 9] =
        [b"", b"a", b" ", b"\n", b"\r", b"\x80", b"\xe8\xaa", "語".as_bytes(), b"\xef\xbb\xbf"];
    for choice in 0..pieces.len().pow(3) {
        let source = [1, 9, 81].map(|place| pieces[choice / place % 9]).concat();
        for (start, end) in (0..source.len() + 2).flat_map(|s| (0..11).map(move |e| (s, e))) {
            let text = render(&source, start..end);
            assert!(text.contains('^'), "{text}");
            assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text}");
            if let Some((line, column)) = plain_position(&source, start) {
                assert!(text.contains(&format!("f:{line}:{column}\n")), "{source:?}\n{text}");
            }
        }
    }
}

/// `None` where `at` is outside the source, or inside a character or a CRLF.
fn plain_position(source: &[u8], at: usize) -> Option<(usize, usize)> {
    let (before, after) = source.split_at_checked(at)?;
    let [before, after, whole] = [before, after, source].map(String::from_utf8_lossy);
    if format!("{before}{after}") != whole || (before.ends_with('\r') && after.starts_with('\n')) {
        return None;
    }
    let before = before.strip_prefix('\u{feff}').unwrap_or(&before).replace("\r\n", "\n");
    let lines: Vec<_> = before.split(['\n', '\r']).collect();
    Some((lines.len(), lines.last()?.chars().count() + 1))
}
